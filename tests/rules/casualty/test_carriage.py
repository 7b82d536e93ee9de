"""A unit with a patient aboard is not free."""

import pytest

from stormdesk.model.operation import Operation
from stormdesk.views.wall.summary import WallSummary


@pytest.fixture
def free(desk, crash, run, clock):
    run("unit Medic 4 ambulance", "unit Medic 7 ambulance", "count 4 6 10", "transport 1 immediate ; medic4")
    clock.advance(minutes=1)
    run("call chest pain @ 10 Oak St")

    def names():
        afresh = Operation(reversed(desk.op.ledger.entries))
        assert {key: unit.carrying for key, unit in afresh.units.items()} == {
            key: unit.carrying for key, unit in desk.op.units.items()
        }
        return WallSummary(desk.board).free

    return names


def test_it_is_neither_counted_nor_suggested_even_when_no_other_is_free(free, desk, run, call):
    assert free() == ["Medic 7"] and WallSummary(desk.board).busy == [("Medic 4", "transporting", "")]
    assert desk.board.suggestions.for_call(call(1)).unit.name == "Medic 7"
    assert [unit.name for unit in desk.board.suggestions.choices(call(1))] == ["Medic 7", "Medic 4"]
    run("Medic 7 oos")
    assert desk.board.suggestions.for_call(call(1)) is None
    assert desk.op.units["medic 4"].status == "available"


@pytest.mark.parametrize(
    "line",
    ["arrived Medic 4", "arrived #1", "released #1", "Medic 4 available", "Medic 4 clear", "amend #1 vehicle a bus"],
)
def test_it_is_free_once_the_patient_is_off_or_it_is_plainly_back(line, free, run):
    run(line)
    assert free() == ["Medic 4", "Medic 7"]
    run("undo")
    assert free() == ["Medic 7"]


def test_assigning_it_warns_and_shows_that_it_is_back(free, run):
    assert "dispatched to call 1 · Medic 4 is STILL CARRYING patient #1 to Northgate" in run("assign Medic 4 1")
    run("Medic 4 onscene", "Medic 4 clear")
    assert "Medic 4" in free()


def test_it_is_not_diverted_from_the_scene_or_freed_by_the_closing_of_that_call(free, desk, run, clock, call):
    run("assign Medic 7 1", "transport 1 delayed ; Medic 7", "call cardiac arrest @ 2 Elm St")
    assert desk.board.suggestions.for_call(call(2)) is None
    assert "STILL CARRYING" in run("assign Medic 7 2")
    clock.advance(minutes=1)
    run("close 1")
    assert free() == []


def test_a_status_from_before_it_left_does_not_free_it(free, run, refused):
    run("[1355] Medic 4 available")
    assert free() == ["Medic 7"]
    assert "write: arrived Medic 4" in refused("Medic 4 arrived")


def test_a_vehicle_is_known_by_any_spelling_of_its_call_sign(desk, free, run):
    run("transport 1 delayed ; M7")
    assert "Medic 7" not in free()
    run("arrived M7")
    assert "Medic 7" in free()
