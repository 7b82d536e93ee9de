"""The call-down list: who must be told, in order, and how far each has got."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from enum import IntEnum
from string import Template

from stormdesk.model.entry import story_order
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.eoc import eoc_of
from stormdesk.model.incidents.facts import Announced, Contacted, News, PatientSent, Result
from stormdesk.model.incidents.incident import Attempt, Incident, Notice
from stormdesk.model.incidents.narration import by_category
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import joined
from stormdesk.model.policy.policy import IncidentPolicy, PartyPolicy
from stormdesk.model.region.hospital import Category, Contact
from stormdesk.rules.casualty.rings import Ringed

HOSPITALS = "hospitals"
EVERYONE = "all"  # for a party's name: all who were never told of an incident that is stood down
VICTIMS = "victims"  # what an update that growth brought is about
# The developments that make a party due again though it was not needed, by its role's key.
_BEARS_ON = {
    "hazmat": ("hazards",),
    "utilities": ("hazards",),
    "ems": (VICTIMS, "immediate"),
    "air": (VICTIMS, "immediate"),
    HOSPITALS: (VICTIMS,),
}
_BEARS_ON_ANY_OTHER = ("hazards", VICTIMS)
WORDS_BLANKS = {"agency", "nature", "place", "victims", "details", "ask", "news"}


class CallFirst(IntEnum):
    """Why a hospital that has not been called, and whose capacity is only assumed, goes ahead of its tier."""

    IN_TURN = 0
    PLANNED = 1
    ON_THE_WAY = 2

    @property
    def words(self) -> str:
        return ("", "Immediate patients planned", "patients on the way")[self]


@dataclass(frozen=True)
class Party:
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
    expecting: bool = False
    incoming: datetime | None = None  # when a patient left for it after the stand-down, before it was ever reached
    urgency: CallFirst = CallFirst.IN_TURN

    @property
    def hospital(self) -> str:
        return self.key.removeprefix("hospital:") if self.key.startswith("hospital:") else ""

    @property
    def told(self) -> bool:
        return self.expecting or any(attempt.said.result is Result.REACHED for attempt in self.attempts)

    @property
    def silent(self) -> bool:
        """It has been called, and has never answered."""
        return bool(self.attempts) and all(attempt.said.result is Result.TRIED for attempt in self.attempts)

    @property
    def untold(self) -> bool:
        """It has heard nothing, and nobody has said that it need not."""
        return not (self.expecting or self.incoming) and self.settled is None

    @property
    def settled(self) -> Attempt | None:
        """The first call that reached it, or the decision to do without it."""
        return next(
            (each for each in self.attempts if each.said.result is not Result.TRIED and not each.outdated), None
        )

    @property
    def turn(self) -> tuple[int, int]:
        """Its place among those that are due, before the list's own order."""
        return self.role.tier, -self.urgency

    @property
    def last(self) -> Attempt | None:
        """The attempt that settled its present message, or else the latest try at it."""
        notice = self.notice.said.notice if self.notice else None
        current = [each for each in self.attempts if notice in (None, each.said.notice) and not each.outdated]
        return next((each for each in reversed(current) if each.said.result is not Result.TRIED), None) or next(
            reversed(current), None
        )

    @property
    def state(self) -> str:
        return self.last.said.result if self.last else "not yet called"


def role_of(contact: Contact, policy: IncidentPolicy) -> str:
    """The key of the party that a contact is; nothing for one that is only in the directory."""
    role = key_of(contact.role or contact.name)
    return next((key for key, each in policy.parties.items() if role in map(key_of, (key, each.name, *each.names))), "")


def call_down(incident: Incident, rings: Sequence[Ringed], op: Operation) -> list[Party]:
    """In calling order. Nobody who was called ever drops off it. After a stand-down, only those who know are due."""
    if incident.major_since is None:
        return []
    parties = {party.key: party for party in _listed(incident, rings, op)}
    for attempt in incident.attempts:
        said = attempt.said
        party = parties.get(said.party) or Party(said.party, said.name, PartyPolicy(name="", tier=2), ring=said.ring)
        parties[said.party] = replace(party, attempts=(*party.attempts, attempt))
    retry = timedelta(minutes=op.policy.incident.retry_minutes)
    parties = {key: _wanted_after_all(party, op.policy.incident) for key, party in parties.items()}
    if incident.stood_down:
        late = _late_departures(incident, op)
        for key, party in parties.items():
            expecting = key not in late and is_expecting(party, incident, op)
            parties[key] = replace(party, expecting=expecting, incoming=late.get(key))
    return [_with_progress(party, incident, retry) for party in parties.values()]


def _wanted_after_all(party: Party, policy: IncidentPolicy) -> Party:
    """That a party is not needed holds only for the incident as it then was. One that was told gets the updates."""
    if party.told or not any(each.developments for each in party.attempts):
        return party
    role = next((key for key, each in policy.parties.items() if each == party.role), "")
    bearing = _BEARS_ON.get(role, _BEARS_ON_ANY_OTHER)
    attempts, since = list(party.attempts), party.since
    for place, attempt in enumerate(party.attempts):
        grown = attempt.size + max(policy.growth_victims, attempt.size * policy.growth_share)
        for news in attempt.developments:
            if news.about in bearing and (news.about != VICTIMS or news.size >= grown):
                attempts[place], since = attempt._replace(outdated=True), news.at
                break
    return replace(party, attempts=tuple(attempts), since=since)


def _late_departures(incident: Incident, op: Operation) -> dict[str, datetime]:
    """By party, for hospitals that have heard nothing and are sent a patient after the stand-down."""
    late: dict[str, datetime] = {}
    reached, over = set(), False
    for entry in story_order(op.about(("incident", incident.id))):
        fact = entry.fact
        if isinstance(fact, Announced) and fact.news is not News.UPDATE:
            over = fact.news is News.STAND_DOWN
        elif isinstance(fact, Contacted) and fact.result is Result.REACHED:
            reached.add(fact.party)
        elif isinstance(fact, PatientSent) and over and fact.patient in incident.patients:
            key = f"hospital:{fact.hospital}"
            if key not in reached and incident.patients[fact.patient].hospital == fact.hospital:
                late.setdefault(key, entry.at)
    return late


def is_expecting(party: Party, incident: Incident, op: Operation) -> bool:
    """A hospital that was polled or sent a patient knows of the incident, whether or not anyone marked it reached."""
    news = op.hospital_news.get(party.hospital)
    polled = bool(news and news.beds_at and incident.opened <= news.beds_at <= (incident.stood_down or news.beds_at))
    return polled or any(party.hospital and each.hospital == party.hospital for each in incident.patients.values())


def to_tell(parties: Sequence[Party], incident: Incident, op: Operation, news: News) -> list[Party]:
    """Those who must hear an announcement."""
    return [each for each in parties if each.told or (news is News.STAND_DOWN and is_expecting(each, incident, op))]


def _listed(incident: Incident, rings: Sequence[Ringed], op: Operation) -> Iterator[Party]:
    policy = op.policy.incident
    roles = {name: role_of(contact, policy) for name, contact in op.contacts.items()}
    for key, role in sorted(policy.parties.items(), key=lambda item: item[1].tier):
        found = [
            Party(f"contact:{name}", contact.name, role, joined(contact.phone, contact.other_phone))
            for name, contact in op.contacts.items()
            if roles[name] == key
        ]
        if key == HOSPITALS:
            found += _hospitals(incident, rings, role)
        if role.tier:
            yield from found or [Party(f"role:{key}", role.name, role)]


def _hospitals(incident: Incident, rings: Sequence[Ringed], role: PartyPolicy) -> Iterator[Party]:
    """Those in open rings, and any other that has been called or has a patient coming."""
    sent = {p.hospital: p.left for p in reversed(incident.patients.values()) if p.hospital}
    called = {attempt.said.party for attempt in incident.attempts}
    for each in rings:
        hospital, is_open = each.hospital, each.ring <= incident.open_ring
        if is_open or hospital.id in sent or f"hospital:{hospital.id}" in called:
            since = incident.rings.get(each.ring) if is_open else sent.get(hospital.id)
            yield hospital_party(each, role, since)


def hospital_party(ringed: Ringed, role: PartyPolicy, since: datetime | None = None) -> Party:
    hospital = ringed.hospital
    return Party(f"hospital:{hospital.id}", hospital.label, role, hospital.phone, ringed.ring, since)


def _with_progress(party: Party, incident: Incident, retry: timedelta) -> Party:
    latest = incident.notices[-1] if incident.notices and party.told else None
    since = latest.at if latest else party.since or incident.major_since
    party = replace(party, since=party.incoming or since, notice=latest)
    let_be = incident.stood_down and not (party.told or party.incoming)
    if (party.last and party.last.said.result is not Result.TRIED) or let_be:
        return party
    return replace(party, due=party.last.at + retry if party.last else party.since)


def next_party(parties: Sequence[Party], now: datetime) -> Party | None:
    """The first in calling order that is due, the urgent leading their tier; else the try that comes round soonest."""
    owed = (party for party in parties if party.due)
    return min(owed, key=lambda party: (max(party.due or now, now), party.turn), default=None)


def words_for(party: Party, incident: Incident, op: Operation) -> str:
    """What to read out. Whoever is told late hears the updates with the first report."""
    policy = op.policy.incident
    counts = {category: total for category in Category if (total := incident.tally(category).total)}
    untriaged = f", {incident.untriaged} not yet triaged" if counts and incident.untriaged else ""
    details = (
        by_category(counts) + untriaged,
        incident.hazards and f"Hazards: {incident.hazards}",
        incident.area and f"Area: {incident.area}",
    )
    blanks = {
        "agency": op.setup.agency or "the fire district",
        "nature": incident.nature,
        "place": incident.place or "a place not yet known",
        "victims": str(incident.size),
        "details": _sentences(*details),
        "ask": (eoc_of(op.incidents.values()).open and party.role.ask_with_eoc) or party.role.ask,
        "news": _sentences(*_missed(party, incident)),
    }
    words = policy.update_words if party.notice else policy.first_words
    if party.incoming:
        sent = Counter(each.category for each in incident.patients.values() if each.hospital == party.hospital)
        words = policy.first_words
        blanks["news"] = f"On the way to you: {by_category(sent)}. The incident is otherwise stood down."
    elif incident.stood_down:
        words = policy.stand_down_words
    return " ".join(Template(words).safe_substitute(blanks).split())


def _missed(party: Party, incident: Incident) -> list[str]:
    """The news since it was last reached. A first report has the present figures, so it needs no word of changes."""
    heard = {each.said.notice for each in party.attempts if each.said.result is Result.REACHED}
    missed: dict[str, str] = {}
    for notice in incident.notices:
        said = notice.said
        if said.news is News.RESUMED:
            missed[said.notice] = "It is active again."
        elif said.about == VICTIMS and party.told:
            missed[said.about] = f"It has grown to about {incident.size} victims."
        elif said.news is News.UPDATE and (party.told or not said.about):
            missed[said.about or said.notice] = said.text
        if said.notice in heard and party.due:
            missed.clear()
    return list(missed.values())


def _sentences(*texts: str) -> str:
    return " ".join(text if text.endswith((".", "!", "?")) else f"{text}." for text in texts if text)
