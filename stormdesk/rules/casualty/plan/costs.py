"""Which hospital suits which patient, as the costs that the plan makes least."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from stormdesk.model.policy.plan import PlanPolicy
from stormdesk.model.region.hospital import TRAUMA_LEVELS, Category, Hospital, Need
from stormdesk.rules.casualty.rings import Ringed, is_burn_center, is_child_major, is_major, takes_adults

# Each of these outweighs any amount of those before it, and the first outweighs any drive.
UNCONFIRMED, OFF_CENTER, OVER_SHARE, SILENT, OFF_TRAUMA, UNPLACED = 10**6, 10**9, 10**11, 10**13, 10**15, 10**17
_DOUBT = {"pre-set": 1, "assumed": 2}
_PER_MINUTE = {Category.IMMEDIATE: 30, Category.DELAYED: 20, Category.MINOR: 10}
_CROWDING = (0, 1, 2, 4)  # of each quarter of a capacity, in units of the policy's `spread_minutes`
_GRAVE = Need(Category.IMMEDIATE)


@dataclass(frozen=True)
class PlanHospital:
    """A hospital as the plan sees it."""

    ringed: Ringed
    room: Mapping[Category, int]  # what is left
    sent: Mapping[Category, int]  # already sent or walked in
    basis: str = ""  # how its capacity is known: polled, pre-set or assumed
    silent: bool = False  # it was called, and has never answered

    @property
    def doubt(self) -> int:
        """How little its room can be relied on: 0 when polled, and most when it is silent."""
        return len(_DOUBT) + 1 if self.silent else _DOUBT.get(self.basis, 0)


class Costs:
    """The rules as they apply to one incident and the hospitals open to it."""

    def __init__(self, needs: Mapping[Need, int], sites: Sequence[PlanHospital], policy: PlanPolicy) -> None:
        self.policy = policy
        timed = [s.ringed for s in sites if s.ringed.minutes is not None and takes_adults(s.ringed.hospital)]
        self._nearest = min(timed, key=lambda ringed: (ringed.minutes, ringed.hospital.id), default=None)
        self._least = self._nearest.minutes or 0 if self._nearest else 0
        total = sum(needs.values()) + sum(sum(site.sent.values()) for site in sites)
        self._guessed = [s for s in sites if s.basis == "assumed" and self.takes(_GRAVE, s)]
        doubts = [_DOUBT.get(site.basis, 0) for site in sites]
        self._least_doubt, self._most_doubt = min(doubts, default=0), max(doubts, default=0)
        self.large = total >= policy.large
        self._most = max(int(total * policy.share), 1) if self.large else total

    def takes(self, need: Need, site: PlanHospital) -> bool:
        ringed = site.ringed
        if ringed.cut_off or site.room.get(need.category, 0) <= 0 or (ringed.hospital.children_only and not need.child):
            return False
        return (ringed.minutes or 0) <= self._least + self.policy.longest_minutes

    def is_trauma_care(self, need: Need, site: PlanHospital) -> bool:
        """Whether it can treat this Immediate patient, and is reached in time."""
        return treats(need, site.ringed.hospital) and (site.ringed.minutes or 0) <= self.policy.trauma_minutes

    def is_child_center(self, need: Need, site: PlanHospital) -> bool:
        hospital = site.ringed.hospital
        suits = {
            Category.IMMEDIATE: is_child_major(hospital),
            Category.DELAYED: hospital.children_only or hospital.child_trauma,
            Category.MINOR: hospital.children_only,
        }
        return need.child and bool(suits[need.category]) and self._worth_the_drive(need, site)

    def is_burn_center(self, need: Need, site: PlanHospital) -> bool:
        return _major_burn(need) and is_burn_center(site.ringed.hospital) and self._worth_the_drive(need, site)

    def is_quiet(self, need: Need, site: PlanHospital) -> bool:
        """Whether a Minor patient can go there without loading a hospital that the gravest need."""
        return not self._detour(need, site) and (site.ringed.minutes or 0) <= self._least + self.policy.minor_minutes

    def headroom(self, site: PlanHospital) -> int:
        """How many more it can be given before it has over its share."""
        return max(self._most - sum(site.sent.values()), 0)

    def journey(self, need: Need, site: PlanHospital) -> int:
        """The cost of sending one patient, however full the hospital is."""
        cost = round((self._minutes(site) + self._detour(need, site)) * _PER_MINUTE[need.category])
        cost += self._for_doubt(need, site)
        cost += OFF_CENTER * (need.child and not self.is_child_center(need, site))
        cost += OFF_CENTER * (_major_burn(need) and not self.is_burn_center(need, site))
        return cost + OFF_TRAUMA * (need.category is Category.IMMEDIATE and not self.is_trauma_care(need, site))

    def places(self, category: Category, site: PlanHospital) -> list[tuple[int, int]]:
        """Its room as (places, cost of each), dearer as it fills. The last place is always of the dearest kind."""
        used = site.sent.get(category, 0)
        size = used + site.room.get(category, 0)
        ends = [min(-(-size * quarter // 4), max(size - 1, 1)) for quarter in (1, 2, 3)]
        steps, most = [], self._most_crowding(category, site)
        for end, crowding in zip([*ends, size], _CROWDING, strict=True):
            if end > used:
                cost = round(crowding * self.policy.spread_minutes * _PER_MINUTE[category])
                steps.append((end - used, cost if most is None else min(cost, most)))
                used = end
        return steps

    def stabilizes(self, need: Need, site: PlanHospital) -> bool:
        return need.category is Category.IMMEDIATE and not treats(need, site.ringed.hospital)

    def reason(self, need: Need, site: PlanHospital) -> str:
        ringed = site.ringed
        where = f"ring {ringed.ring}" if ringed.minutes is None else f"{max(ringed.minutes, 1):.0f} min"
        return f"{self._why(need, site)}, {where}"

    def _for_doubt(self, need: Need, site: PlanHospital) -> int:
        """Confirmed beds come first and a silent site last. An Immediate patient cannot spare a long drive for that."""
        if need.category is Category.IMMEDIATE:
            return round(self.policy.silent_minutes * _PER_MINUTE[need.category]) if site.silent else 0
        if site.silent and not (self.is_child_center(need, site) or self.is_burn_center(need, site)):
            return SILENT
        doubt = site.doubt if self._worth_the_drive(need, site) else max(site.doubt, self._most_doubt)
        return UNCONFIRMED * (doubt - self._least_doubt)

    def _minutes(self, site: PlanHospital) -> float:
        ringed = site.ringed
        return ringed.ring * self.policy.ring_minutes if ringed.minutes is None else ringed.minutes

    def _most_crowding(self, category: Category, site: PlanHospital) -> int | None:
        """Spreading the load never takes an Immediate patient past a polled bed to one that is only assumed."""
        if category is not Category.IMMEDIATE or site.basis != "polled":
            return None
        rivals = (s for s in self._guessed if self.is_trauma_care(_GRAVE, s) >= self.is_trauma_care(_GRAVE, site))
        farther = (self._minutes(each) - self._minutes(site) for each in rivals)
        # Less two, so that neither a tie nor the rounding of the two drives goes against the polled bed.
        return min((max(int(each * _PER_MINUTE[category]) - 2, 0) for each in farther if each > 0), default=None)

    def _worth_the_drive(self, need: Need, site: PlanHospital) -> bool:
        minutes = site.ringed.minutes or 0
        in_time = need.category is not Category.IMMEDIATE or minutes <= self.policy.trauma_minutes
        return in_time and minutes <= self._least + self.policy.center_minutes

    def _detour(self, need: Need, site: PlanHospital) -> float:
        """The minutes by which a more suitable hospital may be farther, and still be chosen."""
        hospital = site.ringed.hospital
        if need.category is Category.MINOR:
            busy = (site.ringed is self._nearest) + (is_major(hospital) or is_child_major(hospital))
            return busy * self.policy.minor_minutes
        if need.category is Category.IMMEDIATE or need.burn:
            return 0 if treats(need, hospital) or hospital.trauma == 3 else self.policy.level_3_minutes
        return 0

    def _why(self, need: Need, site: PlanHospital) -> str:
        hospital = site.ringed.hospital
        if self.stabilizes(need, site):
            return f"To be stabilised, as no Level I or II is free in reach: {_kind(need, hospital)}"
        if need.category is Category.MINOR and not self.is_child_center(need, site):
            if not self._detour(need, site):
                return "Spares the nearest hospital and the major trauma centres"
            if site.doubt < self._most_doubt:
                return "Its beds are surer than a quieter hospital's"
            return "No quieter hospital near with room"
        kind = _kind(need, hospital)
        return kind[0].upper() + kind[1:]


def _major_burn(need: Need) -> bool:
    return need.burn and need.category is not Category.MINOR


def treats(need: Need, hospital: Hospital) -> bool:
    return is_major(hospital) or (need.child and is_child_major(hospital)) or (need.burn and is_burn_center(hospital))


def _kind(need: Need, hospital: Hospital) -> str:
    if _major_burn(need) and hospital.burns:
        return "burn centre"
    if need.child and hospital.child_trauma in TRAUMA_LEVELS:
        return f"Level {TRAUMA_LEVELS[hospital.child_trauma]} paediatric trauma centre"
    if hospital.children_only:
        return "children's hospital"
    if hospital.trauma in TRAUMA_LEVELS:
        return f"Level {TRAUMA_LEVELS[hospital.trauma]} trauma centre"
    return "emergency department"
