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
from msgspec.structs import replace

from stormdesk.model.calls.addresses import place_of
from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.calls.facts import MATCHES, CallFact, Matched, PairFact, Taken
from stormdesk.model.calls.fold import fold_call
from stormdesk.model.district.facts import POSTURE, STORM
from stormdesk.model.district.mayday import Mayday, fold_mayday
from stormdesk.model.district.posture import Posture, fold_boxes, fold_posture, hold_under
from stormdesk.model.district.storm_status import StormStatus, fold_storm
from stormdesk.model.entry import Entry, logical_order, story_order
from stormdesk.model.facts import Subject
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.incidents.facts import IncidentFact
from stormdesk.model.incidents.fold import fold_incident
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.incidents.loaded_vehicles import Aboard, aboard_by_vehicle, still_aboard
from stormdesk.model.journal_facts import ANSWERS, DutyAnswered
from stormdesk.model.ledger import TWIN, Ledger
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.policy.facts import SETUP, Configured, Opened
from stormdesk.model.policy.policy import Policy
from stormdesk.model.policy.setup import Setup, fold_setup
from stormdesk.model.recording import ANY_KEY, WHOLE, Part, Recording
from stormdesk.model.region.boxes import Boxes
from stormdesk.model.region.facts import (
    BEDS,
    BOXES,
    CONTACTS,
    HOSPITALS,
    ROADS,
    HospitalCorrected,
    HospitalsListed,
    ListFact,
)
from stormdesk.model.region.hospital import Contact, Hospital
from stormdesk.model.region.region import HospitalNews, Roads, fold_contacts, fold_hospitals, fold_news, fold_roads
from stormdesk.model.review.facts import REVIEW
from stormdesk.model.review.judgment import Review, fold_review
from stormdesk.model.units.facts import UnitEquipped, UnitListed
from stormdesk.model.units.ownership import Ownership
from stormdesk.model.units.unit import Unit, fold_unit
from stormdesk.model.units.unit_types import unit_named

LEDGER = "ledger"
ANY_ENTRY: Part = (LEDGER, ANY_KEY, WHOLE)
FORKED: Part = (LEDGER, WHOLE, "forked")  # two stations are first seen to have written apart
_REGION = (
    (HOSPITALS, "hospitals", fold_hospitals),
    (BEDS, "hospital_news", fold_news),
    (CONTACTS, "contacts", fold_contacts),
    (ROADS, "roads", fold_roads),
)


class Change(Struct):
    """What some new entries touched. A call or unit named here may now be gone."""

    entries: list[Entry] = []
    calls: set[str] = set()
    units: set[str] = set()
    policy: bool = False
    incidents: set[str] = set()
    region: set[str] = set()  # of hospitals, beds, contacts and roads; and drives, when new times come in
    maydays: set[str] = set()
    posture: bool = False
    boxes: bool = False
    agency: bool = False
    written: set[Part] = set()  # every part of the operation that now differs

    @property
    def casualty(self) -> bool:
        return bool(self.incidents or self.region)


class Operation(Recording):
    """Its attributes are replaced whole, or are tables written a key at a time. `Recording` notes both."""

    def __init__(self, entries: Iterable[Entry] = ()) -> None:
        self.ledger = Ledger()
        self.until: datetime | None = None
        self.setup = Setup()
        self.storm = StormStatus()
        self.calls: dict[str, Call] = {}
        self.units: dict[str, Unit] = {}  # by `key_of` the name
        self.answers: dict[str, Entry] = {}  # the latest DutyAnswered for each key
        self.incidents: dict[str, Incident] = {}
        self.hospitals: dict[str, Hospital] = {}
        self.hospital_news: dict[str, HospitalNews] = {}
        self.contacts: dict[str, Contact] = {}
        self.roads = Roads()
        self.boxes = Boxes()
        self.posture = Posture()
        self.review = Review()
        self.maydays: dict[str, Mayday] = {}
        self.channels: dict[str, str] = {}  # the operations channel of each open call that has one
        self._assignments: dict[str, dict[tuple[str, str], Assignment]] = {}
        self.ownership = Ownership()
        self._aboard: dict[str, list[Aboard]] = {}
        self._folds_under: dict[str, str] = {}
        self._in_doubt: set[Subject] = set()  # folded while an entry that bears on them had not arrived
        self._typed_at: dict[str, set[str]] = {}
        self._aliases: dict[str, list[str]] = {}
        self._from_the_start: set[str] = set()
        self._first, self._first_for = set[str](), 0  # the same for its own past, and the entries it was found from
        self._refold(self.ledger.add(entries)[1], Change())
        self.forget_written()

    @property
    def zone(self) -> ZoneInfo:
        return self.setup.zone

    @property
    def policy(self) -> Policy:
        return self.setup.policy

    def add(self, entries: Iterable[Entry]) -> Change:
        was_forked = self.ledger.causes.forked
        added, subjects = self.ledger.add(entries)
        subjects, self._in_doubt = subjects | self._in_doubt, set()
        change = self._refold(subjects, Change(added))
        change.written = self.take_written() | {(LEDGER, subject, WHOLE) for subject in subjects} | {ANY_ENTRY}
        if self.ledger.causes.forked and not was_forked:
            change.written.add(FORKED)
        return change

    def as_of(self, time: datetime, sorts: Collection[str] = ()) -> "Operation":
        """What had happened by then, on the corrected record. With `sorts`, only the subjects of those sorts."""
        past = Operation()
        if self._first_for != len(self.ledger.entries):
            self._first, self._first_for = _first_setup(self.ledger), len(self.ledger.entries)
        past.ledger, past.until, past._from_the_start = self.ledger, time, self._first
        past._refold((each for each in self.ledger.subjects() if not sorts or each[0] in sorts), Change())
        past.forget_written()
        return past

    def call(self, call_id: str) -> Call | None:
        """The call with this id, or the one it was matched to."""
        return self.calls.get(self.canonical(call_id))

    def canonical(self, call_id: str) -> str:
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
        found = [call]
        for each in found:
            for repeat in filter(None, map(self.call, each.repeats)):
                if self.canonical(repeat.repeat_of) == each.id and all(repeat is not seen for seen in found):
                    found.append(repeat)
        return found

    def numbered(self, number: str) -> list[Call]:
        """The calls a number may mean: several when two laptops used it and no suffix is given."""
        parts = re.fullmatch(r"#?0*([0-9]+)([A-Z]*)", number.upper())
        if not parts:
            return []
        ids = self._sharing(parts[1])
        found = (self.call(each) for place, each in enumerate(ids) if parts[2] in ("", _suffix(place)))
        return list({call.id: call for call in found if call}.values())

    def number_of(self, call_id: str) -> str:
        """A call's number, even if the call was undone."""
        if call := self.call(call_id):
            return call.number
        taken = (entry.fact for entry in self.ledger.written_about(("call", call_id)))
        return next((str(fact.number) for fact in taken if isinstance(fact, Taken)), "?")

    def entries_of(self, call_id: str) -> list[Entry]:
        """The standing entries of a call and of any matched to it."""
        entries = self.about(("call", call_id))
        for alias in self._aliases.get(call_id, ()):
            entries += [entry for entry in self.about(("call", alias)) if entry not in entries]
        return entries

    def folded(self, call_id: str, entries: list[Entry]) -> Call | None:
        unresolved = self.ledger.causes.unresolved
        call = fold_call(call_id, entries, self.canonical, self.ledger.causes)
        if self.ledger.causes.unresolved != unresolved:
            self._in_doubt.add(("call", call_id))
        if call and self.posture.fallbacks:
            hold_under(self.posture.fallbacks, call)
        return call

    def typed_near(self, call: Call) -> set[str]:
        """The ids of the typed calls whose address may be this typed call's."""
        return {each for bucket in _buckets(call) for each in self._typed_at.get(bucket, ())}

    def maydays_in_force(self) -> list[Mayday]:
        return [each for each in self.maydays.values() if not each.ended]

    def mayday_calls(self) -> list[str]:
        """The ids of the calls at which a Mayday is in force, the oldest Mayday's first."""
        calls = filter(None, (self.call(each.call) for each in self.maydays_in_force()))
        return list(dict.fromkeys(self.head(call).id for call in calls))

    def hospital_name(self, hospital_id: str) -> str:
        return hospital.label if (hospital := self.hospitals.get(hospital_id)) else f"hospital {hospital_id}"

    def unit_named(self, name: str) -> Unit | None:
        """For reading what is typed or imported. Entries name a unit as the roster does."""
        return unit_named(name, self.units, self.policy.units)

    def assignments_of(self, unit_key: str) -> list[Assignment]:
        return list(self._assignments.get(unit_key, {}).values())

    def about(self, subject: Subject) -> list[Entry]:
        entries = self.ledger.about(subject)
        if self.until is None:
            return entries
        return [entry for entry in entries if entry.at <= self.until or entry.id in self._from_the_start]

    def _refold(self, subjects: Iterable[Subject], change: Change) -> Change:
        touched: dict[str, set[str]] = defaultdict(set)
        for sort, name in subjects:
            touched[sort].add(name)
        if "setup" in touched:
            before, self.setup = self.setup, fold_setup(self.about(SETUP))
            change.policy = before.policy != self.policy or before.ranks != self.setup.ranks
            change.policy |= [at for at, _ in before.eras] != [at for at, _ in self.setup.eras]
            change.agency = before.agency != self.setup.agency
        if "storm" in touched:
            self.storm = fold_storm(self.about(STORM))
        if "review" in touched:
            self.review = fold_review(self.ledger.about(REVIEW))  # written afterward, so it has no time
        if "answers" in touched:
            answers = story_order(self.about(ANSWERS))
            self.answers = {e.fact.key: e for e in answers if isinstance(e.fact, DutyAnswered)}
        self._refold_dispatch(touched, change)
        if "matches" in touched:
            touched["call"] |= self._refold_matches()
        for number in touched["number"]:
            touched["call"].update(self._sharing(number))
        change.calls = touched["call"] | {self.canonical(call_id) for call_id in touched["call"]}
        change.units = touched["unit"]
        for call_id in change.calls:
            self._refold_call(call_id, change)
        self._refold_casualty(touched, change)
        for key in change.units:
            self._refold_unit(key)
        change.units |= self.ownership.settle(self.units, change.units, self.ledger, self.boxes, self.policy.units)
        return change

    def _refold_dispatch(self, touched: dict[str, set[str]], change: Change) -> None:
        change.maydays, change.posture, change.boxes = touched["mayday"], "posture" in touched, "boxes" in touched
        if change.boxes:
            self.boxes = fold_boxes(self.about(BOXES))
        if change.posture:
            before, self.posture = self.posture.fallbacks, fold_posture(self.about(POSTURE))
            after = self.posture.fallbacks
            if moved := [f.start for f in (*before, *after) if (f in before) != (f in after)]:
                since = min(moved)
                touched["call"].update(key for key, call in self.calls.items() if (call.ended or since) >= since)
        if change.maydays:
            ids = {*self.maydays, *change.maydays}
            found = filter(None, (fold_mayday(each, self.about(("mayday", each))) for each in ids))
            touched["unit"].update(key_of(each.unit) for each in self.maydays.values() if each.unit)
            self.maydays = {}
            for mayday in sorted(found, key=lambda each: (each.declared, each.number, each.id)):
                while any(other.number == mayday.number for other in self.maydays.values()):
                    mayday = replace(
                        mayday, number=str(TWIN + int(mayday.number) if mayday.number.isdecimal() else TWIN)
                    )
                self.maydays[mayday.id] = mayday
            touched["unit"].update(key_of(each.unit) for each in self.maydays.values() if each.unit)

    def _refold_casualty(self, touched: dict[str, set[str]], change: Change) -> None:
        change.incidents = touched["incident"]
        for incident_id in change.incidents:
            self.incidents.pop(incident_id, None)
            if incident := fold_incident(self.about(("incident", incident_id))):
                self.incidents[incident_id] = incident
        if change.incidents:
            self.incidents = dict(sorted(self.incidents.items(), key=lambda item: (item[1].number, item[0])))
            before, self._aboard = self._aboard, aboard_by_vehicle(self.incidents.values())
            moved = {each for each in {*before, *self._aboard} if before.get(each) != self._aboard.get(each)}
            change.units.update([key for key in self.units if squeezed(key) in moved] if moved else ())
        for subject, part, fold in _REGION:
            if subject[0] in touched:
                change.region.add(subject[0])
                setattr(self, part, fold(self.about(subject)))

    def _refold_matches(self) -> set[str]:
        """A match says that two records always were one call, so it has no time of its own."""
        before = {*self._folds_under, *self._aliases}
        self._folds_under, self._aliases = {}, {}
        for entry in sorted(self.ledger.about(MATCHES), key=logical_order):
            assert isinstance(entry.fact, Matched)
            alias, kept = self.canonical(entry.fact.call), self.canonical(entry.fact.other)
            if alias != kept:
                moved = [alias, *self._aliases.pop(alias, [])]
                self._aliases.setdefault(kept, []).extend(moved)
                self._folds_under.update(dict.fromkeys(moved, kept))
        matched = before | {*self._folds_under, *self._aliases}
        pairs = (entry.fact for each in matched for entry in self.ledger.about(("call", each)))
        return matched | {end for fact in pairs if isinstance(fact, PairFact) for end in (fact.call, fact.other)}

    def _refold_call(self, call_id: str, change: Change) -> None:
        old = self.calls.pop(call_id, None)
        self.channels.pop(call_id, None)
        for bucket in _buckets(old) if old else ():
            self._typed_at.setdefault(bucket, set()).discard(call_id)
        for assignment in old.assignments if old else ():
            change.units.add(key := key_of(assignment.unit))
            del self._assignments.setdefault(key, {})[call_id, assignment.id]
        call = None if call_id in self._folds_under else self.folded(call_id, self.entries_of(call_id))
        if call is None:
            return
        sharing = self._sharing(call.number)
        if len(sharing) > 1 and call_id in sharing:
            call.number += _suffix(sharing.index(call_id))
        self.calls[call_id] = call
        for bucket in _buckets(call):
            self._typed_at.setdefault(bucket, set()).add(call_id)
        if call.marks and call.open and (channel := call.marks.text(MarkKind.CHANNEL)):
            self.channels[call_id] = channel
        for assignment in call.assignments:
            change.units.add(key := key_of(assignment.unit))
            self._assignments.setdefault(key, {})[call_id, assignment.id] = assignment

    def _refold_unit(self, key: str) -> None:
        assignments = self._assignments.get(key, {}).values()
        entries = self.about(("unit", key))
        if assignments and not any(isinstance(entry.fact, UnitListed) for entry in entries):
            # It was at work before anyone listed it.
            entries += [e for e in self.ledger.about(("unit", key)) if isinstance(e.fact, UnitListed)]
        if key and (unit := fold_unit(key, entries, assignments)):
            if self._aboard and (aboard := self._aboard.get(squeezed(key))):
                unit.carrying = still_aboard(aboard, entries, assignments)
            unit.in_mayday = any(key_of(each.unit) == key for each in self.maydays_in_force())
            self.units[key] = unit
        else:
            self.units.pop(key, None)

    def _sharing(self, number: str) -> list[str]:
        """The ids of the calls given this number. Undone ones count, so that an undo changes no suffix."""
        entries = sorted(self.ledger.written_about(("number", number)), key=logical_order)
        return list({entry.fact.call: None for entry in entries if isinstance(entry.fact, Taken)})


def _buckets(call: Call) -> list[str]:
    if not call.typed or not call.address:
        return []
    return [site.bucket for site in place_of(call.address).sites] or [key_of(call.address)]


def _suffix(place: int) -> str:
    return chr(ord("A") + place % 26) * (place // 26 + 1)


def _first_setup(ledger: Ledger) -> set[str]:
    """The entries in force from the start: the opening, the first lists, and a roster entered before the work."""
    first: set[str] = set()
    lists: dict[str, str] = {}  # the action that brought the first of each kind
    opening, listed, working = "", set(), False
    for entry in sorted(ledger.entries, key=logical_order):
        fact = entry.fact
        opening = entry.action_id if isinstance(fact, Opened) else opening
        if isinstance(fact, UnitListed):
            if not working and (entry.live or entry.via) and key_of(fact.unit) not in listed:
                first.add(entry.id)
            listed.add(key_of(fact.unit))
        elif isinstance(fact, ListFact):
            # A correction to a list that is already there is a later change, though it is the first of its kind.
            mends = isinstance(fact, HospitalCorrected) and HospitalsListed.kind in lists
            if (lists.setdefault(fact.kind, entry.action_id) == entry.action_id and not mends) or not working:
                first.add(entry.id)
        elif entry.action_id == opening or isinstance(fact, Configured | UnitEquipped):
            first.add(entry.id)
        working = working or (entry.live and isinstance(fact, CallFact | IncidentFact))
    return first
