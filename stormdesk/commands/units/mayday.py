"""A Mayday and its checklist. Declaring one needs nothing, and is never refused."""

import re
from collections.abc import Iterable
from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.reminders import owed_duties
from stormdesk.commands.scene.upgrading import alarm_facts, asking_for_more, special_call_facts
from stormdesk.commands.units.safety import all_accounted, require_nobody_missing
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
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.call_procedure import CallProcedure, next_alarm
from stormdesk.rules.dispatch.precedence import graver_in_queue
from stormdesk.rules.dispatch.roll import call_of_mayday, outstanding, roll_of, units_in
from stormdesk.rules.duties.units.mayday import LISTEN, ROLL

GROUP = "Mayday"
MaydayNumber = Annotated[str, Arg("Mayday number", word=True)]
_OTHER_HEADINGS = {"where": "location", "who": "identification", "id": "identification", "air": "survival"}


@command("mayday ack", "mayday acknowledged", label="Command acknowledged", group=GROUP)
def mayday_ack(ctx: Context, mayday: MaydayNumber = "") -> Outcome:
    """Command has acknowledged. Now the alert tone and the checklist follow."""
    return _record_answer_from_command(ctx, mayday, "command acknowledged", MarkKind.ACKNOWLEDGED)


@command("mayday noanswer", "mayday no answer", label="Command does not answer", group=GROUP)
def mayday_no_answer(ctx: Context, mayday: MaydayNumber = "") -> Outcome:
    """Command has not acknowledged, so dispatch sounds the alert tone."""
    return _record_answer_from_command(ctx, mayday, "no answer from command", MarkKind.NO_ANSWER)


def _record_answer_from_command(ctx: Context, number: str, words: str, what: MarkKind) -> Outcome:
    """With no number, it is for the latest Mayday that still waits for command."""
    maydays = _require_in_force(ctx.op, number)
    answers = (MarkKind.ACKNOWLEDGED, MarkKind.NO_ANSWER, MarkKind.DONE)
    waiting = [candidate for candidate in maydays if not candidate.marks.of(*answers)]
    found = waiting[-1] if waiting and not number else maydays[-1]
    message = joined(f"{found.label}: {words}", "now the alert tone and the announcement")
    return ctx.outcome(message, MaydayMarked(found.id, what))


def _checklist(board: Board) -> Iterable[str]:
    return board.op.policy.mayday


@command("mayday done [{step}]", label="Next step done", group=GROUP)
def mayday_done(
    ctx: Context, step: Annotated[str, Arg(word=True, choices=_checklist)] = "", mayday: MaydayNumber = ""
) -> Outcome:
    """Check off the checklist's next step, or the one named. A step that asks for units makes them due."""
    found = _ended_with_roll_left(ctx.op, mayday) or _require_in_force(ctx.op, mayday)[-1]
    steps_left = {duty.covers[0]: duty for duty in owed_duties(ctx, ("mayday", found.id)) if duty.kind == "mayday"}
    if not steps_left:
        raise Refusal("Every step is done. When it ends, write: mayday over")
    key = step.casefold() or next(iter(steps_left))
    if key not in steps_left:
        raise Refusal(f"The steps left are: {', '.join(steps_left)}.")
    if key == LISTEN:
        return mayday_ack(ctx, found.number)
    call = call_of_mayday(found, ctx.op)
    if key == ROLL and outstanding(roll_of(found, ctx.op)):
        return _completing_roll(ctx, found, call)
    words = steps_left[key].words
    _, _, step_words = words.partition(": ")  # less the Mayday's name, which the log gives anyway
    done = MaydayMarked(found.id, MarkKind.DONE, step_words, ref=key)
    return _asking_for_help(ctx, call, _steps_that_send_help(ctx, [key]), f"Done: {words}", done)


def _ended_with_roll_left(op: Operation, number: str) -> Mayday | None:
    """A Mayday that is over, though a unit on its roll has yet to be accounted for."""
    if not number and op.maydays_in_force():
        return None
    for found in reversed(op.maydays.values()):
        if found.ended and number in ("", found.number) and outstanding(roll_of(found, op)):
            return found
    return None


def _completing_roll(ctx: Context, found: Mayday, call: Call | None) -> Outcome:
    if call:
        return all_accounted(ctx, call)
    require_nobody_missing(roll_of(found, ctx.op))
    return ctx.outcome(f"{found.label}: all accounted for", MaydayMarked(found.id, MarkKind.ACCOUNTED))


def _steps_that_send_help(ctx: Context, keys: list[str]) -> list[Step]:
    return [step for key, step in ctx.op.policy.mayday.items() if key in keys and (step.alarm or step.needs)]


def _asking_for_help(ctx: Context, call: Call | None, steps: list[Step], message: str, mark: Fact) -> Outcome:
    """The outcome of the mark, with the alarm and the special calls that these steps bring."""
    if not steps:
        return ctx.outcome(message, mark)
    if call is None:
        return ctx.outcome(joined(message, "to have units recommended, say which call: mayday call N"), mark)
    facts = [mark]
    if any(step.alarm for step in steps):
        level = next_alarm(ctx.procedure_of(call))
        facts += alarm_facts(call, level, "Mayday")
        message = joined(message, ALARMS[level])
    for step in steps:
        facts += special_call_facts(call, step.needs)
    return asking_for_more(ctx, call, message, *facts)


@command("mayday call {call}", label="Say which call", group=GROUP)
def mayday_call(ctx: Context, call: Call, mayday: MaydayNumber = "") -> Outcome:
    """Say which call the Mayday is at, which gives it its roll."""
    call = ctx.op.head(call)
    if not mayday and not ctx.op.maydays_in_force():
        return _declaring(ctx, "", unit=None, call=call)
    found = _require_in_force(ctx.op, mayday)[-1]
    if call_of_mayday(found, ctx.op) is call:
        raise Refusal(f"The {found.label} is already at call {call.number}.")
    steps_done = _steps_that_send_help(ctx, [mark.ref for mark in found.marks.of(MarkKind.DONE)])
    message = f"{found.label} is at call {call.number}: {brief(call.summary)}"
    return _asking_for_help(ctx, call, steps_done, message, MaydayMarked(found.id, MarkKind.LINKED, ref=call.id))


# Only a semicolon may follow: "mayday over by the stairs" and "mayday off the roof" are calls for help.
@command("mayday over", "mayday over; {outcome}", "mayday end", "mayday off", label="Mayday over", group=GROUP)
def mayday_over(ctx: Context, outcome: str = "", mayday: MaydayNumber = "") -> Outcome:
    """Command declares the Mayday over. If the roll is unfinished, it stays due."""
    in_force = _require_in_force(ctx.op, mayday)
    if len(in_force) > 1 and not mayday:
        names = " or ".join(f"mayday{candidate.number}" for candidate in in_force)
        raise Refusal(f"Say which, by beginning the line with {names}.")
    found = in_force[-1]
    if ctx.back_dated_before(found.declared):
        raise Refusal(f"The {found.label} was declared at {ctx.time(found.declared)}. Give a later time.")

    parts = [f"{found.label} is over"]
    facts: list[Fact] = [MaydayMarked(found.id, MarkKind.ENDED, outcome)]
    unaccounted = outstanding(roll_of(found, ctx.op))
    if unaccounted:
        duty = "mayday"
        call = call_of_mayday(found, ctx.op)
        if call and ctx.op.policy.is_on("par"):
            duty = "par"
            facts.append(CallMarked(call.id, MarkKind.PAR, "thorough", ref=found.id))
        parts.append(ctx.warn(f"STILL to account for: {some(unaccounted, 12)}", duty=duty))
    return ctx.outcome(joined(*parts), *facts)


@command("mayday another [{heard}]", label="Another Mayday", group=GROUP)
def mayday_another(ctx: Context, heard: str = "") -> Outcome:
    """Declare a second Mayday. Begin a line with mayday1 or mayday2 to say which it is about."""
    unit, call = _unit_and_call_in(heard, ctx.op)
    return _declaring(ctx, heard, unit, call)


@command("mayday [{heard}]", label="MAYDAY", group=GROUP, key="F12")
def mayday(
    ctx: Context, heard: Annotated[str, Arg("What was heard", long=True)] = "", mayday: MaydayNumber = ""
) -> Outcome:
    """Declare a Mayday, or add to the one in force. Begin with location, identification, problem or survival to
    fill that in, or with a unit or a call's number to say whose it is."""
    heading, text = _split_heading(heard)
    unit = None
    call = None
    if heading in ("", "identification"):
        unit, call = _unit_and_call_in(text, ctx.op)
    # Words under a heading add to the Mayday in force, even if they name another unit.
    found = _mayday_to_add_to(ctx.op, mayday, None if heading else unit)
    if found is None:
        return _declaring(ctx, text, unit, call, heading)
    if not text and not heading:
        since = ctx.time(found.declared)
        return ctx.outcome(joined(f"{found.label} has been in force since {since}", "for a second: mayday another"))

    parts = [f"{found.label} {heading or 'heard'}: {brief(text)}"]
    marks = [MaydayMarked(found.id, MarkKind.DETAIL, text, unit=unit.name if unit else "", ref=heading)]
    if call and _may_move_to(found, call, ctx.op):
        parts.append(f"at call {call.number}")
        marks.append(MaydayMarked(found.id, MarkKind.LINKED, ref=call.id))
    return ctx.outcome(joined(*parts), *marks)


def _split_heading(heard: str) -> tuple[str, str]:
    """The detail that the words begin by naming, such as "location", and the rest. The heading may be empty."""
    first_word, *rest = re.split(r"[\s:;]+", heard, maxsplit=1)
    heading = _OTHER_HEADINGS.get(first_word.casefold(), first_word.casefold())
    if heading not in DETAILS:
        return "", heard
    return heading, rest[0] if rest else ""


def _mayday_to_add_to(op: Operation, number: str, unit: Unit | None) -> Mayday | None:
    """The Mayday that more words are about. None when they can only be a new one, such as another unit's."""
    candidates = _in_force(op, number)
    if unit and not number:
        this_units = [found for found in candidates if key_of(found.unit) == unit.key]
        candidates = this_units or [found for found in candidates if not found.unit]
    if candidates:
        return candidates[-1]
    return None


def _may_move_to(found: Mayday, call: Call, op: Operation) -> bool:
    """Once a step has been done at one call, only `mayday call` moves the Mayday to another."""
    if not found.call:
        return True
    return call_of_mayday(found, op) is not call and not found.marks.of(MarkKind.DONE)


def _declaring(ctx: Context, text: str, unit: Unit | None, call: Call | None, heading: str = "") -> Outcome:
    mayday_id = ctx.new_id()
    call = call or _call_of_named_units(text, ctx.op) or _only_scene(ctx.op)
    unit_name = unit.name if unit else ""
    only_a_name = (unit and key_of(text) == unit.key) or (call and key_of(text) == call.number)
    heard = "" if heading or only_a_name else text

    marks = [MaydayMarked(mayday_id, MarkKind.DECLARED, heard, unit=unit_name, ref=_next_number(ctx.op))]
    if heading:
        marks.append(MaydayMarked(mayday_id, MarkKind.DETAIL, text, ref=heading))
    elif unit:
        marks.append(MaydayMarked(mayday_id, MarkKind.DETAIL, unit.name, ref="identification"))
    parts = [ctx.warn("MAYDAY", duty="mayday"), unit_name]
    if call:
        marks.append(MaydayMarked(mayday_id, MarkKind.LINKED, ref=call.id))
        parts.append(f"at call {call.number}")
    parts.append("let command acknowledge, uninterrupted")
    # A crew that was queued for a graver call may well have gone there.
    graver = None
    if unit:
        graver = graver_in_queue(unit, ctx.op)
    if graver:
        number = graver.number
        parts.append(f"{unit_name} is also queued for call {number}; if it is there: mayday call {number}")
    return ctx.outcome(joined(*parts), *marks)


def _next_number(op: Operation) -> str:
    if not op.maydays:
        return "1"
    so_far = sum(kind == "mayday" for kind, _ in op.ledger.subjects())
    return str(so_far + 1)


def _unit_and_call_in(text: str, op: Operation) -> tuple[Unit | None, Call | None]:
    """The unit that the words begin with and its call, or else only the call that they begin with."""
    unit = _opening_unit(text, op)
    if unit and unit.current:
        return unit, op.calls[unit.current.call]
    if unit:
        return unit, None
    # A number is a call's only when it stands alone, or before a colon: "2 down" is not call 2.
    calls = op.numbered(text.partition(":")[0])
    if len(calls) == 1:
        return None, op.head(calls[0])
    return None, None


def _opening_unit(text: str, op: Operation) -> Unit | None:
    """A call sign as it is on the roster comes before any other spelling, and a longer one before a shorter."""
    words = key_of(re.sub(r"[,;:]", " ", text[:100])).split()
    spellings = [separator.join(words[:count]) for count in (3, 2, 1) for separator in (" ", "")]
    for look_up in (op.units.get, op.unit_named):
        for spelling in spellings:
            unit = look_up(spelling)
            if unit:
                return unit
    return None


def _call_of_named_units(text: str, op: Operation) -> Call | None:
    """The one call that the units named anywhere in the words are on."""
    call_ids = {unit.current.call for unit in units_in(text, op) if unit.current}
    if len(call_ids) == 1:
        return op.calls[call_ids.pop()]
    return None


def _only_scene(op: Operation) -> Call | None:
    """The one working incident, or else the one call with a unit on scene. Between several, a person must say."""
    call_ids = {unit.current.call for unit in op.units.values() if unit.current and unit.current.onscene}
    procedures = [CallProcedure(op.calls[call_id], op) for call_id in call_ids]
    likely = [procedure for procedure in procedures if procedure.level and not procedure.controlled] or procedures
    if len(likely) == 1:
        return likely[0].call
    return None


def _in_force(op: Operation, number: str) -> list[Mayday]:
    """The Maydays in force that have this number, or all of them for no number. The latest is last."""
    return [found for found in op.maydays_in_force() if number in ("", found.number)]


def _require_in_force(op: Operation, number: str) -> list[Mayday]:
    maydays = _in_force(op, number)
    if maydays:
        return maydays
    if number:
        raise Refusal(f"No Mayday {number} is in force.")
    raise Refusal("No Mayday is in force.")
