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
from stormdesk.rules.casualty.plan.distribution import PlanHospital, make_plan, rings_needed
from stormdesk.rules.casualty.situation import Situation

IsShort = Callable[[dict[Need, int], list[PlanHospital]], bool]


def ring_wanted_since(situation: Situation, op: Operation) -> datetime:
    incident = situation.incident

    def is_short(needs: dict[Need, int], sites: list[PlanHospital]) -> bool:
        return rings_needed(needs, sites, op.policy.plan, incident.open_ring) > incident.open_ring

    return _since(incident, situation.sites, op, incident.rings.get(incident.open_ring, incident.opened), is_short)


def unplaced_since(situation: Situation, op: Operation) -> datetime:
    def is_short(needs: dict[Need, int], sites: list[PlanHospital]) -> bool:
        return any(make_plan(needs, sites, op.policy.plan).unplaced.values())

    return _since(situation.incident, situation.open_sites, op, situation.incident.opened, is_short)


def _since(
    incident: Incident, sites: list[PlanHospital], op: Operation, first: datetime, is_short: IsShort
) -> datetime:
    """The first news of patients or of beds after which it would be short, had nothing more been heard.

    Sending a patient takes one from the scene and one from the beds, so it is left as it is now.
    """
    found = list(_found(incident))
    news = [*(at for at, _ in found), *(entry.at for entry in op.about(BEDS))]
    times = sorted({max(first, at) for at in news} or {first})

    def was_short(at: datetime) -> bool:
        later = sum((more for when, more in found if when > at), Counter[Category]())
        needs = _without(incident.waiting(), later)
        return bool(needs) and is_short(needs, _as_heard_by(at, sites, op))

    return times[bisect_left(times, True, hi=len(times) - 1, key=was_short)]


def _found(incident: Incident) -> Iterator[tuple[datetime, Counter[Category]]]:
    before: Counter[Category] = Counter()
    for census in incident.census:
        if more := census.at_scene - before:
            yield census.at, more
        before = census.at_scene


def _without(waiting: dict[Need, int], later: Counter[Category]) -> dict[Need, int]:
    needs = {}
    for need, count in sorted(waiting.items()):
        taken = min(count, later[need.category])
        later[need.category] -= taken
        if count > taken:
            needs[need] = count - taken
    return needs


def _as_heard_by(at: datetime, sites: list[PlanHospital], op: Operation) -> list[PlanHospital]:
    heard = fold_news([entry for entry in op.about(BEDS) if entry.at <= at])
    claims, policy = claims_by_hospital(op.incidents.values()), op.policy.plan
    found = []
    for site in sites:
        hospital = site.ringed.hospital
        news = op.hospital_news.get(hospital.id)
        if not (news and news.heard_at and news.heard_at > at and hospital.receives):
            found.append(site)
            continue
        own = claims.get(hospital.id, [])
        now, then = (beds_of(hospital, each, own, policy) for each in (news, heard.get(hospital.id, HospitalNews())))
        promised = {category: site.sent[category] - now.used[category] for category in PLANNED}
        room = {category: max(0, then.room(category) - promised[category]) for category in PLANNED}
        found.append(PlanHospital(site.ringed, room, site.sent, then.basis, site.silent))
    return found
