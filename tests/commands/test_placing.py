import io
import json
import sys

import pytest

from stormdesk.app import lifecycle
from stormdesk.app.setup.transfer import read_setup
from stormdesk.cli.main import main
from stormdesk.commands.context import Outcome
from stormdesk.importers.calls.apply import CallPlan
from stormdesk.model.entry import FEED
from stormdesk.model.records import CallRecord
from stormdesk.rules.narration import narrate
from stormdesk.rules.places.records import AddressPoint
from stormdesk.rules.places.wording import placed_words
from stormdesk.views.redaction.board import public_board
from tests.rules.places.town import at, house, is_at, load

HOUSES = (
    house(12, "Oak St", 0, 0, "Aurora"),
    house(40, "Elm St", 0, 2000, "Aurora"),
    house(7, "Mill Rd", 0, 4000, "Aurora"),
    house(7, "Mill Rd", 0, 9000, "Batavia"),
)


@pytest.fixture
def county(desk):
    load(desk, *HOUSES)


@pytest.fixture
def cad(desk, clock):
    """Sends CAD's record of one call."""
    received = clock()

    def send(address, point=None, nature="tree down"):
        record = CallRecord(id="c" * 20, cad_id="F1", received=received, nature=nature, address=address, point=point)
        desk.write(lambda ctx: Outcome("", tuple(CallPlan(ctx, live=True).add([record]).drafts)), FEED)

    return send


@pytest.fixture
def place(call):
    return lambda number: (call(number).point, call(number).placed_by)


def test_a_typed_call_lands_on_the_map_and_says_how(county, desk, run, call, place):
    assert "on the map at 12 Oak St, Aurora" in desk.preview("call wires down @ 12 oak").message
    run("call wires down @ 12 oak", "call rescue @ 41 06.000 N 91 06.000 W", "call tree down @ 9 Ash Rd")
    assert [place(1), place(2), place(3)] == [(at(0, 0), "address point"), ((41.1, -91.1), "typed"), (None, "")]
    assert placed_words(call(1)) == "placed from its address point: 12 Oak St, Aurora"


def test_a_doubt_never_holds_up_a_call_and_is_settled_in_one_step_now_or_later(county, desk, run, place):
    choices = desk.do("call tree down @ 7 Mill Rd").choices
    assert [choice.label for choice in choices] == ["Leave it unplaced", "7 Mill Rd, Aurora", "7 Mill Rd, Batavia"]
    assert not choices[0].lines and place(1) == (None, "")
    assert desk.do("locate 1").choices == choices
    run(*choices[2].lines)
    assert place(1) == (at(0, 9000), "chosen")
    run("correct 1 address 7 Mill Rd Apt 2")
    assert place(1) == (at(0, 9000), "chosen")


def test_a_corrected_address_never_leaves_the_old_point(county, run, place):
    run("call tree down @ 12 Oak St", "correct 1 address 40 Elm St")
    assert place(1) == (at(0, 2000), "address point")
    assert "not on the map" in run("correct 1 address 9 Ash Rd")
    assert place(1) == (None, "")
    run("undo")
    assert place(1) == (at(0, 2000), "address point")


def test_given_coordinates_outlast_a_mended_address_but_not_a_move(county, cad, run, place):
    cad("12 OAK ST", at(50, 50))
    run("correct 1 address 12 Oak St Apt 4", "correct 1 address 14 Oak St")
    assert place(1) == (at(50, 50), "cad")
    run("correct 1 address 40 Elm St")
    assert place(1) == (at(0, 2000), "address point")
    run("call tree down @ by the barn", "correct 2 coordinates 41.5000, -91.5000", "correct 2 address 12 Oak St")
    assert place(2) == ((41.5, -91.5), "person")


def test_a_fed_call_is_placed_until_cad_gives_its_own_coordinates(county, cad, place):
    cad("12 OAK ST")
    assert place(1) == (at(0, 0), "address point")
    cad("9 ASH RD")
    assert place(1) == (None, "")
    cad("40 ELM ST")
    assert place(1) == (at(0, 2000), "address point")
    cad("40 ELM ST", at(30, 2000))
    assert place(1) == (at(30, 2000), "cad")


def test_an_earlier_call_places_a_later_one_at_its_address(cad, run, place):
    cad("9 ASH RD", at(5, 5))
    run("call wires down @ 9 Ash Road", "call wires down @ 900 Ash Road")
    assert [place(2), place(3)] == [(at(5, 5), "earlier call"), (None, "")]


def test_importing_addresses_places_the_calls_that_were_waiting(desk, run, place):
    run("call tree down @ 12 Oak St", "call tree down @ 7 Mill Rd", "call tree down @ 40 Elm St")
    run("correct 3 coordinates 41.5000, -91.5000", "correct 3 coordinates")
    assert load(desk, *HOUSES).message.endswith("1 call placed")
    assert [place(1), place(2), place(3)] == [(at(0, 0), "address point"), (None, ""), (None, "")]
    run("locate 3")
    assert place(3) == (at(0, 2000), "address point")


def test_saving_a_place_places_the_calls_that_name_it(run, place):
    run("call tree down @ the old mill", "place The Old Mill @ 41.5000, -91.5000")
    assert place(1) == ((41.5, -91.5), "saved place")


def test_a_source_is_replaced_by_its_name_and_can_be_removed(county, desk, run, place):
    run("call tree down @ 12 Oak St")
    load(desk, house(9, "Ash Rd", 0, 0))
    load(desk, house(3, "Bay Rd", 0, 0), source="town")
    points = [desk.board.places.point_of(text) for text in ("12 Oak St", "9 Ash Rd", "3 Bay Rd")]
    assert points == [None, at(0, 0), at(0, 0)]
    run("addresses remove county")
    assert list(desk.op.roads.addresses) == ["town"] and place(1) == (at(0, 0), "address point")


def test_addresses_carry_to_the_next_operation_and_through_a_set_up(county, desk, open_desk):
    assert open_desk("next", earlier=desk.path).board.places.point_of("12 Oak St") == at(0, 0)
    other = open_desk("other")
    other.do("call tree down @ 12 Oak St")
    assert "1 call placed" in lifecycle.load_setup(other, read_setup(desk.path)).message


def test_every_call_is_placed_on_request_once_its_address_is_sure(run, refused, cad, place):
    run("call tree down @ 9 Ash Rd")
    assert "No unplaced call" in refused("locate all")
    cad("9 ASH RD", at(5, 5))
    run("locate all")
    assert place(1) == (at(5, 5), "earlier call")


def test_scenes_stations_and_closures_take_a_house(region, desk, run, refused):
    stretch = next(line for line in desk.board.router.roads().lines if line.name == "Quarry Rd")
    load(desk, *HOUSES)
    load(desk, AddressPoint("5", "Quarry Rd", stretch.points[0]), source="town")
    run("mci 9 bus crash @ 12 Oak St", "unit E1 engine @ 40 Elm St")
    assert next(iter(desk.op.incidents.values())).point == at(0, 0)
    assert is_at(desk.op.unit_named("E1").home, 0, 2000)
    assert "Quarry Rd" in run("road close 5 Quarry Rd")
    assert "7 Mill Rd, Batavia at 41." in refused("road close 7 Mill Rd")


def test_a_public_copy_has_a_placed_point_only_with_its_address(desk, run):
    load(desk, *HOUSES, house("", "", 0, 6000, name="Vexley residence"))
    run("call chest pain @ 12 Oak St", "call tree down @ 40 Elm St", "call tree down @ Vexley residence")
    assert all(call.point for call in desk.op.calls.values())
    public = public_board(desk.board).op
    assert [public.numbered(number)[0].point for number in "123"] == [None, at(0, 2000), None]
    log = " ".join(narrate(entry, public) for entry in public.ledger.entries)
    assert "Oak" not in log and "Vexley" not in log


@pytest.mark.parametrize("address", ["35-10 Vine", "N71 W2300 Vine", "88 Hwy 40"])
def test_a_patients_address_of_any_kind_is_masked_in_the_authors_words(desk, run, address):
    run(f"call chest pain @ {address}")
    masked = public_board(desk.board).known.masker.prose(f"The crew at {address.lower()} was late")
    assert not any(map(str.isdigit, masked))


def test_scripts_can_locate_addresses_and_see_how_calls_were_placed(county, desk, run, monkeypatch, capsys):
    run("call tree down @ 12 Oak St", "call tree down @ 7 Mill Rd")
    entries = len(desk.op.ledger.entries)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"7 Mill Rd\n12 Oak St\n")))
    assert main(["locate", str(desk.path), "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == [
        {"text": "7 Mill Rd", "lat": None, "lon": None, "placed_by": None},
        {"text": "12 Oak St", "lat": 41.0, "lon": -91.0, "placed_by": "address point"},
    ]
    assert main(["show", "calls", str(desk.path), "--json"]) == 0
    assert [row["placed_by"] for row in json.loads(capsys.readouterr().out)] == ["address point", None]
    desk.catch_up()
    assert len(desk.op.ledger.entries) == entries
