"""What is on the map, as plain data."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.phrases import brief, counted, joined
from stormdesk.model.region.facts import Door
from stormdesk.model.region.hospital import PLANNED
from stormdesk.model.region.hospital_names import short_names
from stormdesk.model.region.places import Point
from stormdesk.rules.casualty.rings import Ringed
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.travel.roads import RoadMap
from stormdesk.ui.shell.session import Session
from stormdesk.ui.storm.calls.rows import TONES

Kind = Literal["scene", "hospital", "closure", "call", "place"]
Path = tuple[Point, ...]


class MapMark(NamedTuple):
    kind: Kind
    key: str
    point: Point | None
    name: str
    tone: str
    about: str = ""  # the tooltip
    detail: str = ""  # a second line of the label
    alert: str = ""  # what stops a hospital from taking patients
    load: tuple[int, int, int] = (0, 0, 0)  # taken, planned, capacity
    ring: int = 0
    major: bool = False  # always labeled, and kept in sight at the edge
    selected: bool = False

    @property
    def title(self) -> str:
        return self.about.partition("\n")[0]

    @property
    def idle(self) -> bool:
        return self.kind == "hospital" and not (self.alert or self.selected or any(self.load[:2]))


class Route(NamedTuple):
    path: Path
    estimated: bool
    selected: bool


class Chart(NamedTuple):
    marks: Sequence[MapMark] = ()  # those with first claim on the room come first
    routes: Sequence[Route] = ()
    closed: Sequence[Path] = ()
    scene: MapMark | None = None  # of the incident in view

    def of(self, kind: Kind) -> list[MapMark]:
        return [mark for mark in self.marks if mark.kind == kind]


def chart_of(session: Session, roads: RoadMap | None) -> Chart:
    op, situation = session.op, session.situation
    scenes = {key: _scene(each, key == session.incident_id) for key, each in op.incidents.items()}
    places = (MapMark("place", key, p.point, brief(p.name, 24), "dim", p.name) for key, p in op.roads.places.items())
    marks = [*scenes.values(), *_hospitals(session, situation), *_closures(session), *_calls(session), *places]
    shut = (roads.blockage(each.said.point, each.said.street) for each in op.roads.closures.values()) if roads else ()
    closed = [line for blockage in shut if blockage for line in blockage.lines]
    routes = list(_routes(situation, roads, session.hospital_id)) if situation else []
    return Chart(marks, routes, closed, scenes.get(session.incident_id))


def _scene(incident: Incident, in_view: bool) -> MapMark:
    state = "stood down" if incident.stood_down else counted(max(incident.victims, incident.counted), "victim")
    name, about = f"{incident.label} {brief(incident.nature, 20)}", f"{incident.label}: {incident.summary}\n{state}"
    tone = "dim" if incident.stood_down else "danger"
    return MapMark("scene", incident.id, incident.point, name, tone, about, state, major=in_view or tone == "danger")


def _hospitals(session: Session, situation: Situation | None) -> list[MapMark]:
    """The open rings, the next, and an agency's own lists. The rest of a city's hospitals would bury them."""
    casualties, last = session.board.casualties, situation.incident.open_ring + 1 if situation else 2
    rings = [
        each
        for each in (situation.outlook if situation else casualties.outlook(None)).rings
        if each.ring <= last
        or each.by == "fixed"
        or each.hospital.id == session.hospital_id
        or casualties.beds(each.hospital).sent
    ]
    names = short_names([each.hospital for each in rings])
    marks = (_hospital(session, each, name, situation) for each, name in zip(rings, names, strict=True))
    return sorted(marks, key=lambda mark: (not mark.selected, not mark.major, not mark.alert, mark.idle))


def _hospital(session: Session, ringed: Ringed, name: str, situation: Situation | None) -> MapMark:
    hospital, beds = ringed.hospital, session.board.casualties.beds(ringed.hospital)
    is_open = ringed.ring <= (situation.incident.open_ring if situation else 1)
    planned = situation.planned(hospital.id) if situation and is_open else dict.fromkeys(PLANNED, 0)
    load = taken, more, capacity = beds.used.total(), sum(planned.values()), sum(beds.capacity.values())
    door = "" if beds.news.door is Door.OPEN else beds.news.door.upper()
    over = [each for each in PLANNED if beds.over(each)]
    alert = joined("CUT OFF" * ringed.cut_off, door, "OVER" * bool(over))
    minutes = "" if ringed.minutes is None else f"{'~' * (ringed.by != 'road')}{ringed.minutes:.0f} min"
    selected = hospital.id == session.hospital_id
    major = is_open or selected or bool(beds.sent)
    lines = (
        hospital.label,
        joined(f"Ring {ringed.ring}{'' if is_open else ', not open'}", minutes, hospital.care, alert),
        *(f"{c.label}: {beds.used[c]} taken, {planned[c]} planned, of {beds.capacity[c]}" for c in PLANNED),
        f"Capacity is {beds.basis}",
    )
    detail = joined(minutes, f"{taken}/{capacity}" + f" +{more}" * bool(more))
    if over:  # the totals may be well within the capacity, and would seem to deny the alert
        detail = joined(minutes, ", ".join(f"{c.label} {beds.used[c]}/{beds.capacity[c]}" for c in over))
        load = taken, more, taken
    tone = "warn" if alert else "accent" if is_open else "dim"
    about = "\n".join(lines)
    return MapMark(
        "hospital", hospital.id, hospital.point, name, tone, about, detail, alert, load, ringed.ring, major, selected
    )


def _closures(session: Session) -> Iterator[MapMark]:
    for since, said in session.op.roads.closures.values():
        about = joined(f"Closure {said.number}: {said.name}", f"since {session.time(since)}", said.why)
        yield MapMark("closure", str(said.number), said.point, "CLOSED", "warn", about)


def _calls(session: Session) -> list[MapMark]:
    chosen = session.call
    calls = [call for call in session.op.calls.values() if call.open or call is chosen]
    order = {each: place for place, each in enumerate((Priority.HIGH, Priority.UNTRIAGED, Priority.MEDIUM))}
    calls.sort(key=lambda call: (call is not chosen, order.get(call.priority, len(order))))
    return [_chosen(call) if call is chosen else _call(call) for call in calls]


def _call(call: Call) -> MapMark:
    about = f"Call {call.number}: {call.summary}\n{call.priority.label}, {call.status}"
    return MapMark("call", call.id, call.point, call.number, TONES[call.priority] if call.open else "dim", about)


def _chosen(call: Call) -> MapMark:
    name, detail = f"{call.number} {brief(call.nature, 24)}", brief(call.address, 28) if call.open else call.status
    return _call(call)._replace(name=name, detail=detail, major=True, selected=True)


@lru_cache(maxsize=64)
def _traced(route: Callable[[], Sequence[Point]]) -> Path:
    return tuple(route())


def _routes(situation: Situation, roads: RoadMap | None, chosen: str) -> Iterator[Route]:
    """To wherever patients are planned or on their way, and to the selected hospital."""
    moving = (each.hospital for each in situation.incident.patients.values() if each.status == "en route")
    for hospital in sorted({*(move.hospital for move in situation.plan.moves), *moving, chosen}):
        drive = situation.outlook.drives.get(hospital)
        path = _traced(drive.route) if drive else ()
        if not drive or len(path) < 2:
            continue
        # A leg that is estimated is a single straight line, to an end that no road is near.
        first, last = (bool(drive.estimated) and not (roads and roads.blockage(path[end])) for end in (0, -1))
        if len(path) == 2:
            yield Route(path, bool(drive.estimated), hospital == chosen)
            continue
        yield Route(path[first : len(path) - last], False, hospital == chosen)
        yield from (Route(leg, True, hospital == chosen) for leg in [path[:2]] * first + [path[-2:]] * last)
