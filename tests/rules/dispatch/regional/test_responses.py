from datetime import timedelta

import pytest

from stormdesk.app.importing.files import Source, import_list
from tests.importers.exports import table


@pytest.fixture(autouse=True)
def card(center):
    center.do("unit T2", "unit R1")
    source = Source("boxes", table("Box,Addresses,Units\n18,Main St,E3 E2 E1 T1 T2 R1 C1 A1\n"))
    import_list(center.desk, source, source.listed())


def test_a_structure_fire_gets_its_card_and_more_once_it_is_working(center):
    assert center.do("call structure fire @ 300 Main St ; flames showing", "dispatch 1").endswith(": E3, E2, T1")
    center.do("working 1")
    assert "working structure fire" in center.script("upgrade-script")
    assert center.do("dispatch 1").endswith(": E1, T2, C1")


def test_a_call_with_no_set_response_gets_the_first_due_unit_and_says_that_an_upgrade_adds_none(center):
    assert center.do("call car fire @ 300 Main St", "dispatch 1").startswith("E3 dispatched")
    assert "special 1" in center.do("working 1")


def test_a_trapped_driver_gets_the_extrication_unit(center):
    assert center.do("call car crash @ 2 Main St ; driver trapped", "dispatch 1").endswith(": E3, R1, A1")
    assert "stand by for MVA extrication" in center.script("dispatch-script")


def test_both_timers_count_down_from_the_tone(center):
    center.do("call car fire @ 300 Main St", "dispatch 1")
    coming = center.desk.board.due.lines(center.clock(), timedelta(seconds=1))
    assert [line.first.rule for line in coming if line.first.due > center.clock()] == ["retone", "mutual-aid"]
