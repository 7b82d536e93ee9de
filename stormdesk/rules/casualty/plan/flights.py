"""Gives each helicopter's seats to the patients who gain most by them, once the plan by road is made.

A patient who flies keeps their bed, or takes one that the plan left free. So nobody else is the worse for a flight.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.policy.plan import PlanPolicy
from stormdesk.model.policy.vehicles import AirPolicy
from stormdesk.model.region.hospital import PLANNED, Category, Need
from stormdesk.model.region.places import Point
from stormdesk.rules.casualty.air import Aircraft, flight_minutes
from stormdesk.rules.casualty.plan.costs import OFF_CENTER, UNPLACED, Costs, PlanHospital, treats
from stormdesk.rules.casualty.plan.distribution import Move, Plan

_MAY_FLY = (Category.IMMEDIATE, Category.DELAYED)


class _Seat(Struct, frozen=True):
    """One way to fill one seat."""

    need: Need
    instead_of: Move | None  # None for a patient whom no road serves
    site: PlanHospital  # with the time by air in place of the drive
    gain: int  # in the plan's costs


def with_flights(
    plan: Plan,
    sites: Sequence[PlanHospital],
    aircraft: Sequence[Aircraft],
    scene: Point | None,
    policy: PlanPolicy,
    air: AirPolicy,
) -> Plan:
    needs = Counter(plan.unplaced)
    for move in plan.moves:
        needs[move.need] += move.count
    costs = Costs(needs, sites, policy)
    by_road = {site.hospital.id: site for site in sites}
    for helicopter in aircraft:
        in_reach = list(_by_air(sites, helicopter, scene, air))
        for _ in range(air.seats):
            seats = _worthwhile_seats(plan, in_reach, by_road, costs, air)
            seat = min(seats, key=_gravest_and_best, default=None)
            if seat is None:
                break
            plan = _flying(plan, seat, helicopter, costs)
            in_reach = [seat.site]  # one load goes to one hospital
    return plan


def _by_air(
    sites: Sequence[PlanHospital], helicopter: Aircraft, scene: Point | None, air: AirPolicy
) -> Iterator[PlanHospital]:
    """The sites where it may land, each with the time from now until a patient would be there."""
    for site in sites:
        flight = flight_minutes(scene, site.hospital, air)
        if flight is None or site.hospital.helipad is False:
            continue
        minutes = helicopter.ready_minutes + flight
        if site.ringed.minutes is None or minutes + air.saves_minutes <= site.ringed.minutes:
            yield replace(site, ringed=replace(site.ringed, minutes=minutes, by="air", cut_off=False))


def _worthwhile_seats(
    plan: Plan, in_reach: Sequence[PlanHospital], by_road: dict[str, PlanHospital], costs: Costs, air: AirPolicy
) -> Iterator[_Seat]:
    planned: Counter[tuple[str, Category]] = Counter()
    for move in plan.moves:
        planned[move.hospital, move.need.category] += move.count

    for site in in_reach:
        hospital = site.hospital.id
        is_within_share = costs.headroom(site) > sum(planned[hospital, category] for category in PLANNED)
        spare = [category for category in _MAY_FLY if site.room[category] > planned[hospital, category]]
        for need in plan.unplaced:
            if need.category in spare and costs.takes(need, site):
                yield _Seat(need, None, site, UNPLACED - costs.journey(need, site))
        for move in plan.moves:
            need = move.need
            keeps_its_bed = move.hospital == hospital and need.category in _MAY_FLY
            if move.by_air or not (keeps_its_bed or need.category in spare) or not costs.takes(need, site):
                continue
            road_site = by_road[move.hospital]
            gain = costs.journey(need, road_site) - costs.journey(need, site)
            is_sooner = (site.ringed.minutes or 0) + air.saves_minutes <= (move.minutes or 0)
            is_justified = is_sooner and (keeps_its_bed or is_within_share)
            if gain > 0 and (is_justified or _brings_trauma_care(need, site, road_site, costs)):
                yield _Seat(need, move, site, gain)
            elif move.stabilize and treats(need, site.hospital) and (site.ringed.minutes or 0) <= air.center_minutes:
                # It is late, but it spares a second journey, which outweighs any saving of minutes.
                yield _Seat(need, move, site, gain + OFF_CENTER)


def _brings_trauma_care(need: Need, site: PlanHospital, road_site: PlanHospital, costs: Costs) -> bool:
    """Whether an Immediate patient would reach a center in time by air, and not by road."""
    if need.category is not Category.IMMEDIATE:
        return False
    return costs.is_trauma_care(need, site) and not costs.is_trauma_care(need, road_site)


def _gravest_and_best(seat: _Seat) -> tuple[int, int, str, Need]:
    return PLANNED.index(seat.need.category), -seat.gain, seat.site.hospital.id, seat.need


def _flying(plan: Plan, seat: _Seat, helicopter: Aircraft, costs: Costs) -> Plan:
    """The plan with one more patient in the helicopter. A flight is listed first in its category."""
    need = seat.need
    site = seat.site
    reason = f"By air in {helicopter.name}: {costs.reason(need, site)}"
    if site.hospital.helipad is None:
        reason += ", ask if it has a pad"
    flight = Move(need, site.hospital.id, 1, site.ringed.minutes, reason, costs.stabilizes(need, site), helicopter.name)

    moves = []
    for move in plan.moves:
        if move.by_air == helicopter.name and move.need == need:
            flight = replace(flight, count=move.count + 1)
        elif move is not seat.instead_of:
            moves.append(move)
        elif move.count > 1:
            moves.append(replace(move, count=move.count - 1))
    moves.append(flight)
    moves.sort(key=lambda move: (PLANNED.index(move.need.category), not move.by_air))

    unplaced = Counter(plan.unplaced)
    if seat.instead_of is None:
        unplaced[need] -= 1
    return Plan(moves, dict(+unplaced), plan.cost)
