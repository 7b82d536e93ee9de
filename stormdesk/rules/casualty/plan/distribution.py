"""Who goes to which hospital, and how many rings that takes."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from itertools import combinations

from msgspec import Struct

from stormdesk.model.policy.plan import PlanPolicy
from stormdesk.model.region.hospital import PLANNED, Category, Hospital, Need
from stormdesk.rules.casualty.plan.costs import Costs, PlanHospital
from stormdesk.rules.casualty.plan.flow import cheapest_flow

_Needs = Mapping[Need, int]  # how many patients have each need
_Suits = Callable[[Need, PlanHospital], bool]


class Move(Struct, frozen=True):
    """One line of a plan: so many patients with one need, to one hospital."""

    need: Need
    hospital: str
    count: int
    minutes: float | None
    reason: str
    stabilize: bool = False  # an Immediate patient who will have to be moved on
    by_air: str = ""  # the helicopter that takes them, if one does


class Plan(Struct, frozen=True):
    """Where the waiting patients should go."""

    moves: list[Move]  # gravest and nearest first
    unplaced: dict[Need, int]
    cost: int


class _Shortfall(Struct, frozen=True, order=True):
    """The fewest patients who must suffer each drawback with some set of hospitals. The worst drawback is first."""

    unplaced: int = 0
    off_trauma: int = 0  # Immediate, and without trauma care in time
    over_share: int = 0
    off_center: int = 0  # a child or a burn, away from a center for them
    minor_at_busy: int = 0  # in a large incident, Minor and at a hospital that the gravest need


def assumed_capacity(hospital: Hospital, policy: PlanPolicy) -> dict[Category, int]:
    """What a hospital is assumed to take until it has been asked."""
    by_level = {1: policy.level_1, 2: policy.level_2, 3: policy.level_3}
    wave = by_level.get(hospital.level, policy.general)
    if hospital.beds is not None and hospital.beds < policy.small_beds:
        # Lists give a small annex the level of its main hospital.
        wave = policy.general if hospital.level in (1, 2) else policy.small
    return {Category.IMMEDIATE: wave.immediate, Category.DELAYED: wave.delayed, Category.MINOR: wave.minor}


def make_plan(needs: _Needs, sites: Sequence[PlanHospital], policy: PlanPolicy) -> Plan:
    needs = _plannable(needs)
    sites = _nearest_first(sites)
    costs = Costs(needs, sites, policy)
    flow = cheapest_flow(needs, sites, costs)

    moves = []
    unplaced = Counter(needs)
    for need, index in sorted(flow.placed, key=_gravest_and_nearest):
        site = sites[index]
        move = Move(
            need=need,
            hospital=site.hospital.id,
            count=flow.placed[need, index],
            minutes=site.ringed.minutes,
            reason=costs.reason(need, site),
            stabilize=costs.stabilizes(need, site),
        )
        moves.append(move)
        unplaced[need] -= move.count
    return Plan(moves, {need: count for need, count in unplaced.items() if count > 0}, flow.cost)


def rings_needed(needs: _Needs, sites: Sequence[PlanHospital], policy: PlanPolicy, least: int = 1) -> int:
    """The fewest rings, from `least`, that give an acceptable plan, or one that more rings would not fix."""
    needs = _plannable(needs)
    last = max([least, *(site.ringed.ring for site in sites)])

    def within(rings: int) -> list[PlanHospital]:
        return _nearest_first([site for site in sites if site.ringed.ring <= rings])

    # Counting beds is much quicker than making a plan, so it settles all that it can.
    shortfalls = {}
    for rings in range(least, last + 1):
        shortfalls[rings] = _shortfall(needs, within(rings), policy)
        if shortfalls[rings] == _Shortfall():
            break
    fewest = min(shortfalls, key=lambda rings: shortfalls[rings])

    # Counting can show that a share must be exceeded, but only a plan shows that it need not be.
    over_share = {}
    for rings in range(fewest, last + 1):
        over_share[rings] = _planned_over_share(needs, within(rings), policy)
        if over_share[rings] <= shortfalls[fewest].over_share:
            break
    return min(over_share, key=lambda rings: over_share[rings])


def _plannable(needs: _Needs) -> dict[Need, int]:
    return {need: count for need, count in sorted(needs.items()) if count > 0 and need.category in PLANNED}


def _nearest_first(sites: Sequence[PlanHospital]) -> list[PlanHospital]:
    """Ties are broken, so that the plan is the same whatever order the sites came in."""

    def nearness(site: PlanHospital) -> tuple[bool, float | None, int, str]:
        return site.ringed.minutes is None, site.ringed.minutes, site.ringed.ring, site.hospital.id

    return sorted(sites, key=nearness)


def _gravest_and_nearest(route: tuple[Need, int]) -> tuple[int, int, Need]:
    need, site_index = route
    return PLANNED.index(need.category), site_index, need


def _shortfall(needs: _Needs, sites: Sequence[PlanHospital], policy: PlanPolicy) -> _Shortfall:
    costs = Costs(needs, sites, policy)

    def left_over(group: Sequence[Need], suits: _Suits) -> int:
        """How many patients with these needs must go without a bed at a site that suits them."""
        total = 0
        for category in PLANNED:
            rooms = {need: _suitable_room(need, sites, costs, suits) for need in group if need.category is category}
            total += _most_left_over(needs, rooms)
        return total

    immediate = [need for need in needs if need.category is Category.IMMEDIATE]
    minor = [need for need in needs if need.category is Category.MINOR]
    children = [need for need in needs if need.child and need not in minor]
    burns = [need for need in needs if need.burn and need not in minor]

    unplaced = left_over(list(needs), lambda need, site: True)
    within_share = sum(_room_within_share(needs, site, costs) for site in sites)
    return _Shortfall(
        unplaced=unplaced,
        off_trauma=left_over(immediate, costs.is_trauma_care),
        over_share=max(sum(needs.values()) - unplaced - within_share, 0),
        off_center=left_over(children, costs.is_child_center) + left_over(burns, costs.is_burn_center),
        minor_at_busy=left_over(minor, costs.is_quiet) if costs.large else 0,
    )


def _suitable_room(need: Need, sites: Sequence[PlanHospital], costs: Costs, suits: _Suits) -> dict[int, int]:
    """The room at each site that takes and suits such a patient, by the site's index."""
    return {
        index: site.room[need.category]
        for index, site in enumerate(sites)
        if costs.takes(need, site) and suits(need, site)
    }


def _most_left_over(needs: _Needs, rooms: Mapping[Need, dict[int, int]]) -> int:
    """How many patients of one category cannot have a bed, given the room that suits each need.

    By Hall's theorem, it is the most by which any set of needs exceeds all the room that suits any of them.
    A category has at most four needs, so every set is tried.
    """
    most = 0
    for size in range(1, len(rooms) + 1):
        for group in combinations(rooms, size):
            room: dict[int, int] = {}
            for need in group:
                room |= rooms[need]
            most = max(most, sum(needs[need] for need in group) - sum(room.values()))
    return most


def _room_within_share(needs: _Needs, site: PlanHospital, costs: Costs) -> int:
    categories = {need.category for need in needs if costs.takes(need, site)}
    return min(costs.headroom(site), sum(site.room[category] for category in categories))


def _planned_over_share(needs: _Needs, sites: Sequence[PlanHospital], policy: PlanPolicy) -> int:
    """How many patients the best plan sends beyond their hospitals' shares."""
    costs = Costs(needs, sites, policy)
    loads: Counter[int] = Counter()
    for (_, index), count in cheapest_flow(needs, sites, costs).placed.items():
        loads[index] += count
    return sum(max(load - costs.headroom(sites[index]), 0) for index, load in loads.items())
