"""What the Mayday band shows: its clock, its call, the checklist and the roll."""

from datetime import datetime

from msgspec import Struct

from stormdesk.model.district.mayday import Mayday
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, joined, some
from stormdesk.rules.dispatch.roll import outstanding, people_outstanding, roll_of
from stormdesk.rules.duties.duty import Duty
from stormdesk.rules.duties.registry import duties_of
from stormdesk.rules.duties.units.mayday import LISTEN, ROLL
from stormdesk.views.actions import Action, LabelOf
from stormdesk.views.clocks import BoardAt, stopwatch
from stormdesk.views.details import Block, Span, bold, dim, paragraph
from stormdesk.views.storm.calls.words import working_units
from stormdesk.views.storm.roll import roll_lines

CURRENT_STEP = "now"  # the anchor of the checklist's current line
_WHILE_LISTENING = "Say nothing yet. Write down what you hear, and let command answer."
_ALL_DONE = "Every step is done. Press Mayday over when command ends it."


class Checklist(Struct, frozen=True):
    """A Mayday's steps, and what to say and press for the current one."""

    lines: tuple[Block, ...] = ()
    step: str = ""  # empty once every step is done
    script: str = ""
    advice: str = ""  # shown when there is no script

    @property
    def listening(self) -> bool:
        """Whether the desk is still keeping off the air, for command to answer."""
        return self.step == LISTEN

    @property
    def key_may_tick(self) -> bool:
        """The key does not tick the roll: pressed once too often, it must not account for everybody."""
        return self.step not in ("", ROLL)

    def done_caption(self, label_of: LabelOf) -> str:
        if self.step == LISTEN:
            return label_of("mayday-ack")
        if self.step == ROLL:
            return "All accounted for"
        return "Done"


def clock_words(mayday: Mayday, now: datetime) -> str:
    return f"{mayday.label.upper()}   {stopwatch(now - mayday.declared)}"


def call_caption(mayday: Mayday, op: Operation) -> str:
    call = op.call(mayday.call)
    if call is None:
        return "Which call?"
    return f"Call {call.number}: {brief(call.address or call.nature, 22)}"


def turn_caption(mayday: Mayday, op: Operation) -> str:
    """The words on the button that turns to another Mayday in force. Empty if there is no other."""
    others = [other.label for other in op.maydays_in_force() if other is not mayday]
    if not others:
        return ""
    return f"Show {some(others, 1)}"


def also_heard(mayday: Mayday) -> str:
    """What was heard besides the four details, newest first."""
    return joined(*reversed(mayday.heard))


def call_choices(mayday: Mayday, op: Operation) -> list[Action]:
    """The calls that the Mayday may be at: those that have a unit, the gravest first."""
    worked = {unit.current.call: op.calls[unit.current.call] for unit in op.units.values() if unit.current}
    choices = []
    for call in sorted(worked.values(), key=lambda call: (call.priority.order, call.serial)):
        label = joined(call.number, brief(call.summary, 45), some(working_units(call), 4))
        choices.append(Action(label, "mayday-call", {"mayday": mayday.number, "call": call.number}))
    choices.append(Action("Another call…", "mayday-call", {"mayday": mayday.number}, asks=True))
    return choices


def checklist_of(mayday: Mayday, at: BoardAt) -> Checklist:
    duties = duties_of(("mayday", mayday.id), at.op, at.board.casualties, with_past=True)
    steps = [duty for duty in duties if duty.kind == "mayday"]
    current = next((step for step in steps if not step.met), None)
    # The roll has a pane of its own.
    lines = tuple(_step_line(step, current, mayday) for step in steps if _name(step) != ROLL)
    if current is None:
        return Checklist(lines, advice=_ALL_DONE)
    if _name(current) == LISTEN:
        advice = _WHILE_LISTENING
    else:
        advice = _words(current)
    return Checklist(lines, _name(current), current.script(at.now, at.op.zone), advice)


def _step_line(step: Duty, current: Duty | None, mayday: Mayday) -> Block:
    words = _words(step)
    if step.met:
        return paragraph(Span(f"✓ {words}", "good"))
    if step is current:
        return paragraph(bold(f"► {words}"), anchor=CURRENT_STEP)
    if current and _name(current) == LISTEN:
        return paragraph(dim("☐"), dim(words))
    # Once command has had its turn, a later step can be ticked out of order.
    return paragraph(Action("☐", "mayday-done", {"step": _name(step), "mayday": mayday.number}), dim(words))


def _name(step: Duty) -> str:
    return step.covers[0]


def _words(step: Duty) -> str:
    """A step's words, without the name of the Mayday that they begin with on the Due list."""
    words = step.words.partition(": ")[2] or step.words
    return words[:1].upper() + words[1:]


def roll_details(mayday: Mayday, at: BoardAt) -> list[Block]:
    answers = roll_of(mayday, at.op)
    left = len(outstanding(answers))
    blocks: list[Block] = []
    if left:
        blocks.append(paragraph(bold(joined(f"Roll: {left} to account for", people_outstanding(answers)), "danger")))
    if not mayday.call:
        blocks.append(paragraph(Span("Say which call, above, for the roll of its units.", "warn")))
    elif not answers:
        blocks.append(paragraph(Span("No unit is on that call.", "warn")))
    elif not left:
        blocks.append(paragraph(bold("Roll: all accounted for", "good")))
    return blocks + roll_lines(answers, at)
