"""Hails that go unanswered, urgent traffic, evacuation and accountability."""

from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.scene.fireground import GROUP, marking
from stormdesk.commands.scene.marking import Reported, Weighed, duty_if_on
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
from stormdesk.rules.dispatch.roll import latest_roll, roll_of

_PARS = ("basic", "thorough", "complete")


@command("noanswer {call}", "no answer {call}", label="No answer", group=GROUP)
def no_answer(ctx: Context, call: Call) -> Outcome:
    """Command was hailed and did not answer. After the third try, police are sent."""
    return marking(ctx, call, ": no answer from command", MarkKind.NO_ANSWER)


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
    return marking(ctx, call, f" URGENT: {brief(message)}", MarkKind.URGENT, message)


@command("evacuate {call} [{reason}]", label="Evacuate", group=GROUP)
def evacuate(ctx: Context, call: Call, reason: Weighed = "") -> Outcome:
    """Command orders everyone out. It is announced, and every unit must then be accounted for."""
    return marking(ctx, call, ": EVACUATE, then account for every unit", MarkKind.EVACUATION, reason)


@command("par {call} [{kind}]", label="Accountability report", group=GROUP)
def par(ctx: Context, call: Call, kind: Annotated[str, Arg(word=True, choices=lambda _: _PARS)] = _PARS[0]) -> Outcome:
    """Call a personnel accountability report, basic or thorough; or record that it is complete."""
    call, kind = ctx.op.head(call), kind.casefold()
    if kind not in _PARS:
        raise Refusal(f"Write par {call.number} and one of: {', '.join(_PARS)}.")
    if kind == "complete":
        return all_accounted(ctx, call)
    if not call.working:
        raise Refusal(f"Call {call.number} has no unit to account for.")
    return marking(ctx, call, f": {kind} PAR of {some([each.unit for each in call.working], 12)}", MarkKind.PAR, kind)


def all_accounted(ctx: Context, call: Call) -> Outcome:
    if missing := [each.unit for each in latest_roll(call, ctx.op) if each.missing]:
        raise Refusal(f"{some(missing)} reported a member missing. Once they are found, write: {missing[0]} par")
    return ctx.outcome(f"Call {call.number}: all accounted for", CallMarked(call.id, MarkKind.ACCOUNTED))


@command("{unit} par [{report}]", label="Accounted for", group="Unit")
def accounted(ctx: Context, unit: Unit, report: Annotated[str, Arg("How many, where, doing what")] = "") -> Outcome:
    """The unit's officer has accounted for the whole crew."""
    return _answering(ctx, unit, MarkKind.ACCOUNTED, joined(f"{unit.name} is accounted for", brief(report)), report)


@command("{unit} missing [{report}]", label="Member missing", group="Unit")
def missing(ctx: Context, unit: Unit, report: Annotated[str, Arg("Who, last seen where")] = "") -> Outcome:
    """The unit's officer cannot account for a member."""
    hint = "" if ctx.op.maydays_in_force() else f"if it is a Mayday: mayday {unit.name}"
    duty = "mayday" if _owing_maydays(unit, ctx.op) else "par"
    warning = ctx.warn(f"{unit.name} has a member MISSING", duty=duty_if_on(ctx, duty))
    return _answering(ctx, unit, MarkKind.MISSING, joined(warning, hint), report)


def _owing_maydays(unit: Unit, op: Operation) -> list[Mayday]:
    """Those whose roll the unit is on: any in force, and any that ended before it was accounted for."""
    owing = []
    for mayday in op.maydays.values():
        answer = next((each for each in roll_of(mayday, op) if key_of(each.unit) == unit.key), None)
        if answer and (not mayday.ended or (answer.expected and not answer.accounted)):
            owing.append(mayday)
    return owing


def _answering(ctx: Context, unit: Unit, what: MarkKind, message: str, report: str) -> Outcome:
    """One answer serves every roll that the unit is on, wherever the board has it now."""
    op, maydays = ctx.op, _owing_maydays(unit, ctx.op)
    calls = {op.head(call).id: op.head(call) for each in maydays if (call := op.call(each.call))}
    answers: list[Fact] = [MaydayMarked(each.id, what, report, unit.name) for each in maydays if not op.call(each.call)]
    own = _own_call(unit, op)
    if own is None and not maydays:
        raise Refusal(f"{unit.name} is not on a call.")
    if own and (not maydays or _is_awaited(unit, own, op)):
        calls[own.id] = own
    answers += [CallMarked(call_id, what, report, unit.name) for call_id in calls]
    if what is MarkKind.ACCOUNTED:
        return ctx.outcome(message, *answers, UnitHeard(unit.name))
    # A missing member calls a roll, so that it stays on the Due list.
    if own and not maydays and not _is_awaited(unit, own, op):
        answers.append(CallMarked(own.id, MarkKind.PAR, "thorough"))
    return ctx.outcome(message, *answers)


def _own_call(unit: Unit, op: Operation) -> Call | None:
    """A unit that has cleared since the roll was called still answers it."""
    assignment = unit.current or unit.last
    if unit.last and _is_awaited(unit, op.calls[unit.last.call], op):
        assignment = unit.last
    return op.calls[assignment.call] if assignment else None


def _is_awaited(unit: Unit, call: Call, op: Operation) -> bool:
    answers = latest_roll(call, op)
    return any(key_of(each.unit) == unit.key and each.expected and not each.accounted for each in answers)
