"""The Due pane's rows, the line in hand, and what its buttons do."""

from datetime import timedelta

import pytest

from stormdesk.views.details import plain_text
from stormdesk.views.script import script_details
from stormdesk.views.storm.due import actions
from stormdesk.views.storm.due.actions import PutOff
from stormdesk.views.storm.due.in_hand import InHand
from stormdesk.views.storm.due.repeat_guard import RepeatGuard
from stormdesk.views.storm.due.rows import due_row


@pytest.fixture
def desk(open_desk):
    desk = open_desk(policy="box-alarm")
    for name in ("E1", "E2", "E3", "T1", "T2", "C1"):
        desk.do(f"unit {name}")
    return desk


@pytest.fixture
def in_hand(at):
    """Brings one Due pane up to date, and gives it."""
    pane = InHand()

    def updated(**circumstances):
        pane.update(at(), **circumstances)
        pane.gather_duties(at().board)
        return pane

    return updated


@pytest.mark.parametrize(
    ("seconds_late", "words", "tone"),
    [(-61, "in 2 min", "dim"), (-20, "in 20 s", "dim"), (0, "now", "danger"), (5400, "+1.5 h", "danger")],
)
def test_a_row_counts_down_and_then_says_how_late_it_is(run, in_hand, seconds_late, words, tone):
    run("call qq @ 1 Elm St")
    [line] = [line for line in in_hand().lines.values() if line.life_safety]
    cell = due_row(line, line.first.due + timedelta(seconds=seconds_late)).cells[1]
    assert (cell.text, cell.tone) == (words, tone)


def test_a_waiting_fire_is_sent_its_response_only_through_the_form(desk, run, call, in_hand, perform, clock, label_of):
    run("call house fire @ 12 Oak St")
    clock.advance(minutes=5)
    line = next(line for line in in_hand().due_now if line.first.rule == "high-waiting")
    assert actions.meeting_caption(line, [line.first], desk.board, label_of).startswith("Send E1 +")
    action = actions.meeting_action(line, [line.first], desk.board)
    assert (action.command, action.asks) == ("dispatch", True)
    perform(action)
    assert len(call(1).working) > 1


def test_the_script_that_a_persons_action_raises_is_put_in_hand(run, in_hand):
    run("call house fire @ 12 Oak St")
    assert in_hand().line is None
    run("dispatch 1")
    assert in_hand(acting=True).line.first.rule == "dispatch-script"


def test_a_line_that_a_person_picked_stays_in_hand_until_a_mayday(run, in_hand):
    run("call qq @ 1 Elm St")
    picked = next(iter(in_hand().lines))
    in_hand().pick(picked)
    run("call house fire @ 12 Oak St", "dispatch 2")
    assert in_hand().key == picked
    run("mayday")
    assert in_hand().line is None


def test_the_line_in_hand_takes_the_last_row_in_sight_unless_it_was_scrolled_to(run, in_hand):
    run("call qq @ 1 Elm St", "call zz @ 2 Ash St", "call house fire @ 12 Oak St")
    pane = in_hand()
    keys = list(pane.lines)
    pane.pick(keys[-1])
    assert len(keys) > 2 and pane.arranged(keys, rows_in_sight=2) == keys
    assert pane.arranged(keys[::-1], rows_in_sight=2)[:2] == [keys[0], keys[-1]]


def test_a_life_safety_duty_cannot_be_snoozed_and_another_can(desk, run, in_hand, perform, clock):
    run("call qq @ 1 Elm St", "call wires down @ 2 Ash St")
    clock.advance(minutes=30)
    pane = in_hand()
    firm = [line for line in pane.lines.values() if line.first.cannot_snooze]
    assert firm and not any(PutOff.SNOOZE in actions.ways_to_put_off(line) for line in firm)
    line = next(line for line in pane.due_now if not line.first.cannot_snooze)
    assert actions.ways_to_put_off(line)[0] is PutOff.SNOOZE
    perform(actions.put_off_action(PutOff.SNOOZE, line, desk.board))
    assert line.key not in [line.key for line in in_hand().due_now]


def test_a_line_that_is_out_of_sight_is_named_over_its_script(run, in_hand, at):
    run("call house fire @ 12 Oak St", "dispatch 1")
    pane = in_hand()
    seen, unseen = (actions.duty_script(pane.line, pane.duties, at(), in_sight) for in_sight in (True, False))
    assert "12 Oak St" in seen.words and (seen.title, unseen.title) == ("", pane.line.text)


def test_what_is_to_be_done_stands_out_of_a_script_and_changes_none_of_its_words():
    script = "[Alert tone] Box 12, [pause]."
    details = script_details(script)
    assert plain_text(details) == script
    assert [span.text for span in details[-1].pieces if span.tone == "accent"] == ["[Alert tone]", "[pause]"]


def test_a_hammered_key_never_reaches_another_kind_of_duty(clock):
    guard = RepeatGuard()
    assert guard.allows("notify", "a", ["a", "b"], clock(), script=False)
    for _ in range(20):
        clock.advance(seconds=5)
        assert not guard.allows("par", "b", ["b"], clock(), script=False)
    clock.advance(seconds=30)
    assert guard.allows("par", "b", ["b"], clock(), script=False)
