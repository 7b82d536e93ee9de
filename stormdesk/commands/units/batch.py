"""Giving a unit a run of calls, and giving a run back to the stack."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated

from stormdesk.commands.calls.wording import call_numbers, unit_names
from stormdesk.commands.context import Choice, Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.reading.arguments import find_call
from stormdesk.commands.series import Series
from stormdesk.commands.units.assigning import assign
from stormdesk.commands.units.steps import assignment_of, divert_line, other_work_warning, step
from stormdesk.model.calls.call import Call, Status
from stormdesk.model.calls.facts import Stage, Staged
from stormdesk.model.calls.priority import Priority
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import counted, joined, spoken
from stormdesk.model.policy.runs import MOST_STOPS
from stormdesk.model.units.unit import Unit
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.runs.choosing import Chooser
from stormdesk.rules.dispatch.runs.legs import Basis, Leg, total_minutes
from stormdesk.rules.dispatch.runs.planning import arrange, select
from stormdesk.rules.dispatch.stack import URGENT, stack_key

GROUP = "Unit"
_MOST_LOOKED_AT = 20  # of the life threats that are waiting


@command("batch {unit} calls {calls}", "batch {unit} call {calls}", label="Give these calls as a run", group=GROUP)
def batch_calls(ctx: Context, unit: Unit, calls: Annotated[str, Arg("Calls, such as 4 7 9")]) -> Outcome:
    """Queue the calls for the unit, the graver first and then in driving order. A life threat is never queued."""
    _require_in_service(ctx, unit)
    named = _named_calls(ctx, calls)
    left_out: dict[str, list[Call]] = defaultdict(list)
    wanted = []
    for call in named:
        why = _why_not(ctx, unit, call)
        if why:
            left_out[why].append(call)
        else:
            wanted.append(call)
    notes = [f"{call_numbers(alike)} left out: {why}" for why, alike in left_out.items()]
    if not wanted:
        raise Refusal(f"No call is left for a run. {'. '.join(notes)}.")
    urgent = sorted((call for call in wanted if call.priority in URGENT), key=_life_threats_first)
    routine = [call for call in wanted if call.priority not in URGENT]
    _require_size(len(routine) or 1)

    series = Series(ctx)
    if urgent and unit.free:
        _send_first(series, unit, urgent.pop(0))
    if not (routine or series.outcomes):
        raise Refusal(f"Call {_kept_on_the_stack(unit, urgent)}")
    chooser = _chooser(ctx, unit)
    unsuited = [call for call in routine if not chooser.suits(call)]
    if unsuited:
        notes.append(f"{unit.name} is not a usual unit for {call_numbers(unsuited)}")
    if routine:
        series.step(lambda now: _queueing(now, now.op.units[unit.key], routine))
    return _with_warnings(ctx, series.outcome(), unit, notes, urgent)


@command("batch {unit} {count}", "batch {unit}", label="Give it a run of nearby calls", group=GROUP)
def batch(ctx: Context, unit: Unit, count: Annotated[int | None, Arg("How many calls")] = None) -> Outcome:
    """Queue a run of nearby waiting calls for the unit, the graver first and then in driving order. A life threat is
    never queued: a free unit is sent to it first."""
    _require_in_service(ctx, unit)
    if count is None:
        count = ctx.op.policy.runs.stops
    _require_size(count)

    series = Series(ctx)
    offered = ctx.board.suggestions.next_for(unit)
    if offered and offered.call.priority in URGENT:
        _send_first(series, unit, offered.call)
    room = count - len(series.outcomes)
    board = series.board
    unit = board.op.units[unit.key]
    chooser = board.suggestions.chooser(unit, wait=not ctx.is_preview)
    selection = select(chooser, board.op, room, ctx.at if ctx.back_dated else None)
    urgent = _life_threats_left(chooser, board)
    if selection.calls:
        series.step(lambda now: _queueing(now, unit, selection.calls))
    if not series.outcomes:
        raise Refusal(_why_no_run(unit, selection.cut_off, urgent))

    notes = []
    if selection.cut_off:
        notes.append(f"{call_numbers(selection.cut_off)} left out: cut off by closed roads")
    outcome = series.outcome()
    if len(selection.calls) < room:
        outcome = replace(outcome, message=joined(outcome.message, "no other waiting call is for it"))
    return _with_warnings(ctx, outcome, unit, notes, urgent)


@command("unbatch {unit}", label="Give its run back to the stack", group=GROUP)
def unbatch(ctx: Context, unit: Unit) -> Outcome:
    """Take every call out of the unit's queue. Each keeps its age, and the unit stays on the call that it is on."""
    if not unit.queue:
        raise Refusal(f"{unit.name} has no call queued.")
    last_queued = max(stop.since for stop in unit.queue)
    if ctx.back_dated_before(last_queued):
        raise Refusal(f"{unit.name} was not given all of its queue until {ctx.time(last_queued)}.")
    calls = [ctx.op.calls[stop.call] for stop in unit.queue]
    message = f"{counted(len(calls), 'call')} taken out of {unit.name}'s queue: {call_numbers(calls, MOST_STOPS)}"
    return ctx.outcome(message, *(step(stop, Stage.WITHDRAWN, "run given back") for stop in unit.queue))


def _require_in_service(ctx: Context, unit: Unit) -> None:
    if not unit.in_service and not ctx.back_dated_before(unit.service_since):
        raise Refusal(f"{unit.name} is out of service. First write: {unit.name} available")


def _require_size(count: int) -> None:
    if not 1 <= count <= MOST_STOPS:
        raise Refusal(f"A run has from 1 to {MOST_STOPS} calls, not {count:,}.")


def _chooser(ctx: Context, unit: Unit) -> Chooser:
    """A preview leaves the roads to another thread, but what is written must be in its true order."""
    return ctx.board.suggestions.chooser(unit, wait=not ctx.is_preview)


def _named_calls(ctx: Context, numbers: str) -> list[Call]:
    words = [word for word in numbers.replace(",", " ").split() if word.casefold() not in ("and", "&")]
    if not words:
        raise Refusal("Name the calls, as in: batch E2 calls 4 7 9")
    calls = (find_call(word, ctx.op) for word in words)
    return list({call.id: call for call in calls}.values())


def _why_not(ctx: Context, unit: Unit, call: Call) -> str:
    """Why a call that was named cannot be in the run. Empty if it can."""
    if call.status is Status.REPEAT:
        return f"a repeat of {ctx.op.head(call).number}"
    if not call.open:
        return spoken(call.status)
    if call.working:
        return f"worked by {unit_names(call.working)}"
    if call.covered:
        return "covered by dispatch"
    if call.finished:
        return "finished in CAD"
    if call.priority in URGENT:
        return ""
    if call.hold:
        return "held"
    if assignment_of(unit, call.queued):
        return "already in its queue"
    if call.queued:
        return f"queued for {unit_names(call.queued)}"
    return ""


def _life_threats_first(call: Call) -> tuple[object, ...]:
    return call.priority is not Priority.HIGH, stack_key(call)


def _send_first(series: Series, unit: Unit, call: Call) -> None:
    series.step(lambda now: assign(now, unit, call))


def _life_threats_left(chooser: Chooser, board: Board) -> list[Call]:
    """The waiting calls that may be life threats, that suit the unit, and that no free unit is offered to."""
    waiting = [call for priority in URGENT for call in chooser.candidates(priority)]
    left = []
    for call in sorted(waiting, key=_life_threats_first)[:_MOST_LOOKED_AT]:
        offer = board.suggestions.for_call(call)
        if chooser.suits(call) and not (offer and offer.now):
            left.append(call)
    return left


def _why_no_run(unit: Unit, cut_off: list[Call], urgent: list[Call]) -> str:
    sentences = [f"No waiting call can be queued for {unit.name}."]
    if cut_off:
        sentences.append(f"Closed roads cut off {call_numbers(cut_off)}.")
    if urgent:
        sentences.append(f"Call {_kept_on_the_stack(unit, urgent)}")
    return " ".join(sentences)


def _kept_on_the_stack(unit: Unit, urgent: Sequence[Call]) -> str:
    first = urgent[0]
    others = ""
    if len(urgent) > 1:
        others = f" (nor is {call_numbers(urgent[1:], 3)})"
    if first.priority is Priority.HIGH:
        return f"{first.number} is High, so it is not queued{others}. To send it now: {divert_line(unit, first)}"
    return f"{first.number} has no rank, so it is not queued{others}. To rank it: priority {first.number} RANK"


def _with_warnings(ctx: Context, outcome: Outcome, unit: Unit, notes: list[str], urgent: list[Call]) -> Outcome:
    warnings = [ctx.warn(note, duty=None) for note in notes]
    if not urgent:
        return replace(outcome, message=joined(outcome.message, *warnings))
    first = urgent[0]
    rule = "high-waiting" if first.priority is Priority.HIGH else "untriaged"
    warnings.insert(0, ctx.warn(f"call {_kept_on_the_stack(unit, urgent)}", duty=ctx.duty_if_on(rule)))
    outcome = replace(outcome, message=joined(outcome.message, *warnings))
    offer = ctx.board.suggestions.for_call(first)
    if not (offer and offer.diverted and offer.unit.key == unit.key):
        return outcome
    divert_it = Choice(f"Divert {unit.name} to {first.number}", (divert_line(unit, first),))
    return replace(outcome, choices=(divert_it, Choice("Leave it on the stack")))


def _queueing(ctx: Context, unit: Unit, calls: Sequence[Call]) -> Outcome:
    chooser = _chooser(ctx, unit)
    run = arrange(chooser, ctx.op, calls)
    facts = [step(stop, Stage.WITHDRAWN, "moved behind graver calls") for stop in run.put_back]
    facts += [Staged(leg.call.id, ctx.new_id(), unit.name, Stage.QUEUED, run=True) for leg in run.legs]

    stops = call_numbers([leg.call for leg in run.legs], MOST_STOPS)
    staying = unit.queue[: len(unit.queue) - len(run.put_back)]
    before = staying[-1] if staying else unit.current
    after = f", after {ctx.op.number_of(before.call)}" if before else ""
    parts = [f"Run queued for {unit.name}{after}: {stops}", _driving_words(ctx, run.legs, chooser.legs.provisional)]
    unplaced = [leg.call for leg in run.legs if not leg.call.point]
    if unplaced:
        parts.append(f"not on the map, so ordered by street and age: {call_numbers(unplaced)}")
    cut_off = [leg.call for leg in run.legs if leg.is_cut_off]
    if cut_off:
        parts.append(ctx.warn(f"CUT OFF by closed roads: {call_numbers(cut_off)}", duty=None))
    parts.append(other_work_warning(ctx, unit))
    if unit.free:
        parts.append(f"to start it: {unit.name} next")
    return ctx.outcome(joined(*parts), *facts)


def _driving_words(ctx: Context, legs: Sequence[Leg], provisional: bool) -> str:
    measured = [leg for leg in legs if leg.is_measured]
    if not measured:
        return ""
    minutes = total_minutes(measured)
    if provisional:
        return "still being checked against the roads"
    if not ctx.board.router.blob:
        return f"about {minutes} min of driving, a straight-line estimate since no roads are loaded"
    if any(leg.basis is Basis.ESTIMATE for leg in measured):
        return f"about {minutes} min of driving, partly an estimate off the loaded roads"
    return f"{minutes} min of driving by road"
