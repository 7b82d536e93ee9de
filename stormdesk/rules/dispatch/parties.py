"""The outside parties that must be told of a call, and how far that has got."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime

from msgspec import Struct

from stormdesk.model.calls.call import Status
from stormdesk.model.calls.priority import Priority
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.marks.marks import Mark
from stormdesk.model.operation import Operation
from stormdesk.model.policy.dispatch import Notification
from stormdesk.model.policy.policy import Policy
from stormdesk.model.region.hospital import Contact
from stormdesk.rules.dispatch import news
from stormdesk.rules.dispatch.call_procedure import SECOND_ALARM, CallProcedure
from stormdesk.rules.triage.reported_signs import ReportedSigns

MEDEVAC = "medevac"
EMS = "ems"

_Cause = tuple[str, datetime]  # a party's key, and when something happened that it must be told of


class PartyNotice(Struct, frozen=True):
    """One party that is to be told of one call."""

    key: str
    party: Notification
    since: datetime
    told: Mark | None
    eta: Mark | None  # its text is the ETA
    waived: datetime | None = None  # when it stopped being owed, without the party being told

    @property
    def owed(self) -> bool:
        return not (self.told or self.waived)


def notices(procedure: CallProcedure) -> list[PartyNotice]:
    """A notice for each party that is to be told of the call, or has been."""
    causes = _asked_for(procedure) + _called_for(procedure)
    if not causes:
        return []
    cause_times: dict[str, list[datetime]] = defaultdict(list)
    for key, at in causes:
        cause_times[key].append(at)
    found = []
    for key, times in cause_times.items():
        party = procedure.policy.notifications.get(key)
        if not party:
            continue
        tellings = _tellings(procedure, key)
        notice = PartyNotice(
            key,
            party,
            since=min(times),
            told=tellings[0] if tellings else None,
            eta=next((mark for mark in reversed(tellings) if mark.text), None),
            waived=_waived_at(procedure, key, party, last_cause=max(times)),
        )
        found.append(notice)
    return found


def is_utility(key: str, policy: Policy) -> bool:
    return any(call_type.utility == key for call_type in policy.triage.types.values())


def untold_utilities(procedure: CallProcedure) -> list[str]:
    """The utilities with a hazard at the call that they have not been told of, and that nobody has said is safe."""
    return [notice.key for notice in notices(procedure) if notice.owed and is_utility(notice.key, procedure.policy)]


def phone_of(key: str, party: Notification, op: Operation) -> str:
    """The name and number of the party's contact."""
    contact = _contact_among([contact for contact in op.contacts.values() if contact.phone], key, party)
    return f"{contact.name} {contact.phone}" if contact else ""


def mailbox_of(key: str, op: Operation) -> Contact | None:
    """The party's contact that has an e-mail address."""
    party = op.policy.notifications.get(key)
    contacts = [contact for contact in op.contacts.values() if contact.email]
    return _contact_among(contacts, key, party) if party else None


def _contact_among(contacts: list[Contact], key: str, party: Notification) -> Contact | None:
    """The first whose role or name is one of the party's, or else has one of them in it."""
    party_names = [key_of(name) for name in (key, party.name, *party.names)]
    for contact in contacts:
        if key_of(contact.role) in party_names or key_of(contact.name) in party_names:
            return contact
    for contact in contacts:
        words = f" {key_of(contact.role)} {key_of(contact.name)} "
        if any(f" {name} " in words for name in party_names):
            return contact
    return None


def _tellings(procedure: CallProcedure, key: str) -> list[Mark]:
    """Each time the party was told, oldest first. One that was told of a repeat has been told of the call."""
    call = procedure.call
    calls = procedure.op.reports(call) if call.repeats else [call]
    marks = [mark for report in calls for mark in report.marks.of(MarkKind.NOTIFIED)]
    return sorted((mark for mark in marks if mark.ref == key), key=lambda mark: mark.at)


def _waived_at(procedure: CallProcedure, key: str, party: Notification, last_cause: datetime) -> datetime | None:
    call = procedure.call
    safe = call.marks.last(MarkKind.SAFE)
    # A person's word that a hazard is safe holds until it is reported again, or the call is reopened.
    if safe and is_utility(key, procedure.policy) and safe.at >= max([last_cause, *call.restacked]):
        return safe.at
    transferred = any(mark.at == call.ended for mark in call.marks.of(MarkKind.TRANSFERRED))
    if transferred or call.status is Status.REPEAT or party.while_open:
        return call.ended
    return None


def _asked_for(procedure: CallProcedure) -> list[_Cause]:
    """The parties that a person asked for or told, which always count."""
    marks = procedure.marks
    if not marks:
        return []
    causes = [(mark.ref, mark.at) for mark in marks.of(MarkKind.REQUESTED, MarkKind.NOTIFIED, MarkKind.MILESTONE)]
    causes += [(MEDEVAC, mark.at) for mark in marks.of(MarkKind.MEDEVAC)]
    return causes


def _called_for(procedure: CallProcedure) -> list[_Cause]:
    """The parties that follow from what the call is. None do if dispatch has the call."""
    call = procedure.call
    if call.covered or call.history or procedure.came_finished:
        return []
    causes = [(key, at) for key in procedure.notify for at in _times_reported(procedure, key)]
    if call.earlier_natures:
        causes += _causes_before_recoding(procedure)
    if procedure.alarms:
        causes += _causes_from_alarms(procedure)
    owed = []
    for key, at in causes:
        party = procedure.policy.notifications.get(key)
        if party and party.on and not (key == EMS and _has_ambulance(procedure)):
            owed.append((key, at))
    return owed


def _causes_before_recoding(procedure: CallProcedure) -> Iterator[_Cause]:
    """Wires that start a fire are still down. Only a person who corrects a call to something less takes them back."""
    *earlier, latest = [report for report in news.reports(procedure) if report.source == news.NATURE]
    if latest.entry.via or procedure.call.priority is Priority.HIGH:
        for report in earlier:
            for utility in _utilities_in(report.account, procedure.policy):
                yield utility, report.entry.at


def _causes_from_alarms(procedure: CallProcedure) -> Iterator[_Cause]:
    for alarm in procedure.alarms:
        keys = [key for nature in procedure.worked_natures for key in nature.notify]
        for level in range(SECOND_ALARM, alarm.level + 1):
            added = procedure.policy.responses.alarms.get(str(level))
            if added:
                keys += added.notify
        for key in keys:
            yield key, alarm.at


def _times_reported(procedure: CallProcedure, key: str) -> list[datetime]:
    """Each time that a utility's hazard was reported. Any other party is owed from when the nature was known."""
    policy = procedure.policy
    times = []
    if key in procedure.utilities and _is_reported_later(procedure, key):
        times = [report.entry.at for report in news.reports(procedure) if key in _utilities_in(report.account, policy)]
    call_type = policy.triage.types.get(procedure.call.call_type)
    if not times or (call_type and call_type.utility == key):
        times.insert(0, procedure.typed_at)
    return times


def _is_reported_later(procedure: CallProcedure, utility: str) -> bool:
    """Whether a note, an answer or a repeat reports that utility's hazard."""
    return any(utility in _utilities_in(procedure.account_of(text), procedure.policy) for text in procedure.said)


def _utilities_in(signs: ReportedSigns, policy: Policy) -> list[str]:
    return [policy.triage.types[key].utility for key in signs.types]


def _has_ambulance(procedure: CallProcedure) -> bool:
    ambulances = (assignment for assignment in procedure.sent if procedure.unit(assignment).type == "ambulance")
    return any(ambulance.working or ambulance.onscene for ambulance in ambulances)
