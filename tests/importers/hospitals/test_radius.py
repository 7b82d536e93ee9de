import pytest

from stormdesk.cli.main import main

# They are about 7 and 69 miles (11 and 111 km) north of 41,-91.
HOSPITALS = "Hospital,Latitude,Longitude\nMercy Hospital,41.1,-91.0\nFar General Hospital,42.0,-91.0\n"


@pytest.fixture
def import_near(desk, tmp_path, capsys):
    def imported(*options):
        (tmp_path / "list.csv").write_text(HOSPITALS)
        main(["import", "hospitals", str(desk.path), str(tmp_path / "list.csv"), "--near", "41.000,-91.000", *options])
        return "".join(capsys.readouterr())

    return imported


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--miles", "80"], "2 hospitals added"),
        (["--radius", "80"], "1 hospital added"),
        (["--miles", "5"], "No hospital in it is within 5 mi."),
        (["--radius", "5"], "No hospital in it is within 5 km."),
        ([], "--near and --miles go together"),
    ],
)
def test_a_radius_is_read_and_worded_in_the_unit_that_was_given(options, said, import_near):
    assert said in import_near(*options)
