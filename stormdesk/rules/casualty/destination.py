"""The one hospital for the patients of one vehicle."""

from collections import Counter
from collections.abc import Sequence

from stormdesk.model.policy.plan import PlanPolicy
from stormdesk.model.region.hospital import PLANNED, Category, Hospital, Need
from stormdesk.rules.casualty.plan.costs import Costs, PlanHospital
from stormdesk.rules.casualty.situation import Situation


def destination(
    situation: Situation, needs: Sequence[Need], policy: PlanPolicy, *, bound_for: str = "", other_than: str = ""
) -> Hospital | None:
    """The plan's surest hospital that takes them all, or else the best of the open rings that does.

    A vehicle that is already `bound_for` a hospital keeps to it, if that can take them and treat the gravest.
    An Immediate patient who is turned away on the road cannot wait for a ring to be opened, so any ring will do.
    """
    load = Counter(_as_sent(need) for need in needs)
    gravest = min((need.category for need in load), key=PLANNED.index)
    sites = situation.open_sites
    if other_than and gravest is Category.IMMEDIATE:
        sites = situation.sites
    costs = Costs(load, sites, policy)
    fitting = {
        site.ringed.hospital.id: site
        for site in sites
        if site.ringed.hospital.id != other_than and _fits(load, site, costs)
    }
    if not fitting:
        return None
    planned: Counter[str] = Counter()
    for move in situation.plan.moves:
        if move.need in load and move.need.category is gravest and move.hospital in fitting:
            planned[move.hospital] += move.count
    # The plan is for those at the scene, so it has no place for anyone being turned away.
    if planned and not other_than:
        best = fitting[min(planned, key=lambda key: (fitting[key].doubt, planned[key] < len(needs)))]
    else:
        best = min(fitting.values(), key=lambda site: sum(costs.journey(n, site) * count for n, count in load.items()))
    kept = fitting.get(bound_for)
    if kept and not any(costs.stabilizes(need, kept) and not costs.stabilizes(need, best) for need in load):
        return kept.ringed.hospital
    return best.ringed.hospital


def _as_sent(need: Need) -> Need:
    """An Expectant patient who is sent at all needs what an Immediate one does."""
    return need if need.category in PLANNED else need._replace(category=Category.IMMEDIATE)


def _fits(load: Counter[Need], site: PlanHospital, costs: Costs) -> bool:
    wanted = Counter(need.category for need in load.elements())
    return all(costs.takes(need, site) and wanted[need.category] <= site.room[need.category] for need in load)
