import json

import pytest

from stormdesk.app.importing import maps
from stormdesk.app.importing.address_preview import is_address_table
from stormdesk.cli.main import main
from stormdesk.importers.addresses.files import Choices
from stormdesk.model.errors import Refusal, Stopped
from stormdesk.system.bundled import bundled
from tests.gis_files import square_county, write_county

POINTS = (
    "number,new,street,lat,lon\n12,112,Oak St,41.0011,-91.0011\n40,140,Elm Ave,41.0022,-91.0022\n9,109,Ash Rd,0,0\n"
)
OSM = bundled("resources", "demo-roads.osm")


@pytest.fixture
def points(tmp_path):
    (tmp_path / "points.csv").write_text(POINTS)
    return tmp_path / "points.csv"


@pytest.fixture
def take(desk, capsys):
    """Runs `stormdesk import`, and gives its JSON, or its message if it fails."""

    def importing(kind, source, *flags):
        code = main(["import", kind, str(desk.path), str(source), "--json", *flags])
        printed = capsys.readouterr()
        desk.catch_up()
        return printed.err if code else json.loads(printed.out)

    return importing


def test_an_import_places_the_calls_that_were_waiting_and_counts_what_it_left_out(take, points, run, call):
    run("call wires down @ 12 Oak St")
    summary = take("addresses", points)
    assert (summary["added"], summary["left_out"]) == (2, {"its coordinates are 0, 0 or the like": 1})
    assert call(1).point == pytest.approx((41.0011, -91.0011)) and "1 call placed on the map." in summary["remarks"]


def test_the_same_file_again_writes_nothing_and_a_chosen_column_is_remembered(take, points, desk):
    take("addresses", points, "--map", "number=new")
    entries = len(desk.op.ledger.entries)
    again = take("addresses", points)
    assert (again["unchanged"], again["mapping"]["number"], len(desk.op.ledger.entries)) == (2, "new", entries)


def test_a_file_replaces_the_one_of_its_name_and_no_other(take, points, desk):
    take("addresses", points)
    points.write_text(POINTS.replace("Oak", "Fir"))
    assert take("addresses", points)["updated"] == 2
    take("addresses", points, "--name", "Next county")
    assert list(desk.op.roads.addresses) == ["points.csv", "Next county"]


def test_a_file_that_gives_nothing_is_refused_and_changes_nothing(take, points, desk):
    entries = len(desk.op.ledger.entries)
    assert "import it as addresses" in take("roads", points)
    assert "No such file" in take("addresses", points.with_name("gone.csv"))
    points.write_text("number,street,lat,lon\n9,Ash Rd,0,0\n")
    assert "in 1 row its coordinates are 0, 0" in take("addresses", points)
    assert len(desk.op.ledger.entries) == entries


@pytest.mark.parametrize("kind", ["addresses", "roads"])
def test_a_county_file_gives_roads_and_house_numbers_as_one_action(take, tmp_path, desk, run, call, kind):
    take(kind, write_county(tmp_path, "19001", square_county(0)))
    run("call wires down @ 51 Main St")
    assert call(1).point and desk.board.router.roads().scenery
    assert list(desk.op.roads.addresses) == ["TIGER Adair County, Iowa"]
    run("undo", "undo")
    assert not desk.op.roads.loaded and not desk.op.roads.addresses


def test_a_second_county_joins_the_first_but_a_far_one_does_not_displace_them(take, tmp_path, desk):
    take("addresses", write_county(tmp_path, "19001", square_county(0)))
    take("addresses", write_county(tmp_path, "19003", square_county(2, "East St")))
    far = take("addresses", write_county(tmp_path, "19005", square_county(9, "Far St")))
    assert desk.board.router.roads().street_names == ("East St", "Line Rd", "Main St")
    assert "No road joins" in far["remarks"][0] and len(desk.op.roads.addresses) == 3


def test_other_roads_are_kept_unless_the_county_is_imported_as_roads(take, tmp_path, desk):
    county = write_county(tmp_path, "19001", square_county(0))
    take("roads", OSM)
    before = desk.op.roads.loaded
    assert "roads are kept" in take("addresses", county)["remarks"][0] and desk.op.roads.loaded == before
    assert "no one-way streets" in take("roads", county)["remarks"][0] and desk.op.roads.loaded != before


def test_a_large_file_is_read_in_another_process_which_can_refuse_it_or_be_stopped(points, monkeypatch):
    def stop(_):
        raise Stopped("Stopped.")

    here = maps.read_file(points, "addresses", Choices(), lambda _: None)
    monkeypatch.setattr(maps, "_LARGE_BYTES", 0)
    monkeypatch.setattr(maps, "read_addresses", None)  # so that this process cannot do the work
    assert maps.read_file(points, "addresses", Choices(), lambda _: None) == here
    with pytest.raises(Refusal, match=r"points\.csv: it has no layer"):
        maps.read_file(points, "addresses", Choices(layer="other"), lambda _: None)
    with pytest.raises(Stopped):
        maps.read_file(points, "addresses", Choices(), stop)


@pytest.mark.parametrize(
    ("more", "cells", "is_addresses"),
    [("DateUpdate,Place_Type", "2024-01-05,House", True), ("received,type", "2026-06-01 13:50,Fire", False)],
)
def test_a_dropped_table_is_addresses_unless_it_has_calls(points, more, cells, is_addresses):
    points.write_text(f"address,lat,lon,{more}\n12 Oak St,41.001,-91.001,{cells}\n")
    assert is_address_table(points) == is_addresses


def test_no_real_export_of_calls_is_taken_for_addresses(samples):
    assert [path.name for path in (samples / "calls").iterdir() if is_address_table(path)] == []
