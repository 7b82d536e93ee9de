"""Since when an incident has been short of beds, so that the duty to find more keeps its age."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterator
from datetime import datetime

from stormdesk.model.incidents.incident import Incident
from stormdesk.model.operation import Operation
from stormdesk.model.region.facts import BEDS
from stormdesk.model.region.hospital import PLANNED, Category, Need
from stormdesk.model.region.region import HospitalNews, fold_news
from stormdesk.rules.casualty.beds import beds_of, claims_by_hospital
from stormdesk.rules.casualty.plan.costs import PlanHospital
from stormdesk.rules.casualty.plan.distribution import make_plan, rings_needed
from stormdesk.rules.casualty.situation import Situation

_IsShort = Callable[[dict[Need, int], list[PlanHospital]], bool]


def ring_wanted_since(situation: Situation, op: Operation) -> datetime:
    """Since when the open rings have not been enough."""
    incident = situation.incident

    def is_short(needs: dict[Need, int], sites: list[PlanHospital]) -> bool:
        return rings_needed(needs, sites, op.policy.plan, incident.open_ring) > incident.open_ring

    ring_opened = incident.rings.get(incident.open_ring, incident.opened)
    return _short_since(incident, situation.sites, op, ring_opened, is_short)


def unplaced_since(situation: Situation, op: Operation) -> datetime:
    """Since when the plan has had patients with no hospital."""

    def is_short(needs: dict[Need, int], sites: list[PlanHospital]) -> bool:
        return any(make_plan(needs, sites, op.policy.plan).unplaced.values())

    return _short_since(situation.incident, situation.open_sites, op, situation.incident.opened, is_short)


def _short_since(
    incident: Incident, sites: list[PlanHospital], op: Operation, earliest: datetime, is_short: _IsShort
) -> datetime:
    """The time of the first news, of patients or of beds, after which the incident was short.

    Each time is tested by leaving out the patients found and the bed reports heard after it. Patients sent since then
    are not put back, because each took one from the scene and one from the beds.
    """
    found = list(_patients_found(incident))
    news_times = [at for at, _ in found] + [entry.at for entry in op.about(BEDS)]
    times = sorted({max(earliest, at) for at in news_times}) or [earliest]

    def was_short(at: datetime) -> bool:
        found_later: Counter[Category] = Counter()
        for found_at, patients in found:
            if found_at > at:
                found_later += patients
        needs = _without(incident.waiting(), found_later)
        return bool(needs) and is_short(needs, _sites_as_known_at(at, sites, op))

    # Each test makes a plan, so the search is by halves. The last time needs no test, since the incident is short now.
    return times[bisect_left(times, True, hi=len(times) - 1, key=was_short)]


def _patients_found(incident: Incident) -> Iterator[tuple[datetime, Counter[Category]]]:
    """Each time that the count at the scene rose, and by how many."""
    before: Counter[Category] = Counter()
    for census in incident.census:
        more = census.at_scene - before
        if more:
            yield census.at, more
        before = census.at_scene


def _without(waiting: dict[Need, int], patients: Counter[Category]) -> dict[Need, int]:
    """The waiting patients, less so many of each category."""
    to_remove = patients.copy()
    needs = {}
    for need, count in sorted(waiting.items()):
        removed = min(count, to_remove[need.category])
        to_remove[need.category] -= removed
        if count > removed:
            needs[need] = count - removed
    return needs


def _sites_as_known_at(at: datetime, sites: list[PlanHospital], op: Operation) -> list[PlanHospital]:
    """The sites, with the room that each would have if nothing had been heard from it after this time."""
    news_then = fold_news([entry for entry in op.about(BEDS) if entry.at <= at])
    claims = claims_by_hospital(op.incidents.values())
    sites_then = []
    for site in sites:
        hospital = site.hospital
        news = op.hospital_news.get(hospital.id)
        if not (news and news.heard_at and news.heard_at > at and hospital.receives):
            sites_then.append(site)
            continue
        its_claims = claims.get(hospital.id, [])
        beds_now = beds_of(hospital, news, its_claims, op.policy.plan)
        beds_then = beds_of(hospital, news_then.get(hospital.id, HospitalNews()), its_claims, op.policy.plan)
        promised = {category: site.sent[category] - beds_now.used[category] for category in PLANNED}
        room = {category: max(0, beds_then.room(category) - promised[category]) for category in PLANNED}
        sites_then.append(PlanHospital(site.ringed, room, site.sent, beds_then.basis, site.silent))
    return sites_then
