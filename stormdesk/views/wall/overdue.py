"""The overdue duties as the wall lists them: by kind, with none of a duty's own words."""

from datetime import datetime

from msgspec import Struct

from stormdesk.model.operation import Operation
from stormdesk.rules.board import Board
from stormdesk.rules.duties.duty import Duty
from stormdesk.rules.duties.registry import RULES
from stormdesk.views.redaction.natures import type_name
from stormdesk.views.redaction.wording import without_identifiers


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
        name = RULES[duty.kind].wall_title or type_name(duty.kind)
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
