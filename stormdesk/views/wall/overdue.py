"""The overdue duties as the wall lists them: by kind, with none of a duty's own words."""

from datetime import datetime

from msgspec import Struct

from stormdesk.model.operation import Operation
from stormdesk.rules.board import Board
from stormdesk.rules.duties.duty import Duty
from stormdesk.views.redaction.natures import type_name
from stormdesk.views.redaction.wording import without_identifiers

# A kind of duty that is not listed here goes by its rule's name.
DUTY_NAMES = {
    "high-waiting": "High call with no unit",
    "untriaged": "Call to rank",
    "retriage": "Call to re-triage",
    "stack-age": "Waited too long",
    "hold-check": "Held call to chase",
    "left-feed": "Gone from the CAD feed",
    "unit-moved": "Call may have no unit",
    "queue-next": "Queued call to send",
    "unit-contact": "Unit to check on",
    "mayday": "Mayday checklist",
    "par": "Accountability report",
    "notify": "Utility or agency to tell",
    "eta": "ETA to get",
    "echo": "Report to repeat back",
    "response": "Response is short",
    "intake": "Caller to question",
    "retone": "Second tone",
    "call-down": "Call-down",
    "liaison": "Liaison to name",
    "next-ring": "Hospital ring to open",
    "no-rings": "No hospital rings",
    "unplaced": "Patients with no hospital",
    "redirect": "Patient to redirect",
    "not-arrived": "Patient not arrived",
}


class OverdueKind(Struct):
    """All the overdue duties of one kind."""

    name: str
    about: str  # what the first of them is about
    duties: int
    since: datetime
    life_safety: bool


def overdue_kinds(board: Board, now: datetime) -> list[OverdueKind]:
    """The kinds of duty that are overdue, most urgent first."""
    kinds: dict[str, OverdueKind] = {}
    for line in board.due.lines(now, most=1):
        duty = line.first
        name = DUTY_NAMES.get(duty.kind) or type_name(duty.kind)
        if name in kinds:
            kinds[name].duties += line.count
            kinds[name].since = min(kinds[name].since, duty.due)
        else:
            kinds[name] = OverdueKind(name, _about(duty, board.op), line.count, duty.due, line.life_safety)
    return list(kinds.values())


def _about(duty: Duty, op: Operation) -> str:
    """The duty's unit, incident or call. Its `subject` is not used, since that may be a name or a patient's tag."""
    sort, key = duty.about
    if sort == "unit" and key in op.units:
        return without_identifiers(op.units[key].name)
    if sort == "incident" and key in op.incidents:
        return op.incidents[key].label
    if sort == "call":
        return f"call {op.number_of(key)}"
    return ""
