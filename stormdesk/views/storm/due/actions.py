"""What can be done about a line of the Due list: the ways to deal with it, and to put it off.

A line may stand for several duties. `duties` is those that one action meets, as `duties_to_meet` gives them.
An action's values may include some that its command does not take, which `with_values_for` drops.
"""

from collections.abc import Container, Sequence
from enum import StrEnum

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.phrases import joined
from stormdesk.rules.board import Board
from stormdesk.rules.duties.duty import DONE, Duty
from stormdesk.rules.duties.gathered import KEY_SEPARATOR, gathered, script_for, values_for
from stormdesk.rules.duties.lines import DueLine
from stormdesk.rules.duties.registry import RULES, can_dismiss
from stormdesk.rules.duties.units.mayday import ROLL
from stormdesk.views.actions import Action, LabelOf
from stormdesk.views.clocks import BoardAt
from stormdesk.views.next_action import Verb, for_duty

_SNOOZE_MINUTES = 10
_NOBODY_FREE = "No unit is free for it. Ask for mutual aid, or divert one."


class PutOff(StrEnum):
    """A way to put a duty off, as its button says it."""

    KEEP = "Keep open"
    SNOOZE = f"Snooze {_SNOOZE_MINUTES} min"
    DISMISS = "Dismiss…"


class DutyScript(Struct, frozen=True):
    """What is shown under the Due list for the line in hand."""

    words: str  # to be read out
    advice: str  # shown when there is nothing to read out
    title: str


def duties_to_meet(line: DueLine, board: Board) -> Sequence[Duty]:
    if line.first.group:
        return gathered(board.due.members(line))
    return [line.first]


def has_no_free_unit(line: DueLine, board: Board) -> bool:
    """Whether the line asks for a response to be sent, and no unit is free for it."""
    if line.first.command != "dispatch":
        return False
    action = for_duty(line.first, board)
    return action is not None and action.verb is Verb.MUTUAL_AID


def kind_of_press(line: DueLine, board: Board) -> str:
    """What dealing with this line amounts to. Lines that are dealt with alike give the same."""
    action = for_duty(line.first, board)
    command = action.command if action else line.first.command
    return f"{line.first.kind} {command}"


def is_script(line: DueLine) -> bool:
    """Whether the line is met just by saying or doing what its words ask."""
    return line.first.command == DONE


def mayday_step_comes_first(*, mayday_has_a_step: bool, selected_line: str | None) -> bool:
    """Whether the key that deals with a duty takes a Mayday's next step. It does unless a Due line is selected."""
    return mayday_has_a_step and not selected_line


def with_values_for(parameters: Container[str], action: Action) -> Action:
    """A duty's values serve both of its commands, so each command is given only those among its own `parameters`."""
    values = {name: value for name, value in action.values.items() if name in parameters}
    return replace(action, values=values)


def meeting_caption(line: DueLine, duties: Sequence[Duty], board: Board, label_of: LabelOf) -> str:
    """The words on the button that deals with the line."""
    duty = line.first
    action = for_duty(duty, board)
    if action:
        return f"{action.label}: call {duty.subject}"
    rule = RULES[duty.kind]
    own_label = rule.label if duty.command == rule.command else ""
    verb = own_label or label_of(duty.command)
    about, _ = duty.about
    if about not in ("call", "unit", "incident") or not duty.subject:
        return verb
    if len(duties) > 1:
        return f"{verb}: all {len(duties):,}"
    if about == "call":
        return f"{verb}: call {duty.subject}"
    return f"{verb}: {duty.subject}"


def meeting_action(line: DueLine, duties: Sequence[Duty], board: Board) -> Action:
    """What that button does."""
    duty = line.first
    action = for_duty(duty, board)
    if action:
        # Only a response whose script has just been read out is sent at once. Anything else goes by its form,
        # so that a key pressed once too often sends no unit and records no request.
        at_once = action.command == "dispatch" and duty.command == "dispatch"
        return Action("", action.command, action.values, asks=not at_once)
    if duty.command == "assign":
        return Action("", "assign", {"unit": ""}, asks=True)
    return Action("", duty.command, values_for(duties), asks=_needs_its_form(duty))


def _needs_its_form(duty: Duty) -> bool:
    if duty.command == "medevac" or duty.values.get("step") == ROLL:
        return True
    return RULES[duty.kind].asks and duty.command != DONE


def other_caption(line: DueLine, board: Board, label_of: LabelOf) -> str:
    """The words on the button for the other thing that can happen, such as no answer. Empty if there is none."""
    if not _has_other_outcome(line, board):
        return ""
    rule = RULES[line.first.kind]
    return rule.other_label or label_of(rule.other)


def other_action(duties: Sequence[Duty]) -> Action:
    """What that button does."""
    return Action("", RULES[duties[0].kind].other, values_for(duties))


def _has_other_outcome(line: DueLine, board: Board) -> bool:
    rule = RULES[line.first.kind]
    return bool(rule.other) and line.first.command == rule.command and not has_no_free_unit(line, board)


def duty_script(line: DueLine, duties: Sequence[Duty], at: BoardAt, in_sight: bool) -> DutyScript:
    """If the line's own row is not `in_sight`, the line's words are repeated here."""
    words = script_for(duties, at.now, at.op.zone)
    phone = line.first.details.get("phone")
    if has_no_free_unit(line, at.board):
        advice = f"{line.text}. {_NOBODY_FREE}"
    elif phone or not in_sight or _has_other_outcome(line, at.board):
        advice = line.text
    else:
        advice = ""
    title = []
    if words and not in_sight:
        title.append(line.text)
    if words and phone:
        title.append(f"Phone {phone}")
    return DutyScript(words, advice, joined(*title))


def ways_to_put_off(line: DueLine) -> list[PutOff]:
    """The first has the button, and the list's menu has them all."""
    ways = []
    if line.first.rule == "left-feed" and line.count == 1:
        ways.append(PutOff.KEEP)
    elif not line.first.cannot_snooze:
        ways.append(PutOff.SNOOZE)
    if can_dismiss(line.first):
        ways.append(PutOff.DISMISS)
    return ways


def put_off_action(way: PutOff, line: DueLine, board: Board) -> Action:
    duty = line.first
    if way is PutOff.KEEP:
        return Action(way, "keep", {"subject": line.subject})
    if way is PutOff.SNOOZE:
        subject = duty.key if line.count == 1 else duty.group
        return Action(way, "snooze", {"rule": duty.kind, "minutes": str(_SNOOZE_MINUTES), "subject": subject})
    # The duties are named one by one, so that one which comes in while the reason is typed is not dismissed too.
    members = board.due.members(line) or [duty]
    keys = KEY_SEPARATOR.join(member.key for member in members)
    return Action(way, "waive", {"rule": duty.kind, "subject": keys}, asks=True)
