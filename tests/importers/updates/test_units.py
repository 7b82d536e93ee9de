"""A unit that a later page cancels, clears or only lists is not a dispatch."""

import pytest

from stormdesk.model.calls.call import Status
from tests.importers.pager import page, take, take_each

TAKINGS_OFF = [
    {"subject": "Unit M4 cancelled", "units": "M4"},
    {"subject": "Cancel M4", "units": "M4"},
    {"subject": "Unit cleared", "units": "M4"},
    {"subject": "Update", "units": "M4", "unit status": "CLEARED"},
    {"subject": "Update", "units": "M4 (canceled)"},
    {"subject": "Update", "info": "M4 cancelled, send another"},
    {"subject": "M4 cleared", "unit": "M4", "cleared": "13:03"},
]


def fire(minute, **more):
    return page(minute, "STRUCTURE FIRE", number="F26001", **more)


def units_on(call):
    return {assignment.unit for assignment in call.working}


@pytest.mark.parametrize("later", [*TAKINGS_OFF, {"subject": "EMS CANCELLED", "units": "M4"}], ids=str)
def test_a_unit_that_is_called_off_takes_no_call_off_the_stack(desk, call, due, later):
    take_each(desk, fire(0), fire(3, **later))
    assert call(1).status is Status.STACKED and ("high-waiting", "1") in due()


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("later", TAKINGS_OFF, ids=str)
def test_a_call_whose_only_unit_is_called_off_returns_to_the_stack(desk, call, later, step):
    take_each(desk, *[fire(0, units="M4"), fire(3, **later)][::step])
    assert call(1).status is Status.STACKED


@pytest.mark.parametrize("later", TAKINGS_OFF, ids=str)
def test_the_other_units_carry_on_and_a_later_list_does_not_send_it_again(desk, call, later):
    take_each(desk, fire(0, units="E1, M4"), fire(3, **later), fire(5, subject="Update", units="E1, M4"))
    assert units_on(call(1)) == {"E1"}


@pytest.mark.parametrize("words", ["do not cancel E1", "E1 cleared the driveway", "E1 canceled M4", "E1 not canceled"])
def test_other_words_about_a_unit_leave_it_on_the_call(desk, call, words):
    take_each(desk, fire(0, units="E1"), fire(3, subject="Update", info=words))
    assert units_on(call(1)) == {"E1"}


def test_a_bare_list_in_an_update_leaves_the_call_on_the_stack_and_is_asked_about(desk, call):
    take_each(desk, fire(0), fire(3, subject="Update", units="M4"))
    assert call(1).status is Status.STACKED and "lists M4" in call(1).prompt.why


@pytest.mark.parametrize("later", [{"units": "E1"}, {"subject": "Update", "units assigned": "E1"}], ids=str)
def test_a_page_that_sends_a_unit_still_does(desk, call, later):
    take_each(desk, fire(0), fire(3, **later))
    assert units_on(call(1)) == {"E1"} and not call(1).prompt


def test_a_unit_that_a_person_sent_stays_and_is_asked_about(desk, run, call):
    take(desk, page(0, number="F26001"))
    run("unit E9", "assign E9 1")
    take(desk, page(61, number="F26001", subject="Unit E9 canceled", units="E9"))
    assert units_on(call(1)) == {"E9"} and "taken E9 off" in call(1).prompt.why


def test_a_report_of_its_only_unit_arriving_and_clearing_closes_the_call(desk, call):
    take_each(desk, fire(0, units="E1"), fire(30, unit="E1", arrived="13:06", cleared="13:29"))
    assert not call(1).open
