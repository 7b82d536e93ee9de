"""Finds the cheapest way to place every patient, as a minimum-cost flow.

Patients flow from their need, through a hospital's beds, to one sink:

    need -> ward (one category's beds at one site) -> site -> sink

The arc into a ward costs the journey. Each block of the ward's beds is an arc out of it, dearer as the ward fills. A
site has a free arc to the sink for its share of the patients, and a dear one for any more. Every need also has an arc
straight to the sink at the highest cost of all, so there is always a solution: those patients are unplaced.

networkx solves the network exactly. To keep that quick, beds that no best plan could use are left out first, and a ward
or a site is a node only where it has to be. A site is known here by its index.
"""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from functools import lru_cache

from msgspec import Struct

from stormdesk.model.region.hospital import Category, Need
from stormdesk.rules.casualty.plan.costs import OVER_SHARE, UNPLACED, BedBlock, Costs, PlanHospital

_SINK = "sink"

_Route = tuple[Need, int]  # a need, and the site that it goes to
_Ward = tuple[int, Category]  # a site, and one category of its beds


class PatientFlow(Struct, frozen=True):
    """A solution: how many patients take each route, and the cost of it all."""

    placed: Counter[_Route]
    cost: int


class _Choices(Struct, frozen=True):
    """The routes and beds that the solver may use."""

    journeys: dict[_Route, int]  # the cost of each
    wards: dict[_Ward, list[BedBlock]]


class _Offer(Struct, frozen=True, order=True):
    """One block of beds, as offered to one need."""

    cost: int  # of the journey and the bed together
    site: int
    block: int  # its index in the ward
    beds: int


class _Arc(Struct, frozen=True):
    """An edge of the network."""

    tail: Hashable
    head: Hashable
    capacity: int
    cost: int
    route: _Route | None = None  # set on the one arc of a path that counts patients as placed


def cheapest_flow(needs: Mapping[Need, int], sites: Sequence[PlanHospital], costs: Costs) -> PatientFlow:
    headroom = [costs.headroom(site) for site in sites]
    choices, tight = _pruned(needs, _all_choices(needs, sites, costs), headroom)
    arcs = _arcs(needs, choices, tight_headroom={site: headroom[site] for site in sorted(tight)})
    cost, amounts = _solved(tuple(needs.items()), tuple(arcs))
    placed: Counter[_Route] = Counter()
    for arc, amount in zip(arcs, amounts, strict=True):
        if arc.route and amount:
            placed[arc.route] += amount
    return PatientFlow(placed, cost)


def _all_choices(needs: Mapping[Need, int], sites: Sequence[PlanHospital], costs: Costs) -> _Choices:
    choices = _Choices(journeys={}, wards={})
    for need in needs:
        for index, site in enumerate(sites):
            if costs.takes(need, site):
                choices.journeys[need, index] = costs.journey(need, site)
                choices.wards[index, need.category] = costs.bed_blocks(need.category, site)
    return choices


def _pruned(needs: Mapping[Need, int], choices: _Choices, headroom: Sequence[int]) -> tuple[_Choices, set[int]]:
    """The choices without the beds that no best plan needs, and the sites that are tight.

    A need can do without a bed if cheaper ones could hold every patient of its category. A site is tight if the beds
    that are kept could take it over its share. Its beds may then cost more than they seem to, so they are not counted
    on, and the pruning is done again.
    """
    offers = _offers(needs, choices)
    patients: Counter[Category] = Counter()
    for need, count in needs.items():
        patients[need.category] += count

    tight: set[int] = set()
    while True:
        kept = []
        for need in needs:
            kept += [(need, offer) for offer in _enough(offers[need], patients[need.category], tight)]
        fewer = _choices_of(kept, choices)
        beds: Counter[int] = Counter()
        for (site, _), blocks in fewer.wards.items():
            beds[site] += sum(block.beds for block in blocks)
        could_be_over = {site for site in beds if min(beds[site], patients.total()) > headroom[site]}
        if could_be_over <= tight:
            return fewer, tight
        tight |= could_be_over


def _offers(needs: Mapping[Need, int], choices: _Choices) -> dict[Need, list[_Offer]]:
    """Every block of beds that each need could use, cheapest first."""
    offers: dict[Need, list[_Offer]] = {need: [] for need in needs}
    for (need, site), journey in choices.journeys.items():
        for index, block in enumerate(choices.wards[site, need.category]):
            offers[need].append(_Offer(journey + block.cost, site, index, block.beds))
    return {need: sorted(offers[need]) for need in needs}


def _enough(offers: list[_Offer], patients: int, tight: set[int]) -> list[_Offer]:
    """The first offers, up to the one at which those of sites that are not tight can hold all the patients."""
    for count, offer in enumerate(offers, start=1):
        if offer.site not in tight:
            patients -= offer.beds
        if patients <= 0:
            return offers[:count]
    return offers


def _choices_of(kept: list[tuple[Need, _Offer]], choices: _Choices) -> _Choices:
    """The routes of the kept offers, and each ward's blocks up to the last one that is kept."""
    journeys = {(need, offer.site): choices.journeys[need, offer.site] for need, offer in kept}
    wards = {}
    for need, offer in sorted(kept, key=lambda pair: pair[1].block):
        ward = offer.site, need.category
        wards[ward] = choices.wards[ward][: offer.block + 1]
    return _Choices(journeys, wards)


def _arcs(needs: Mapping[Need, int], choices: _Choices, tight_headroom: Mapping[int, int]) -> list[_Arc]:
    """The network. A ward is a node only if several needs share it, and a site only if it is tight."""
    journeys = choices.journeys
    arcs = [_Arc(need, _SINK, count, UNPLACED) for need, count in needs.items()]
    for ward, blocks in choices.wards.items():
        site, category = ward
        onward = site if site in tight_headroom else _SINK
        sharing = [need for need in needs if need.category is category and (need, site) in journeys]
        if len(sharing) == 1:
            need = sharing[0]
            for block in blocks:
                arcs.append(_Arc(need, onward, block.beds, journeys[need, site] + block.cost, route=(need, site)))
        else:
            for need in sharing:
                arcs.append(_Arc(need, ward, needs[need], journeys[need, site], route=(need, site)))
            for block in blocks:
                arcs.append(_Arc(ward, onward, block.beds, block.cost))
    for site, headroom in tight_headroom.items():
        arcs.append(_Arc(site, _SINK, headroom, cost=0))
        arcs.append(_Arc(site, _SINK, sum(needs.values()), cost=OVER_SHARE))
    return arcs


@lru_cache(maxsize=8)  # Choosing how many rings to open solves the very network that the plan is made from.
def _solved(needs: tuple[tuple[Need, int], ...], arcs: tuple[_Arc, ...]) -> tuple[int, tuple[int, ...]]:
    """The least cost, and how many patients flow along each arc."""
    if not needs:
        return 0, ()
    import networkx

    graph: networkx.MultiDiGraph[Hashable] = networkx.MultiDiGraph()
    graph.add_node(_SINK, demand=sum(count for _, count in needs))
    for need, count in needs:
        graph.add_node(need, demand=-count)
    for key, arc in enumerate(arcs):
        graph.add_edge(arc.tail, arc.head, key, capacity=arc.capacity, weight=arc.cost)
    cost, flow = networkx.network_simplex(graph)
    return cost, tuple(flow[arc.tail][arc.head][key] for key, arc in enumerate(arcs))
