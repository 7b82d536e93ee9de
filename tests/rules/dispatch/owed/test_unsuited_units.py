"""A life threat is still owed a unit while none of those sent can deal with it."""

import pytest


def test_an_arrest_with_only_a_utility_truck_is_due_until_help_is_sent(any_room):
    any_room.do("unit U9 utility", "call man not breathing @ 1 Elm St", "assign U9 1", "U9 onscene", 2)
    assert "still needs" in any_room.owed("response")[0].words
    any_room.press("response")
    assert len(any_room.call(1).working) > 1
    assert not any_room.owed("response")


def test_it_is_due_again_when_the_ambulance_is_taken_off(storm):
    storm.do("unit U9 utility", "call man not breathing @ 1 Elm St", "assign U9 1", "assign A1 1", "unassign A1 1", 2)
    assert [duty.words for duty in storm.owed("response")] == ["Call 1 still needs 1 ambulance"]


def test_fallback_does_not_make_any_unit_enough(box):
    box.do("unit U9 utility", "fallback 1", "call man not breathing @ 1 Elm St", "assign U9 1", 2)
    assert box.owed("response")
    box.press("response")
    assert len(box.call(1).working) == 2 and not box.owed("response")


@pytest.mark.parametrize(
    ("nature", "unit", "is_due"),
    [
        ("house fire", "C1", True),
        ("house fire", "A1", True),
        ("chest pain", "P1", True),
        ("house fire", "E1", False),
        ("chest pain", "E1", False),
        ("tree down", "A1", False),
    ],
)
def test_only_a_life_threat_with_no_suitable_unit_is_due(storm, nature, unit, is_due):
    storm.do(f"call {nature} @ 1 Elm St", f"assign {unit} 1", 2)
    assert bool(storm.owed("response")) is is_due
