"""A Mayday. Declaring one needs nothing, and is never refused."""

import re
from collections.abc import Iterable
from itertools import chain
from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.reminders import owed
from stormdesk.commands.scene.alarms import asking_for_more, next_alarm, special_calls, striking
from stormdesk.commands.scene.marking import scene_of
from stormdesk.commands.units.safety import all_accounted
from stormdesk.model.calls.call import Call
from stormdesk.model.district.mayday import DETAILS, Mayday
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import CallMarked, MarkKind, MaydayMarked
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import ALARMS, brief, joined, some
from stormdesk.model.policy.dispatch import Step
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.precedence import graver_in_queue
from stormdesk.rules.dispatch.roll import outstanding, roll_of, units_in
from stormdesk.rules.duties.units.mayday import LISTEN, ROLL

GROUP = "Mayday"
Which = Annotated[str, Arg("Mayday number", word=True)]
_ALSO_CALLED = {"where": "location", "who": "identification", "id": "identification", "air": "survival"}


@command("mayday ack", "mayday acknowledged", label="Command acknowledged", group=GROUP)
def mayday_ack(ctx: Context, mayday: Which = "") -> Outcome:
    """Command has acknowledged. Now the alert tone and the checklist follow."""
    return _marking(ctx, _unanswered(ctx.op, mayday), "command acknowledged", MarkKind.ACKNOWLEDGED)


@command("mayday noanswer", "mayday no answer", label="Command does not answer", group=GROUP)
def mayday_no_answer(ctx: Context, mayday: Which = "") -> Outcome:
    """Command has not acknowledged, so dispatch sounds the alert tone."""
    return _marking(ctx, _unanswered(ctx.op, mayday), "no answer from command", MarkKind.NO_ANSWER)


@command("mayday done [{step}]", label="Next step done", group=GROUP)
def mayday_done(
    ctx: Context, step: Annotated[str, Arg(word=True, choices=lambda b: b.op.policy.mayday)] = "", mayday: Which = ""
) -> Outcome:
    """Tick the checklist's next step, or the one named. A step that asks for units makes them due."""
    found = _with_roll_left(ctx.op, mayday) or _in_force(ctx.op, mayday)
    left = {duty.covers[0]: duty for duty in owed(ctx, ("mayday", found.id)) if duty.kind == "mayday"}
    key, call = step.casefold() or next(iter(left), ""), _call_of(found, ctx.op)
    if key not in left:
        raise Refusal(
            f"The steps left are: {', '.join(left)}."
            if left
            else "Every step is done. When it ends, write: mayday over"
        )
    if key == LISTEN:
        return mayday_ack(ctx, found.number)
    if key == ROLL and outstanding(roll_of(found, ctx.op)):
        return all_accounted(ctx, call) if call else _all_accounted(ctx, found)
    steps = [ctx.op.policy.mayday[key]] if key in ctx.op.policy.mayday else []
    done = MaydayMarked(found.id, MarkKind.DONE, left[key].words.partition(": ")[2], ref=key)
    return _with_help(ctx, call, steps, f"Done: {left[key].words}", done)


def _with_roll_left(op: Operation, number: str) -> Mayday | None:
    """One that is over, though a unit that it named has yet to be accounted for."""
    if not number and op.maydays_in_force():
        return None
    ended = (each for each in reversed(op.maydays.values()) if each.ended and number in ("", each.number))
    return next((each for each in ended if outstanding(roll_of(each, op))), None)


def _all_accounted(ctx: Context, found: Mayday) -> Outcome:
    if missing := [each.unit for each in roll_of(found, ctx.op) if each.missing]:
        raise Refusal(f"{some(missing)} reported a member missing. Once they are found, write: {missing[0]} par")
    return ctx.outcome(f"{found.label}: all accounted for", MaydayMarked(found.id, MarkKind.ACCOUNTED))


def _with_help(ctx: Context, call: Call | None, steps: Iterable[Step], message: str, mark: Fact) -> Outcome:
    steps = [each for each in steps if each.alarm or each.needs]
    if call is None or not steps:
        return ctx.outcome(
            joined(message, "to have units recommended, say which call: mayday call N" * bool(steps)), mark
        )
    level = next_alarm(scene_of(ctx, call))
    alarm = striking(call, level, "Mayday") if any(each.alarm for each in steps) else []
    special = (fact for each in steps for fact in special_calls(call, each.needs))
    return asking_for_more(ctx, call, joined(message, ALARMS[level] * bool(alarm)), mark, *alarm, *special)


@command("mayday call {call}", label="Say which call", group=GROUP)
def mayday_call(ctx: Context, call: Call, mayday: Which = "") -> Outcome:
    """Say which call the Mayday is at, which gives it its roll."""
    call = ctx.op.head(call)
    if not mayday and not ctx.op.maydays_in_force():
        return _declare(ctx, "", None, call)
    found = _in_force(ctx.op, mayday)
    if _call_of(found, ctx.op) is call:
        raise Refusal(f"The {found.label} is already at call {call.number}.")
    done = {mark.ref for mark in found.marks.of(MarkKind.DONE)}
    steps = (each for key, each in ctx.op.policy.mayday.items() if key in done)
    linked = MaydayMarked(found.id, MarkKind.LINKED, ref=call.id)
    return _with_help(ctx, call, steps, f"{found.label} is at call {call.number}: {brief(call.summary)}", linked)


# Only a semicolon may follow: "mayday over by the stairs" and "mayday off the roof" are calls for help.
@command("mayday over", "mayday over; {outcome}", "mayday end", "mayday off", label="Mayday over", group=GROUP)
def mayday_over(ctx: Context, outcome: str = "", mayday: Which = "") -> Outcome:
    """Command declares the Mayday over. If the roll is unfinished, it stays due."""
    found = _in_force(ctx.op, mayday, only=True)
    if ctx.back_dated and ctx.at < found.declared:
        raise Refusal(f"The {found.label} was declared at {ctx.time(found.declared)}. Give a later time.")
    call, waiting = _call_of(found, ctx.op), outstanding(roll_of(found, ctx.op))
    par = (
        [CallMarked(call.id, MarkKind.PAR, "thorough", ref=found.id)]
        if call and waiting and ctx.op.policy.is_on("par")
        else []
    )
    left = f"STILL to account for: {some(waiting, 12)}" if waiting else ""
    message = joined(f"{found.label} is over", ctx.warn(left, duty="par" if par else "mayday"))
    return ctx.outcome(message, MaydayMarked(found.id, MarkKind.ENDED, outcome), *par)


@command("mayday another [{heard}]", label="Another Mayday", group=GROUP)
def mayday_another(ctx: Context, heard: str = "") -> Outcome:
    """Declare a second Mayday. Begin a line with mayday1 or mayday2 to say which it is about."""
    return _declare(ctx, heard, *_named_in(heard, ctx.op))


@command("mayday [{heard}]", label="MAYDAY", group=GROUP, key="F12")
def mayday(ctx: Context, heard: Annotated[str, Arg("What was heard", long=True)] = "", mayday: Which = "") -> Outcome:
    """Declare a Mayday, or add to the one in force. Begin with location, identification, problem or survival to
    fill that in, or with a unit or a call's number to say whose it is."""
    first, rest = [*re.split(r"[\s:;]+", heard, maxsplit=1), ""][:2]
    heading = _ALSO_CALLED.get(first.casefold(), first.casefold())
    heading, text = (heading, rest) if heading in DETAILS else ("", heard)
    unit, call = _named_in(text, ctx.op) if heading in ("", "identification") else (None, None)
    if (found := _added_to(ctx.op, mayday, None if heading else unit)) is None:
        return _declare(ctx, text, unit, call, heading)
    if not text and not heading:
        return ctx.outcome(
            f"{found.label} has been in force since {ctx.time(found.declared)} · for a second: mayday another"
        )
    told = MaydayMarked(found.id, MarkKind.DETAIL, text, unit.name if unit else "", heading)
    moved = (call and _call_of(found, ctx.op) is not call and not found.marks.of(MarkKind.DONE)) or (
        call and not found.call
    )
    linked = [MaydayMarked(found.id, MarkKind.LINKED, ref=call.id)] if call and moved else []
    return ctx.outcome(
        joined(
            f"{found.label} {heading or 'heard'}: {brief(text)}", f"at call {call.number}" if call and linked else ""
        ),
        told,
        *linked,
    )


def _added_to(op: Operation, number: str, unit: Unit | None) -> Mayday | None:
    """The Mayday that more words are about. None when they can only be a new one, such as another unit's."""
    found = [each for each in op.maydays_in_force() if number in ("", each.number)]
    if unit and not number:
        found = [each for each in found if key_of(each.unit) == unit.key] or [each for each in found if not each.unit]
    return found[-1] if found else None


def _declare(ctx: Context, text: str, unit: Unit | None, call: Call | None, heading: str = "") -> Outcome:
    new = ctx.new_id()
    number = str(1 + sum(sort == "mayday" for sort, _ in ctx.op.ledger.subjects()) if ctx.op.maydays else 1)
    call = call or _call_of_units(text, ctx.op) or _only_scene(ctx.op)
    only_a_name = key_of(text) in (unit and unit.key, call and call.number)
    changes = [
        MaydayMarked(new, MarkKind.DECLARED, "" if heading or only_a_name else text, unit.name if unit else "", number)
    ]
    changes += [MaydayMarked(new, MarkKind.DETAIL, text, ref=heading)] if heading else []
    changes += [MaydayMarked(new, MarkKind.DETAIL, unit.name, ref="identification")] if unit and not heading else []
    changes += [MaydayMarked(new, MarkKind.LINKED, ref=call.id)] if call else []
    where = f"at call {call.number}" if call else ""
    declared = ctx.warn("MAYDAY", duty="mayday")
    message = joined(declared, unit.name if unit else "", where, "let command acknowledge, uninterrupted")
    return ctx.outcome(joined(message, _may_be_elsewhere(ctx, unit)), *changes)


def _may_be_elsewhere(ctx: Context, unit: Unit | None) -> str:
    """A crew that was queued for a graver call may well have gone there."""
    graver = graver_in_queue(unit, ctx.op) if unit else None
    if unit is None or graver is None:
        return ""
    return f"{unit.name} is also queued for call {graver.number}; if it is there: mayday call {graver.number}"


def _call_of_units(text: str, op: Operation) -> Call | None:
    """The one call that the units named anywhere in the words are on."""
    calls = {unit.current.call for unit in units_in(text, op) if unit.current}
    return op.calls[calls.pop()] if len(calls) == 1 else None


def _named_in(text: str, op: Operation) -> tuple[Unit | None, Call | None]:
    """A number is a call's only when it stands alone, or before a colon: "2 down" is not call 2."""
    words = key_of(re.sub(r"[,;:]", " ", text[:100])).split()
    spellings = [glue.join(words[:count]) for count in (3, 2, 1) for glue in (" ", "")]
    if unit := next(filter(None, chain(map(op.units.get, spellings), map(op.unit_named, spellings))), None):
        return unit, op.calls[unit.current.call] if unit.current else None
    calls = op.numbered(text.partition(":")[0])
    return None, op.head(calls[0]) if len(calls) == 1 else None


def _only_scene(op: Operation) -> Call | None:
    """The one working incident, or else the one call with a unit on scene. Between several, a person must say."""
    there = {
        unit.current.call: op.calls[unit.current.call]
        for unit in op.units.values()
        if unit.current and unit.current.onscene
    }
    scenes = [CallProcedure(call, op) for call in there.values()]
    likely = [each for each in scenes if each.level and not each.controlled] or scenes
    return likely[0].call if len(likely) == 1 else None


def _call_of(found: Mayday, op: Operation) -> Call | None:
    return op.head(call) if (call := op.call(found.call)) else None


def _in_force(op: Operation, number: str, only: bool = False) -> Mayday:
    """With no number, the latest."""
    found = [each for each in op.maydays_in_force() if number in ("", each.number)]
    if not found:
        raise Refusal(f"No Mayday {number + ' ' * bool(number)}is in force.")
    if only and len(found) > 1 and not number:
        raise Refusal(f"Say which, by beginning the line with {' or '.join(f'mayday{each.number}' for each in found)}.")
    return found[-1]


def _unanswered(op: Operation, number: str) -> Mayday:
    """With no number, the latest that still waits for command."""
    answers = MarkKind.ACKNOWLEDGED, MarkKind.NO_ANSWER, MarkKind.DONE
    waiting = [each for each in op.maydays_in_force() if not each.marks.of(*answers)]
    return waiting[-1] if waiting and not number else _in_force(op, number)


def _marking(ctx: Context, found: Mayday, words: str, what: MarkKind) -> Outcome:
    return ctx.outcome(
        f"{found.label}: {words} · now the alert tone and the announcement", MaydayMarked(found.id, what)
    )
