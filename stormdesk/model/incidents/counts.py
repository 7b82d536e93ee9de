"""An incident's counts and its known patients, reconciled entry by entry."""

from collections import Counter
from collections.abc import Collection
from copy import copy

from stormdesk.model.entry import Entry
from stormdesk.model.facts import Fact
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
from stormdesk.model.people.facts import PatientTrapped, PeopleCounted, ResponderHurt, RespondersCounted
from stormdesk.model.people.unreached import NOBODY, unreached_after
from stormdesk.model.region.hospital import PLANNED, Category, Need


class Headcount:
    """A running count of an incident's patients.

    The scene's count includes everyone known by then. A patient found later comes out of it, so nobody counts twice.
    """

    def __init__(self) -> None:
        self.unreached = NOBODY
        self._censuses: list[Census] = []
        self._estimate = 0
        self._stood_down = False
        self._unnamed: Counter[Category] = Counter()  # counted, and not yet known one by one
        self._categories: dict[str, Category] = {}  # of the patients known one by one, by id
        self._gone: set[str] = set()  # the ids of those who have left the scene
        self._known_at_scene: Counter[Category] = Counter()
        self._groups: dict[str, dict[Category, int]] = {"children": {}, "burns": {}}
        self._recounted = 0  # for the next census
        self._unrecorded: Entry | None = None  # the latest change that is in no census yet

    def copy(self) -> "Headcount":
        """One that can go on counting, and leave this one as it is."""
        other = Headcount()
        vars(other).update({name: copy(value) for name, value in vars(self).items()})
        return other

    @property
    def size(self) -> int:
        return max(self._estimate, self._counted)

    @property
    def _counted(self) -> int:
        return len(self._categories) + self._unnamed.total()

    @property
    def has_immediate(self) -> bool:
        """Whether an Immediate patient is at the scene."""
        return bool(self._unnamed[Category.IMMEDIATE] or self._known_at_scene[Category.IMMEDIATE])

    def take(self, entry: Entry) -> None:
        """Count the next entry. They come in the order they happened."""
        # One command's entries make one census, so that nobody is seen waiting between being found and being sent.
        if self._unrecorded and self._unrecorded.action_id != entry.action_id:
            self._record_census()
        fact = entry.fact
        match fact:
            case Assessed():
                self._estimate = fact.victims
            case Announced() if fact.news is not News.UPDATE:
                self._stood_down = fact.news is News.STAND_DOWN
            case Counted(group="all"):
                self._recount(fact.counts)
            case Counted():
                self._groups[fact.group] = fact.counts
                return
            case ResponderHurt():
                self._unnamed[fact.category] += 1
            case PatientFound():
                self._unnamed[fact.category] = max(0, self._unnamed[fact.category] - 1)
                self._set_category(fact.patient, fact.category)
            case Retriaged() if fact.patient in self._categories:
                self._set_category(fact.patient, fact.category)
            case PatientSent() | PatientArrived() | PatientReleased():
                self._uncount_at_scene(fact.patient)
                self._gone.add(fact.patient)
            case PeopleCounted() | RespondersCounted() | PatientTrapped():
                pass
            case _:
                return
        self.unreached = unreached_after(self.unreached, fact, self._unnamed, self._category_at_scene(fact))
        self._unrecorded = entry

    def census(self) -> tuple[Census, ...]:
        """One census for each command that changed the numbers."""
        self._record_census()
        return tuple(self._censuses)

    def unnamed(self, patients: Collection[Patient]) -> dict[Need, int]:
        """How many of those who are counted, and not yet known one by one, have each need."""
        unnamed = {}
        children_and_burned = [patient for patient in patients if patient.child or patient.burn]
        for category in Category:
            total = self._unnamed[category]
            if not total:
                continue
            known = [patient for patient in children_and_burned if patient.first_category is category]
            children = self._unnamed_of("children", category, sum(patient.child for patient in known))
            burns = self._unnamed_of("burns", category, sum(patient.burn for patient in known))
            # The two groups are taken to overlap no more than the total forces them to.
            both = max(0, children + burns - total)
            unnamed[Need(category)] = total - children - burns + both
            unnamed[Need(category, child=True)] = children - both
            unnamed[Need(category, burn=True)] = burns - both
            unnamed[Need(category, child=True, burn=True)] = both
        return {need: count for need, count in unnamed.items() if count}

    def _unnamed_of(self, group: str, category: Category, known: int) -> int:
        remaining = max(0, self._groups[group].get(category, 0) - known)
        return min(remaining, self._unnamed[category])

    def _category_at_scene(self, fact: Fact) -> Category | None:
        if isinstance(fact, PatientTrapped) and fact.patient not in self._gone:
            return self._categories.get(fact.patient)
        return None

    def _free_at_scene(self) -> Counter[Category]:
        at_scene = self._unnamed + self._known_at_scene
        if not self.unreached.trapped:
            return at_scene
        trapped = self.unreached.triaged
        return at_scene - Counter({category: trapped[category] for category in PLANNED})

    def _recount(self, counts: dict[Category, int]) -> None:
        known = Counter(self._categories.values())
        immediate_before = self._unnamed[Category.IMMEDIATE]
        for category, count in counts.items():
            self._unnamed[category] = max(0, count - known[category])
        self._recounted += self._unnamed[Category.IMMEDIATE] - immediate_before

    def _set_category(self, patient_id: str, category: Category) -> None:
        self._uncount_at_scene(patient_id)
        self._categories[patient_id] = category
        if patient_id not in self._gone:
            self._known_at_scene[category] += 1

    def _uncount_at_scene(self, patient_id: str) -> None:
        if patient_id in self._categories and patient_id not in self._gone:
            self._known_at_scene[self._categories[patient_id]] -= 1

    def _record_census(self) -> None:
        if self._unrecorded:
            census = Census(
                at=self._unrecorded.at,
                estimate=self._estimate,
                counted=self._counted,
                at_scene=self._free_at_scene(),
                stood_down=self._stood_down,
                entry=self._unrecorded.id,
                recounted=self._recounted,
                unreached=self.unreached,
            )
            self._censuses.append(census)
        self._unrecorded = None
        self._recounted = 0
