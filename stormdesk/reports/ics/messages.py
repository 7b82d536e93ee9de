"""Which entries record something said by radio or telephone, and between whom."""

from typing import NamedTuple

from stormdesk.model.calls.facts import Paged, Stage, Staged
from stormdesk.model.district.facts import DispatchResumed, StormDeclared
from stormdesk.model.entry import Entry
from stormdesk.model.incidents.facts import (
    Assessed,
    Contacted,
    ContactResult,
    Counted,
    PatientArrived,
    PatientSent,
    Requested,
    RequestMoved,
)
from stormdesk.model.incidents.inbound_tags import INBOUND, NOT_COMING
from stormdesk.model.incidents.resource_facts import PartyAnswered, PostStage, RequestDetailed, UnitPosted
from stormdesk.model.marks.facts import DistrictMarked, Marked, MarkKind, UnitMarked
from stormdesk.model.operation import Operation
from stormdesk.model.people.facts import FamilyCalled, InquiryTaken, PeopleCounted, RespondersCounted
from stormdesk.model.region.facts import DoorSet, Polled
from stormdesk.model.units.facts import UnitHeard, UnitQuartered, UnitService, UnitTransporting
from stormdesk.reports.ics.events import only_follows, written_with

_STAGES_THAT_A_UNIT_REPORTS = (Stage.ENROUTE, Stage.ONSCENE, Stage.CLEARED)
_SAID_BY_THE_MARKS_UNIT = (
    MarkKind.ADDED,
    MarkKind.AWAITING,
    MarkKind.ACCOUNTED,
    MarkKind.MISSING,
    MarkKind.EMERGENCY,
    MarkKind.ON_AIR,
    MarkKind.ORDER,
    MarkKind.DECLARED,
)
_SAID_BY_SOMEONE_UNNAMED = (
    MarkKind.SIZE_UP,
    MarkKind.PROGRESS,
    MarkKind.MILESTONE,
    MarkKind.CONTROL,
    MarkKind.URGENT,
    MarkKind.EVACUATION,
    MarkKind.SPECIAL,
    MarkKind.BALANCE,
    MarkKind.CANCEL_ASKED,
    MarkKind.CONFIRMED,
    MarkKind.HAS_CALL,
    MarkKind.ACKNOWLEDGED,
    MarkKind.DETAIL,
    MarkKind.ENDED,
    MarkKind.ANSWER,
    MarkKind.INFO,
    MarkKind.SAFETY,
)
_FAMILY = "A family"
_SCRIPTS_FOR_THE_DESK = ("reply", "reply-stranger", "clock")  # These duties' scripts are read, but not aloud.


class Ends(NamedTuple):
    """The two ends of a message. Either is empty where the journal does not say."""

    sender: str
    receiver: str


def ends_of(entry: Entry, op: Operation) -> Ends | None:
    """Who spoke and who heard, or None if the entry is not a spoken message."""
    if op.ledger.reply_behind(entry) or only_follows(entry, op):
        return None
    # CAD's record of a time does not say who spoke, or who heard.
    desk = "" if entry.via else entry.operator
    fact = entry.fact
    match fact:
        case Staged(stage=Stage.DISPATCHED):
            return Ends(desk, fact.unit)
        case Staged() if fact.stage in _STAGES_THAT_A_UNIT_REPORTS and not fact.why:
            return _report_from(fact.unit, desk)
        case UnitHeard() | UnitService() | UnitTransporting() | UnitQuartered():
            return _report_from(fact.unit, desk)
        case UnitPosted(stage=PostStage.ASSIGNED | PostStage.RELEASED):
            return Ends(desk, fact.unit)
        case UnitPosted():
            return _report_from(fact.unit, desk)
        case PatientSent() | PatientArrived():
            return Ends("", desk)  # The crew, the transport officer or the hospital may have said it.
        case StormDeclared() | DispatchResumed():
            return Ends("Dispatch", desk)
        case Contacted() if fact.result is not ContactResult.SKIPPED:
            return Ends(desk, fact.name)
        case Requested() if not any(isinstance(other.fact, PartyAnswered) for other in written_with(entry, op)):
            return Ends(desk, fact.source)
        case PartyAnswered():
            return Ends(fact.name, desk)
        case RequestMoved() | RequestDetailed() | Assessed() | Counted() | PeopleCounted() | RespondersCounted():
            return Ends("", desk)
        case InquiryTaken():
            return Ends(_FAMILY, desk)
        case FamilyCalled():
            return Ends(desk, _FAMILY)
        case Paged():
            return Ends("Dispatch", desk)
        case Polled() | DoorSet() if fact.source == "the hospital":
            return Ends(op.hospital_name(fact.hospital), desk)
        case Polled() | DoorSet():
            return Ends(fact.source, desk)
    if isinstance(fact, Marked):
        return _ends_of_mark(fact, desk, op)
    return None


def _report_from(unit: str, desk: str) -> Ends:
    """If no person at the desk heard it, the unit is not known to have spoken."""
    if desk:
        return Ends(unit, desk)
    return Ends("", "")


def _ends_of_mark(mark: Marked, desk: str, op: Operation) -> Ends | None:
    unit = mark.unit if isinstance(mark, UnitMarked) else ""
    if mark.what == MarkKind.DONE:
        if isinstance(mark, DistrictMarked) and mark.ref in (INBOUND, NOT_COMING):
            return Ends(desk, _hospital_told(mark, op))
        if mark.ref not in _SCRIPTS_FOR_THE_DESK and _has_script(mark.ref, op):
            return Ends(desk, unit)
        return None
    if mark.what == MarkKind.NO_ANSWER:
        return Ends(desk, unit or "Command")
    if mark.what == MarkKind.NOTIFIED:
        party = op.policy.notifications.get(mark.ref)
        return Ends(desk, party.name if party else mark.ref)
    if mark.what == MarkKind.MUTUAL_AID:
        return Ends(desk, mark.text)
    if mark.what in _SAID_BY_THE_MARKS_UNIT:
        return Ends(mark.unit, desk)
    if mark.what in _SAID_BY_SOMEONE_UNNAMED:
        return Ends("", desk)
    return None


def _hospital_told(mark: DistrictMarked, op: Operation) -> str:
    """The mark covers the entries that sent the patients there."""
    for entry in map(op.ledger.find, mark.covers):
        if entry and isinstance(entry.fact, PatientSent):
            return op.hospital_name(entry.fact.hospital)
    return ""


def _has_script(rule_name: str, op: Operation) -> bool:
    """Whether the duty had words to read out, under any policy of the night. Without them it is only a check."""
    for _, policy in op.setup.policy_periods:
        for rule in (policy.duties.get(rule_name), policy.mayday.get(rule_name)):
            if rule and rule.script:
                return True
    return False
