"""Hails that go unanswered, urgent traffic, evacuation and accountability."""

from typing import Annotated

from stormdesk.commands.argument_types import Reported, Weighed
from stormdesk.commands.calls.wording import unit_names
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.scene.marking import mark_call
from stormdesk.commands.units.crew_words import par_count, says_member_missing
from stormdesk.model.calls.call import Call
from stormdesk.model.district.mayday import Mayday
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import CallMarked, MarkKind, MaydayMarked, UnitMarked
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, joined, some
from stormdesk.model.units.facts import UnitHeard
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.roll import RollAnswer, latest_roll, roll_of

GROUP = "Scene"
_PARS = ("basic", "thorough", "complete")


@command("noanswer {call}", "no answer {call}", label="No answer", group=GROUP)
def no_answer(ctx: Context, call: Call) -> Outcome:
    """Command was hailed and did not answer. After the third try, police are sent."""
    return mark_call(ctx, call, ": no answer from command", MarkKind.NO_ANSWER)


@command("{unit} noanswer", "{unit} no answer", label="No answer", group="Unit")
def unit_no_answer(ctx: Context, unit: Unit) -> Outcome:
    """The unit was hailed and did not answer. Further tries raise the next step."""
    return ctx.outcome(f"No answer from {unit.name}", UnitMarked(unit.name, MarkKind.NO_ANSWER))


@command("{unit} lost", label="Contact lost", group="Unit")
def lost(ctx: Context, unit: Unit) -> Outcome:
    """The unit cannot be reached by any means. Police go to where it was last, and the chief is phoned."""
    return ctx.outcome(f"Contact with {unit.name} is lost", UnitMarked(unit.name, MarkKind.LOST))


@command("{unit} emergency", "{unit} button", label="Emergency button", group="Unit")
def emergency(ctx: Context, unit: Unit) -> Outcome:
    """The unit's emergency button has been pressed. Hail it; if it does not answer, command is told."""
    return ctx.outcome(f"Emergency button from {unit.name}: hail it now", UnitMarked(unit.name, MarkKind.EMERGENCY))


@command("urgent {call} {message}", label="Urgent traffic", group=GROUP)
def urgent(ctx: Context, call: Call, message: Reported) -> Outcome:
    """Log urgent traffic. Until it is acknowledged, only a Mayday comes before it."""
    return mark_call(ctx, call, f" URGENT: {brief(message)}", MarkKind.URGENT, message)


@command("evacuate {call} [{reason}]", label="Evacuate", group=GROUP)
def evacuate(ctx: Context, call: Call, reason: Weighed = "") -> Outcome:
    """Command orders everyone out. It is announced, and every unit must then be accounted for."""
    return mark_call(ctx, call, ": EVACUATE, then account for every unit", MarkKind.EVACUATION, reason)


@command("par {call} [{kind}]", label="Accountability report", group=GROUP)
def par(ctx: Context, call: Call, kind: Annotated[str, Arg(word=True, choices=lambda _: _PARS)] = _PARS[0]) -> Outcome:
    """Call a personnel accountability report, basic or thorough; or record that it is complete."""
    call = ctx.op.head(call)
    kind = kind.casefold()
    if kind not in _PARS:
        raise Refusal(f"Write par {call.number} and one of: {', '.join(_PARS)}.")
    if kind == "complete":
        return all_accounted(ctx, call)
    if not call.working:
        raise Refusal(f"Call {call.number} has no unit to account for.")
    return mark_call(ctx, call, f": {kind} PAR of {unit_names(call.working, 12)}", MarkKind.PAR, kind)


def all_accounted(ctx: Context, call: Call) -> Outcome:
    """The outcome of completing the call's roll."""
    require_nobody_missing(latest_roll(call, ctx.op))
    return ctx.outcome(f"Call {call.number}: all accounted for", CallMarked(call.id, MarkKind.ACCOUNTED))


def require_nobody_missing(roll: list[RollAnswer]) -> None:
    units = [answer.unit for answer in roll if answer.missing]
    if units:
        raise Refusal(f"{some(units)} reported a member missing. Once they are found, write: {units[0]} par")
    for answer in roll:
        if answer.short:
            raise Refusal(f"{answer.unit} counted only {answer.tally}. Once all are found, write: {answer.unit} par")


@command("{unit} par [{report}]", label="Accounted for", group="Unit")
def accounted(ctx: Context, unit: Unit, report: Annotated[str, Arg("How many, where, doing what")] = "") -> Outcome:
    """The unit's officer has accounted for the whole crew. A count that falls short of the crew stays due."""
    if says_member_missing(report):
        return missing(ctx, unit, report)
    count, out_of = par_count(report)
    counts = "/".join(str(number) for number in (count, out_of) if number is not None)
    facts = [*_answering_every_roll(unit, MarkKind.ACCOUNTED, report, ctx.op, counts), UnitHeard(unit.name)]
    owed = max(_people_owed(ctx, unit), out_of or 0)
    if count is not None and count < owed:
        advice = f"once the whole crew is accounted for: {unit.name} par"
        return _lacking_a_member(ctx, unit, f"{unit.name} counted ONLY {count} of {owed}", facts, advice)
    parts = [f"{unit.name} is accounted for", brief(report)]
    if count and count > owed > 0:
        parts.append(ctx.warn(f"the board has a crew of {owed}; to correct it: {unit.name} crew {count}", duty=None))
    return ctx.outcome(joined(*parts), *facts)


def _people_owed(ctx: Context, unit: Unit) -> int:
    """The unit's crew, or any larger one that a roll still awaits. It is 0 if that is not known."""
    crew = unit.crew_at(ctx.at) if ctx.back_dated else unit.crew
    rolls = [roll_of(mayday, ctx.op) for mayday in _maydays_to_answer(unit, ctx.op)]
    call = _call_to_answer(unit, ctx.op)
    if call:
        rolls.append(latest_roll(call, ctx.op))
    answers = filter(None, (_answer_of(unit, roll) for roll in rolls))
    return max([crew.count or 0, *(answer.owed for answer in answers)])


@command("{unit} missing [{report}]", label="Member missing", group="Unit")
def missing(ctx: Context, unit: Unit, report: Annotated[str, Arg("Who, last seen where")] = "") -> Outcome:
    """The unit's officer cannot account for a member."""
    facts = _answering_every_roll(unit, MarkKind.MISSING, report, ctx.op)
    return _lacking_a_member(ctx, unit, f"{unit.name} has a member MISSING", facts)


def _lacking_a_member(ctx: Context, unit: Unit, words: str, facts: list[Fact], advice: str = "") -> Outcome:
    on_a_maydays_roll = bool(_maydays_to_answer(unit, ctx.op))
    call = _call_to_answer(unit, ctx.op)
    if call and not on_a_maydays_roll and not _is_awaited(unit, call, ctx.op):
        # A missing member calls a roll, so that it stays on the Due list.
        facts.append(CallMarked(call.id, MarkKind.PAR, "thorough"))
    rule = "mayday" if on_a_maydays_roll else "par"
    parts = [ctx.warn(words, duty=ctx.duty_if_on(rule)), advice]
    if not ctx.op.maydays_in_force():
        parts.append(f"if it is a Mayday: mayday {unit.name}")
    return ctx.outcome(joined(*parts), *facts)


def _answering_every_roll(unit: Unit, what: MarkKind, report: str, op: Operation, counts: str = "") -> list[Fact]:
    """One answer serves every roll that the unit is on, wherever the board has the unit now."""
    maydays = _maydays_to_answer(unit, op)
    its_call = _call_to_answer(unit, op)
    if its_call is None and not maydays:
        raise Refusal(f"{unit.name} is not on a call.")
    facts: list[Fact] = []
    call_ids = []
    for mayday in maydays:
        call = op.call(mayday.call)
        if call:
            call_ids.append(op.head(call).id)
        else:
            facts.append(MaydayMarked(mayday.id, what, report, unit=unit.name, ref=counts))
    if its_call and (not maydays or _is_awaited(unit, its_call, op)):
        call_ids.append(its_call.id)
    facts += [CallMarked(call_id, what, report, unit=unit.name, ref=counts) for call_id in dict.fromkeys(call_ids)]
    return facts


def _maydays_to_answer(unit: Unit, op: Operation) -> list[Mayday]:
    """The Maydays whose roll the unit is on: any in force, and any that ended before it was accounted for."""
    maydays = []
    for mayday in op.maydays.values():
        answer = _answer_of(unit, roll_of(mayday, op))
        if answer and (not mayday.ended or (answer.expected and not answer.accounted)):
            maydays.append(mayday)
    return maydays


def _call_to_answer(unit: Unit, op: Operation) -> Call | None:
    """The unit's call. One that has cleared since a roll was called still answers that roll."""
    assignment = unit.current or unit.last
    if unit.last and _is_awaited(unit, op.calls[unit.last.call], op):
        assignment = unit.last
    if assignment:
        return op.calls[assignment.call]
    return None


def _is_awaited(unit: Unit, call: Call, op: Operation) -> bool:
    answer = _answer_of(unit, latest_roll(call, op))
    return answer is not None and answer.expected and not answer.accounted


def _answer_of(unit: Unit, roll: list[RollAnswer]) -> RollAnswer | None:
    return next((answer for answer in roll if key_of(answer.unit) == unit.key), None)
