"""The call-down list: who must be told, in order, and how far each has got."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from enum import IntEnum

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.entry import story_order
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import Announced, Contacted, ContactResult, News, PatientSent
from stormdesk.model.incidents.incident import Attempt, Incident, Notice
from stormdesk.model.messages.facts import (
    CALL_DOWN_PURPOSES,
    DELIVERED,
    FAILED,
    OPTED_OUT,
    SENT,
    STAND_DOWN,
    UNKNOWN,
    WAITING,
)
from stormdesk.model.messages.message import Thread
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import joined
from stormdesk.model.policy.policy import IncidentPolicy, PartyPolicy
from stormdesk.model.region.capitals import party_title
from stormdesk.model.region.hospital import Contact
from stormdesk.rules.casualty.rings import RingedHospital

HOSPITALS = "hospitals"  # the key of the role that stands for every hospital in the open rings
EVERYONE = "all"  # typed as a party's name, it means all who were never told of an incident that is stood down
VICTIMS = "victims"  # the subject of an update which says that the incident has grown
WORDS_BLANKS = {"agency", "nature", "place", "victims", "details", "ask", "news"}

_HOSPITAL_PREFIX = "hospital:"  # of a party's key
_AWAITED = (WAITING, UNKNOWN, SENT, DELIVERED)  # the states of a message that may yet be answered
_UNLISTED = PartyPolicy(name="", tier=2)  # the role of a party that has left the directory since it was contacted

# By a role's key, the developments that make a party due again after it was marked as not needed.
_RELEVANT_NEWS = {
    "hazmat": ("hazards",),
    "utilities": ("hazards",),
    "ems": (VICTIMS, "immediate"),
    "air": (VICTIMS, "immediate"),
    HOSPITALS: (VICTIMS,),
}
_RELEVANT_TO_OTHERS = ("hazards", VICTIMS)


class CallFirst(IntEnum):
    """The reason for calling a hospital ahead of its tier, when it is untold and its capacity is only a guess."""

    IN_TURN = 0
    PLANNED = 1
    ON_THE_WAY = 2

    @property
    def words(self) -> str:
        if self is CallFirst.PLANNED:
            return "Immediate patients planned"
        if self is CallFirst.ON_THE_WAY:
            return "patients on the way"
        return ""


class Party(Struct, frozen=True):
    """Someone to be told of an incident, and the calls made to them."""

    key: str
    name: str
    role: PartyPolicy
    phone: str = ""
    ring: int = 0
    since: datetime | None = None  # when it was first owed a call
    attempts: tuple[Attempt, ...] = ()
    notice: Notice | None = None  # what it must hear; None for the first report
    due: datetime | None = None  # None once it has heard the latest, or is not needed
    expecting: bool = False  # after the stand-down: it was polled or sent a patient, so it knows of the incident
    incoming: datetime | None = None  # when a patient left for it after the stand-down, before it was ever reached
    urgency: CallFirst = CallFirst.IN_TURN
    email: str = ""
    mobile: str = ""
    threads: tuple[Thread, ...] = ()  # the alert, updates and stand-down that were queued for it, the oldest first
    warned: bool = False  # after the stand-down: an alert may have got to it, so it may be getting ready

    @property
    def title(self) -> str:
        """Its name as it is shown."""
        return party_title(self.key, self.name)

    @property
    def hospital(self) -> str:
        """Its id if it is a hospital, or else empty."""
        return hospital_id(self.key) if self.key.startswith(_HOSPITAL_PREFIX) else ""

    @property
    def told(self) -> bool:
        return self.expecting or any(attempt.said.result is ContactResult.REACHED for attempt in self.attempts)

    @property
    def alerted(self) -> bool:
        """Whether a message may have got to it. That never counts as having been told."""
        return any(message.may_have_arrived for thread in self.threads for message in thread.messages)

    @property
    def thread(self) -> Thread | None:
        """The messages that carry what it must now hear."""
        if self.notice:
            return self.thread_about(self.notice.said.notice)
        return self.threads[-1] if self.threads else None

    def thread_about(self, notice_id: str) -> Thread | None:
        return next((thread for thread in self.threads if thread.said.notice == notice_id), None)

    @property
    def awaited_since(self) -> datetime | None:
        """When it was first queued news that it may yet answer. Further news gives a silent party no more time."""
        thread = self.thread
        if thread is None or thread.best().state not in _AWAITED:
            return None
        since = thread.best().queued
        if thread.said.purpose == STAND_DOWN:
            return since
        heard = {attempt.said.notice for attempt in self.attempts if attempt.said.result is ContactResult.REACHED}
        for earlier in reversed(self.threads[: self.threads.index(thread)]):
            message = earlier.best()
            was_reached = earlier.said.notice in heard or any(
                _settles(attempt) and attempt.at > message.queued for attempt in self.attempts
            )
            if was_reached or earlier.said.purpose == STAND_DOWN:
                break
            if message.state in (FAILED, OPTED_OUT):
                return None
            since = message.queued
        return since

    @property
    def silent(self) -> bool:
        """Whether it has been called, and has never answered."""
        return bool(self.attempts) and not any(map(_settles, self.attempts))

    @property
    def untold(self) -> bool:
        """Whether it has heard nothing, and nobody has said that it need not."""
        return not (self.expecting or self.incoming or self.warned) and self.settled is None

    @property
    def settled(self) -> Attempt | None:
        """The first call that reached it, or the decision to do without it."""
        for attempt in self.attempts:
            if _settles(attempt) and not attempt.outdated:
                return attempt
        return None

    @property
    def turn(self) -> tuple[int, int, bool]:
        """A sort key for its place among those that are due. The list's own order breaks ties."""
        return self.role.tier, -self.urgency, self.awaited_since is not None

    @property
    def last(self) -> Attempt | None:
        """The attempt that settled its present message, or else the latest try at that message."""
        current = [attempt for attempt in self.attempts if not attempt.outdated]
        if self.notice:
            current = [attempt for attempt in current if attempt.said.notice == self.notice.said.notice]
        for attempt in reversed(current):
            if _settles(attempt):
                return attempt
        return current[-1] if current else None

    @property
    def state(self) -> str:
        return self.last.said.result if self.last else "not yet called"


def hospital_id(party_key: str) -> str:
    return party_key.removeprefix(_HOSPITAL_PREFIX)


def _party_key(hospital: str) -> str:
    return _HOSPITAL_PREFIX + hospital


def _settles(attempt: Attempt) -> bool:
    """Whether the party was reached or was marked as not needed, and not merely tried."""
    return attempt.said.result is not ContactResult.TRIED


def role_of(contact: Contact, policy: IncidentPolicy) -> str:
    """The key of the role that a contact fills. Empty for a contact that is only in the directory."""
    stated = key_of(contact.role or contact.name)
    for key, role in policy.parties.items():
        if stated in map(key_of, (key, role.name, *role.names)):
            return key
    return ""


def call_down(incident: Incident, rings: Sequence[RingedHospital], op: Operation) -> list[Party]:
    """The list in calling order. Nobody who was called drops off. After a stand-down, only those who know are due."""
    if incident.major_since is None:
        return []
    policy = op.policy.incident
    by_key = {party.key: party for party in _listed(incident, rings, op)}
    for attempt in incident.attempts:
        call = attempt.said
        party = by_key.get(call.party)
        if party is None:
            party = Party(call.party, call.name, _UNLISTED, ring=call.ring)
        by_key[call.party] = replace(party, attempts=(*party.attempts, attempt))
    for thread in threads_of(incident, op):
        said = thread.said
        party = by_key.get(said.party) or Party(said.party, said.name, _UNLISTED, ring=said.ring)
        by_key[said.party] = replace(party, threads=(*party.threads, thread))

    parties = [_needed_again(party, policy) for party in by_key.values()]
    if incident.stood_down:
        parties = _after_stand_down(parties, incident, op)
    retry = timedelta(minutes=policy.retry_minutes)
    patience = timedelta(minutes=policy.silent_minutes)
    return [_given_time_to_answer(_with_due_time(party, incident, retry), patience) for party in parties]


def threads_of(incident: Incident, op: Operation) -> list[Thread]:
    """The alerts, updates and stand-downs that have been queued for an incident's parties."""
    return [thread for thread in op.incident_threads.get(incident.id, ()) if thread.said.purpose in CALL_DOWN_PURPOSES]


def is_expecting(party: Party, incident: Incident, op: Operation) -> bool:
    """A hospital that was polled or sent a patient knows of the incident, whether or not anyone marked it reached."""
    hospital = party.hospital
    news = op.hospital_news.get(hospital)
    polled_at = news.beds_at if news else None
    if polled_at and incident.opened <= polled_at <= (incident.stood_down or polled_at):
        return True
    return bool(hospital) and any(patient.hospital == hospital for patient in incident.patients.values())


def to_tell(parties: Sequence[Party], incident: Incident, op: Operation, news: News) -> list[Party]:
    """Those who must hear an announcement."""
    if news is News.STAND_DOWN:
        return [party for party in parties if party.told or party.alerted or is_expecting(party, incident, op)]
    return [party for party in parties if party.told or party.alerted]


def next_party(parties: Sequence[Party], now: datetime) -> Party | None:
    """The party to call next: the first in turn of those due now, or else the one whose retry comes soonest."""
    owed = (party for party in parties if party.due)
    return min(owed, key=lambda party: (max(party.due or now, now), party.turn), default=None)


def hospital_party(ringed: RingedHospital, role: PartyPolicy, since: datetime | None = None) -> Party:
    hospital = ringed.hospital
    party = Party(_party_key(hospital.id), hospital.label, role, hospital.phone, ringed.ring, since)
    return replace(party, email=hospital.email, mobile=hospital.mobile)


def _listed(incident: Incident, rings: Sequence[RingedHospital], op: Operation) -> Iterator[Party]:
    """The policy's roles by tier. Each is its contacts, or a party with no phone number if it has none."""
    policy = op.policy.incident
    role_keys = {contact_key: role_of(contact, policy) for contact_key, contact in op.contacts.items()}
    for role_key, role in sorted(policy.parties.items(), key=lambda item: item[1].tier):
        if not role.tier:
            continue
        parties = [
            _contact_party(contact_key, contact, role)
            for contact_key, contact in op.contacts.items()
            if role_keys[contact_key] == role_key
        ]
        if role_key == HOSPITALS:
            parties += _hospitals(incident, rings, role, op)
        yield from parties or [Party(f"role:{role_key}", role.name, role)]


def _contact_party(key: str, contact: Contact, role: PartyPolicy) -> Party:
    phone = joined(contact.phone, contact.other_phone)
    return Party(f"contact:{key}", contact.name, role, phone, email=contact.email, mobile=contact.mobile)


def _hospitals(
    incident: Incident, rings: Sequence[RingedHospital], role: PartyPolicy, op: Operation
) -> Iterator[Party]:
    """Those in open rings, and any other that has been called or has a patient coming."""
    first_sent: dict[str, datetime | None] = {}
    for patient in incident.patients.values():
        if patient.hospital:
            first_sent.setdefault(patient.hospital, patient.left)
    called = {attempt.said.party for attempt in incident.attempts}
    called.update(thread.said.party for thread in threads_of(incident, op))
    for ringed in rings:
        hospital = ringed.hospital.id
        if ringed.ring <= incident.open_ring:
            yield hospital_party(ringed, role, since=incident.rings.get(ringed.ring))
        elif hospital in first_sent or _party_key(hospital) in called:
            yield hospital_party(ringed, role, since=first_sent.get(hospital))


def _needed_again(party: Party, policy: IncidentPolicy) -> Party:
    """Outdates a "not needed" if the incident has since changed in a way that concerns the party.

    A party that was told is left alone, since it gets the updates anyway.
    """
    if party.told or not any(attempt.developments for attempt in party.attempts):
        return party
    role_key = next((key for key, role in policy.parties.items() if role == party.role), "")
    relevant = _RELEVANT_NEWS.get(role_key, _RELEVANT_TO_OTHERS)
    attempts = list(party.attempts)
    since = party.since
    for index, attempt in enumerate(party.attempts):
        grown_size = attempt.size + max(policy.growth_victims, attempt.size * policy.growth_share)
        for news in attempt.developments:
            if news.about in relevant and (news.about != VICTIMS or news.size >= grown_size):
                attempts[index] = attempt._replace(outdated=True)
                since = news.at
                break
    return replace(party, attempts=tuple(attempts), since=since)


def _after_stand_down(parties: list[Party], incident: Incident, op: Operation) -> list[Party]:
    """Marks the hospitals that know of the incident, and those that have a patient coming and do not."""
    late = _late_departures(incident, op)
    marked = []
    for party in parties:
        expecting = party.key not in late and is_expecting(party, incident, op)
        warned = party.key not in late and party.alerted
        marked.append(replace(party, expecting=expecting, incoming=late.get(party.key), warned=warned))
    return marked


def _late_departures(incident: Incident, op: Operation) -> dict[str, datetime]:
    """When a patient first left, after the stand-down, for each hospital that had heard nothing. By party key."""
    late: dict[str, datetime] = {}
    reached = set()
    stood_down = False
    for entry in story_order(op.about(("incident", incident.id))):
        fact = entry.fact
        if isinstance(fact, Announced) and fact.news is not News.UPDATE:
            stood_down = fact.news is News.STAND_DOWN
        elif isinstance(fact, Contacted) and fact.result is ContactResult.REACHED:
            reached.add(fact.party)
        elif isinstance(fact, PatientSent) and stood_down and fact.patient in incident.patients:
            key = _party_key(fact.hospital)
            if key not in reached and incident.patients[fact.patient].hospital == fact.hospital:
                late.setdefault(key, entry.at)
    return late


def _with_due_time(party: Party, incident: Incident, retry: timedelta) -> Party:
    """The party with the message that it must hear, and when that is due."""
    notice = None
    since = party.since or incident.major_since
    if (party.told or party.warned) and incident.notices:
        notice = incident.notices[-1]
        since = notice.at
    party = replace(party, since=party.incoming or since, notice=notice)

    if incident.stood_down and not (party.told or party.warned or party.incoming):
        return party
    last = party.last
    if last is None:
        return replace(party, due=party.since)
    if _settles(last):
        return party
    return replace(party, due=last.at + retry)


def _given_time_to_answer(party: Party, patience: timedelta) -> Party:
    """A party that was sent a message waits behind the others for a while. One whose message failed does not."""
    since = party.awaited_since
    if party.due is None or since is None:
        return party
    return replace(party, due=max(party.due, since + patience))
