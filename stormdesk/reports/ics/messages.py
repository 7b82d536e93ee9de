"""Which entries record something said by radio or telephone, and between whom."""

from stormdesk.model.calls.facts import Stage, Staged
from stormdesk.model.district.facts import DispatchResumed, StormDeclared
from stormdesk.model.entry import Entry
from stormdesk.model.incidents.facts import Contacted, Requested, Result
from stormdesk.model.marks.facts import Marked, MarkKind, UnitMarked
from stormdesk.model.operation import Operation
from stormdesk.model.region.facts import DoorSet, Polled
from stormdesk.model.units.facts import UnitHeard, UnitService

Ends = tuple[str, str]  # from and to; empty where the journal does not say

_REPORTS = (Stage.ENROUTE, Stage.ONSCENE, Stage.CLEARED)
_FROM_ITS_UNIT = (
    *(
        MarkKind.ADDED,
        MarkKind.AWAITING,
        MarkKind.ACCOUNTED,
        MarkKind.MISSING,
        MarkKind.EMERGENCY,
        MarkKind.ON_AIR,
        MarkKind.ORDER,
    ),
    MarkKind.DECLARED,
)
_FROM_SOMEBODY = (
    *(
        MarkKind.SIZE_UP,
        MarkKind.PROGRESS,
        MarkKind.MILESTONE,
        MarkKind.CONTROL,
        MarkKind.URGENT,
        MarkKind.EVACUATION,
        MarkKind.SPECIAL,
    ),
    *(
        MarkKind.BALANCE,
        MarkKind.CANCEL_ASKED,
        MarkKind.CONFIRMED,
        MarkKind.HAS_CALL,
        MarkKind.ACKNOWLEDGED,
        MarkKind.DETAIL,
        MarkKind.ENDED,
    ),
)


def ends_of(entry: Entry, op: Operation) -> Ends | None:
    """None for what is not a message. CAD's record of a time does not say who spoke, or who heard."""
    desk = "" if entry.via else entry.operator
    match fact := entry.fact:
        case Staged(stage=Stage.DISPATCHED):
            return desk, fact.unit
        case Staged() if fact.stage in _REPORTS and not fact.why:
            return desk and fact.unit, desk
        case UnitHeard() | UnitService():
            return desk and fact.unit, desk
        case StormDeclared() | DispatchResumed():
            return "Dispatch", desk
        case Contacted() if fact.result is not Result.SKIPPED:
            return desk, fact.name
        case Requested():
            return desk, fact.source
        case Polled() | DoorSet():
            return op.hospital_name(fact.hospital) if fact.source == "the hospital" else fact.source, desk
    return _of_mark(fact, desk, op) if isinstance(fact, Marked) else None


def _of_mark(mark: Marked, desk: str, op: Operation) -> Ends | None:
    unit = mark.unit if isinstance(mark, UnitMarked) else ""
    if mark.what == MarkKind.DONE:
        return (desk, unit) if _was_read(mark.ref, op) else None
    if mark.what == MarkKind.NO_ANSWER:
        return desk, unit or "Command"
    if mark.what == MarkKind.NOTIFIED:
        party = op.policy.notifications.get(mark.ref)
        return desk, party.name if party else mark.ref
    if mark.what == MarkKind.MUTUAL_AID:
        return desk, mark.text
    if mark.what in _FROM_ITS_UNIT:
        return mark.unit, desk
    return ("", desk) if mark.what in _FROM_SOMEBODY else None


def _was_read(rule: str, op: Operation) -> bool:
    """A duty with no script is a check, which is not said to anyone."""
    rules = (each for _, policy in op.setup.eras for each in (policy.duties.get(rule), policy.mayday.get(rule)))
    return any(each and each.script for each in rules)
