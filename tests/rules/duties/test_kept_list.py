"""The Due list: what it keeps in view, what a person may take off it, and that it never goes stale."""

import pytest

from stormdesk.model.operation import Operation
from stormdesk.model.watch import Watch
from stormdesk.rules.board import Board
from stormdesk.rules.duties import blanks
from stormdesk.rules.duties import due as due_module
from stormdesk.rules.duties.registry import all_duties


def said(board, now):
    return [(line.key, line.text, line.first.script(now, board.op.zone)) for line in board.due.lines(now)]


def fresh(desk):
    return said(Board(Operation(desk.op.ledger.entries)), desk.clock())


def test_a_unit_that_goes_out_of_service_is_no_longer_to_be_told(open_desk, clock):
    desk = open_desk(policy="regional")
    for line in ("unit A1 ambulance", "unit E1 engine", "A1 onair", "call stroke @ 1 Elm St", "assign E1 1"):
        desk.do(line)
    clock.advance(minutes=5)
    assert any(text.startswith("Tell Ambulance 1") for _, text, _ in said(desk.board, clock()))
    desk.do("A1 oos")
    assert not any("Ambulance 1" in text for _, text, _ in said(desk.board, clock()))
    assert said(desk.board, clock()) == fresh(desk)


def test_words_that_were_shown_follow_what_they_read(desk, run, clock):
    run("unit E1 engine", "call house fire @ 1 Elm St", "assign E1 1", "E1 lost")
    assert "1 Elm St" in said(desk.board, clock())[0][1]
    run("correct 1 address 7 Oak St")
    assert "7 Oak St" in said(desk.board, clock())[0][1] and said(desk.board, clock()) == fresh(desk)


def test_a_duty_is_worded_only_when_it_is_shown(desk, run, clock, monkeypatch):
    worded = []
    monkeypatch.setattr(due_module, "blanks_for", lambda *args: worded.append(args[1]) or blanks.blanks_for(*args))
    run(*(f"call stroke @ {number} Elm St" for number in range(1, 31)))
    desk.board.due.lines(clock(), most=3)
    assert 0 < len(set(worded)) <= 3


def test_a_reader_is_stale_only_when_what_it_read_is_written(desk, run):
    run("unit E1 engine", "unit E2 engine", "call tree down @ 1 Elm St")
    watch, changes = Watch(desk.op), []
    desk.listeners.append(changes.append)
    with watch.reading_for(("reader", "type")) as op:
        assert op.units["e1"].type == "engine"
    with watch.reading_for(("reader", "anything")) as op:
        assert op.ledger.highest_number == 1

    def stale(line):
        run(line)
        return {name for sort, name in watch.readers_of(changes[-1].written, ()) if sort == "reader"}

    assert stale("assign E1 1") == stale("unit E2 truck") == {"anything"}
    assert stale("unit E1 truck") == {"anything", "type"}


def test_the_newest_life_threat_has_a_line_of_its_own(desk, run, clock):
    run(*(f"call stroke @ {number} Elm St" for number in range(1, 16)))
    for address in ("9 Oak St", "4 Ash St"):
        run(f"call structure fire @ {address}")
        first, rest, newest = (x for x in desk.board.due.lines(clock(), most=3) if x.first.rule == "high-waiting")
        assert first.subject == "1" and address in newest.text
        assert rest.count == len(desk.op.calls) - 2 == len(desk.board.due.members(rest))
        assert newest.first not in desk.board.due.members(rest)
        clock.advance(minutes=1)


def test_high_calls_are_listed_in_the_order_of_the_stack(desk, run, clock):
    run("unit A1 ambulance")
    for number, nature in enumerate(("stroke", "tree down", "stroke", "stroke", "stroke"), start=1):
        run(f"call {nature} @ {number}00 Elm St")
        clock.advance(minutes=1)
    run("assign A1 1", "priority 2 high")
    clock.advance(minutes=1)
    run("unassign A1 1")
    due = desk.board.due
    for most in (None, 3):
        lines = [line for line in due.lines(clock(), most=most) if line.first.rule == "high-waiting"]
        assert [duty.about[1] for line in lines for duty in due.members(line)] == desk.board.stack.first(5)


def test_one_that_cad_dated_earlier_is_still_the_newest(desk, run, clock):
    run(*(f"call stroke @ {number} Elm St" for number in range(1, 6)))
    clock.advance(minutes=10)
    run("call stroke @ 8 Elm St", "[-5] call structure fire @ 9 Oak St")
    assert "7" in [line.subject for line in desk.board.due.lines(clock(), most=3)]


def test_a_second_incidents_first_call_has_a_line_of_its_own(desk, run, region, clock):
    run("mci 12 bus crash @ 41.0046, -90.9980")
    clock.advance(minutes=5)
    run("mci 20 roof collapse @ 41.03, -91.05")
    calls = [line for line in desk.board.due.lines(clock(), most=3) if line.first.kind == "call-down"]
    assert len({line.first.about for line in calls if line.count == 1}) == 2


def test_a_dismissed_duty_leaves_the_list_and_is_not_counted_as_done(desk, run, due, clock):
    run("call wires down @ 1 Elm St", "call wires down @ 5 Oak St", "call wires down @ 9 Ash St")
    assert run("waive notify 1,3 ; phone lines, not power").startswith("Dismissed, not done")
    assert due() == [("notify", "2")]
    past = [each for each in all_duties(desk.op, desk.board.casualties, clock()) if each.dismissed]
    assert [(each.met, each.lapsed, each.dismissed) for each in past] == [(None, clock(), "phone lines, not power")] * 2
    run("undo")
    assert len(due()) == 3


@pytest.mark.parametrize(
    "line", ["waive high-waiting 1 ; busy", "waive mayday ; busy", "waive notify 1 ; none", "waive notify"]
)
def test_what_has_a_true_answer_cannot_be_dismissed(line, run, refused):
    run("call stroke @ 1 Elm St", "mayday")
    assert refused(line)


def test_a_high_call_that_is_canceled_with_no_unit_was_not_given_one(desk, run, clock):
    run("call stroke @ 1 Elm St", "cancel 1 went by car")
    [duty] = [each for each in all_duties(desk.op, desk.board.casualties, clock()) if each.kind == "high-waiting"]
    assert duty.met is None and duty.lapsed


def test_a_silent_unit_whose_call_is_closed_was_not_heard_from(desk, run, clock):
    run("unit E1 engine", "call tree down @ 1 Elm St", "assign E1 1")
    clock.advance(hours=1)
    run("close 1")
    [duty] = [each for each in all_duties(desk.op, desk.board.casualties, clock()) if each.kind == "unit-contact"]
    assert duty.met is None and duty.lapsed
