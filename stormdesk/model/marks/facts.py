"""The kinds of entry that hold a mark, and every kind of mark with its wording.

A mark is one small timed fact of a dispatch procedure, such as a size-up or a PAR.
"""

from collections.abc import Callable
from enum import StrEnum
from string import Template
from typing import TYPE_CHECKING, Annotated, Self

from stormdesk.model.calls.facts import CallFact
from stormdesk.model.district.facts import PostureFact
from stormdesk.model.facts import Fact, Subject
from stormdesk.model.phrases import ALARMS, clause, with_detail
from stormdesk.model.publicity import Public
from stormdesk.model.units.facts import UnitFact

if TYPE_CHECKING:
    from stormdesk.model.log_context import LogContext
    from stormdesk.model.operation import Operation

# The two values of a rate mark's `ref`
REDUCED_RATE = "reduced"
EMERGENCY_RATE = "emergency"


class CallMarked(CallFact, frozen=True):
    """A mark on a call."""

    kind = "call.marked"
    what: Annotated[str, Public.MARK_KIND]  # a MarkKind, or a later release's mark, which is kept and shown
    text: Annotated[str, Public.MARK_TEXT] = ""
    unit: Annotated[str, Public.MARK_UNIT] = ""
    ref: Annotated[str, Public.MARK_REF] = ""
    covers: Annotated[tuple[str, ...], Public.MARK_COVERS] = ()  # of a duty done: what it dealt with

    def log_words(self, log: "LogContext") -> str:
        return f"{log.call(self.call)} · {mark_words(self, log.op)}"


class UnitMarked(UnitFact, frozen=True):
    """A mark on a unit."""

    kind = "unit.marked"
    what: Annotated[str, Public.MARK_KIND]
    text: Annotated[str, Public.MARK_TEXT] = ""
    ref: Annotated[str, Public.MARK_REF] = ""
    covers: Annotated[tuple[str, ...], Public.MARK_COVERS] = ()

    def log_words(self, log: "LogContext") -> str:
        return f"{self.unit} · {mark_words(self, log.op)}"


class MaydayMarked(Fact, frozen=True):
    """A mark on a Mayday. Its declaration is one."""

    kind = "mayday.marked"
    mayday: Annotated[str, Public.AS_IS]  # its id
    what: Annotated[str, Public.MARK_KIND]
    text: Annotated[str, Public.MARK_TEXT] = ""
    unit: Annotated[str, Public.MARK_UNIT] = ""
    ref: Annotated[str, Public.MARK_REF] = ""

    def subjects(self) -> tuple[Subject, ...]:
        return (("mayday", self.mayday),)

    def log_words(self, log: "LogContext") -> str:
        mayday = log.op.maydays.get(self.mayday)
        label = mayday.label if mayday else "Mayday"
        return f"{label.upper()} · {mark_words(self, log.op)}"


class DistrictMarked(PostureFact, frozen=True):
    """A mark on the whole district."""

    kind = "district.marked"
    what: Annotated[str, Public.MARK_KIND]
    text: Annotated[str, Public.MARK_TEXT] = ""  # empty ends a standby, a recall or a cover
    unit: Annotated[str, Public.MARK_UNIT] = ""
    ref: Annotated[str, Public.MARK_REF] = ""
    covers: Annotated[tuple[str, ...], Public.MARK_COVERS] = ()

    def log_words(self, log: "LogContext") -> str:
        return mark_words(self, log.op)


Marked = CallMarked | UnitMarked | MaydayMarked | DistrictMarked


def mark_words(mark: Marked, op: "Operation") -> str:
    """A mark in words, without the call, unit or Mayday that it is on."""
    # A later release's mark has only its name to go by.
    wording = _WORDINGS.get(mark.what, mark.what)
    if isinstance(wording, str):
        return _filled_in(wording, mark)
    return wording(mark, op)


def rate_words(rate: str) -> str:
    if rate == REDUCED_RATE:
        return "at a reduced rate"
    return "with lights and siren"


def _filled_in(template: str, mark: Marked) -> str:
    words = Template(template).safe_substitute(text=mark.text, ref=mark.ref, unit=mark.unit).strip()
    sentence = words[:1].upper() + words[1:]
    if "$text" in template:
        return sentence
    return with_detail(sentence, mark.text)


def _alarm(mark: Marked, op: "Operation") -> str:
    if not mark.ref.isdecimal():
        return with_detail("Alarm", mark.text)
    level = min(int(mark.ref), len(ALARMS) - 1)
    return with_detail(ALARMS[level].capitalize(), mark.text)


def _special_call(mark: Marked, op: "Operation") -> str:
    need = op.policy.responses.needs.get(mark.text)
    noun = need.name if need and need.name else mark.text
    if mark.ref == "1":
        return f"Special call for 1 {noun}"
    return f"Special call for {mark.ref} {noun}s"


def _reduced(mark: Marked, op: "Operation") -> str:
    if mark.unit:
        return f"Reduced by {mark.text}: {mark.unit} released"
    return f"Reduced by {mark.text}"


def _added(mark: Marked, op: "Operation") -> str:
    if mark.text:
        return f"{mark.unit} took the place of {mark.text}"
    return f"{mark.unit} added itself"


def _milestone(mark: Marked, op: "Operation") -> str:
    milestone = op.policy.milestones.get(mark.ref) or mark.ref or "Milestone"
    return with_detail(milestone, mark.text)


def _staging(mark: Marked, op: "Operation") -> str:
    return "Level 2 staging" + clause(" at ", mark.text) + clause(", supervised by ", mark.unit)


def _channel(mark: Marked, op: "Operation") -> str:
    return f"Operations channel: {mark.text or 'none'}"


def _answer(mark: Marked, op: "Operation") -> str:
    question = op.policy.questions.get(mark.ref, mark.ref)
    return f"{question} {mark.text}"


def _party(mark: Marked, op: "Operation") -> str:
    notification = op.policy.notifications.get(mark.ref)
    return notification.name if notification else mark.ref


def _notified(mark: Marked, op: "Operation") -> str:
    return f"Told {_party(mark, op)}" + clause(", ETA ", mark.text)


def _requested(mark: Marked, op: "Operation") -> str:
    return f"Asked to tell {_party(mark, op)}"


def _medevac(mark: Marked, op: "Operation") -> str:
    return f"Medevac {mark.unit}".strip() + clause(", landing at ", mark.text)


def _accounted(mark: Marked, op: "Operation") -> str:
    if mark.ref:  # a count, which may have fallen short of the crew
        return with_detail(f"{mark.unit} counted {mark.ref.replace('/', ' of ')} in its PAR", mark.text)
    return with_detail(f"{mark.unit or 'All'} accounted for", mark.text)


def _deviation(mark: Marked, op: "Operation") -> str:
    return with_detail(f"Against the procedure ({mark.text})", mark.ref)


def _rate(mark: Marked, op: "Operation") -> str:
    return f"{mark.unit or 'All units'} responding {rate_words(mark.ref)}"


def _on_air(mark: Marked, op: "Operation") -> str:
    return "On the air" if mark.text else "Off the air"


def _mayday_detail(mark: Marked, op: "Operation") -> str:
    return with_detail(mark.ref.capitalize() or "Heard", mark.text)


def _linked(mark: Marked, op: "Operation") -> str:
    return f"At call {op.number_of(mark.ref)}"


def _standby(mark: Marked, op: "Operation") -> str:
    if not mark.text:
        return "Emergency standby released"
    return f"Emergency standby: {mark.text}"


def _recall(mark: Marked, op: "Operation") -> str:
    if not mark.text:
        return "Recall over"
    if mark.ref:
        return f"Stage {mark.text} recall for call {op.number_of(mark.ref)}"
    return f"Stage {mark.text} recall"


def _cover(mark: Marked, op: "Operation") -> str:
    if not mark.text:
        return f"{mark.unit} returns to its own station"
    return f"{mark.unit} covers {mark.text}"


_Wording = str | Callable[[Marked, "Operation"], str]


class MarkKind(StrEnum):
    """What a mark says. docs/reference/file-format.md gives each one's use of `text`, `unit` and `ref`.

    Each is its stored name and its wording, which is a function or a template. A template may use $text, $unit and
    $ref. If it does not use $text, the mark's text follows it after a colon.
    """

    wording: _Wording

    def __new__(cls, stored_name: str, wording: _Wording = "") -> Self:
        if not wording:
            raise TypeError(f'The mark "{stored_name}" has no wording. Write `NAME = "{stored_name}", "Its words"`.')
        member = str.__new__(cls, stored_name)
        member._value_ = stored_name
        member.wording = wording
        return member

    DONE = "done", "Done ($ref)"

    # On a call
    ALARM = "alarm", _alarm
    SPECIAL = "special", _special_call
    BALANCE = "balance", "Full response asked for"
    REDUCED = "reduced", _reduced
    BOX = "box", "Box $text"
    CROSS = "cross", "Cross streets"
    ADDED = "added", _added
    BACKUP = "backup", "$unit sent because $text did not answer"
    RELEASED = "released", "$unit released by $text"
    CANCEL_ASKED = "cancel-asked", "Cancellation asked for"
    CONFIRMED = "confirmed", "Confirmed"
    HAS_CALL = "has-call", "Has the call"
    AWAITING = "awaiting", "$unit awaiting a crew"
    MUTUAL_AID = "mutual-aid", "Mutual aid requested"
    SECOND_MEDICAL = "second-medical", "A second medical call"
    CONTROL = "control", "Under control"
    TIMER = "timer", "Incident clock"
    SIZE_UP = "size-up", "Size-up"
    PROGRESS = "progress", "Progress report"
    MILESTONE = "milestone", _milestone
    STAGING = "staging", _staging
    CHANNEL = "channel", _channel
    JURISDICTION = "jurisdiction", "$text has jurisdiction"
    ORDER = "order", "Order from $unit"
    INFO = "info", "Information"
    SAFETY = "safety", "Safety information"
    RUN_NUMBER = "run-number", "$unit run number"
    ANSWER = "answer", _answer
    NOTIFIED = "notified", _notified
    REQUESTED = "requested", _requested
    MEDEVAC = "medevac", _medevac
    URGENT = "urgent", "URGENT"
    EVACUATION = "evacuation", "EVACUATION ordered"
    PAR = "par", "PAR called"
    ACCOUNTED = "accounted", _accounted
    MISSING = "missing", "$unit reports a member MISSING"
    DEVIATION = "deviation", _deviation
    REASON = "reason", "Reason"
    SAFE = "safe", "Reported safe"
    TONED = "toned", "Toned out"
    TURNED_BACK = "turned-back", "$unit turned back"
    TRANSFERRED = "transferred", "Transferred to $text"
    RATE = "rate", _rate

    # On a unit
    NO_ANSWER = "no-answer", "No answer"  # also on a call or a Mayday
    HEARD = "heard", "Heard"
    LOST = "lost", "Contact lost by every means"
    EMERGENCY = "emergency", "Emergency button"
    ON_AIR = "on-air", _on_air

    # On a Mayday
    DECLARED = "declared", "Declared"
    DETAIL = "detail", _mayday_detail
    LINKED = "linked", _linked
    ACKNOWLEDGED = "acknowledged", "Command acknowledged"
    ENDED = "ended", "Over"

    # On the whole district
    STANDBY = "standby", _standby
    RECALL = "recall", _recall
    COVER = "cover", _cover


_WORDINGS = {kind.value: kind.wording for kind in MarkKind}
