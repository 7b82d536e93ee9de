"""Hails that go unanswered, urgent traffic, evacuation and accountability."""

from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.fireground import GROUP, marking
from stormdesk.commands.marking import Long
from stormdesk.dispatch.roll import Answer, called_at, outstanding, roll
from stormdesk.model.call import Call
from stormdesk.model.dispatch_facts import CallMarked, UnitMarked, What
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import UnitHeard
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, joined, some
from stormdesk.model.unit import Unit

_PARS = ("basic", "thorough", "complete")


@command("noanswer {call}", "no answer {call}", label="No answer", group=GROUP)
def no_answer(ctx: Context, call: Call) -> Outcome:
    """Command was hailed and did not answer. After the third try, police are sent."""
    return marking(ctx, call, ": no answer from command", What.NO_ANSWER)


@command("{unit} noanswer", "{unit} no answer", label="No answer", group="Unit")
def unit_no_answer(ctx: Context, unit: Unit) -> Outcome:
    """The unit was hailed and did not answer. Further tries raise the next step."""
    return ctx.outcome(f"No answer from {unit.name}", UnitMarked(unit.name, What.NO_ANSWER))


@command("{unit} lost", label="Contact lost", group="Unit")
def lost(ctx: Context, unit: Unit) -> Outcome:
    """The unit cannot be reached by any means. Police go to where it was last, and the chief is phoned."""
    return ctx.outcome(f"Contact with {unit.name} is lost", UnitMarked(unit.name, What.LOST))


@command("{unit} emergency", "{unit} button", label="Emergency button", group="Unit")
def emergency(ctx: Context, unit: Unit) -> Outcome:
    """The unit's emergency button has been pressed. Hail it; if it does not answer, command is told."""
    return ctx.outcome(f"Emergency button from {unit.name}: hail it now", UnitMarked(unit.name, What.EMERGENCY))


@command("urgent {call} {message}", label="Urgent traffic", group=GROUP)
def urgent(ctx: Context, call: Call, message: Long) -> Outcome:
    """Log urgent traffic. Until it is acknowledged, only a Mayday comes before it."""
    return marking(ctx, call, f" URGENT: {brief(message)}", What.URGENT, message)


@command("evacuate {call} [{reason}]", label="Evacuate", group=GROUP)
def evacuate(ctx: Context, call: Call, reason: str = "") -> Outcome:
    """Command orders everyone out. It is announced, and every unit must then be accounted for."""
    return marking(ctx, call, ": EVACUATE, then account for every unit", What.EVACUATION, reason)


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
    return marking(ctx, call, f": {kind} PAR of {some([each.unit for each in call.working], 12)}", What.PAR, kind)


def all_accounted(ctx: Context, call: Call) -> Outcome:
    if missing := [each.unit for each in latest_roll(call, ctx.op) if each.missing]:
        raise Refusal(f"{some(missing)} reported a member missing. Once they are found, write: {missing[0]} par")
    return ctx.outcome(f"Call {call.number}: all accounted for", CallMarked(call.id, What.ACCOUNTED))


def latest_roll(call: Call, op: Operation) -> list[Answer]:
    maydays = (
        each.declared for each in op.maydays_in_force() if (at := op.call(each.call)) and op.head(at).id == call.id
    )
    called = [*maydays, *(called_at(mark, op) for mark in call.marks.of(What.PAR, What.EVACUATION))]
    return roll(call, max(called)) if called else []


@command("{unit} par [{report}]", label="Accounted for", group="Unit")
def accounted(ctx: Context, unit: Unit, report: Annotated[str, Arg("How many, where, doing what")] = "") -> Outcome:
    """The unit's officer has accounted for the whole crew."""
    return _answering(ctx, unit, What.ACCOUNTED, joined(f"{unit.name} is accounted for", brief(report)), report)


@command("{unit} missing [{report}]", label="Member missing", group="Unit")
def missing(ctx: Context, unit: Unit, report: Annotated[str, Arg("Who, last seen where")] = "") -> Outcome:
    """The unit's officer cannot account for a member."""
    hint = "" if ctx.op.maydays_in_force() else f"if it is a Mayday: mayday {unit.name}"
    return _answering(ctx, unit, What.MISSING, joined(f"{unit.name} has a member MISSING", hint), report)


def _answering(ctx: Context, unit: Unit, what: What, message: str, report: str) -> Outcome:
    """A unit that has cleared since the roll was called still answers it."""
    if (assignment := unit.current or unit.last) is None:
        raise Refusal(f"{unit.name} is not on a call.")
    if unit.current and unit.last:
        left = latest_roll(ctx.op.calls[unit.last.call], ctx.op)
        if any(each.unit == unit.last.unit and each.expected and not each.accounted for each in left):
            assignment = unit.last
    answer, call = CallMarked(assignment.call, what, report, unit.name), ctx.op.calls[assignment.call]
    if what is What.ACCOUNTED:
        return ctx.outcome(message, answer, UnitHeard(unit.name))
    # A missing member calls a roll, so that it stays on the Due list.
    called = outstanding(latest_roll(call, ctx.op))
    return ctx.outcome(message, answer, *([] if called else [CallMarked(call.id, What.PAR, "thorough")]))
