"""Our units on the map, with their stations, their runs and any Mayday.

There is no GPS. A unit is drawn where the record puts it, and its tooltip says what that rests on.
"""

from stormdesk.model.district.mayday import Mayday
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, joined, some, spoken
from stormdesk.model.region.places import Point, find_point
from stormdesk.model.units.unit import Unit, UnitStatus
from stormdesk.model.units.whereabouts import Whereabouts, station_point, whereabouts
from stormdesk.rules.dispatch.sorted_ids import natural_sort_key
from stormdesk.views.clocks import BoardAt
from stormdesk.views.map.chart import MapInputs, MapMark, RunLine, RunStop, UnitState
from stormdesk.views.storm.units.state import call_numbers, our_units

UNIT_TONES: dict[UnitState, str] = {"free": "good", "sent here": "warn", "on scene": "accent", "out of service": "dim"}
_LONGEST_NAME = 14  # letters on a chip
_ORDINAL_ENDINGS = {1: "st", 2: "nd", 3: "rd"}


def unit_marks(inputs: MapInputs) -> list[MapMark]:
    """A unit that has called a Mayday has the Mayday's mark instead."""
    units = sorted(our_units(inputs.op), key=lambda unit: natural_sort_key(unit.key))
    return [_unit_mark(unit, inputs) for unit in units if not unit.in_mayday]


def _unit_mark(unit: Unit, inputs: MapInputs) -> MapMark:
    where = whereabouts(unit, inputs.op)
    state, words = _state(unit, where)
    if unit.queue and words:
        words += f", {len(unit.queue)} queued"
    return MapMark(
        "unit",
        unit.key,
        where.point,
        name=brief(unit.name, _LONGEST_NAME),
        tone=UNIT_TONES[state],
        about="\n".join(unit_lines(unit, inputs.at)),
        detail=words,
        selected=unit is inputs.unit,
        state=state,
    )


def _state(unit: Unit, where: Whereabouts) -> tuple[UnitState, str]:
    """Which shape its chip has, and the same in a word or two."""
    if not unit.in_service:
        return "out of service", ""
    if unit.carrying:
        return "sent here", "transporting"
    if unit.free and where.basis == "last seen":
        return "free", "free, last here"
    if unit.free:
        return "free", "free"
    if where.basis == "at incident":
        return "on scene", where.words
    if unit.status is UnitStatus.ONSCENE and where.basis != "on its way":
        return "on scene", spoken(unit.status)
    return "sent here", spoken(unit.status)


def unit_lines(unit: Unit, at: BoardAt) -> list[str]:
    """What the unit's place rests on, and then its run."""
    where = whereabouts(unit, at.op)
    first = f"{unit.name}: {where.in_full}"
    if where.since:
        first += f", since {at.time(where.since)}"
    lines = [first]
    if not unit.in_service:
        lines.append("out of service")
    if where.point is None:
        lines.append("not on the map")
    elif where.basis in ("on its way", "transporting"):
        lines.append("drawn where it is going")
    elif where.since is None:
        lines.append("assumed, not reported")
    if unit.queue:
        lines.append(f"then {some(call_numbers(unit.queue, at.op), 12)}")
    unplaced = [queued for queued in unit.queue if at.op.calls[queued.call].point is None]
    if unplaced:
        lines.append(f"{some(call_numbers(unplaced, at.op))} not on the map")
    return lines


def mayday_marks(at: BoardAt) -> list[MapMark]:
    return [_mayday_mark(mayday, at) for mayday in at.op.maydays_in_force()]


def _mayday_mark(mayday: Mayday, at: BoardAt) -> MapMark:
    """A Mayday is at the call that a person has tied it to, or else wherever its unit is."""
    unit = at.op.units.get(key_of(mayday.unit))
    call = at.op.call(mayday.call)
    point = None
    words = "place not known"
    if call:
        point = call.point
        words = joined(f"at call {call.number}", call.where)
    elif unit:
        where = whereabouts(unit, at.op)
        point = where.point
        words = f"by the record: {where.in_full}"
    name = f"MAYDAY {brief(mayday.unit, _LONGEST_NAME)}".strip()
    about = f"{name}: {words}\nsince {at.time(mayday.declared)}"
    unit_key = unit.key if unit else ""
    return MapMark("mayday", unit_key, point, name, "danger", about, detail=brief(words, 44), major=True)


def runs_of(inputs: MapInputs) -> list[RunLine]:
    """The run of the selected unit, and of any unit that the selected calls are queued for."""
    op = inputs.op
    in_view = set(inputs.chosen)
    if inputs.call:
        in_view.add(inputs.call.id)
    runs = []
    for unit in op.units.values():
        if unit is inputs.unit or any(queued.call in in_view for queued in unit.queue):
            stops = _stops(unit, op)
            if stops:
                runs.append(RunLine(whereabouts(unit, op).point, stops))
    return runs


def _stops(unit: Unit, op: Operation) -> list[RunStop]:
    stops = []
    for place, queued in enumerate(unit.queue, start=1):
        point = op.calls[queued.call].point
        if point:
            stops.append(RunStop(point, _ordinal(place)))
    return stops


def _ordinal(number: int) -> str:
    if 10 < number % 100 < 20:
        return f"{number}th"
    return f"{number}{_ORDINAL_ENDINGS.get(number % 10, 'th')}"


def station_name(unit: Unit) -> str:
    """Its station as a map would name it. Empty if the roster gives none, or only coordinates."""
    if find_point(unit.station):
        return ""
    if unit.station.isdigit():
        return f"Station {unit.station}"
    return unit.station


def home_of(unit: Unit, op: Operation) -> Point | None:
    return unit.home or station_point(unit.station, op)


def station_marks(op: Operation) -> list[MapMark]:
    """A mark wherever one of our units is quartered. Its key is the station's name, if it has one."""
    by_point: dict[Point, list[Unit]] = {}
    for unit in our_units(op):
        home = home_of(unit, op)
        if home:
            by_point.setdefault(home, []).append(unit)
    marks = []
    for point, units in by_point.items():
        name = max(map(station_name, units), key=bool)
        about = f"{name or 'Station'}\nQuarters of {some([unit.name for unit in units], 12)}"
        marks.append(MapMark("station", name, point, brief(name, 20), "dim", about))
    return marks
