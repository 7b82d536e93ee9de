"""The distribution as a minimum-cost flow: from each need, through the places at each hospital, to one sink."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from stormdesk.model.region.hospital import Category, Need
from stormdesk.rules.casualty.plan.costs import OVER_SHARE, UNPLACED, Costs, PlanHospital

_SINK = "sink"
_Steps = Mapping[tuple[int, Category], list[tuple[int, int]]]  # by site and category: (places, cost of each)
_Offer = tuple[int, int, int, int]  # the whole cost of a place, the site, which of its steps, how many places


class PatientFlow(NamedTuple):
    placed: Counter[tuple[Need, int]]  # by need and index of site
    cost: int


class _Arc(NamedTuple):
    tail: Hashable
    head: Hashable
    capacity: int
    weight: int
    move: tuple[Need, int] | None = None


def cheapest_flow(needs: Mapping[Need, int], sites: Sequence[PlanHospital], costs: Costs) -> PatientFlow:
    journeys = {
        (need, n): costs.journey(need, site)
        for need in needs
        for n, site in enumerate(sites)
        if costs.takes(need, site)
    }
    steps: _Steps = {(n, need.category): costs.places(need.category, sites[n]) for need, n in journeys}
    headroom = [costs.headroom(site) for site in sites]
    journeys, steps, tight = _pruned(needs, journeys, steps, headroom)
    arcs = _arcs(needs, journeys, steps, {n: headroom[n] for n in sorted(tight)})
    cost, amounts = _solved(tuple(needs.items()), tuple(arcs))
    placed: Counter[tuple[Need, int]] = Counter()
    for arc, amount in zip(arcs, amounts, strict=True):
        if arc.move and amount:
            placed[arc.move] += amount
    return PatientFlow(placed, cost)


def _pruned(
    needs: Mapping[Need, int], journeys: Mapping[tuple[Need, int], int], steps: _Steps, headroom: Sequence[int]
) -> tuple[dict[tuple[Need, int], int], _Steps, set[int]]:
    """Leaves out the places that no best plan needs, because cheaper ones could hold the whole category.

    A hospital is tight if the places kept could take it over its share. Its places may then be dearer than they look,
    so they are not counted on.
    """
    offers: dict[Need, list[_Offer]] = {need: [] for need in needs}
    for (need, n), cost in journeys.items():
        offers[need] += [(cost + extra, n, k, size) for k, (size, extra) in enumerate(steps[n, need.category])]
    wanted = {need: sum(count for other, count in needs.items() if other.category is need.category) for need in needs}
    tight: set[int] = set()
    while True:
        kept = [(need, n, k) for need in needs for _, n, k, _ in _enough(offers[need], wanted[need], tight)]
        fewer = {
            (n, need.category): steps[n, need.category][: k + 1] for need, n, k in sorted(kept, key=lambda o: o[2])
        }
        most: Counter[int] = Counter()
        for (n, _), places in fewer.items():
            most[n] += sum(size for size, _ in places)
        over = {n for n, load in most.items() if min(load, sum(needs.values())) > headroom[n]}
        if over <= tight:
            return {(need, n): journeys[need, n] for need, n, _ in kept}, fewer, tight
        tight |= over


def _enough(offers: list[_Offer], wanted: int, tight: set[int]) -> list[_Offer]:
    offers.sort()
    for taken, (_, n, _, size) in enumerate(offers, 1):
        wanted -= size * (n not in tight)
        if wanted <= 0:
            return offers[:taken]
    return offers


def _arcs(
    needs: Mapping[Need, int], journeys: Mapping[tuple[Need, int], int], steps: _Steps, tight: Mapping[int, int]
) -> list[_Arc]:
    """A ward or a hospital is a node only where something is shared there, since each node slows the solver."""
    arcs = [_Arc(need, _SINK, count, UNPLACED) for need, count in needs.items()]
    for (n, category), places in steps.items():
        head = n if n in tight else _SINK
        comers = [(need, journeys[need, n]) for need in needs if need.category is category and (need, n) in journeys]
        if len(comers) == 1:
            need, cost = comers[0]
            arcs += [_Arc(need, head, size, cost + extra, (need, n)) for size, extra in places]
        else:
            arcs += [_Arc(need, (n, category), needs[need], cost, (need, n)) for need, cost in comers]
            arcs += [_Arc((n, category), head, size, extra) for size, extra in places]
    for n, headroom in tight.items():
        arcs += [_Arc(n, _SINK, headroom, 0), _Arc(n, _SINK, sum(needs.values()), OVER_SHARE)]
    return arcs


@lru_cache(maxsize=8)  # choosing how many rings to open solves the very network that the plan is then made from
def _solved(needs: tuple[tuple[Need, int], ...], arcs: tuple[_Arc, ...]) -> tuple[int, tuple[int, ...]]:
    if not needs:
        return 0, ()
    import networkx

    graph: networkx.MultiDiGraph[Hashable] = networkx.MultiDiGraph()
    graph.add_node(_SINK, demand=sum(count for _, count in needs))
    for need, count in needs:
        graph.add_node(need, demand=-count)
    for key, arc in enumerate(arcs):
        graph.add_edge(arc.tail, arc.head, key, capacity=arc.capacity, weight=arc.weight)
    cost, flow = networkx.network_simplex(graph)
    return cost, tuple(flow[arc.tail][arc.head][key] for key, arc in enumerate(arcs))
