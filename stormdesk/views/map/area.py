"""An area drawn on the map, and the calls in it that can be given out."""

from collections import Counter
from collections.abc import Sequence
from typing import Literal

from msgspec import Struct

from stormdesk.model.phrases import counted, joined, some
from stormdesk.model.region.outlines import encloses
from stormdesk.model.region.places import Point
from stormdesk.views.details import Span
from stormdesk.views.map.chart import Chart, MapMark, Polyline
from stormdesk.views.map.crowding import by_priority

OutlineShape = Literal["box", "loop"]

_LEFT_OUT_WORDS = {"working": "being worked", "queued": "queued", "held": "held"}


class AreaCalls(Struct, frozen=True):
    """The open calls in an area."""

    taken: Sequence[MapMark]  # those to select, with the gravest first
    left_out: Sequence[MapMark]

    @property
    def ids(self) -> list[str]:
        return [call.key for call in self.taken]


def box_between(corner: Point, opposite: Point) -> Polyline:
    return corner, (corner[0], opposite[1]), opposite, (opposite[0], corner[1])


def calls_in(outline: Polyline, chart: Chart) -> AreaCalls:
    """Every call in the outline counts, whether or not its own symbol is drawn."""
    if len(outline) < 3:
        return AreaCalls((), ())
    lats = [lat for lat, _ in outline]
    lons = [lon for _, lon in outline]
    south, north = min(lats), max(lats)
    west, east = min(lons), max(lons)
    inside = []
    for call in chart.of("call"):
        if call.point is None or call.state is None:
            continue
        lat, lon = call.point
        if south <= lat <= north and west <= lon <= east and encloses(outline, call.point):
            inside.append(call)
    return to_give_out(inside)


def to_give_out(calls: Sequence[MapMark]) -> AreaCalls:
    """The calls that wait for a unit. If none does, those that are held or queued, so that they can be closed."""
    states = {"waiting"}
    if not any(call.state == "waiting" for call in calls):
        states = {"held", "queued"}
    taken = [call for call in calls if call.state in states]
    left_out = [call for call in calls if call.state not in states]
    return AreaCalls(taken, left_out)


def area_words(area: AreaCalls, chart: Chart) -> Span:
    """What is in the area, beginning with any life threat, and all that the selection leaves out."""
    threats = [call for call in area.taken if call.is_urgent_call and call.state == "waiting"]
    parts = [_threat_words(threats), _taken_words(area.taken), omissions(area, chart)]
    if any(call.is_high_call for call in threats):
        return Span(joined(*parts), "danger")
    if threats or not area.taken:
        return Span(joined(*parts), "warn")
    return Span(joined(*parts))


def omissions(area: AreaCalls, chart: Chart) -> str:
    """The calls in the area that were not taken, and the waiting calls that could not be, since they have no place."""
    unplaced = [call for call in chart.of("call") if call.point is None and call.state == "waiting"]
    words = ""
    if unplaced:
        words = f"{len(unplaced):,} waiting and not on the map"
    high = sum(call.is_high_call for call in unplaced)
    if high:
        words += f" ({high:,} High)"
    return joined(_left_out_words(area.left_out), words)


def _threat_words(threats: Sequence[MapMark]) -> str:
    if not threats:
        return ""
    numbers = some([call.name.partition(" ")[0] for call in threats], 3)
    noun = "call" if len(threats) == 1 else "calls"
    return f"Send now to {noun} {numbers}"


def _taken_words(taken: Sequence[MapMark]) -> str:
    if not taken:
        return "No call is waiting in the area"
    states = " or ".join(sorted({str(call.state) for call in taken}))
    return f"{counted(len(taken), f'{states} call')}: {by_priority(taken)}"


def _left_out_words(left_out: Sequence[MapMark]) -> str:
    states = Counter(str(call.state) for call in left_out)
    counts = [f"{states[state]:,} {words}" for state, words in _LEFT_OUT_WORDS.items() if states[state]]
    if not counts:
        return ""
    return f"left out: {', '.join(counts)}"
