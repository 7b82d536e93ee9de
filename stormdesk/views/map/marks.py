"""The chart of an operation: its Maydays, scenes, hospitals, closures, calls, units, places and routes."""

from stormdesk.model.incidents.incident import Incident
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, joined
from stormdesk.views.casualties.incident import victims_words
from stormdesk.views.clocks import BoardAt
from stormdesk.views.map.calls import call_marks
from stormdesk.views.map.chart import Chart, MapInputs, MapMark, Polyline
from stormdesk.views.map.hospitals import hospital_marks
from stormdesk.views.map.routes import routes_of
from stormdesk.views.map.units import mayday_marks, runs_of, station_marks, unit_marks
from stormdesk.views.map.weather import alert_shapes


def chart_of(inputs: MapInputs) -> Chart:
    op = inputs.op
    in_view = ""
    if inputs.situation:
        in_view = inputs.situation.incident.id
    scenes = {key: _scene_mark(incident, in_view=key == in_view) for key, incident in op.incidents.items()}
    stations = station_marks(op)
    marks = [
        *mayday_marks(inputs.at),
        *scenes.values(),
        *hospital_marks(inputs),
        *_closure_marks(inputs.at),
        *call_marks(inputs),
        *unit_marks(inputs),
        *stations,
        *_place_marks(op, stations),
    ]
    closed = _closed_stretches(inputs)
    return Chart(marks, routes_of(inputs), closed, scenes.get(in_view), runs_of(inputs), alert_shapes(inputs.at))


def _scene_mark(incident: Incident, *, in_view: bool) -> MapMark:
    if incident.stood_down:
        state = "stood down"
        tone = "dim"
    else:
        state = victims_words(incident)
        tone = "danger"
    return MapMark(
        "scene",
        incident.id,
        incident.point,
        name=f"{incident.label} {brief(incident.nature, 20)}",
        tone=tone,
        about=f"{incident.label}: {incident.summary}\n{state}",
        detail=state,
        major=in_view or not incident.stood_down,
    )


def _closure_marks(at: BoardAt) -> list[MapMark]:
    marks = []
    for since, closure in at.op.roads.closures.values():
        about = joined(f"Closure {closure.number}: {closure.name}", f"since {at.time(since)}", closure.why)
        marks.append(MapMark("closure", str(closure.number), closure.point, name="CLOSED", tone="warn", about=about))
    return marks


def _closed_stretches(inputs: MapInputs) -> list[Polyline]:
    if inputs.roads is None:
        return []
    stretches: list[Polyline] = []
    for _, closure in inputs.op.roads.closures.values():
        blockage = inputs.roads.blockage(closure.point, closure.street)
        if blockage:
            stretches.extend(blockage.lines)
    return stretches


def _place_marks(op: Operation, stations: list[MapMark]) -> list[MapMark]:
    """A saved place that is a station has the station's mark instead."""
    at_stations = {station.point for station in stations}
    return [
        MapMark("place", key, place.point, name=brief(place.name, 24), tone="dim", about=place.name)
        for key, place in op.roads.places.items()
        if place.point not in at_stations
    ]
