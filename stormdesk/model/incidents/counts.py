"""An incident's counts and its known patients, reconciled entry by entry."""

from collections import Counter
from collections.abc import Collection

from stormdesk.model.entry import Entry
from stormdesk.model.incidents.facts import (
    Announced,
    Assessed,
    Counted,
    News,
    PatientArrived,
    PatientFound,
    PatientReleased,
    PatientSent,
    Retriaged,
)
from stormdesk.model.incidents.incident import Census, Patient
from stormdesk.model.region.hospital import Category, Need


class Headcount:
    """A count includes everyone known by then. A patient found afterward comes out of it, so nobody counts twice."""

    def __init__(self) -> None:
        self._census: list[Census] = []
        self._estimate = 0
        self._stood_down = False
        self._pool: Counter[Category] = Counter()  # counted, and not yet known one by one
        self._known: dict[str, Category] = {}
        self._gone: set[str] = set()
        self._known_here: Counter[Category] = Counter()
        self._groups: dict[str, dict[Category, int]] = {"children": {}, "burns": {}}
        self._recounted = 0
        self._changed: Entry | None = None  # the latest change that is in no census yet

    @property
    def size(self) -> int:
        return max(self._estimate, len(self._known) + self._pool.total())

    @property
    def has_immediate(self) -> bool:
        return bool(self._pool[Category.IMMEDIATE] or self._known_here[Category.IMMEDIATE])

    def take(self, entry: Entry) -> None:
        """Entries come in the order they happened."""
        if self._changed and (self._changed.writer, self._changed.action) != (entry.writer, entry.action):
            self._record()
        match fact := entry.fact:
            case Assessed():
                self._estimate = fact.victims
            case Announced() if fact.news is not News.UPDATE:
                self._stood_down = fact.news is News.STAND_DOWN
            case Counted(_, "all", counts):
                named = Counter(self._known.values())
                before = self._pool[Category.IMMEDIATE]
                for category, count in counts.items():
                    self._pool[category] = max(0, count - named[category])
                self._recounted += self._pool[Category.IMMEDIATE] - before
            case Counted():
                self._groups[fact.group] = fact.counts
                return
            case PatientFound():
                self._pool[fact.category] = max(0, self._pool[fact.category] - 1)
                self._place(fact.patient, fact.category)
            case Retriaged() if fact.patient in self._known:
                self._place(fact.patient, fact.category)
            case PatientSent() | PatientArrived() | PatientReleased():
                self._lift(fact.patient)
                self._gone.add(fact.patient)
            case _:
                return
        self._changed = entry

    def census(self) -> tuple[Census, ...]:
        self._record()
        return tuple(self._census)

    def unnamed(self, patients: Collection[Patient]) -> dict[Need, int]:
        unnamed = {}
        for category in Category:
            pool = self._pool[category]
            found = [each for each in patients if (*each.earlier, each.category)[0] is category]
            children = min(pool, max(0, self._groups["children"].get(category, 0) - sum(p.child for p in found)))
            burns = min(pool, max(0, self._groups["burns"].get(category, 0) - sum(p.burn for p in found)))
            both = max(0, children + burns - pool)
            unnamed[Need(category)] = pool - children - burns + both
            unnamed[Need(category, child=True)] = children - both
            unnamed[Need(category, burn=True)] = burns - both
            unnamed[Need(category, True, True)] = both
        return {need: count for need, count in unnamed.items() if count}

    def _place(self, patient: str, category: Category) -> None:
        self._lift(patient)
        self._known[patient] = category
        if patient not in self._gone:
            self._known_here[category] += 1

    def _lift(self, patient: str) -> None:
        if patient in self._known and patient not in self._gone:
            self._known_here[self._known[patient]] -= 1

    def _record(self) -> None:
        """One command's entries make one census, so that nobody is seen waiting between being found and sent."""
        if self._changed:
            counted, at_scene = len(self._known) + self._pool.total(), self._pool + self._known_here
            census = Census(self._changed.at, self._estimate, counted, at_scene, self._stood_down)
            self._census.append(census._replace(entry=self._changed.id, recounted=self._recounted))
        self._changed, self._recounted = None, 0
