"""Several commands as one action."""

import random
from dataclasses import replace

import pytest

from stormdesk.commands.reading.compound import decide_all
from stormdesk.commands.reading.grammar import parse
from stormdesk.commands.series import Series
from stormdesk.model.errors import Overridable, Refusal
from stormdesk.rules.narration import narrate

UNITS = ("E1", "E2", "T9")
OPENING = (
    "unit E1 engine",
    "unit E2 engine",
    "unit T9 truck",
    "call wires down @ 12 Oak St",
    "call house fire @ 3 Elm St",
    "call tree down @ 40 Pine St",
    "assign E1 1",
)
LINES = (
    *("assign {unit} {call}", "{unit} enroute", "{unit} onscene", "{unit} clear") * 3,
    *("call wires down @ 12 Oak St", "call man trapped @ 7 Ash St", "note {call} a child is pinned") * 2,
    *("divert {unit} {call}", "{unit} oos", "{unit} available", "close {call}", "hold {call}", "reopen {call}"),
    *("priority {call} low", "working {call}", "repeat {call}", "mayday {unit} lost", "mayday done", "mayday over"),
    *("done high-waiting", "snooze high-waiting 5", "unit M{call} ambulance", "teach {call} high", "fallback 2"),
    *("[-5] {unit} onscene", "mci 9 bus crash @ 1 Main St", "count 2 3 4", "par {call}", "respond {call}"),
)


def together(desk, *lines):
    return desk.write(lambda ctx: decide_all([parse(line, desk.op) for line in lines], ctx))


def log_of(desk, count):
    return sorted((entry.at, narrate(entry, desk.op)) for entry in desk.op.ledger.entries[-count:])


def shown(desk):
    """The board, without the ids that differ from one file to another."""
    calls = {call.number: (call.status, call.priority, len(call.assignments)) for call in desk.op.calls.values()}
    units = {unit.name: unit.status for unit in desk.op.units.values()}
    stack = [desk.op.calls[call_id].number for call_id in desk.board.stack]
    due = sorted((line.first.rule, line.subject) for line in desk.board.due.lines(desk.clock()))
    return calls, units, stack, due


def state_of(desk):
    """All that the operation, the stack, the repeats and the Due list hold."""
    op, board = desk.op, desk.board
    parts = op, op.ledger, op.ledger.causes, op.ownership, board.stack, board.repeats, board.due, board.due._watch
    return [contents(vars(part)) for part in parts], [unmet.keys[:] for unmet in board.due._unmet.values()]


def contents(value):
    """What a container holds, to any depth. Anything else must stay the very same object."""
    if isinstance(value, dict):
        return [(key, contents(each)) for key, each in value.items()]
    if isinstance(value, list):
        return list(map(contents, value))
    return set(value) if isinstance(value, set) else id(value)


def words_in(message):
    """A message may list calls in any order."""
    return sorted(message.replace(",", " ").split())


def less_ended_waits(step, whole):
    """A step's message. The only warning that the whole line may lack is the advice to divert a unit."""
    message = step.message
    for caution in step.cautions:
        if ": divert " in caution.words and caution not in whole.cautions:
            message = message.replace(f" · {caution.words}", "")
    return message


@pytest.fixture
def storm(run):
    run(*OPENING)


@pytest.mark.parametrize("seed", range(6))
def test_a_series_does_what_its_lines_do_one_by_one_and_its_preview_leaves_no_trace(open_desk, clock, seed):
    chance = random.Random(seed)
    policy = ("storm", "regional")[seed % 2]
    singly, jointly = open_desk("singly", policy=policy), open_desk("jointly", policy=policy)
    for desk in (singly, jointly):
        for line in OPENING:
            desk.do(line)
    for _ in range(8):
        clock.advance(minutes=4)
        requests, outcomes = [], []
        while len(requests) < 4:
            line = chance.choice(LINES).format(unit=chance.choice(UNITS), call=chance.randint(1, len(singly.op.calls)))
            try:
                request = parse(line, singly.op)
                outcomes.append(singly.do(request))
            except Refusal:
                continue
            requests.append(request)
        shown(jointly)
        before = state_of(jointly)
        preview = decide_all(requests, jointly.context())
        assert state_of(jointly) == before
        done = jointly.write(lambda ctx, requests=requests: decide_all(requests, ctx))
        messages = [less_ended_waits(outcome, done) for outcome in outcomes]
        assert words_in(done.message) == words_in(" | ".join(messages)) and done.drafts == preview.drafts
        assert log_of(jointly, len(done.drafts)) == log_of(singly, len(done.drafts))
        assert shown(jointly) == shown(singly)


@pytest.mark.parametrize(
    ("later", "still_waits"),
    [(["E1 onscene"], True), (["E1 onscene", "E1 clear"], False), (["divert E1 2"], False), (["unassign E1 2"], False)],
)
def test_a_line_warns_of_a_queued_call_only_if_it_leaves_it_waiting(desk, storm, later, still_waits):
    outcome = together(desk, "assign E1 2", *later)
    assert (": divert E1 2" in outcome.message) == still_waits
    assert any(": divert E1 2" in caution.words for caution in outcome.cautions) == still_waits
    assert any("divert E1 2" in choice.lines for choice in outcome.choices) == still_waits


def test_one_undo_takes_back_the_whole_line_and_one_redo_restores_it(desk, storm, run):
    before = shown(desk)
    together(desk, "E1 onscene", "E1 clear", "call flooding @ 9 Ash St", "assign E1 4", "E1 enroute")
    after = shown(desk)
    assert desk.op.units["e1"].status == "enroute" and not desk.op.numbered("1")[0].open
    run("undo")
    assert shown(desk) == before
    run("redo")
    assert shown(desk) == after


def test_back_dated_steps_of_one_instant_keep_their_order(desk, storm, clock, call):
    clock.advance(minutes=30)
    desk.do("note 1 still arcing")
    together(desk, *(f"[-10] {line}" for line in ("E1 onscene", "E1 clear", "assign E1 3", "E1 enroute")))
    assert not call(1).open and desk.op.units["e1"].current.call == call(3).id
    assert desk.op.units["e1"].status == "enroute"


def test_a_refused_step_is_named_and_nothing_is_written(desk, storm):
    before = len(desk.op.ledger.entries)
    with pytest.raises(Refusal, match=r"^T9 onscene: T9 is not on a call"):
        together(desk, "E1 onscene", "T9 onscene")
    assert len(desk.op.ledger.entries) == before


@pytest.mark.parametrize("urgent", ["mayday E1 lost", "call man trapped @ 7 Ash St"])
def test_a_mayday_or_a_new_call_outlives_another_steps_refusal(desk, storm, urgent):
    outcome = together(desk, "assign E2 3", urgent, "T9 onscene")
    assert "THE REST WAS NOT DONE. T9 onscene: T9 is not on a call" in outcome.message and outcome.cautions
    assert desk.op.maydays_in_force() or len(desk.op.calls) == 4
    assert desk.op.units["e2"].free


def test_an_undo_cannot_share_a_line(desk, storm):
    for lines in (("undo", "E1 ok"), ("E1 ok", "undo")):
        with pytest.raises(Refusal, match="line of its own"):
            together(desk, *lines)


def test_no_answer_is_offered_that_would_undo_the_other_steps(desk, storm, run):
    run("assign E1 2")
    assert desk.preview("E1 enroute").choices
    assert not together(desk, "assign T9 3", "E1 enroute").choices


def test_a_command_may_run_a_series_within_a_series(desk, storm, call):
    def two_notes(ctx):
        inner = Series(ctx)
        for text in ("first", "second"):
            inner.step(lambda step, text=text: decide_all([parse(f"note 4 {text}", step.op)], step))
        return inner.outcome("Two notes")

    def whole(ctx):
        outer = Series(ctx)
        outer.step(lambda step: decide_all([parse("call flooding @ 9 Ash St ; zero", step.op)], step))
        outer.step(two_notes)
        assert len(outer.board.op.numbered("4")[0].notes) == 3
        return outer.outcome()

    desk.write(whole)
    assert [note.text for note in call(4).notes] == ["zero", "first", "second"]


def test_a_summary_keeps_each_steps_warning_and_an_override_stays_possible(desk, storm):
    series = Series(desk.context())
    series.step(lambda ctx: replace(ctx.outcome("One"), message=ctx.warn("mind the wires", duty=None)))
    assert series.outcome("All done").message == "All done · mind the wires"

    def objects(ctx):
        raise Overridable("Only command may")

    with pytest.raises(Overridable, match=r"^Call 3: Only command may. To do it anyway"):
        series.step(objects, "Call 3")
