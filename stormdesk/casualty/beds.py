"""What each hospital can still take, and how that is known."""

from collections import Counter
from dataclasses import dataclass

from stormdesk.casualty.plan import assumed_capacity
from stormdesk.model.casualty_facts import Door
from stormdesk.model.hospital import PLANNED, Category, Hospital
from stormdesk.model.incident import Patient
from stormdesk.model.plan_policy import PlanPolicy
from stormdesk.model.region import HospitalNews


@dataclass(frozen=True)
class Beds:
    capacity: dict[Category, int]
    basis: str  # polled, pre-set or assumed
    news: HospitalNews
    sent: Counter[Category]  # from every incident
    walked_in: Counter[Category]
    used: Counter[Category]  # those of them that count against this capacity

    def room(self, category: Category) -> int:
        return max(0, self.capacity[category] - self.used[category]) if self.news.door is Door.OPEN else 0

    def over(self, category: Category) -> bool:
        return self.used[category] > self.capacity[category]


def beds_of(hospital: Hospital, news: HospitalNews, patients: list[Patient], policy: PlanPolicy) -> Beds:
    """A poll says how many more it can take, so it has allowed for those who were there by then, and nobody else."""
    preset = {category: count for category in PLANNED if (count := getattr(hospital, category)) is not None}
    basis = "polled" if news.beds else "pre-set" if len(preset) == len(PLANNED) else "assumed"
    capacity = assumed_capacity(hospital, policy) | preset | (news.beds or {})
    walked_in: Counter[Category] = Counter()
    used = Counter(p.category for p in patients if not (p.arrived and news.beds_at and p.arrived < news.beds_at))
    for place, each in enumerate(news.walk_ins):
        walked_in[each.category] += each.number
        used[each.category] += each.number * (place >= news.walk_ins_polled)
    return Beds(capacity, basis, news, Counter(patient.category for patient in patients), +walked_in, +used)
