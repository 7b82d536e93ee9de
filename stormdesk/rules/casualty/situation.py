"""Each incident with all that follows from it: rings, capacities, the plan and the call-down list."""

import math
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from functools import cached_property

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.distances import miles_text
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.incidents.trips import Trip, trips_of
from stormdesk.model.operation import Operation
from stormdesk.model.region.hospital import PLANNED, Category, Hospital, Need, Standing
from stormdesk.model.region.places import Point, meters_between
from stormdesk.model.region.region import HospitalNews
from stormdesk.rules.casualty.air import available_aircraft
from stormdesk.rules.casualty.beds import BedClaim, Beds, Overload, beds_of, claims_by_hospital, overloads
from stormdesk.rules.casualty.calldown import CallFirst, Party, call_down, hospital_id, threads_of
from stormdesk.rules.casualty.plan.costs import PlanHospital
from stormdesk.rules.casualty.plan.distribution import Move, Plan, make_plan, rings_needed
from stormdesk.rules.casualty.rings import RingedHospital, candidates, draw_rings, unknown_names
from stormdesk.rules.travel.drive import Drive
from stormdesk.rules.travel.router import Journey, Router

_TOO_FAR_METERS = 300_000
_FEWEST_HOSPITALS = 3  # With fewer in the rings, any doubtful site is worth asking about.

# By hospital and category, the beds that the plans of earlier incidents count on.
Promised = Counter[tuple[str, Category]]


class Nearby(Struct, frozen=True):
    """What one pass over the whole list of hospitals finds for a scene."""

    candidates: list[Hospital]
    doubtful: list[Hospital]  # the nearest first


class Outlook(Struct, frozen=True):
    """The hospitals as seen from one scene."""

    rings: list[RingedHospital]
    drives: dict[str, Drive]
    current: bool  # false while newer drive times are being worked out
    unknown: list[str]  # entries of the policy's fixed lists that name no one hospital

    def ringed(self, hospital: str) -> RingedHospital | None:
        return next((ringed for ringed in self.rings if ringed.hospital.id == hospital), None)


class Situation(Struct, frozen=True):
    """One incident, and all that follows from it."""

    incident: Incident
    outlook: Outlook
    plan: Plan  # over the open rings
    rings_needed: int
    parties: list[Party]
    guesses: dict[str, str]  # the hospitals whose room is a guess, with the words that say so
    sites: list[PlanHospital]  # of every ring
    far: str  # why the scene's place is in doubt, or empty
    unconfirmed: list[Hospital]  # the sites that the plan uses on their names alone, or may be the worse without
    trips: tuple[Trip, ...] = ()  # those with any of its patients
    # Hospitals serve every incident, but each of these goes to just one, so that it makes one duty.
    overloads: tuple[tuple[Hospital, Overload], ...] = ()
    strays: tuple[Hospital, ...] = ()  # hospitals that were heard from, though no plan will use them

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

    @property
    def flying(self) -> set[str]:
        """The names of the helicopters that its plan uses."""
        return {move.by_air for move in self.plan.moves if move.by_air}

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
    if ringed and hospital.id not in ringed:
        return "it is in no ring"
    return ""


class Casualties:
    """The situations of all of an operation's incidents, which share the hospitals.

    It is good only until the operation or the drive times next change.
    """

    def __init__(self, op: Operation, router: Router, nearby: dict[Point | None, Nearby]) -> None:
        """`nearby` is a cache of each scene's hospitals, which the caller keeps until the hospital list changes."""
        self._op = op
        self._router = router
        self._nearby = nearby
        self._beds: dict[str, Beds] = {}

    @cached_property
    def situations(self) -> dict[str, Situation]:
        """By incident. An earlier incident has first call on a bed, unless it has been stood down."""
        planned = {}
        promised: Promised = Counter()
        flying: set[str] = set()
        for incident in self._running_first():
            planned[incident.id] = self._situation(incident, promised, flying)
            flying |= planned[incident.id].flying
            promised += planned[incident.id].promised

        overloads = self._overloads_by_incident()
        strays = self._strays_by_incident(list(planned.values()))
        return {
            key: replace(
                planned[key], overloads=tuple(overloads[key]), strays=tuple(strays[key]), trips=self._trips_of(key)
            )
            for key in self._op.incidents
        }

    @cached_property
    def trips(self) -> list[Trip]:
        """The trips of every incident together, since a vehicle may serve several."""
        return trips_of(self._op.incidents.values())

    def trial(self, incident: Incident) -> Situation:
        """What would follow if an incident stood like this, with its patients where they are."""
        promised: Promised = Counter()
        flying: set[str] = set()
        for earlier in self._running_first():
            if earlier.id == incident.id:
                break
            promised += self.situations[earlier.id].promised
            flying |= self.situations[earlier.id].flying
        return self._situation(incident, promised, flying)

    def beds(self, hospital: Hospital) -> Beds:
        if hospital.id not in self._beds:
            claims = self._claims.get(hospital.id, [])
            self._beds[hospital.id] = beds_of(hospital, self._news(hospital), claims, self._op.policy.plan)
        return self._beds[hospital.id]

    def overloads(self, hospital: Hospital, *, with_turned_away: bool = False) -> list[Overload]:
        """Each time that a hospital has been over its beds. Patients who never got there count only if asked for."""
        claims = [claim for claim in self._claims.get(hospital.id, []) if with_turned_away or claim.came_or_coming]
        return overloads(hospital, self._news(hospital), claims, self._op.policy.plan)

    def listed(self, situation: Situation) -> list[RingedHospital]:
        """The hospitals in open rings, and any other that has patients or has been heard from. Ring 0 means none."""
        op = self._op
        incident = situation.incident
        rings = situation.outlook.rings
        with_patients = {patient.hospital for patient in incident.patients.values() if not patient.released}
        involved = (with_patients | op.hospital_news.keys()) & op.hospitals.keys()
        listed = [ringed for ringed in rings if ringed.ring <= incident.open_ring or ringed.hospital.id in involved]
        for key in sorted(involved - {ringed.hospital.id for ringed in rings}):
            listed.append(RingedHospital(op.hospitals[key], ring=0, minutes=None, by="fixed"))
        return listed

    def outlook(self, scene: Point | None, kept: Mapping[str, int] | None = None, also: Iterable[str] = ()) -> Outlook:
        """The rings of a scene. `kept` hospitals stay in their ring or a nearer one; those in `also` stay in some."""
        op = self._op
        by_id = {hospital.id: hospital for hospital in self._near(scene).candidates}

        kept = dict(kept or {})
        last_ring = max(kept.values(), default=1)
        for key in also:
            if key not in by_id:
                kept.setdefault(key, last_ring)
        by_id |= {key: op.hospitals[key] for key in kept if key in op.hospitals}
        hospitals = list(by_id.values())

        drives, current = self._drives(scene, hospitals, usual=False)
        usual: dict[str, Drive] = {}
        if any(drive.minutes is None for drive in drives.values()):
            usual, _ = self._drives(scene, hospitals, usual=True)
        rings = draw_rings(hospitals, drives, op.policy.rings, kept, usual)
        unknown = unknown_names(hospitals, op.policy.rings, placed=scene is not None)
        return Outlook(rings, drives, current, unknown)

    def to_confirm(self, scene: Point | None) -> list[Hospital]:
        """The doubtful sites near a scene, nearest first, except that those of unknown type come before the rest."""
        sites = self._near(scene).doubtful
        if scene:
            sites = self._in_reach(scene, self.outlook(scene))
        return sorted(sites, key=lambda site: not site.is_unproven)

    def presumed(self, scene: Point | None) -> list[Hospital]:
        """The hospitals that are in a scene's rings on their names alone, or all such if there is no scene."""
        hospitals: Iterable[Hospital] = self._op.hospitals.values()
        if scene:
            hospitals = (ringed.hospital for ringed in self.outlook(scene).rings)
        return [hospital for hospital in hospitals if hospital.is_presumed]

    def doubt_about(self, scene: Point) -> str:
        """Why a scene's place is in doubt, or empty. Swapped coordinates land far from every hospital."""
        meters = min(_distances(scene, self._op.hospitals.values()).values(), default=0)
        if meters > _TOO_FAR_METERS:
            return f"the nearest listed hospital is {miles_text(meters)} away"
        return ""

    def what_if(self, scene: Point | None, needs: Mapping[Need, int]) -> tuple[Outlook, Plan, int]:
        """The plan with as many rings open as it takes, and how many that is."""
        policy = self._op.policy.plan
        outlook = self.outlook(scene)
        sites = self._sites(outlook, promised=Counter())
        needed = rings_needed(needs, sites, policy)
        plan = make_plan(needs, [site for site in sites if site.ringed.ring <= needed], policy)
        return outlook, plan, needed

    def _trips_of(self, incident: str) -> tuple[Trip, ...]:
        return tuple(trip for trip in self.trips if any(rider.patient.incident == incident for rider in trip.riders))

    def _running_first(self) -> list[Incident]:
        return sorted(self._op.incidents.values(), key=lambda incident: bool(incident.stood_down))

    def _situation(self, incident: Incident, promised: Promised, flying: Collection[str]) -> Situation:
        """`flying` has the helicopters that the plans of earlier incidents count on."""
        messaged = (thread.said for thread in threads_of(incident, self._op))
        notified = {hospital_id(said.party): said.ring for said in messaged if said.ring}
        calls = (attempt.said for attempt in incident.attempts)
        notified |= {hospital_id(call.party): call.ring for call in calls if call.ring}
        with_patients = (patient.hospital for patient in incident.patients.values() if patient.hospital)
        outlook = self.outlook(incident.point, kept=notified, also=with_patients)

        parties = call_down(incident, outlook.rings, self._op)
        told = {party.hospital for party in parties if party.told}
        silent = {party.hospital for party in parties if party.silent and not party.told}
        sites = self._sites(outlook, promised, silent)

        needs = incident.waiting()
        policy = self._op.policy.plan
        open_sites = _open_sites(sites, incident, parties)
        plan = make_plan(needs, open_sites, policy)
        aircraft = available_aircraft(incident, self._op, flying) if needs else []
        if aircraft:
            from stormdesk.rules.casualty.plan.flights import with_flights  # most operations have no helicopter

            plan = with_flights(plan, open_sites, aircraft, incident.point, policy, self._op.policy.air)
        needed = rings_needed(needs, sites, policy, incident.open_ring)

        guesses = _guesses(sites, told)
        plan = replace(plan, moves=[_with_guess(move, guesses) for move in plan.moves])
        parties = [replace(party, urgency=_urgency(party, incident, plan, guesses)) for party in parties]
        far = self._far(incident, outlook)
        unconfirmed = [*presumed_in(plan, self._op), *self._unconfirmed(incident.point, outlook)]
        return Situation(incident, outlook, plan, needed, parties, guesses, sites, far, unconfirmed)

    def _near(self, scene: Point | None) -> Nearby:
        if scene not in self._nearby:
            hospitals = self._op.hospitals.values()
            doubtful = [hospital for hospital in hospitals if hospital.standing is Standing.DOUBTFUL]
            if scene:
                meters = _distances(scene, doubtful)
                doubtful = [hospital for hospital in doubtful if meters.get(hospital.id, math.inf) <= _TOO_FAR_METERS]
                doubtful.sort(key=lambda hospital: meters[hospital.id])
            self._nearby[scene] = Nearby(candidates(hospitals, scene, self._op.policy.rings), doubtful)
        return self._nearby[scene]

    def _in_reach(self, scene: Point, outlook: Outlook) -> list[Hospital]:
        """The doubtful sites as near as the first two rings, or all in the region if those rings are nearly empty."""
        doubtful = self._near(scene).doubtful
        inner = _distances(scene, (ringed.hospital for ringed in outlook.rings if ringed.ring <= 2))
        if len(inner) < _FEWEST_HOSPITALS:
            return doubtful
        end = bisect_right(doubtful, max(inner.values()), key=lambda site: meters_between(scene, site.point or scene))
        return doubtful[:end]

    def _unconfirmed(self, scene: Point | None, outlook: Outlook) -> list[Hospital]:
        """An eye hospital is not worth a duty while there are real ones. A site of unknown type always is."""
        if scene is None or self._op.policy.rings.mode == "fixed":
            return []
        ringed = {ringed.hospital.id for ringed in outlook.rings}
        sites = [site for site in self._in_reach(scene, outlook) if site.id not in ringed]
        unproven = [site for site in sites if site.is_unproven]
        if unproven or len(ringed) >= _FEWEST_HOSPITALS:
            return unproven
        return sites

    def _far(self, incident: Incident, outlook: Outlook) -> str:
        scene = incident.point
        if scene is None:
            return ""
        # Finding one near hospital in the rings saves a pass over the whole list.
        points = (ringed.hospital.point for ringed in outlook.rings)
        if any(point and meters_between(scene, point) <= _TOO_FAR_METERS for point in points):
            return ""
        return self.doubt_about(scene)

    def _overloads_by_incident(self) -> dict[str, list[tuple[Hospital, Overload]]]:
        """Each overload goes to the incident whose patient was the last to come before it began."""
        op = self._op
        by_incident = defaultdict(list)
        involved = (self._claims.keys() | op.hospital_news.keys()) & op.hospitals.keys()
        for key in sorted(involved):
            hospital = op.hospitals[key]
            comings = [(claim.since, claim.patient.incident) for claim in self._claims.get(key, [])]
            comings += [(report.at, report.incident) for report in self._news(hospital).walk_ins]
            for overload in self.overloads(hospital, with_turned_away=True):
                earlier = [(at, incident) for at, incident in comings if at <= overload.since]
                _, incident = max(earlier or comings)
                if incident not in op.incidents:
                    incident = next(iter(op.incidents), "")
                by_incident[incident].append((hospital, overload))
        return by_incident

    def _strays_by_incident(self, situations: list[Situation]) -> dict[str, list[Hospital]]:
        """All go to the first incident, which is one that is running if any is."""
        by_incident: dict[str, list[Hospital]] = defaultdict(list)
        if not situations:
            return by_incident
        in_rings = {ringed.hospital.id for situation in situations for ringed in situation.outlook.rings}
        for key in self._op.hospital_news:
            hospital = self._op.hospitals.get(key)
            if hospital and why_unused(hospital, in_rings):
                by_incident[situations[0].incident.id].append(hospital)
        return by_incident

    def _sites(self, outlook: Outlook, promised: Promised, silent: Collection[str] = ()) -> list[PlanHospital]:
        sites = []
        for ringed in outlook.rings:
            hospital = ringed.hospital
            beds = self.beds(hospital)
            room = dict.fromkeys(PLANNED, 0)
            sent = {}
            for category in PLANNED:
                reserved = promised[hospital.id, category]
                sent[category] = beds.used[category] + reserved
                if hospital.receives:
                    room[category] = max(0, beds.room(category) - reserved)
            is_silent = hospital.id in silent and beds.basis != "polled"
            sites.append(PlanHospital(ringed, room, sent, beds.basis, is_silent))
        return sites

    def _drives(self, scene: Point | None, hospitals: list[Hospital], usual: bool) -> tuple[dict[str, Drive], bool]:
        """The drive to each hospital that is on the map, and whether they are all up to date."""
        points = {hospital.id: hospital.point for hospital in hospitals if hospital.point}
        if scene is None or not points:
            return {}, True
        drives, current = self._router.drives(Journey(scene, usual=usual), list(points.values()))
        return dict(zip(points, drives, strict=True)), current

    def _news(self, hospital: Hospital) -> HospitalNews:
        return self._op.hospital_news.get(hospital.id) or HospitalNews()

    @cached_property
    def _claims(self) -> dict[str, list[BedClaim]]:
        return claims_by_hospital(self._op.incidents.values())


def _distances(scene: Point, hospitals: Iterable[Hospital]) -> dict[str, float]:
    """Meters in a straight line to each hospital that is on the map, by id."""
    return {hospital.id: meters_between(scene, hospital.point) for hospital in hospitals if hospital.point}


def _open_sites(sites: Iterable[PlanHospital], incident: Incident, parties: Iterable[Party]) -> list[PlanHospital]:
    """Those of the open rings, and any beyond them that has been told and has given its beds."""
    told = {party.hospital for party in parties if party.told}
    return [
        site
        for site in sites
        if site.ringed.ring <= incident.open_ring or (site.basis == "polled" and site.hospital.id in told)
    ]


def _guesses(sites: Iterable[PlanHospital], told: Collection[str]) -> dict[str, str]:
    """For each hospital whose room is only a guess, the words that say so."""
    guesses = {}
    for site in sites:
        key = site.hospital.id
        if site.silent:
            guesses[key] = f"{site.basis}, and it did not answer"
        elif site.basis == "assumed" and key in told:
            guesses[key] = "assumed, not yet polled"
        elif site.basis == "assumed":
            guesses[key] = "assumed, not yet called"
    return guesses


def _with_guess(move: Move, guesses: Mapping[str, str]) -> Move:
    if move.hospital not in guesses:
        return move
    return replace(move, reason=f"{move.reason} · {guesses[move.hospital]}")


def _urgency(party: Party, incident: Incident, plan: Plan, guesses: Mapping[str, str]) -> CallFirst:
    hospital = party.hospital
    if party.told or hospital not in guesses:
        return CallFirst.IN_TURN
    if any(patient.hospital == hospital and patient.status == "en route" for patient in incident.patients.values()):
        return CallFirst.ON_THE_WAY
    if any(move.hospital == hospital and move.need.category is Category.IMMEDIATE for move in plan.moves):
        return CallFirst.PLANNED
    return CallFirst.IN_TURN


def presumed_in(plan: Plan, op: Operation) -> list[Hospital]:
    """The hospitals that a plan sends patients to on their names alone."""
    used = (op.hospitals[key] for key in dict.fromkeys(move.hospital for move in plan.moves))
    return [hospital for hospital in used if hospital.is_presumed]
