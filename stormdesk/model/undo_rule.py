"""The one rule of undo: what an action brought into being cannot be taken back once another station has built on it.

A command refuses such an undo. One that was made apart, and meets the other work only in a merge, is overruled.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from stormdesk.model.calls.facts import Taken
from stormdesk.model.district.facts import StormDeclared, StormFact
from stormdesk.model.entry import FEED, Entry, logical_order
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import Announced, Contacted, IncidentOpened, PatientFound, Requested
from stormdesk.model.journal_facts import Undone
from stormdesk.model.marks.facts import Marked, MarkKind, MaydayMarked
from stormdesk.model.region.facts import ContactListed, HospitalCorrected, HospitalsListed, RoadClosed
from stormdesk.model.review.facts import ActionOpened
from stormdesk.model.units.facts import UnitListed

if TYPE_CHECKING:
    from stormdesk.model.ledger import Ledger

_STORM = "storm status"
_LONGEST_NAME = 200


def founded_by(entry: Entry) -> list[str]:
    """The names of the things that would be gone without this entry."""
    match fact := entry.fact:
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
        case Requested():
            return [fact.request]
        case Announced():
            return [fact.notice]
        case RoadClosed():
            return [fact.closure]
        case HospitalsListed():
            return [each.id for each in fact.hospitals if each.name]
        case HospitalCorrected() if fact.hospital.name and not fact.removed:
            return [fact.hospital.id]
        case ContactListed() if not fact.removed:
            return [key_of(fact.contact.name)]
        case ActionOpened():
            return [fact.action]
    return [entry.id] if isinstance(fact, Marked) else []  # such as an evacuation, which another then announces


def named_by(entry: Entry) -> set[str]:
    """Everything that an entry may be about. Every short text counts, so that no new kind of entry is overlooked."""
    fact = entry.fact
    if isinstance(fact, Undone):
        return set()
    values = (getattr(fact, field) for field in fact.__struct_fields__)
    names = {value for value in values if isinstance(value, str) and 0 < len(value) < _LONGEST_NAME}
    names.update(getattr(fact, "covers", ()))
    names.update(key_of(getattr(fact, field)) for field in ("unit", "vehicle") if getattr(fact, field, ""))
    if isinstance(fact, StormFact):
        names.add(_STORM)
    elif isinstance(fact, Contacted):
        names.add(fact.party.partition(":")[2])
    elif isinstance(fact, HospitalCorrected):
        names.add(fact.hospital.id)
    return names


class Foundations:
    """Which undos are overruled. That depends only on the set of entries, as everything in a ledger does."""

    def __init__(self, ledger: "Ledger") -> None:
        self._ledger = ledger
        self.overruled: dict[str, tuple[Entry, Entry]] = {}  # by the undo's id: it, and the first work that stands
        self._undone: dict[str, dict[str, tuple[Entry, Entry]]] = defaultdict(dict)  # by name: undos, with founders
        self._contested: dict[str, dict[str, tuple[Entry, Entry, Entry, str]]] = defaultdict(dict)

    def built_on(self, action: list[Entry]) -> Entry | None:
        """Another station's first standing entry that would lose its subject if this action were undone now."""
        founders = {name: entry for entry in action for name in founded_by(entry)}
        if not founders:
            return None
        first = action[0]
        later = [each for each in self._ledger.entries if each.clock > first.clock and each.station != first.station]
        for entry in sorted(later, key=logical_order):
            if any(self._rests_on(entry, founders[name], name) for name in named_by(entry) & founders.keys()):
                return entry
        return None

    def add(self, added: list[Entry]) -> list[Entry]:
        """Take in newly filed entries. Returns the undos that have been overruled or upheld because of them."""
        if self._undone:
            self._find_builders(added)
        if fresh := list(self._newly_undone(added)):
            for name, undo, founder in fresh:
                self._undone[name][undo.id] = undo, founder
            self._find_builders(self._may_build_on([founder for _, _, founder in fresh]))
        if not self._contested:
            return []
        before, self.overruled = self.overruled, {}
        # Whether a builder stands may turn on an undo of its own action, which is later: so those are settled first.
        for claims in sorted(self._contested.values(), key=_founded_at, reverse=True):
            self._settle(claims.values())
        changed = before.keys() ^ self.overruled.keys()
        return [(before | self.overruled)[undo_id][0] for undo_id in changed]

    def _newly_undone(self, added: list[Entry]) -> Iterator[tuple[str, Entry, Entry]]:
        """An undo may arrive before or after what it strikes."""
        for entry in added:
            if isinstance(entry.fact, Undone):
                pairs = [(entry, target) for target in self._ledger.action(entry.fact.action)]
            else:
                pairs = [(undo, entry) for undo in self._ledger.undos_of(entry)]
            for undo, target in pairs:
                yield from ((name, undo, target) for name in founded_by(target))

    def _may_build_on(self, founders: list[Entry]) -> list[Entry]:
        if len(self._ledger.causes.newest) < 2 and not self._ledger.causes.forked:
            return []
        since = min(each.clock for each in founders)
        return [each for each in self._ledger.entries if each.clock > since]

    def _find_builders(self, entries: Iterable[Entry]) -> None:
        causes = self._ledger.causes
        if len(causes.newest) < 2 and not causes.forked:
            return
        for entry in entries:
            for name in named_by(entry) & self._undone.keys():
                for undo, founder in self._undone[name].values():
                    unresolved = causes.unresolved
                    if self._is_other_work(entry, undo, founder) or causes.unresolved != unresolved:
                        self._contested[undo.id][f"{entry.id} {name}"] = undo, founder, entry, name

    def _is_other_work(self, entry: Entry, undo: Entry, founder: Entry) -> bool:
        """Work done in the knowledge of the undo is not built on what it struck. One station can work apart from
        itself too, in two copies of the file."""
        causes = self._ledger.causes
        if entry.clock <= founder.clock or entry.writer == undo.writer or entry.action_id == founder.action_id:
            return False
        if entry.station == undo.station:
            return entry.via != FEED and causes.apart(entry, undo)
        return not causes.saw(entry, undo)

    def _settle(self, claims: Iterable[tuple[Entry, Entry, Entry, str]]) -> None:
        for undo, founder, entry, name in sorted(claims, key=lambda claim: logical_order(claim[2])):
            if self._is_other_work(entry, undo, founder) and self._rests_on(entry, founder, name):
                self.overruled[undo.id] = undo, entry
                return

    def _rests_on(self, entry: Entry, founder: Entry, name: str) -> bool:
        """Not if the entry is itself undone, or if the thing has another founder, as a call imported twice has."""
        ledger = self._ledger
        if ledger.undone_by(entry) or name in founded_by(entry):
            return False
        others = (
            each for each in ledger.written_about(founder.fact.subjects()[0]) if each.action_id != founder.action_id
        )
        return not any(type(each.fact) is type(founder.fact) and self._founds(each, name) for each in others)

    def _founds(self, entry: Entry, name: str) -> bool:
        return not self._ledger.undos_of(entry) and name in founded_by(entry)


def _founded_at(claims: dict[str, tuple[Entry, Entry, Entry, str]]) -> tuple[int, str, int]:
    return min(logical_order(founder) for _, founder, _, _ in claims.values())
