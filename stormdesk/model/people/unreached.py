"""Those at an incident whom no ambulance can take yet, because they are trapped or missing."""

from collections import Counter
from collections.abc import Mapping

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.facts import Fact
from stormdesk.model.incidents.facts import (
    Counted,
    PatientArrived,
    PatientFound,
    PatientReleased,
    PatientSent,
    Retriaged,
)
from stormdesk.model.people.facts import MISSING, TRAPPED, PatientTrapped, PeopleCounted, RespondersCounted
from stormdesk.model.region.hospital import Category


class Unreached(Struct, frozen=True):
    """The trapped and the missing at one moment, with what has been said of the responders.

    Each trapped person is in exactly one of `untriaged`, `unnamed` and `patients`. The last two are also in the
    incident's count, as being at the scene.
    """

    untriaged: int = 0
    unnamed: dict[Category, int] = {}  # known only by their category
    patients: dict[str, Category] = {}  # known one by one, by id
    freed: int = 0
    freed_untriaged: int = 0  # of those, how many had no category then
    missing: int = 0
    found: int = 0
    given: frozenset[str] = frozenset()  # which of TRAPPED and MISSING anyone has given a figure for
    responders: dict[str, int] = {}  # by state

    @property
    def triaged(self) -> Counter[Category]:
        """The trapped who have a category."""
        return Counter(self.unnamed) + Counter(self.patients.values())

    @property
    def trapped(self) -> int:
        return self.untriaged + sum(self.unnamed.values()) + len(self.patients)

    @property
    def anyone(self) -> bool:
        """Whether anyone is trapped or missing, responders included."""
        return bool(self.trapped or self.missing or self.responders.get(TRAPPED) or self.responders.get(MISSING))

    def now(self, state: str) -> int:
        return self.trapped if state == TRAPPED else self.missing


NOBODY = Unreached()


def unreached_after(
    before: Unreached, fact: Fact, unnamed: Mapping[Category, int], category: Category | None
) -> Unreached:
    """`unnamed` is the scene's count once it has taken the fact. `category` is that of the fact's patient, if at it."""
    match fact:
        case PeopleCounted() if fact.state == MISSING:
            found = before.found + min(fact.rescued, max(0, before.missing - fact.number))
            return replace(before, missing=max(0, fact.number), found=found, given=before.given | {MISSING})
        case PeopleCounted() if fact.state == TRAPPED:
            after = _within(unnamed, _with_figure(before, fact))
            freed = before.freed + min(fact.rescued, max(0, before.trapped - after.trapped))
            untriaged = before.freed_untriaged + min(fact.rescued, max(0, before.untriaged - after.untriaged))
            return replace(after, freed=freed, freed_untriaged=untriaged, given=before.given | {TRAPPED})
        case RespondersCounted():
            return replace(before, responders=before.responders | {fact.state: max(0, fact.number)})
        case PatientTrapped(trapped=True) if category:
            return _with_patient(before, fact.patient, category)
        case PatientFound() if before.unnamed.get(fact.category, 0) > unnamed.get(fact.category, 0):
            # Nobody else of that category was left at the scene.
            return _with_patient(before, fact.patient, fact.category)
        case Retriaged() if fact.patient in before.patients:
            return replace(before, patients=before.patients | {fact.patient: fact.category})
        case PatientTrapped() | PatientSent() | PatientArrived() | PatientReleased() if fact.patient in before.patients:
            patients = {key: value for key, value in before.patients.items() if key != fact.patient}
            return replace(before, patients=patients, freed=before.freed + 1)
        case Counted() if before.unnamed:
            return _within(unnamed, before)
    return before


def _with_figure(before: Unreached, fact: PeopleCounted) -> Unreached:
    if fact.category is None and fact.number <= 0:
        return replace(before, untriaged=0, unnamed={}, patients={})
    if fact.category is None:
        return replace(before, untriaged=max(0, fact.number - before.triaged.total()))
    tagged = sum(category is fact.category for category in before.patients.values())
    number = max(0, fact.number - tagged)
    newly_triaged = max(0, number - before.unnamed.get(fact.category, 0))
    untriaged = max(0, before.untriaged - newly_triaged)
    return replace(before, untriaged=untriaged, unnamed=before.unnamed | {fact.category: number})


def _with_patient(before: Unreached, patient_id: str, category: Category) -> Unreached:
    """A trapped patient comes out of those who were only counted as trapped, so that nobody counts twice."""
    if patient_id in before.patients:
        return before
    after = replace(before, patients=before.patients | {patient_id: category}, given=before.given | {TRAPPED})
    if before.unnamed.get(category):
        return replace(after, unnamed=before.unnamed | {category: before.unnamed[category] - 1})
    return replace(after, untriaged=max(0, before.untriaged - 1))


def _within(at_scene: Mapping[Category, int], before: Unreached) -> Unreached:
    """A count that leaves the trapped out does not free them. They only lose their category."""
    unnamed = {category: min(number, at_scene.get(category, 0)) for category, number in before.unnamed.items()}
    left_out = sum(before.unnamed.values()) - sum(unnamed.values())
    kept = {category: number for category, number in unnamed.items() if number}
    return replace(before, unnamed=kept, untriaged=before.untriaged + left_out)
