"""A page's narrative is what is shown of it, and tells two calls at one address apart."""

import pytest

from stormdesk.views.storm.calls.rows import latest_news
from tests.importers.pager import page, take, take_each


def chest_pain(minute, words, **more):
    return page(minute, "CHEST PAIN", "200 MANOR DR", info=words, city="Oakton", **more)


def test_remarks_show_the_newest_real_comment(desk, call):
    take(desk, page(0, number="F26001", info="wire on a car", city="Oakton"))
    assert latest_news(call(1), desk.op) == "wire on a car"
    take(desk, page(1, number="F26001", subject="CAD Update", info="driver still inside", city="Oakton"))
    take(desk, page(2, number="F26001", subject="Update 2", status="ACTIVE", city="Oakton"))
    assert latest_news(call(1), desk.op) == "driver still inside"
    take(desk, page(3, number="F26001", subject="Unit M4 cancelled", info="engine has it"))
    assert latest_news(call(1), desk.op) == "engine has it"


def test_two_pages_with_no_number_and_different_narratives_are_two_calls(desk):
    take_each(desk, chest_pain(0, "male in room 4"), chest_pain(1, "second patient, room 19"))
    assert len(desk.op.calls) == 2


@pytest.mark.parametrize("words", ["", "male in room 4", "male in room 4, now sitting up"])
def test_a_narrative_that_is_repeated_or_has_grown_is_the_same_call(desk, call, words):
    take_each(desk, chest_pain(0, "male in room 4"), chest_pain(1, words, box="12"))
    assert len(desk.op.calls) == 1 and not call(1).prompt


@pytest.mark.parametrize("more", [{"time": "06/01/2026 13:00"}, {"number": "F26001"}], ids=str)
def test_different_narratives_that_are_taken_for_one_call_are_asked_about(desk, call, more):
    take_each(desk, chest_pain(0, "male in room 4", time="06/01/2026 13:00"), chest_pain(1, "female, room 19", **more))
    assert len(desk.op.calls) == 1 and "may be another call" in call(1).prompt.why
