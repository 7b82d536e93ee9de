"""Who goes to which hospital, and how many rings that takes."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from stormdesk.model.policy.plan import PlanPolicy
from stormdesk.model.region.hospital import PLANNED, Category, Hospital, Need
from stormdesk.rules.casualty.plan.costs import Costs, PlanHospital
from stormdesk.rules.casualty.plan.flow import cheapest_flow

__all__ = ["Move", "Plan", "PlanHospital", "assumed_capacity", "make_plan", "rings_needed"]


@dataclass(frozen=True)
class Move:
    need: Need
    hospital: str
    count: int
    minutes: float | None
    reason: str
    stabilize: bool = False  # an Immediate patient who will have to be moved on


@dataclass(frozen=True)
class Plan:
    moves: list[Move]  # gravest and nearest first
    unplaced: dict[Need, int]
    cost: int


def assumed_capacity(hospital: Hospital, policy: PlanPolicy) -> dict[Category, int]:
    level = hospital.level
    small = hospital.beds is not None and hospital.beds < policy.small_beds
    wave = {1: policy.level_1, 2: policy.level_2, 3: policy.level_3}.get(level, policy.general)
    if small:
        # Lists give a small annexe its main hospital's level.
        wave = policy.general if level in (1, 2) else policy.small
    return dict(zip(PLANNED, (wave.immediate, wave.delayed, wave.minor), strict=True))


def make_plan(needs: Mapping[Need, int], sites: Sequence[PlanHospital], policy: PlanPolicy) -> Plan:
    needs, sites = _waiting(needs), _in_order(sites)
    costs = Costs(needs, sites, policy)
    placed, cost = cheapest_flow(needs, sites, costs)
    moves, unplaced = [], Counter(needs)
    for need, n in sorted(placed, key=lambda move: (PLANNED.index(move[0].category), move[1], move[0])):
        site, count = sites[n], placed[need, n]
        reason, stabilize = costs.reason(need, site), costs.stabilizes(need, site)
        moves.append(Move(need, site.ringed.hospital.id, count, site.ringed.minutes, reason, stabilize))
        unplaced[need] -= count
    return Plan(moves, dict(+unplaced), cost)


def rings_needed(needs: Mapping[Need, int], sites: Sequence[PlanHospital], policy: PlanPolicy, least: int = 1) -> int:
    """The fewest rings, from `least`, that give an acceptable plan, or one that more rings would not mend."""
    needs, last = _waiting(needs), max([least, *(site.ringed.ring for site in sites)])

    def within(rings: int) -> list[PlanHospital]:
        return _in_order([site for site in sites if site.ringed.ring <= rings])

    counted: dict[int, tuple[int, ...]] = {}
    for rings in range(least, last + 1):
        counted[rings] = _shortfall(needs, within(rings), policy)
        if not any(counted[rings]):
            break
    first = min(counted, key=counted.__getitem__)
    # Counting can show that a share must be passed, but only the plan shows that it need not be.
    over: dict[int, int] = {}
    for rings in range(first, last + 1):
        over[rings] = _over_share(needs, within(rings), policy)
        if over[rings] <= counted[first][2]:
            break
    return min(over, key=over.__getitem__, default=first)


def _waiting(needs: Mapping[Need, int]) -> dict[Need, int]:
    return {need: count for need, count in sorted(needs.items()) if count > 0 and need.category in PLANNED}


def _in_order(sites: Sequence[PlanHospital]) -> list[PlanHospital]:
    """Nearest first, and the same whatever order they came in."""
    return sorted(
        sites, key=lambda s: (s.ringed.minutes is None, s.ringed.minutes, s.ringed.ring, s.ringed.hospital.id)
    )


def _shortfall(needs: Mapping[Need, int], sites: Sequence[PlanHospital], policy: PlanPolicy) -> tuple[int, ...]:
    """The fewest patients who must be unplaced, away from trauma care, over a share, away from their center,
    and (in a large incident) Minor but at a busy hospital.
    """
    costs = Costs(needs, sites, policy)

    def left(test: Callable[[Need, PlanHospital], bool], wanted: Callable[[Need], bool], *categories: Category) -> int:
        groups = ({n: count for n, count in needs.items() if n.category is c and wanted(n)} for c in categories)
        return sum(_left_over(group, sites, lambda n, s: costs.takes(n, s) and test(n, s)) for group in groups if group)

    unplaced = left(lambda *_: True, bool, *PLANNED)
    off_trauma = left(costs.is_trauma_care, bool, Category.IMMEDIATE)
    off_center = left(costs.is_child_center, lambda need: need.child, Category.IMMEDIATE, Category.DELAYED)
    off_center += left(costs.is_burn_center, lambda need: need.burn, Category.IMMEDIATE, Category.DELAYED)
    crowding = left(costs.is_quiet, bool, Category.MINOR) if costs.large else 0
    fair = sum(
        min(costs.headroom(site), sum(site.room[c] for c in {n.category for n in needs if costs.takes(n, site)}))
        for site in sites
    )
    return unplaced, off_trauma, max(sum(needs.values()) - unplaced - fair, 0), off_center, crowding


def _left_over(
    needs: Mapping[Need, int], sites: Sequence[PlanHospital], suits: Callable[[Need, PlanHospital], bool]
) -> int:
    """Of one category. By Hall's theorem, it is the most by which any set of needs exceeds the room that suits them."""
    suited = {need: {n: s.room[need.category] for n, s in enumerate(sites) if suits(need, s)} for need in needs}
    return max(
        sum(needs[need] for need in group)
        - sum({n: room for need in group for n, room in suited[need].items()}.values())
        for size in range(len(needs) + 1)
        for group in combinations(needs, size)
    )


def _over_share(needs: Mapping[Need, int], sites: Sequence[PlanHospital], policy: PlanPolicy) -> int:
    costs = Costs(needs, sites, policy)
    loads: Counter[int] = Counter()
    for (_, n), count in cheapest_flow(needs, sites, costs).placed.items():
        loads[n] += count
    return sum(max(load - costs.headroom(sites[n]), 0) for n, load in loads.items())
