"""The map's key."""

from msgspec import Struct

from stormdesk.views.map.calls import PRIORITY_NAMES
from stormdesk.views.map.chart import AlertShape, CallState, Chart, MapMark, Route, RunLine
from stormdesk.views.map.units import UNIT_TONES
from stormdesk.views.rows import PRIORITY_TONES

Sample = MapMark | Route | RunLine | AlertShape | int  # A number is the count on a symbol for several calls.

_FEWEST_FOR_COUNTS = 20  # calls
_MOST_ALERTS = 3

# A call that is waiting has the plain shape of its priority, so it needs no entry of its own.
_CALL_STATES: dict[CallState, str] = {"queued": "Queued", "held": "Held", "working": "Working"}


class KeyEntry(Struct, frozen=True):
    """A sample of a symbol or a line, and what it means."""

    sample: Sample
    meaning: str = ""  # empty for a unit's chip, which has its meaning written on it

    @property
    def words(self) -> str:
        if isinstance(self.sample, MapMark):
            return self.meaning or self.sample.name
        return self.meaning


def key_entries(chart: Chart, *, mapped: bool) -> list[KeyEntry]:
    """An entry for each kind of thing that is drawn. The diagram draws only the hospitals."""
    hospitals = []
    if chart.of("hospital"):
        hospital = MapMark("hospital", key="", point=None, name="", tone="accent", ring=1)
        hospitals.append(KeyEntry(hospital, "Ring · taken/capacity +planned"))
    if not mapped:
        return hospitals
    alerts = [KeyEntry(shape, shape.name) for shape in chart.alerts[:_MOST_ALERTS]]
    return [*_call_entries(chart), *_unit_entries(chart), *hospitals, *_line_entries(chart), *alerts]


def _call_entries(chart: Chart) -> list[KeyEntry]:
    calls = [call for call in chart.of("call") if call.point]
    tones = {call.tone for call in calls}
    states = {call.state for call in calls}
    entries = []
    for priority, name in PRIORITY_NAMES.items():
        if PRIORITY_TONES[priority] in tones:
            entries.append(KeyEntry(_call(PRIORITY_TONES[priority], "waiting"), name))
    entries += [KeyEntry(_call("warn", state), name) for state, name in _CALL_STATES.items() if state in states]
    if len(calls) >= _FEWEST_FOR_COUNTS:
        entries.append(KeyEntry(3, "more here"))
    return entries


def _call(tone: str, state: CallState) -> MapMark:
    return MapMark("call", key="", point=None, name="", tone=tone, state=state)


def _unit_entries(chart: Chart) -> list[KeyEntry]:
    states = {unit.state for unit in chart.of("unit") if unit.point}
    entries = [
        KeyEntry(MapMark("unit", key="", point=None, name=state, tone=tone, state=state))
        for state, tone in UNIT_TONES.items()
        if state in states
    ]
    if chart.of("station"):
        entries.append(KeyEntry(MapMark("station", key="", point=None, name="", tone="dim"), "Station"))
    return entries


def _line_entries(chart: Chart) -> list[KeyEntry]:
    entries = []
    if any(not route.estimated for route in chart.routes):
        entries.append(KeyEntry(Route(path=(), estimated=False, selected=False), "Route"))
    if any(route.estimated for route in chart.routes):
        entries.append(KeyEntry(Route(path=(), estimated=True, selected=False), "Estimated"))
    if chart.runs:
        entries.append(KeyEntry(RunLine(start=None, stops=()), "Run"))
    return entries
