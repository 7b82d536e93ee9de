"""Which patients the record shows to be children, or burned. A count alone does not say who they were."""

from collections import Counter
from collections.abc import Collection

from msgspec import Struct

from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.region.hospital import Category


class _Pool(Struct):
    """The patients of one category of whom nobody said whether they have a mark."""

    patients: set[str] = set()  # the ids of those who have a number
    size: int = 0  # with those known only from the count
    marked: int = 0


class Marks:
    """What is known of one mark (child, burn or responder) among an incident's patients."""

    def __init__(self, incident: Incident, mark: str) -> None:
        self._mark = mark
        self._pools = {category: _Pool() for category in Category}
        for need, count in incident.unnamed.items():
            pool = self._pools[need.category]
            pool.size += count
            pool.marked += count * getattr(need, mark, False)
        for patient in incident.patients.values():
            if mark in patient.assumed:
                pool = self._pools[patient.first_category]
                pool.patients.add(patient.id)
                pool.size += 1
                pool.marked += getattr(patient, mark)

    def of(self, patient: Patient) -> bool | None:
        """None if the record does not say."""
        pool = self._pools[patient.first_category]
        if patient.id in pool.patients and 0 < pool.marked < pool.size:
            return None
        return bool(getattr(patient, self._mark))

    def among(self, patients: Collection[Patient]) -> int:
        """How many of these must have the mark: those said to, and any for whom the others leave no room."""
        pooled = Counter(patient.first_category for patient in patients if self._mark in patient.assumed)
        said = sum(getattr(patient, self._mark) for patient in patients if self._mark not in patient.assumed)
        return said + sum(max(0, pool.marked - (pool.size - pooled[key])) for key, pool in self._pools.items())

    def in_doubt(self, patients: Collection[Patient]) -> bool:
        """Whether more of these may have the mark than must."""
        pooled = Counter(patient.first_category for patient in patients if self._mark in patient.assumed)
        pools = [(self._pools[category], count) for category, count in pooled.items()]
        return any(0 < pool.marked < pool.size and count < pool.size for pool, count in pools)
