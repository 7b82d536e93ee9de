"""The operation: what a set of entries folds into.

Each call, unit and so on is folded from its own entries alone. So the state cannot depend on the order of arrival,
and a new entry, an undo or a correction costs as much as the thing it touches, however long the journal is.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import datetime
from zoneinfo import ZoneInfo

from msgspec import Struct

from stormdesk.model.calls.addresses import place_of
from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.calls.facts import MATCHES, Matched, PairFact, Taken
from stormdesk.model.calls.fold import fold_call, with_new_note
from stormdesk.model.calls.numbers import ids_numbered, ids_using, numbers_given, numbers_in_use, suffix_at
from stormdesk.model.district.facts import POSTURE, STORM
from stormdesk.model.district.mayday import Mayday, fold_mayday, with_distinct_numbers
from stormdesk.model.district.posture import Posture, fold_boxes, fold_posture, hold_under
from stormdesk.model.district.storm_status import StormStatus, fold_storm
from stormdesk.model.entry import Entry, logical_order, story_order
from stormdesk.model.facts import Subject
from stormdesk.model.first_setup import first_setup
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.incidents.fold import FoldedIncident, fold_from_the_start, fold_onward
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.incidents.loaded_vehicles import Aboard, Ride, aboard_by_vehicle, rides_by_vehicle, still_aboard
from stormdesk.model.journal_facts import ANSWERS, DutyAnswered
from stormdesk.model.ledger import Ledger
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.messages.facts import REPLY, THREAD
from stormdesk.model.messages.fold import refold_replies, refold_threads
from stormdesk.model.messages.message import Message, Reply, Thread
from stormdesk.model.people.facts import PEOPLE
from stormdesk.model.people.people import People, fold_people
from stormdesk.model.policy.facts import SETUP
from stormdesk.model.policy.policy import Policy
from stormdesk.model.policy.setup import Setup, fold_setup
from stormdesk.model.recording import ANY_KEY, WHOLE, Part, Recording
from stormdesk.model.region.boxes import Boxes
from stormdesk.model.region.facts import BEDS, BOXES, CONTACTS, HOSPITALS, ROADS
from stormdesk.model.region.hospital import Contact, Hospital
from stormdesk.model.region.region import HospitalNews, Roads, fold_contacts, fold_hospitals, fold_news, fold_roads
from stormdesk.model.review.facts import REVIEW
from stormdesk.model.review.judgment import Review, fold_review
from stormdesk.model.sources.facts import SOURCES
from stormdesk.model.sources.sources import Sources, fold_sources
from stormdesk.model.units.facts import UnitListed
from stormdesk.model.units.ownership import Ownership
from stormdesk.model.units.unit import Unit, fold_unit
from stormdesk.model.units.unit_types import unit_named
from stormdesk.model.weather.alerts import Weather
from stormdesk.model.weather.facts import WEATHER
from stormdesk.model.weather.fold import fold_weather

LEDGER = "ledger"
ANY_ENTRY: Part = (LEDGER, ANY_KEY, WHOLE)  # written by every new entry
FORKED: Part = (LEDGER, WHOLE, "forked")  # written when two entries are first found not to have seen each other

# Each subject of the region, the attribute of the operation that holds it, and its fold.
_REGION = (
    (HOSPITALS, "hospitals", fold_hospitals),
    (BEDS, "hospital_news", fold_news),
    (CONTACTS, "contacts", fold_contacts),
    (ROADS, "roads", fold_roads),
)

_Touched = dict[str, set[str]]  # the names of the subjects to fold again, by their sort


class Change(Struct):
    """What some new entries touched. A call or unit named here may now be gone."""

    entries: list[Entry] = []
    calls: set[str] = set()
    units: set[str] = set()
    policy: bool = False
    incidents: set[str] = set()
    region: set[str] = set()  # any of hospitals, beds, contacts and roads; and drives, when new drive times come in
    maydays: set[str] = set()
    posture: bool = False
    boxes: bool = False
    agency: bool = False
    messages: bool = False  # a message or a reply
    people: bool = False  # who somebody is, or an inquiry
    is_appended: bool = False  # the entries are one typed action, which comes last in every story
    written: set[Part] = set()  # every part of the operation that now differs

    @property
    def casualty(self) -> bool:
        return bool(self.incidents or self.region or self.messages or self.people)


class Operation(Recording):
    """Every call, unit, incident and setting, as a set of entries leaves them.

    An attribute is either replaced whole or is a dict that is written a key at a time. `Recording` notes both.
    """

    def __init__(self, entries: Iterable[Entry] = (), folded_calls: Iterable[Call] | None = None) -> None:
        """`folded_calls` spares the work of folding the calls. They must be all that these same entries gave before."""
        self.ledger = Ledger()
        self.until: datetime | None = None  # the moment that it shows, if it came from `as_of`
        self.setup = Setup()
        self.storm = StormStatus()
        self.calls: dict[str, Call] = {}
        self.units: dict[str, Unit] = {}  # by `key_of` the name
        self.answers: dict[str, Entry] = {}  # the latest DutyAnswered for each key
        self.incidents: dict[str, Incident] = {}
        self.rides: dict[str, tuple[Ride, ...]] = {}  # by `squeezed` name of the vehicle
        self.hospitals: dict[str, Hospital] = {}
        self.hospital_news: dict[str, HospitalNews] = {}
        self.contacts: dict[str, Contact] = {}
        self.roads = Roads()
        self.boxes = Boxes()
        self.posture = Posture()
        self.people = People()
        self.review = Review()
        self.weather = Weather()
        self.sources = Sources()
        self.maydays: dict[str, Mayday] = {}
        self.channels: dict[str, str] = {}  # the operations channel of each open call that has one
        self.threads: dict[str, Thread] = {}
        self.incident_threads: dict[str, tuple[Thread, ...]] = {}  # by incident, the oldest first
        self.unit_threads: dict[str, tuple[Thread, ...]] = {}  # the calls that each unit was texted, likewise
        self.utility_threads: dict[str, tuple[Thread, ...]] = {}  # by call, the utility lists that it was on
        self.messages: dict[str, Message] = {}  # of every thread
        self.unsettled: dict[str, Message] = {}  # the messages that are waiting, unknown or only sent
        self.replies: dict[str, Reply] = {}
        self.ownership = Ownership()
        self._assignments: dict[str, dict[tuple[str, str], Assignment]] = {}  # by unit, then by call and assignment
        self._aboard: dict[str, list[Aboard]] = {}  # by `squeezed` name of the vehicle
        self._folded_incidents: dict[str, FoldedIncident] = {}
        self._folds_under: dict[str, str] = {}  # for each CAD record that is matched, the id of its typed call
        self._aliases: dict[str, list[str]] = {}  # the reverse of `_folds_under`
        self._typed_at: dict[str, set[str]] = {}  # the ids of typed calls, by address bucket
        self._in_doubt: set[Subject] = set()  # folded while an entry that bears on them had not arrived
        self._timeless: set[str] = set()  # the ids of the entries that count even if they are after `until`
        self._first_setup: set[str] = set()  # cached for `as_of`
        self._first_setup_size = 0  # how many entries there were when it was cached
        _, subjects = self.ledger.add(entries)
        self._refold(subjects, Change(), folded_calls)
        self.forget_written()

    @property
    def zone(self) -> ZoneInfo:
        return self.setup.zone

    @property
    def policy(self) -> Policy:
        return self.setup.policy

    def add(self, entries: Iterable[Entry]) -> Change:
        """Fold in the entries that are new, and say what changed."""
        was_forked = self.ledger.causes.forked
        clock_before = self.ledger.highest_clock
        added, subjects = self.ledger.add(entries)
        is_appended = not self._in_doubt and self.ledger.only_appended(added, clock_before)
        subjects = subjects | self._in_doubt
        self._in_doubt = set()
        if self.ledger.causes.forked and not was_forked:
            for call in self.calls.values():
                self._index_by_address(call)
        change = self._refold(subjects, Change(added, is_appended=is_appended))
        change.written = self.take_written() | {(LEDGER, subject, WHOLE) for subject in subjects} | {ANY_ENTRY}
        if self.ledger.causes.forked and not was_forked:
            change.written.add(FORKED)
        return change

    def as_of(self, time: datetime, sorts: Collection[str] = ()) -> "Operation":
        """What had happened by then, on the corrected record. With `sorts`, only the subjects of those sorts."""
        if self._first_setup_size != len(self.ledger.entries):
            self._first_setup = first_setup(self.ledger.entries)
            self._first_setup_size = len(self.ledger.entries)
        subjects = self.ledger.subjects()
        if sorts:
            subjects = [subject for subject in subjects if subject[0] in sorts]
        past = Operation()
        past.ledger = self.ledger
        past.until = time
        past._timeless = self._first_setup
        past._refold(subjects, Change())
        past.forget_written()
        return past

    def about(self, subject: Subject) -> list[Entry]:
        """The entries on a subject that stand, at their corrected times, up to the moment that the operation shows."""
        entries = self.ledger.about(subject)
        if self.until is None:
            return entries
        return [entry for entry in entries if entry.at <= self.until or entry.id in self._timeless]

    def call(self, call_id: str) -> Call | None:
        """The call with this id, or the one it was matched to."""
        return self.calls.get(self.canonical(call_id))

    def canonical(self, call_id: str) -> str:
        """The id that a call is kept under: its own, unless it is CAD's record of a typed call."""
        return self._folds_under.get(call_id, call_id)

    def head(self, call: Call) -> Call:
        """The call that is worked for this one: itself, unless it is a repeat."""
        seen = {call.id}
        while (first := self.call(call.repeat_of)) and first.id not in seen:
            seen.add(first.id)
            call = first
        return call

    def reports(self, call: Call) -> list[Call]:
        """The call and all its repeats, theirs included."""
        reports = [call]
        for report in reports:  # the list grows as it is walked
            for repeat_id in report.repeats:
                repeat = self.call(repeat_id)
                if not repeat or self.canonical(repeat.repeat_of) != report.id:
                    continue
                if all(repeat is not seen for seen in reports):
                    reports.append(repeat)
        return reports

    def numbered(self, number: str) -> list[Call]:
        """The calls a number may mean: several when two laptops used it and no suffix is given."""
        parts = re.fullmatch(r"#?0*([0-9]+)([A-Z]*)", number.upper())
        if not parts:
            return []
        digits, suffix = parts.groups()
        call_ids = ids_numbered(digits, self.ledger)
        if suffix:
            call_ids = [call_id for place, call_id in enumerate(call_ids) if suffix == suffix_at(place)]
        else:
            call_ids = ids_using(digits, call_ids, self.ledger) or call_ids
        return list({call.id: call for call in map(self.call, call_ids) if call}.values())

    def number_of(self, call_id: str) -> str:
        """A call's number, even if the call was undone."""
        call = self.call(call_id)
        if call:
            return call.number
        for entry in self.ledger.written_about(("call", call_id)):
            if isinstance(entry.fact, Taken):
                return str(entry.fact.number)
        return "?"

    def entries_of(self, call_id: str) -> list[Entry]:
        """The standing entries of a call and of any matched to it."""
        entries = self.about(("call", call_id))
        for alias in self._aliases.get(call_id, ()):
            entries += [entry for entry in self.about(("call", alias)) if entry not in entries]
        return entries

    def folded(self, call_id: str, entries: list[Entry]) -> Call | None:
        """The call that these entries make, under this operation's matches and Fallback. It is not stored."""
        unresolved = self.ledger.causes.unresolved
        call = fold_call(call_id, entries, self.canonical, self.ledger.causes)
        if self.ledger.causes.unresolved != unresolved:
            self._in_doubt.add(("call", call_id))
        if call and self.posture.fallbacks:
            hold_under(self.posture.fallbacks, call)
        return call

    def typed_near(self, call: Call) -> set[str]:
        """The ids of the typed calls whose address may be this typed call's. Empty until two stations work apart."""
        if not self.ledger.causes.forked:
            return set()
        return {call_id for bucket in _address_buckets(call) for call_id in self._typed_at.get(bucket, ())}

    def maydays_in_force(self) -> list[Mayday]:
        return [mayday for mayday in self.maydays.values() if not mayday.ended]

    def mayday_calls(self) -> list[str]:
        """The ids of the calls at which a Mayday is in force, the oldest Mayday's first."""
        calls = (self.call(mayday.call) for mayday in self.maydays_in_force())
        return list(dict.fromkeys(self.head(call).id for call in calls if call))

    def hospital_name(self, hospital_id: str) -> str:
        hospital = self.hospitals.get(hospital_id)
        return hospital.label if hospital else f"hospital {hospital_id}"

    def hospital_title(self, hospital_id: str) -> str:
        """Its name in ordinary capitals, for words that a person reads."""
        hospital = self.hospitals.get(hospital_id)
        return hospital.title if hospital else self.hospital_name(hospital_id)

    def unit_named(self, name: str) -> Unit | None:
        """The unit that a typed or imported name means. Entries need no such reading: they use the roster's names."""
        return unit_named(name, self.units, self.policy.units)

    def assignments_of(self, unit_key: str) -> list[Assignment]:
        return list(self._assignments.get(unit_key, {}).values())

    def _refold(
        self, subjects: Iterable[Subject], change: Change, folded_calls: Iterable[Call] | None = None
    ) -> Change:
        """Fold these subjects again. The order matters: calls depend on Fallback and matches, and units on the rest."""
        touched: _Touched = defaultdict(set)
        for sort, name in subjects:
            touched[sort].add(name)
        if "setup" in touched:
            if not self.setup.id:  # The station that opened the operation has a say in its calls' numbers.
                touched["call"].update(self.calls)
            self._refold_setup(change)
        if "storm" in touched:
            self.storm = fold_storm(self.about(STORM))
        if "review" in touched:
            self.review = fold_review(self.ledger.about(REVIEW))  # it is written afterward, so `until` does not apply
        if "people" in touched:
            change.people = True
            self.people = fold_people(self.about(PEOPLE))
        if "sources" in touched:
            self.sources = fold_sources(self.about(SOURCES))
        if "weather" in touched:
            self.weather = fold_weather(self.ledger.about(WEATHER), self.until)
        if "answers" in touched:
            answers = story_order(self.about(ANSWERS))
            self.answers = {entry.fact.key: entry for entry in answers if isinstance(entry.fact, DutyAnswered)}
        if "boxes" in touched:
            change.boxes = True
            self.boxes = fold_boxes(self.about(BOXES))
        if "posture" in touched:
            change.posture = True
            touched["call"] |= self._refold_posture()
        change.maydays = touched["mayday"]
        if change.maydays:
            touched["unit"] |= self._refold_maydays(change.maydays)
        if "matches" in touched:
            touched["call"] |= self._refold_matches()
        change.units = touched["unit"]
        if folded_calls is None:
            self._refold_calls(touched["call"], touched["number"], change)
        else:
            for call in folded_calls:
                self._put_call(call, change)
        change.incidents = touched["incident"]
        if change.incidents:
            change.units |= self._refold_incidents(change)
        for (sort, name), attribute, fold in _REGION:
            if sort in touched:
                change.region.add(sort)
                setattr(self, attribute, fold(self.about((sort, name))))
        change.messages = bool(touched[THREAD] or touched[REPLY])
        refold_threads(self, touched[THREAD])
        refold_replies(self, touched[REPLY])
        for key in change.units:
            self._refold_unit(key)
        change.units |= self.ownership.settle(self.units, change.units, self.ledger, self.boxes, self.policy.units)
        return change

    def _refold_setup(self, change: Change) -> None:
        before = self.setup
        after = self.setup = fold_setup(self.about(SETUP))
        periods_moved = [start for start, _ in before.policy_periods] != [start for start, _ in after.policy_periods]
        change.policy = periods_moved or before.policy != after.policy or before.ranks != after.ranks
        change.agency = before.agency != after.agency

    def _refold_posture(self) -> set[str]:
        """Returns the ids of the calls that a change of Fallback may hold or release."""
        before = self.posture.fallbacks
        self.posture = fold_posture(self.about(POSTURE))
        after = self.posture.fallbacks
        changed = [fallback for fallback in (*before, *after) if fallback not in before or fallback not in after]
        if not changed:
            return set()
        since = min(fallback.start for fallback in changed)
        return {call.id for call in self.calls.values() if call.ended is None or call.ended >= since}

    def _refold_maydays(self, mayday_ids: set[str]) -> set[str]:
        """Returns the keys of the units that any Mayday names, or did."""
        before = self.maydays
        maydays = (fold_mayday(mayday_id, self.about(("mayday", mayday_id))) for mayday_id in {*before, *mayday_ids})
        self.maydays = with_distinct_numbers(mayday for mayday in maydays if mayday)
        return {key_of(mayday.unit) for mayday in (*before.values(), *self.maydays.values()) if mayday.unit}

    def _refold_incidents(self, change: Change) -> set[str]:
        """Returns the keys of the units whose patients have changed."""
        for incident_id in change.incidents:
            subject = ("incident", incident_id)
            self.incidents.pop(incident_id, None)
            folded = self._folded_incidents.pop(incident_id, None)
            if folded and change.is_appended:
                folded = fold_onward(folded, [entry for entry in change.entries if subject in entry.fact.subjects()])
            else:
                folded = fold_from_the_start(self.about(subject))
            if folded:
                self._folded_incidents[incident_id] = folded
                self.incidents[incident_id] = folded.incident
        in_order = sorted(self.incidents.values(), key=lambda incident: (incident.number, incident.id))
        self.incidents = {incident.id: incident for incident in in_order}
        self.rides = rides_by_vehicle(in_order)

        before = self._aboard
        after = self._aboard = aboard_by_vehicle(in_order)
        vehicles = {vehicle for vehicle in {*before, *after} if before.get(vehicle) != after.get(vehicle)}
        if not vehicles:
            return set()
        return {key for key in self.units if squeezed(key) in vehicles}

    def _refold_matches(self) -> set[str]:
        """Returns the ids of the calls that are or were matched, and of those joined to them or parted from them."""
        call_ids = {*self._folds_under, *self._aliases}
        self._folds_under = {}
        self._aliases = {}
        # A match says that two records always were one call, so `until` does not apply.
        for entry in sorted(self.ledger.about(MATCHES), key=logical_order):
            assert isinstance(entry.fact, Matched)
            alias = self.canonical(entry.fact.call)
            kept = self.canonical(entry.fact.other)
            if alias != kept:
                moved = [alias, *self._aliases.pop(alias, [])]
                self._aliases.setdefault(kept, []).extend(moved)
                self._folds_under.update(dict.fromkeys(moved, kept))
        call_ids.update(self._folds_under, self._aliases)
        for call_id in list(call_ids):
            for entry in self.ledger.about(("call", call_id)):
                if isinstance(entry.fact, PairFact):
                    call_ids.update((entry.fact.call, entry.fact.other))
        return call_ids

    def _refold_calls(self, call_ids: set[str], numbers: set[str], change: Change) -> None:
        if self.ledger.causes.forked:
            numbers = numbers | {str(number) for call_id in call_ids for number in numbers_given(call_id, self.ledger)}
        for number in numbers:
            call_ids.update(self._ids_sharing(number))
        if self._folds_under:
            call_ids |= {self.canonical(call_id) for call_id in call_ids}
        change.calls = call_ids
        if change.is_appended and self._add_note(change):
            return
        for call_id in call_ids:
            if call_id in self.calls:
                self._take_out_call(call_id, change)
            if call_id in self._folds_under:
                continue
            call = self.folded(call_id, self.entries_of(call_id))
            if call is None:
                continue
            self._settle_number(call)
            self._put_call(call, change)

    def _settle_number(self, call: Call) -> None:
        """Of several numbers a call keeps one, with a letter if another call goes by that too."""
        ledger = self.ledger
        unresolved = ledger.causes.unresolved
        in_use = numbers_in_use(call.id, ledger) if ledger.causes.forked else []
        if in_use:
            call.serial = in_use[0]
            call.number = str(call.serial)
        same_number = self._ids_sharing(call.number)
        if call.id in same_number and len(ids_using(call.number, same_number, ledger)) > 1:
            call.number += suffix_at(same_number.index(call.id))
        if ledger.causes.unresolved != unresolved:
            self._in_doubt.add(("call", call.id))

    def _add_note(self, change: Change) -> bool:
        """A lone note is added to its call, so that the thousandth costs what the first did. False if it is more."""
        if len(change.entries) != 1 or len(change.calls) != 1:
            return False
        [call_id] = change.calls
        noted = with_new_note(self.calls[call_id], change.entries[0]) if call_id in self.calls else None
        if noted is None:
            return False
        self._take_out_call(call_id, change)
        self._put_call(noted, change)
        return True

    def _take_out_call(self, call_id: str, change: Change) -> None:
        """Remove a call from every index."""
        call = self.calls.pop(call_id)
        self.channels.pop(call_id, None)
        if self._typed_at:
            for bucket in _address_buckets(call):
                self._typed_at.setdefault(bucket, set()).discard(call_id)
        for assignment in call.assignments:
            unit_key = key_of(assignment.unit)
            change.units.add(unit_key)
            del self._assignments.setdefault(unit_key, {})[call_id, assignment.id]

    def _put_call(self, call: Call, change: Change) -> None:
        """Add a call to every index."""
        self.calls[call.id] = call
        if self.ledger.causes.forked:  # Reading every address would slow a lone laptop's launch for nothing.
            self._index_by_address(call)
        if call.marks and call.open:
            channel = call.marks.text(MarkKind.CHANNEL)
            if channel:
                self.channels[call.id] = channel
        for assignment in call.assignments:
            unit_key = key_of(assignment.unit)
            change.units.add(unit_key)
            self._assignments.setdefault(unit_key, {})[call.id, assignment.id] = assignment

    def _index_by_address(self, call: Call) -> None:
        for bucket in _address_buckets(call):
            self._typed_at.setdefault(bucket, set()).add(call.id)

    def _refold_unit(self, key: str) -> None:
        assignments = list(self._assignments.get(key, {}).values())  # It is walked several times.
        entries = self.about(("unit", key))
        if assignments and not any(isinstance(entry.fact, UnitListed) for entry in entries):
            # The unit was at work before anyone listed it, so a listing from after `until` counts.
            entries += [entry for entry in self.ledger.about(("unit", key)) if isinstance(entry.fact, UnitListed)]
        unit = fold_unit(key, entries, assignments) if key else None
        if not unit:
            self.units.pop(key, None)
            return
        aboard = self._aboard.get(squeezed(key)) if self._aboard else None
        if aboard:
            unit.carrying = still_aboard(aboard, entries, assignments)
        unit.in_mayday = any(key_of(mayday.unit) == key for mayday in self.maydays_in_force())
        self.units[key] = unit

    def _ids_sharing(self, number: str) -> list[str]:
        """As `ids_numbered`, but empty in the usual case, where only one entry has given the number."""
        if len(self.ledger.written_about(("number", number))) < 2:
            return []
        return ids_numbered(number, self.ledger)


def _address_buckets(call: Call) -> list[str]:
    """The keys under which a typed call is indexed. Two calls at one address share at least one."""
    if not call.typed or not call.address:
        return []
    return [site.bucket for site in place_of(call.address).sites] or [key_of(call.address)]
