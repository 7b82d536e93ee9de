"""The hospitals that stopped taking patients during an incident, and the roads that were closed."""

from collections.abc import Iterator
from datetime import UTC, datetime

from msgspec import Struct

from stormdesk.model.incidents.incident import Incident
from stormdesk.model.incidents.trips import Trip
from stormdesk.model.operation import Operation
from stormdesk.model.region.capitals import ordinary_capitals
from stormdesk.model.region.facts import ROADS, Door, RoadClosed, RoadReopened
from stormdesk.rules.casualty.periods import Period, door_periods

ROAD = "road"
_FOR_EVER = datetime.max.replace(tzinfo=UTC)


class Obstacle(Struct):
    """A time when a hospital was on diversion or closed, or a road was closed."""

    kind: str  # a Door, or ROAD
    name: str
    period: Period
    why: str = ""  # the road was closed
    on_the_way: int = 0  # patients bound for the hospital when it began
    sent_anyway: int = 0  # while it lasted
    turned: list[datetime] = []  # when each of those who was then sent elsewhere was


def obstacles(incident: Incident, trips: list[Trip], op: Operation) -> list[Obstacle]:
    """Those in force at any time while the incident ran or its patients were on the road."""
    if not (trips or incident.major_since):
        return []
    ends = [incident.stood_down or _FOR_EVER, *(trip.ended or _FOR_EVER for trip in trips)]
    found = [
        obstacle
        for obstacle in (*_doors(trips, op), *_roads(op))
        if obstacle.period.since <= max(ends) and (obstacle.period.until or _FOR_EVER) >= incident.opened
    ]
    return sorted(found, key=lambda obstacle: obstacle.period.since)


def _doors(trips: list[Trip], op: Operation) -> Iterator[Obstacle]:
    for hospital, news in op.hospital_news.items():
        for door in (Door.DIVERSION, Door.CLOSED):
            for period, _ in door_periods(news, door):
                obstacle = Obstacle(door, ordinary_capitals(op.hospital_name(hospital)), period)
                _count_patients(obstacle, hospital, trips)
                yield obstacle


def _count_patients(obstacle: Obstacle, hospital: str, trips: list[Trip]) -> None:
    for trip in trips:
        for _, leg in trip.riders:
            first = next((aim for aim in leg.aims if aim.hospital == hospital), None)
            if first is None:
                continue
            later = leg.aims[leg.aims.index(first) :]
            turned = next((aim.said.at for aim in later if aim.hospital != hospital), None)
            since = obstacle.period.since
            if (turned or leg.ended or _FOR_EVER) < since or first.said.at >= (obstacle.period.until or _FOR_EVER):
                continue
            if leg.arrived == since:
                continue
            if first.said.at < since:
                obstacle.on_the_way += 1
            else:
                obstacle.sent_anyway += 1
            if turned:
                obstacle.turned.append(turned)


def _roads(op: Operation) -> Iterator[Obstacle]:
    entries = op.about(ROADS)
    reopened = {entry.fact.closure: entry.at for entry in entries if isinstance(entry.fact, RoadReopened)}
    for entry in entries:
        fact = entry.fact
        if isinstance(fact, RoadClosed):
            yield Obstacle(ROAD, fact.name, Period(entry.at, reopened.get(fact.closure)), fact.why)
