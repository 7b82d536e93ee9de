from stormdesk.cli.main import main
from stormdesk.model.region.facts import HospitalCorrected
from stormdesk.model.region.hospital import Hospital
from tests.outbox import give_addresses


def test_a_list_in_capitals_is_read_in_ordinary_ones_in_receipts_duties_and_the_log(desk, region, capsys):
    shouting = HospitalCorrected(Hospital(id="DH01", name="CINDER VALLEY HOSPITAL"))
    desk.write(lambda ctx: ctx.outcome("", shouting))
    give_addresses(desk)
    lines = (
        "mci 30 bus crash @ Highway 9 & Quarry Rd",
        "alert",
        "tried Cinder Valley Hospital",
        "beds 1 1 1 @ DH01",
        "count 2 0 0",
    )
    said = [desk.do(line).message for line in (*lines, "transport 2 immediate @ DH01 ; Medic 1")]
    for what in ("due", "log"):
        main(["show", what, str(desk.path)])
        shown = capsys.readouterr().out
        assert "Cinder Valley Hospital" in shown
        said += [line for line in shown.splitlines() if "corrected" not in line]
    assert not [words for words in said if "CINDER" in words]
