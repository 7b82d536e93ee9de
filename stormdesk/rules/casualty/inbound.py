"""What each hospital must be told: the loads that are on their way to it, and those that no longer are."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from itertools import zip_longest

from msgspec import Struct

from stormdesk.model.entry import Entry
from stormdesk.model.incidents.facts import PatientSent, is_flight
from stormdesk.model.incidents.inbound_tags import INBOUND, NOT_COMING, tag_of
from stormdesk.model.incidents.incident import Destination, Leg, Patient
from stormdesk.model.incidents.trips import Trip
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.messages.facts import ANSWERED, HEARD, INCOMING, TEXT
from stormdesk.model.messages.message import LOST, OUT, Message, Thread
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, counted
from stormdesk.model.region.facts import by_category
from stormdesk.model.region.hospital import Category
from stormdesk.model.times import clock_text
from stormdesk.rules.casualty.children_and_burns import Marks
from stormdesk.rules.casualty.situation import Situation

_LONGEST_VEHICLE_NAME = 30


class HeadsUp(Struct, frozen=True):
    """A heads-up about one patient that one hospital is owed, or was."""

    hospital: str
    patient: Patient
    trip: Trip
    sent: Entry  # the entry that aimed them at this hospital
    since: datetime
    told: datetime | None
    moot: datetime | None  # when it stopped being true
    message: Message | None  # that carries it, unless that is known to be lost

    @property
    def token(self) -> str:
        return self.sent.id

    @property
    def is_owed(self) -> bool:
        return not (self.told or self.moot)


class _Telling:
    """What has been done toward giving one sort of news. A message that was only sent has told nobody."""

    def __init__(self, rule: str, incident_id: str, op: Operation) -> None:
        self._rule = rule
        self._told: dict[str, datetime] = {}  # by tag, as are the messages
        self._messages: dict[str, Message] = {}
        for mark in op.posture.marks.of(MarkKind.DONE):
            if mark.ref == rule:
                self._note_told([tag_of(rule, token) for token in mark.covers], mark.at)
        threads = op.incident_threads.get(incident_id, ())
        for thread in threads:
            message = thread.best()
            if thread.said.purpose != INCOMING or message.state in LOST:
                continue
            self._messages |= dict.fromkeys(thread.said.about, message)
            if message.state == ANSWERED:
                self._note_told(thread.said.about, message.since)
            else:
                for at in _later_acknowledgments(thread, threads):
                    self._note_told(thread.said.about, at)

    def item(self, aim: Destination, patient: Patient, trip: Trip, since: datetime, moot: datetime | None) -> HeadsUp:
        tag = tag_of(self._rule, aim.said.id)
        return HeadsUp(aim.hospital, patient, trip, aim.said, since, self._told.get(tag), moot, self._messages.get(tag))

    def _note_told(self, tags: Iterable[str], at: datetime) -> None:
        for tag in tags:
            self._told[tag] = min(at, self._told.get(tag, at))


def _later_acknowledgments(thread: Thread, threads: Sequence[Thread]) -> Iterator[datetime]:
    """A phone shows all of our texts together, so "ok" answers each that had gone out, and not only the last."""
    texts = [message for message in thread.messages if message.said.channel == TEXT and message.state in OUT]
    later = (message for other in threads if other.said.party == thread.said.party for message in other.messages)
    for reply in (reply for message in later for reply in message.replies):
        said = reply.said
        is_plain = said.reading == HEARD and not said.to_read
        if is_plain and any(text.said.address == said.address and text.sent and text.sent < reply.at for text in texts):
            yield reply.at


def expected_at(sent: Entry) -> datetime | None:
    """When a patient who was sent by this entry should arrive."""
    fact = sent.fact
    if not isinstance(fact, PatientSent) or fact.minutes is None:
        return None
    return sent.at + timedelta(minutes=max(1, round(fact.minutes)))


def coming(situation: Situation, op: Operation) -> list[HeadsUp]:
    """One for each time that a patient was aimed at a hospital."""
    telling = _Telling(INBOUND, situation.incident.id, op)
    found = []
    for trip, patient, leg in _rides(situation):
        if leg.ending is leg.sent:  # the departure was entered only after the arrival
            continue
        for aim, next_aim in zip_longest(leg.aims, leg.aims[1:]):
            moot = next_aim.said.at if next_aim else leg.ended
            found.append(telling.item(aim, patient, trip, aim.said.at, moot))
    return found


def turned_away(situation: Situation, op: Operation) -> list[HeadsUp]:
    """One for each time that a patient who was bound for a hospital went elsewhere, or was released on the way."""
    telling = _Telling(NOT_COMING, situation.incident.id, op)
    found = []
    for trip, patient, leg in _rides(situation):
        for aim, next_aim in zip_longest(leg.aims, leg.aims[1:]):
            change = next_aim.said if next_aim else leg.ending
            if change is None or getattr(change.fact, "hospital", "") == aim.hospital:
                continue
            moot = _bound_there_again(patient, aim.hospital, after=aim.said)
            found.append(telling.item(aim, patient, trip, change.at, moot))
    return found


def _rides(situation: Situation) -> Iterator[tuple[Trip, Patient, Leg]]:
    for trip in situation.trips:
        for patient, leg in trip.riders:
            if patient.incident == situation.incident.id:
                yield trip, patient, leg


def _bound_there_again(patient: Patient, hospital: str, after: Entry) -> datetime | None:
    aims = [aim for leg in patient.legs for aim in leg.aims]
    place = [aim.said.id for aim in aims].index(after.id)
    times = [aim.said.at for aim in aims[place + 1 :] if aim.hospital == hospital]
    if patient.arrived and patient.hospital == hospital:
        times.append(patient.arrived)
    return min(times, default=None)


def load_words(patients: Sequence[Patient], op: Operation) -> str:
    """A count does not say who the children and the burned were, so only those who must be aboard are stated."""
    incident = op.incidents[patients[0].incident]
    children = Marks(incident, "child")
    burns = Marks(incident, "burn")
    words = load_words_with(patients, children.among(patients), burns.among(patients))
    possible = [name for name, marks in (("children", children), ("burns", burns)) if marks.in_doubt(patients)]
    if possible:
        return f"{words.removesuffix(')')}; {' and '.join(possible)} not confirmed)"
    return words


def load_words_with(patients: Sequence[Patient], children: int, burns: int) -> str:
    """Such as "3 patients (2 Immediate, 1 Delayed; 1 child, 1 with burns)". It has nothing that names anybody."""
    counts = Counter(patient.category for patient in patients)
    details = by_category({category: counts[category] for category in Category if counts[category]})
    special = []
    if children:
        special.append("1 child" if children == 1 else f"{children} children")
    if burns:
        special.append(f"{burns} with burns")
    if special:
        details += f"; {', '.join(special)}"
    return f"{counted(len(patients), 'patient')} ({details})"


def loads_words(news: Iterable[HeadsUp], op: Operation, with_times: bool) -> str:
    """Each vehicle's load in turn, as it is read out or sent."""
    by_load: dict[str, list[HeadsUp]] = defaultdict(list)
    for item in news:
        by_load[item.trip.id].append(item)
    return ", and ".join(_one_load(load, op, with_times) for load in by_load.values())


def _one_load(load: list[HeadsUp], op: Operation, with_time: bool) -> str:
    first = load[0]
    words = load_words(list({item.patient.id: item.patient for item in load}.values()), op)
    if is_flight(first.sent):
        words += " by air"
    if first.trip.vehicle:
        words += f" in {brief(first.trip.vehicle, _LONGEST_VEHICLE_NAME)}"
    if not with_time:
        return words
    eta = expected_at(first.sent)
    if eta:
        return f"{words}, arriving about {clock_text(eta, op.zone, first.since)}"
    return f"{words}, which left at {clock_text(first.trip.left, op.zone, first.since)}"
