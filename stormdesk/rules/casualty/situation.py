"""Each incident with all that follows from it: rings, capacities, the plan and the call-down list."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import takewhile

from stormdesk.model.incidents.incident import Incident
from stormdesk.model.incidents.trips import Trip, trips_of
from stormdesk.model.operation import Operation
from stormdesk.model.region.hospital import PLANNED, Category, Hospital, Need, Standing
from stormdesk.model.region.places import Point, meters_between
from stormdesk.model.region.region import HospitalNews
from stormdesk.rules.casualty.beds import BedClaim, Beds, Overload, beds_of, claims_by_hospital, overloads
from stormdesk.rules.casualty.calldown import CallFirst, Party, call_down
from stormdesk.rules.casualty.plan.distribution import Move, Plan, PlanHospital, make_plan, rings_needed
from stormdesk.rules.casualty.rings import Ringed, candidates, draw_rings, unknown_names
from stormdesk.rules.travel.drive import Drive
from stormdesk.rules.travel.router import Journey as RouteTrip
from stormdesk.rules.travel.router import Router

_TOO_FAR_METERS = 300_000
Promised = Counter[tuple[str, Category]]  # places that earlier incidents' plans count on


@dataclass(frozen=True)
class Outlook:
    """The hospitals as seen from one scene."""

    rings: list[Ringed]
    drives: dict[str, Drive]
    current: bool  # false while newer drive times are being worked out
    unknown: list[str]  # entries of the policy's fixed lists that name no one hospital

    def ringed(self, hospital: str) -> Ringed | None:
        return next((each for each in self.rings if each.hospital.id == hospital), None)


@dataclass(frozen=True)
class Situation:
    """One incident, and all that follows from it."""

    incident: Incident
    outlook: Outlook
    plan: Plan  # over the open rings
    rings_needed: int
    parties: list[Party]
    guesses: dict[str, str]  # the hospitals whose room is a guess, with the words that say so
    sites: list[PlanHospital]  # of every ring
    far: str  # why the scene's place is in doubt
    trips: tuple[Trip, ...] = ()  # those with any of its patients
    overloads: tuple[tuple[Hospital, Overload], ...] = ()  # these two are shared out, so that each is one duty
    strays: tuple[Hospital, ...] = ()  # heard from, though no plan will use them

    @property
    def wants_next_ring(self) -> bool:
        return self.rings_needed > self.incident.open_ring

    @property
    def open_sites(self) -> list[PlanHospital]:
        return _open_sites(self.sites, self.incident, self.parties)

    @property
    def promised(self) -> Promised:
        promised: Promised = Counter()
        for move in self.plan.moves:
            promised[move.hospital, move.need.category] += move.count
        return promised

    def planned(self, hospital: str) -> Counter[Category]:
        planned: Counter[Category] = Counter()
        for move in self.plan.moves:
            if move.hospital == hospital:
                planned[move.need.category] += move.count
        return planned


def why_unused(hospital: Hospital, ringed: Collection[str]) -> str:
    """Why no plan will send anyone there. `ringed` has the ids of those in any incident's rings."""
    if not hospital.receives:
        return f"it is kept out of the rings ({hospital.why})"
    return "it is in no ring" if ringed and hospital.id not in ringed else ""


def _open_sites(sites: Iterable[PlanHospital], incident: Incident, parties: Iterable[Party]) -> list[PlanHospital]:
    """Those of the open rings, and any beyond them that has been told and has given its beds."""
    told = {party.hospital for party in parties if party.told}
    return [
        site
        for site in sites
        if site.ringed.ring <= incident.open_ring or (site.basis == "polled" and site.ringed.hospital.id in told)
    ]


def _guess(site: PlanHospital, told: Collection[str]) -> str:
    if site.silent:
        return f"{site.basis}, and it did not answer"
    if site.basis != "assumed":
        return ""
    return "assumed, not yet polled" if site.ringed.hospital.id in told else "assumed, not yet called"


def _with_guess(move: Move, guess: str) -> Move:
    return replace(move, reason=f"{move.reason} · {guess}") if guess else move


def _urgency(party: Party, incident: Incident, plan: Plan, guesses: Mapping[str, str]) -> CallFirst:
    if party.told or party.hospital not in guesses:
        return CallFirst.IN_TURN
    if any(each.hospital == party.hospital and each.status == "en route" for each in incident.patients.values()):
        return CallFirst.ON_THE_WAY
    planned = (move.need.category for move in plan.moves if move.hospital == party.hospital)
    return CallFirst.PLANNED if Category.IMMEDIATE in planned else CallFirst.IN_TURN


class Casualties:
    """Good until the operation or the drive times next change. Hospitals are shared by all the incidents."""

    def __init__(self, op: Operation, router: Router, nearby: dict[Point | None, list[Hospital]]) -> None:
        """`nearby` is kept by the caller for as long as the hospital list stands."""
        self._op, self._router, self._nearby = op, router, nearby
        self._beds: dict[str, Beds] = {}

    @cached_property
    def situations(self) -> dict[str, Situation]:
        """The earlier incident has first call on a bed, unless it has been stood down."""
        found = {}
        promised: Promised = Counter()
        for incident in self._in_order():
            found[incident.id] = self._situation(incident, promised)
            promised += found[incident.id].promised
        overloads, strays = self._overloads_by_incident(), self._strays_by_incident(found.values())
        return {
            key: replace(
                found[key], overloads=tuple(overloads[key]), strays=tuple(strays[key]), trips=self._trips_of(key)
            )
            for key in self._op.incidents
        }

    @cached_property
    def trips(self) -> list[Trip]:
        """Of every incident, since a vehicle may serve several."""
        return trips_of(self._op.incidents.values())

    def trial(self, incident: Incident) -> Situation:
        """What would follow if an incident stood like this, with its patients where they are."""
        earlier = takewhile(lambda each: each.id != incident.id, self._in_order())
        return self._situation(incident, sum((self.situations[each.id].promised for each in earlier), Promised()))

    def beds(self, hospital: Hospital) -> Beds:
        if hospital.id not in self._beds:
            claims = self._claims.get(hospital.id, [])
            self._beds[hospital.id] = beds_of(hospital, self._news(hospital), claims, self._op.policy.plan)
        return self._beds[hospital.id]

    def overloads(self, hospital: Hospital, *, with_turned_away: bool = False) -> list[Overload]:
        """Each time that it has been over its beds. Patients who never got there count only if asked for."""
        claims = [each for each in self._claims.get(hospital.id, []) if with_turned_away or each.came_or_coming]
        return overloads(hospital, self._news(hospital), claims, self._op.policy.plan)

    def listed(self, situation: Situation) -> list[Ringed]:
        """Those in open rings, and any other that has patients or has been heard from. Ring 0 is none."""
        op, incident, rings = self._op, situation.incident, situation.outlook.rings
        heard = {each.hospital for each in incident.patients.values() if not each.released} | op.hospital_news.keys()
        unringed = sorted((heard & op.hospitals.keys()) - {each.hospital.id for each in rings})
        return [
            *(each for each in rings if each.ring <= incident.open_ring or each.hospital.id in heard),
            *(Ringed(op.hospitals[key], 0, None, "fixed") for key in unringed),
        ]

    def outlook(self, scene: Point | None, kept: Mapping[str, int] | None = None, also: Iterable[str] = ()) -> Outlook:
        """`kept` hospitals stay in their ring or a nearer one; those in `also` stay in some ring."""
        op, kept = self._op, dict(kept or {})
        if scene not in self._nearby:
            self._nearby[scene] = candidates(op.hospitals.values(), scene, op.policy.rings)
        near = {hospital.id: hospital for hospital in self._nearby[scene]}
        last = max(kept.values(), default=1)
        kept |= {each: last for each in also if each not in near and each not in kept}
        hospitals = list((near | {each: op.hospitals[each] for each in kept if each in op.hospitals}).values())
        drives, current = self._drives(scene, hospitals, usual=False)
        usual = self._drives(scene, hospitals, usual=True)[0] if any(d.minutes is None for d in drives.values()) else {}
        unknown = unknown_names(hospitals, op.policy.rings, placed=scene is not None)
        return Outlook(draw_rings(hospitals, drives, op.policy.rings, kept, usual=usual), drives, current, unknown)

    def to_confirm(self, scene: Point | None) -> list[Hospital]:
        """The sites kept out for want of the agency's word that would otherwise be in the first two rings."""
        inner = [each.hospital.point for each in self.outlook(scene).rings if each.ring <= 2]
        doubtful = [each for each in self._op.hospitals.values() if each.standing is Standing.DOUBTFUL]
        if scene is None:
            return doubtful
        away = {each.id: meters_between(scene, each.point) for each in doubtful if each.point}
        reach = max((meters_between(scene, point) for point in inner if point), default=float("inf"))
        return sorted(
            (each for each in doubtful if each.id in away and away[each.id] <= reach), key=lambda h: away[h.id]
        )

    def doubt_about(self, scene: Point) -> str:
        """Coordinates typed the wrong way round land far from every hospital."""
        away = min((meters_between(scene, h.point) for h in self._op.hospitals.values() if h.point), default=0)
        return f"the nearest listed hospital is {away / 1000:,.0f} km away" if away > _TOO_FAR_METERS else ""

    def what_if(self, scene: Point | None, needs: Mapping[Need, int]) -> tuple[Outlook, Plan, int]:
        """The plan with as many rings open as it takes, and how many that is."""
        outlook, policy = self.outlook(scene), self._op.policy.plan
        sites = self._sites(outlook, Counter())
        needed = rings_needed(needs, sites, policy)
        return outlook, make_plan(needs, [site for site in sites if site.ringed.ring <= needed], policy), needed

    def _trips_of(self, incident: str) -> tuple[Trip, ...]:
        return tuple(trip for trip in self.trips if any(each.patient.incident == incident for each in trip.riders))

    def _in_order(self) -> list[Incident]:
        return sorted(self._op.incidents.values(), key=lambda each: bool(each.stood_down))

    def _situation(self, incident: Incident, promised: Promised) -> Situation:
        said = (attempt.said for attempt in incident.attempts)
        kept = {each.party.removeprefix("hospital:"): each.ring for each in said if each.ring}
        outlook = self.outlook(incident.point, kept, (p.hospital for p in incident.patients.values() if p.hospital))
        parties = call_down(incident, outlook.rings, self._op)
        told = {party.hospital for party in parties if party.told}
        silent = {party.hospital for party in parties if party.silent and not party.told}
        needs, policy = incident.waiting(), self._op.policy.plan
        sites = self._sites(outlook, promised, silent)
        plan = make_plan(needs, _open_sites(sites, incident, parties), policy)
        needed = rings_needed(needs, sites, policy, incident.open_ring)
        guesses = {site.ringed.hospital.id: guess for site in sites if (guess := _guess(site, told))}
        plan = replace(plan, moves=[_with_guess(move, guesses.get(move.hospital, "")) for move in plan.moves])
        parties = [replace(party, urgency=_urgency(party, incident, plan, guesses)) for party in parties]
        return Situation(incident, outlook, plan, needed, parties, guesses, sites, self._far(incident, outlook))

    def _far(self, incident: Incident, outlook: Outlook) -> str:
        """A hospital of the rings that is near saves a pass over the whole list."""
        scene = incident.point
        if scene is None:
            return ""
        points = (each.hospital.point for each in outlook.rings)
        if any(point and meters_between(scene, point) <= _TOO_FAR_METERS for point in points):
            return ""
        return self.doubt_about(scene)

    def _overloads_by_incident(self) -> dict[str, list[tuple[Hospital, Overload]]]:
        found = defaultdict(list)
        for key in sorted((self._claims.keys() | self._op.hospital_news.keys()) & self._op.hospitals.keys()):
            hospital = self._op.hospitals[key]
            comings = [(each.since, each.patient.incident) for each in self._claims.get(key, [])]
            comings += [(each.at, each.incident) for each in self._news(hospital).walk_ins]
            for overload in self.overloads(hospital, with_turned_away=True):
                earlier = [each for each in comings if each[0] <= overload.since]
                incident = max(earlier or comings)[1]
                if incident not in self._op.incidents:
                    incident = next(iter(self._op.incidents), "")
                found[incident].append((hospital, overload))
        return found

    def _strays_by_incident(self, situations: Collection[Situation]) -> dict[str, list[Hospital]]:
        """Each goes to the first incident, which is one that is running if any is."""
        found: dict[str, list[Hospital]] = defaultdict(list)
        ringed = {each.hospital.id for situation in situations for each in situation.outlook.rings}
        for key in self._op.hospital_news if situations else ():
            hospital = self._op.hospitals.get(key)
            if hospital and why_unused(hospital, ringed):
                found[next(iter(situations)).incident.id].append(hospital)
        return found

    def _sites(self, outlook: Outlook, promised: Promised, silent: Collection[str] = ()) -> list[PlanHospital]:
        sites = []
        for ringed in outlook.rings:
            hospital, beds = ringed.hospital, self.beds(ringed.hospital)
            room = {c: max(0, beds.room(c) - promised[hospital.id, c]) * hospital.receives for c in PLANNED}
            sent = {c: beds.used[c] + promised[hospital.id, c] for c in PLANNED}
            sites.append(PlanHospital(ringed, room, sent, beds.basis, hospital.id in silent and beds.basis != "polled"))
        return sites

    def _drives(self, scene: Point | None, hospitals: list[Hospital], usual: bool) -> tuple[dict[str, Drive], bool]:
        points = {hospital.id: hospital.point for hospital in hospitals if hospital.point}
        if scene is None or not points:
            return {}, True
        drives, current = self._router.drives(RouteTrip(scene, usual=usual), list(points.values()))
        return dict(zip(points, drives, strict=True)), current

    def _news(self, hospital: Hospital) -> HospitalNews:
        return self._op.hospital_news.get(hospital.id) or HospitalNews()

    @cached_property
    def _claims(self) -> dict[str, list[BedClaim]]:
        return claims_by_hospital(self._op.incidents.values())
