"""Chooses one hospital for all the patients in one vehicle."""

from collections import Counter
from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from stormdesk.model.operation import Operation
from stormdesk.model.policy.plan import PlanPolicy
from stormdesk.model.region.hospital import PLANNED, Category, Hospital, Need
from stormdesk.rules.casualty.air import flight_minutes
from stormdesk.rules.casualty.plan.costs import Costs, PlanHospital
from stormdesk.rules.casualty.situation import Situation


def destination(
    situation: Situation, needs: Sequence[Need], policy: PlanPolicy, *, bound_for: str = "", other_than: str = ""
) -> Hospital | None:
    """The plan's surest hospital that takes them all, or else the best of the open rings that does.

    A vehicle that is already `bound_for` a hospital keeps to it, if that can take them and treat the gravest.
    `other_than` is a hospital that has turned the vehicle away.
    """
    load = Counter(_as_planned(need) for need in needs)
    gravest = min((need.category for need in load), key=PLANNED.index)
    sites = situation.open_sites
    if other_than and gravest is Category.IMMEDIATE:
        # An Immediate patient who is turned away on the road cannot wait for a ring to be opened.
        sites = situation.sites
    costs = Costs(load, sites, policy)
    fitting = {site.hospital.id: site for site in sites if site.hospital.id != other_than and _fits(load, site, costs)}
    if not fitting:
        return None

    best = None
    if not other_than:  # The plan is for those at the scene, so it has no place for anyone being turned away.
        best = _surest_planned(situation, load, gravest, fitting)
    if best is None:
        best = min(fitting.values(), key=lambda site: _cost(load, site, costs))

    current = fitting.get(bound_for)
    if current and not any(costs.stabilizes(need, current) and not costs.stabilizes(need, best) for need in load):
        return current.hospital
    return best.hospital


def flight_destination(
    situation: Situation, needs: Sequence[Need], helicopter: str, op: Operation, *, other_than: str = ""
) -> Hospital | None:
    """Where the plan flies such a load, or else the best hospital by air. Neither is known to lack a pad."""
    load = Counter(_as_planned(need) for need in needs)
    sites = []
    for site in situation.open_sites:
        minutes = flight_minutes(situation.incident.point, site.hospital, op.policy.air)
        if site.hospital.helipad is not False and site.hospital.id != other_than:
            sites.append(replace(site, ringed=replace(site.ringed, minutes=minutes, cut_off=False)))
    costs = Costs(load, sites, op.policy.plan)
    fitting = {site.hospital.id: site for site in sites if _fits(load, site, costs)}
    for move in situation.plan.moves:
        if move.by_air == helicopter and move.need in load and move.hospital in fitting:
            return fitting[move.hospital].hospital
    best = min(fitting.values(), key=lambda site: _cost(load, site, costs), default=None)
    return best.hospital if best else None


def _as_planned(need: Need) -> Need:
    """An Expectant patient who is sent at all needs what an Immediate one does."""
    if need.category in PLANNED:
        return need
    return need._replace(category=Category.IMMEDIATE)


def _fits(load: Counter[Need], site: PlanHospital, costs: Costs) -> bool:
    wanted = Counter(need.category for need in load.elements())
    return all(costs.takes(need, site) and wanted[need.category] <= site.room[need.category] for need in load)


def _cost(load: Counter[Need], site: PlanHospital, costs: Costs) -> int:
    return sum(costs.journey(need, site) * count for need, count in load.items())


def _surest_planned(
    situation: Situation, load: Counter[Need], gravest: Category, fitting: Mapping[str, PlanHospital]
) -> PlanHospital | None:
    """Of the hospitals planned for the gravest patients, the one with the surest beds, and then with enough places."""
    planned: Counter[str] = Counter()
    for move in situation.plan.moves:
        if not move.by_air and move.need in load and move.need.category is gravest and move.hospital in fitting:
            planned[move.hospital] += move.count
    if not planned:
        return None
    surest = min(planned, key=lambda hospital: (fitting[hospital].doubt, planned[hospital] < load.total()))
    return fitting[surest]
