"""Which hospital suits which patient, expressed as the costs that the plan minimizes.

The basic cost of sending a patient is the drive, weighted by how grave the patient is. A mild preference is priced as
the minutes of detour that it is worth. A firm rule is a penalty so large that no amount of driving, and no number of
lesser penalties, can outweigh it.
"""

import math
from collections.abc import Mapping, Sequence

from msgspec import Struct

from stormdesk.model.policy.plan import PlanPolicy
from stormdesk.model.region.hospital import TRAUMA_LEVELS, Category, Hospital, Need
from stormdesk.rules.casualty.rings import RingedHospital, is_burn_center, is_child_major, is_major, takes_adults

# The penalties for one patient, least first.
UNCONFIRMED = 10**6  # for each step by which a hospital's beds are less sure than the surest
OFF_CENTER = 10**9  # a child or a major burn goes to a hospital that is no center for them
OVER_SHARE = 10**11  # a hospital gets more than its share of a large incident
SILENT = 10**13  # the hospital has not answered
OFF_TRAUMA = 10**15  # an Immediate patient does not get trauma care in time
UNPLACED = 10**17

_DOUBT_OF_BASIS = {"pre-set": 1, "assumed": 2}  # and 0 when polled
_DOUBT_WHEN_SILENT = 3
_COST_PER_MINUTE = {Category.IMMEDIATE: 30, Category.DELAYED: 20, Category.MINOR: 10}
_CROWDING = (0, 1, 2, 4)  # for a bed in each quarter of a capacity, in units of the policy's `spread_minutes`
_IMMEDIATE_ADULT = Need(Category.IMMEDIATE)


class PlanHospital(Struct, frozen=True):
    """A hospital as the plan sees it, which the plan calls a site."""

    ringed: RingedHospital
    room: Mapping[Category, int]  # what is left
    sent: Mapping[Category, int]  # already sent or walked in
    basis: str = ""  # how its capacity is known: polled, pre-set or assumed
    silent: bool = False  # it was called, and has never answered

    @property
    def hospital(self) -> Hospital:
        return self.ringed.hospital

    @property
    def doubt(self) -> int:
        """How little its room can be relied on: 0 when polled, and most when it is silent."""
        if self.silent:
            return _DOUBT_WHEN_SILENT
        return _DOUBT_OF_BASIS.get(self.basis, 0)


class BedBlock(Struct, frozen=True):
    """Some of a hospital's free beds of one category, which all cost the same."""

    beds: int
    cost: int  # of each, over and above the journey


class Costs:
    """The rules as they apply to one incident and the hospitals open to it."""

    def __init__(self, needs: Mapping[Need, int], sites: Sequence[PlanHospital], policy: PlanPolicy) -> None:
        self.policy = policy

        timed = [site for site in sites if site.ringed.minutes is not None and takes_adults(site.hospital)]
        nearest = min(timed, key=lambda site: (site.ringed.minutes, site.hospital.id), default=None)
        self._nearest = nearest.ringed if nearest else None
        self._nearest_minutes = _known_minutes(nearest) if nearest else 0

        self._assumed_sites = [site for site in sites if site.basis == "assumed" and self.takes(_IMMEDIATE_ADULT, site)]
        doubts = [_DOUBT_OF_BASIS.get(site.basis, 0) for site in sites]
        self._least_doubt = min(doubts, default=0)
        self._most_doubt = max(doubts, default=0)

        patients = sum(needs.values()) + sum(sum(site.sent.values()) for site in sites)
        self.large = patients >= policy.large
        self._share = max(int(patients * policy.share), 1) if self.large else patients

    def takes(self, need: Need, site: PlanHospital) -> bool:
        """Whether such a patient can be sent there at all."""
        if site.ringed.cut_off or site.room.get(need.category, 0) <= 0:
            return False
        if site.hospital.children_only and not need.child:
            return False
        return self._is_within(self.policy.longest_minutes, site)

    def is_trauma_care(self, need: Need, site: PlanHospital) -> bool:
        """Whether a site can treat this Immediate patient, and is reached in time."""
        return treats(need, site.hospital) and _known_minutes(site) <= self.policy.trauma_minutes

    def is_child_center(self, need: Need, site: PlanHospital) -> bool:
        """Whether the patient is a child, and the site is a center for such a child that is worth the drive."""
        if not need.child:
            return False
        hospital = site.hospital
        if need.category is Category.IMMEDIATE:
            suits = is_child_major(hospital)
        elif need.category is Category.DELAYED:
            suits = bool(hospital.children_only or hospital.child_trauma)
        else:
            suits = bool(hospital.children_only)
        return suits and self._is_worth_the_drive(need, site)

    def is_burn_center(self, need: Need, site: PlanHospital) -> bool:
        """Whether the patient has a major burn, and the site is a burn center that is worth the drive."""
        return _is_major_burn(need) and is_burn_center(site.hospital) and self._is_worth_the_drive(need, site)

    def is_quiet(self, need: Need, site: PlanHospital) -> bool:
        """Whether a Minor patient can go there without loading a hospital that the gravest need."""
        return not self._detour_to_avoid(need, site) and self._is_within(self.policy.minor_minutes, site)

    def stabilizes(self, need: Need, site: PlanHospital) -> bool:
        """Whether an Immediate patient could only be stabilized there, and would have to be moved on."""
        return need.category is Category.IMMEDIATE and not treats(need, site.hospital)

    def headroom(self, site: PlanHospital) -> int:
        """How many more patients a site can be given before it has over its share."""
        return max(self._share - sum(site.sent.values()), 0)

    def journey(self, need: Need, site: PlanHospital) -> int:
        """The cost of sending one patient, however full the hospital is."""
        minutes = self._minutes(site) + self._detour_to_avoid(need, site)
        cost = round(minutes * _COST_PER_MINUTE[need.category]) + self._cost_of_doubt(need, site)
        if need.child and not self.is_child_center(need, site):
            cost += OFF_CENTER
        if _is_major_burn(need) and not self.is_burn_center(need, site):
            cost += OFF_CENTER
        if need.category is Category.IMMEDIATE and not self.is_trauma_care(need, site):
            cost += OFF_TRAUMA
        return cost

    def bed_blocks(self, category: Category, site: PlanHospital) -> list[BedBlock]:
        """A site's free beds by quarter of its capacity. They cost more as it fills, which spreads the load."""
        used = site.sent.get(category, 0)
        capacity = used + site.room.get(category, 0)
        # However small the hospital, its last bed is in the dearest quarter, unless it is the only one.
        all_but_last = max(capacity - 1, 1)
        quarter_ends = [min(math.ceil(capacity * quarter / 4), all_but_last) for quarter in (1, 2, 3)]
        limit = self._crowding_limit(category, site)
        blocks = []
        for end, crowding in zip([*quarter_ends, capacity], _CROWDING, strict=True):
            if end > used:
                cost = round(crowding * self.policy.spread_minutes * _COST_PER_MINUTE[category])
                if limit is not None:
                    cost = min(cost, limit)
                blocks.append(BedBlock(beds=end - used, cost=cost))
                used = end
        return blocks

    def reason(self, need: Need, site: PlanHospital) -> str:
        """Why the plan sends such a patient there, for a person to read."""
        ringed = site.ringed
        if ringed.minutes is None:
            return f"{self._why(need, site)}, ring {ringed.ring}"
        return f"{self._why(need, site)}, {max(ringed.minutes, 1):.0f} min"

    def _cost_of_doubt(self, need: Need, site: PlanHospital) -> int:
        """Confirmed beds come first and a silent site last. An Immediate patient cannot spare a long drive for that."""
        if need.category is Category.IMMEDIATE:
            if site.silent:
                return round(self.policy.silent_minutes * _COST_PER_MINUTE[need.category])
            return 0
        if site.silent and not (self.is_child_center(need, site) or self.is_burn_center(need, site)):
            return SILENT
        doubt = site.doubt
        if not self._is_worth_the_drive(need, site):
            doubt = max(doubt, self._most_doubt)  # Sure beds that are far away get no credit for being sure.
        return UNCONFIRMED * (doubt - self._least_doubt)

    def _crowding_limit(self, category: Category, site: PlanHospital) -> int | None:
        """The most that crowding may add to a bed's cost, if there is a limit.

        Spreading the load must never take an Immediate patient past a polled bed to one that is only assumed.
        """
        if category is not Category.IMMEDIATE or site.basis != "polled":
            return None
        gives_trauma_care = self.is_trauma_care(_IMMEDIATE_ADULT, site)
        limits = []
        for rival in self._assumed_sites:
            is_as_good = not gives_trauma_care or self.is_trauma_care(_IMMEDIATE_ADULT, rival)
            extra_minutes = self._minutes(rival) - self._minutes(site)
            if is_as_good and extra_minutes > 0:
                # Two are taken off, so that neither a tie nor the rounding of the drives goes against the polled bed.
                limits.append(max(int(extra_minutes * _COST_PER_MINUTE[category]) - 2, 0))
        return min(limits, default=None)

    def _minutes(self, site: PlanHospital) -> float:
        """The drive, or the policy's figure for the site's ring if the drive is unknown."""
        if site.ringed.minutes is None:
            return site.ringed.ring * self.policy.ring_minutes
        return site.ringed.minutes

    def _is_within(self, minutes_beyond_nearest: float, site: PlanHospital) -> bool:
        return _known_minutes(site) <= self._nearest_minutes + minutes_beyond_nearest

    def _is_worth_the_drive(self, need: Need, site: PlanHospital) -> bool:
        if need.category is Category.IMMEDIATE and _known_minutes(site) > self.policy.trauma_minutes:
            return False
        return self._is_within(self.policy.center_minutes, site)

    def _detour_to_avoid(self, need: Need, site: PlanHospital) -> float:
        """The minutes by which a more suitable hospital may be farther than this one, and still be chosen."""
        hospital = site.hospital
        minutes = 0.0
        if need.category is Category.MINOR:
            if site.ringed is self._nearest:
                minutes += self.policy.minor_minutes
            if is_major(hospital) or is_child_major(hospital):
                minutes += self.policy.minor_minutes
        elif need.category is Category.IMMEDIATE or need.burn:
            has_surgeon = treats(need, hospital) or hospital.trauma == 3
            if not has_surgeon:
                minutes += self.policy.level_3_minutes
        return minutes

    def _why(self, need: Need, site: PlanHospital) -> str:
        kind = _kind_of_hospital(need, site.hospital)
        if self.stabilizes(need, site):
            return f"To be stabilized, as no Level I or II is free in reach: {kind}"
        if need.category is Category.MINOR and not self.is_child_center(need, site):
            if not self._detour_to_avoid(need, site):
                return "Spares the nearest hospital and the major trauma centers"
            if site.doubt < self._most_doubt:
                return "Its beds are surer than a quieter hospital's"
            return "No quieter hospital near with room"
        return kind[0].upper() + kind[1:]


def treats(need: Need, hospital: Hospital) -> bool:
    """Whether a hospital gives definitive care to such a patient."""
    return is_major(hospital) or (need.child and is_child_major(hospital)) or (need.burn and is_burn_center(hospital))


def _known_minutes(site: PlanHospital) -> float:
    """The drive, or 0 if it is unknown, so that no limit on the drive rules such a site out."""
    return site.ringed.minutes or 0


def _is_major_burn(need: Need) -> bool:
    return need.burn and need.category is not Category.MINOR


def _kind_of_hospital(need: Need, hospital: Hospital) -> str:
    if _is_major_burn(need) and hospital.burns:
        return "burn center"
    if need.child and hospital.child_trauma in TRAUMA_LEVELS:
        return f"Level {TRAUMA_LEVELS[hospital.child_trauma]} pediatric trauma center"
    if hospital.children_only:
        return "children's hospital"
    if hospital.trauma in TRAUMA_LEVELS:
        return f"Level {TRAUMA_LEVELS[hospital.trauma]} trauma center"
    return "emergency department"
