"""What is still owed when a call has ended."""

import pytest

from stormdesk.model.errors import Refusal
from stormdesk.rules.dispatch.utilities import outstanding_hazards, utility_list

WIRES = "call wires down @ 1 Oak St"
WORKED = (WIRES, "assign E1 1", "E1 onscene", 5, "E1 clear")


def listed(lists):
    return {utility: [call.number for call in calls] for utility, calls in lists.items()}


def test_a_wire_stays_due_and_on_the_list_until_the_utility_is_told(any_room):
    outcome = any_room.do(*WORKED)
    assert "notify" in [caution.duty for caution in outcome.cautions]
    assert "has ended" in any_room.owed("notify")[0].words
    assert listed(utility_list(any_room.desk.op)) == {"electric": ["1"]}
    any_room.press("notify")
    assert not any_room.owed("notify")
    assert not utility_list(any_room.desk.op)


@pytest.mark.parametrize("ending", ["close 1", "cancel 1 caller hung up"])
def test_a_wire_that_no_unit_went_to_is_owed_however_it_ends(storm, ending):
    assert "NOT TOLD" in storm.do(WIRES, ending).message
    assert storm.owed("notify")


def test_a_persons_word_that_it_is_safe_ends_it_without_claiming_the_utility_was_told(storm):
    storm.do(*WORKED, "safe 1 ; E1 says it is a cable drop")
    assert not storm.owed("notify")
    assert not outstanding_hazards(storm.desk.op)
    [duty] = storm.past("notify")
    assert duty.lapsed and not duty.met
    storm.do("undo")
    assert storm.owed("notify")


@pytest.mark.parametrize("later", ["note 1 the wire is arcing again, wires down", "reopen 1"])
def test_safe_does_not_answer_for_what_comes_after_it(storm, later):
    storm.do(*WORKED, "safe 1", 10, later)
    assert storm.owed("notify")


@pytest.mark.parametrize("line", ["safe 2", "safe 1,2", "safe all", "[-30] safe 1"])
def test_safe_is_refused_where_it_would_mean_nothing(storm, line):
    storm.do(WIRES, "call lock out @ 2 Elm St")
    with pytest.raises(Refusal):
        storm.do(line)
    assert storm.owed("notify")


def test_safe_leaves_the_marshal_to_be_told(box):
    box.do("call house fire @ 1 Oak St", "working 1", "safe 1")
    assert [duty.group for duty in box.owed("notify")] == ["marshal"]


def test_open_and_ended_wires_share_one_line_and_one_telephone_call(storm):
    storm.do(*WORKED, "call wires down @ 9 Elm St")
    [line] = storm.desk.board.due.lines(storm.clock(), most=3)
    assert line.count == 2
    storm.do("notified all electric")
    assert not storm.owed("notify")


def test_a_repeat_passes_its_utility_to_the_first_call(storm):
    storm.do("call tree down @ 1 Oak St", WIRES, "same 2 1")
    assert [duty.subject for duty in storm.owed("notify")] == ["1"]


def test_a_utility_told_of_a_repeat_is_not_told_again(storm):
    storm.do(WIRES, WIRES, "notified 2 electric", "same 2 1")
    assert not storm.owed("notify")


def test_a_wire_that_cad_closes_is_still_owed_but_one_that_came_finished_is_not(storm):
    storm.cad(1, nature="Wires down")
    storm.do(5)
    storm.cad(1, closed=0)
    storm.cad(2, nature="Wires down", received=4, closed=1)
    assert [duty.subject for duty in storm.owed("notify")] == ["1"]
    assert listed(outstanding_hazards(storm.desk.op)) == {"electric": ["1"]}


def test_wires_that_become_a_fire_are_still_owed_but_a_mistake_is_not(storm):
    storm.cad(1, nature="Wires down")
    storm.cad(1, nature="Tree down")
    storm.do("call wires down @ 2 Elm St", "correct 2 nature structure fire")
    storm.do("call wires down @ 3 Ash St", "correct 3 nature lock out")
    assert sorted(duty.subject for duty in storm.owed("notify")) == ["1", "2"]
    assert listed(utility_list(storm.desk.op))["electric"] == ["2", "1"]


def test_a_helicopter_is_not_asked_to_a_call_that_is_over(box):
    box.do("call FD MEDIVAC @ 1 Oak St", "close 1")
    assert not box.owed("notify")


@pytest.mark.parametrize(
    ("lines", "rule"),
    [
        (["urgent 1 the wall is leaning"], "urgent"),
        (["evacuate 1"], "evacuation"),
        (["noanswer 1"] * 3, "no-contact"),
        (["jurisdiction 1 West", "order 1 East ; close the road"], "relay"),
    ],
)
def test_closing_a_call_does_not_answer_for_its_crews(storm, lines, rule):
    storm.do("call house fire @ 1 Oak St", "assign E1 1", "E1 onscene", *lines, 1, "close 1")
    storm.press(rule)
    assert not storm.owed(rule)


def test_a_silent_crew_that_reports_clear_needs_no_police(storm):
    storm.do("call house fire @ 1 Oak St", "assign E1 1", "E1 onscene", *["noanswer 1"] * 3, 1, "E1 clear")
    assert not storm.owed("no-contact")
