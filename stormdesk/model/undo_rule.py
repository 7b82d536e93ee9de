"""The one rule of undo: what an action created cannot be taken back once another station has built on it.

A command refuses such an undo. An undo that was made without seeing the other station's work, and meets that work
only in a merge, is overruled.

An entry *founds* a thing, such as a call or a patient, if the thing would be gone without it. Things are told apart
by a name, which is usually their id.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from msgspec import Struct

from stormdesk.model.calls.facts import Taken
from stormdesk.model.district.facts import StormDeclared, StormFact
from stormdesk.model.entry import FEED, Entry, logical_order
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import Announced, Contacted, IncidentOpened, PatientFound, Requested
from stormdesk.model.journal_facts import Undone
from stormdesk.model.marks.facts import Marked, MarkKind, MaydayMarked
from stormdesk.model.people.facts import InquiryTaken, WalkInListed
from stormdesk.model.region.facts import ContactListed, HospitalCorrected, HospitalsListed, RoadClosed
from stormdesk.model.review.facts import ActionOpened
from stormdesk.model.units.facts import UnitListed

if TYPE_CHECKING:
    from stormdesk.model.ledger import Ledger

_STORM = "storm status"
_LONGEST_NAME = 200
_FOUNDED_ONCE = (Taken, MaydayMarked, IncidentOpened, PatientFound, Requested)  # a unit's name, say, may be used again


def founded_by(entry: Entry) -> list[str]:
    """The names of the things that would be gone without this entry."""
    fact = entry.fact
    match fact:
        case Taken():
            return [fact.call]
        case UnitListed():
            return [key_of(fact.unit)]
        case StormDeclared():
            return [_STORM]
        case MaydayMarked(what=MarkKind.DECLARED):
            return [fact.mayday]
        case IncidentOpened():
            return [fact.incident]
        case PatientFound():
            return [fact.patient]
        case WalkInListed():
            return [fact.person]
        case InquiryTaken():
            return [fact.inquiry]
        case Requested():
            return [fact.request]
        case Announced():
            return [fact.notice]
        case RoadClosed():
            return [fact.closure]
        case HospitalsListed():
            return [hospital.id for hospital in fact.hospitals if hospital.name]
        case HospitalCorrected() if fact.hospital.name and not fact.removed:
            return [fact.hospital.id]
        case ContactListed() if not fact.removed:
            return [key_of(fact.contact.name)]
        case ActionOpened():
            return [fact.action]
    if isinstance(fact, Marked):
        # Another entry may name a mark by its id, as the announcement of an evacuation does.
        return [entry.id]
    return []


def named_by(entry: Entry) -> set[str]:
    """Everything that an entry may be about. Every short text counts, so that no new kind of entry is overlooked."""
    fact = entry.fact
    if isinstance(fact, Undone):
        return set()
    names: set[str] = set(getattr(fact, "covers", ()))
    for field in fact.__struct_fields__:
        value = getattr(fact, field)
        if not isinstance(value, str) or not value:
            continue
        if len(value) < _LONGEST_NAME:
            names.add(value)
        if field in ("unit", "vehicle"):
            names.add(key_of(value))
    if isinstance(fact, StormFact):
        names.add(_STORM)
    elif isinstance(fact, Contacted):
        _, _, party_id = fact.party.partition(":")
        names.add(party_id)
    elif isinstance(fact, HospitalCorrected):
        names.add(fact.hospital.id)
    return names


class _Removal(Struct, frozen=True):
    """An undo that would remove the thing called `name`, by striking the entry that founded it."""

    undo: Entry
    founder: Entry
    name: str


class _Objection(Struct, frozen=True):
    """Another station's entry that names the thing which an undo would remove."""

    removal: _Removal
    work: Entry


class Foundations:
    """The record of which undos are overruled. Like the rest of a ledger, it depends only on the set of entries."""

    def __init__(self, ledger: "Ledger") -> None:
        self._ledger = ledger
        # By an undo's id: the undo, and the first entry of another station that rests on what it struck.
        self.overruled: dict[str, tuple[Entry, Entry]] = {}
        # By the name of the thing removed, and then by the undo's id.
        self._removals: dict[str, dict[str, _Removal]] = defaultdict(dict)
        # By the undo's id, and then by the id of the other station's entry and the name of the thing.
        self._objections: dict[str, dict[tuple[str, str], _Objection]] = defaultdict(dict)

    def built_on(self, action: list[Entry]) -> Entry | None:
        """Another station's first standing entry that would lose its subject if this action were undone now."""
        founders = {name: entry for entry in action for name in founded_by(entry)}
        if not founders:
            return None
        first = action[0]
        later_elsewhere = [
            entry for entry in self._ledger.entries if entry.clock > first.clock and entry.station != first.station
        ]
        for entry in sorted(later_elsewhere, key=logical_order):
            for name in named_by(entry) & founders.keys():
                if self._rests_on(entry, founders[name], name):
                    return entry
        return None

    def add(self, added: list[Entry]) -> list[Entry]:
        """Take in newly filed entries. Returns the undos that have been overruled or upheld because of them."""
        if not self._ledger.has_undos:
            return []
        if self._removals:
            self._find_objections(added)
        new_removals = list(self._removals_among(added))
        for removal in new_removals:
            self._removals[removal.name][removal.undo.id] = removal
        if new_removals and self._has_rival_writers():
            since = min(removal.founder.clock for removal in new_removals)
            self._find_objections(entry for entry in self._ledger.entries if entry.clock > since)
        if not self._objections:
            return []

        before = self.overruled
        self.overruled = {}
        # The work behind an objection may have been undone in its turn. That undo strikes something founded later, so
        # the latest are settled first.
        for objections in sorted(self._objections.values(), key=_first_founded, reverse=True):
            self._settle(objections.values())
        changed = before.keys() ^ self.overruled.keys()
        return [undo for undo, _ in (before | self.overruled).values() if undo.id in changed]

    def _removals_among(self, added: list[Entry]) -> Iterator[_Removal]:
        """An undo may arrive before or after what it strikes, so a new entry may be either of the two."""
        for entry in added:
            if isinstance(entry.fact, Undone):
                for target in self._ledger.action(entry.fact.action):
                    yield from _removals(entry, target)
            else:
                for undo in self._ledger.undos_of(entry):
                    yield from _removals(undo, entry)

    def _has_rival_writers(self) -> bool:
        """False on a lone laptop, where nobody else can have built on anything."""
        causes = self._ledger.causes
        return len(causes.newest) > 1 or causes.forked

    def _find_objections(self, entries: Iterable[Entry]) -> None:
        if not self._has_rival_writers():
            return
        causes = self._ledger.causes
        for entry in entries:
            for name in named_by(entry) & self._removals.keys():
                for removal in self._removals[name].values():
                    unresolved = causes.unresolved
                    is_other_work = self._is_other_work(entry, removal)
                    was_a_guess = causes.unresolved != unresolved
                    if is_other_work or was_a_guess:
                        self._objections[removal.undo.id][entry.id, name] = _Objection(removal, entry)

    def _is_other_work(self, entry: Entry, removal: _Removal) -> bool:
        """Whether somebody else wrote the entry while the thing was on their board.

        It was there if they did not know of the undo, and also if they knew of it as one that had been overruled.
        """
        undo = removal.undo
        founder = removal.founder
        if entry.clock <= founder.clock or entry.writer == undo.writer or entry.action_id == founder.action_id:
            return False
        if entry.station == undo.station:
            # One station is two writers when it has worked in two copies of the file.
            return entry.via != FEED and self._ledger.causes.apart(entry, undo)
        if not entry.via and isinstance(founder.fact, _FOUNDED_ONCE):
            return True
        return not self._ledger.causes.saw(entry, undo)

    def _settle(self, objections: Iterable[_Objection]) -> None:
        """Overrule an undo if any of the objections to it holds."""
        for objection in sorted(objections, key=lambda objection: logical_order(objection.work)):
            removal = objection.removal
            work = objection.work
            if self._ledger.undone_by(removal.undo) and self._ledger.causes.saw(work, removal.undo):
                continue  # It was a redo that brought the thing back.
            if self._is_other_work(work, removal) and self._rests_on(work, removal.founder, removal.name):
                self.overruled[removal.undo.id] = removal.undo, work
                return

    def _rests_on(self, entry: Entry, founder: Entry, name: str) -> bool:
        """Whether an entry that names a thing would lose it without this founder."""
        if self._ledger.undone_by(entry) or name in founded_by(entry):
            return False
        return not self._has_another_founder(founder, name)

    def _has_another_founder(self, founder: Entry, name: str) -> bool:
        """True of a call that was imported twice, for example."""
        for other in self._ledger.written_about(founder.fact.subjects()[0]):
            if other.action_id == founder.action_id or type(other.fact) is not type(founder.fact):
                continue
            if not self._ledger.undos_of(other) and name in founded_by(other):
                return True
        return False


def _removals(undo: Entry, target: Entry) -> list[_Removal]:
    return [_Removal(undo, target, name) for name in founded_by(target)]


def _first_founded(objections: dict[tuple[str, str], _Objection]) -> tuple[int, str, int]:
    return min(logical_order(objection.removal.founder) for objection in objections.values())
