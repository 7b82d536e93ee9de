"""The map of calls, incident scenes and closed roads."""

from collections.abc import Iterator

from msgspec import Struct

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted
from stormdesk.model.region.facts import ROADS, RoadClosed
from stormdesk.model.region.places import Point
from stormdesk.reports.aar.charts import PRIORITIES, WIDTH
from stormdesk.reports.aar.figures import figure
from stormdesk.reports.aar.map_view import MapExtent, road_lines
from stormdesk.reports.document import Block
from stormdesk.reports.drawing import BLACK, WHITE, Clipped, Dot, Drawing, Label, Path, Rectangle, Shape
from stormdesk.reports.sheet import Sheet
from stormdesk.rules.review.figures import NightFigures

_BOX = Rectangle(0.5, 0.5, WIDTH - 1, 325, outline=0.8)
_KEY_HEIGHT = 20

# The kinds of mark.
_HIGH = PRIORITIES[Priority.HIGH].name
_MEDIUM = PRIORITIES[Priority.MEDIUM].name
_LOW = PRIORITIES[Priority.LOW].name
_NOT_RANKED = PRIORITIES[Priority.UNTRIAGED].name
_CLOSURE = "Road closure"
_SCENE = "Incident scene"
_KEY_ORDER = (_HIGH, _MEDIUM, _LOW, _NOT_RANKED, _CLOSURE, _SCENE)
_DRAWING_ORDER = (_NOT_RANKED, _LOW, _MEDIUM, _HIGH, _CLOSURE, _SCENE)  # each lies over those before it

_CROWD = 150  # marks; with more than this, each is drawn smaller
_USUAL_SIZE = 1.1
_CROWDED_SIZE = 0.8


class _Mark(Struct, frozen=True):
    """A call, a closure or a scene on the map."""

    kind: str
    point: Point
    label: str = ""


def call_map(sheet: Sheet, account: NightFigures) -> list[Block]:
    calls = _calls_that_may_be_shown(sheet)
    call_marks = [_Mark(PRIORITIES[call.priority].name, call.point) for call in calls if call.point]
    landmarks = _closures_and_scenes(sheet.op)
    if not (call_marks or landmarks) or not sheet.layout.section("map").on:
        return []

    extent = MapExtent(_BOX, [mark.point for mark in call_marks], needed=[mark.point for mark in landmarks])
    calls_in_view = [mark for mark in call_marks if extent.shows(extent.place(mark.point))]
    marks = calls_in_view + landmarks
    road_map = sheet.board.router.roads()
    roads = extent.roads(road_map.lines) if road_map else []
    inside: list[Shape] = [
        *road_lines(roads),
        *extent.road_names(roads, avoid=[extent.place(mark.point) for mark in marks]),
        *extent.scale_bar(),
        *extent.north_arrow(),
        *_mark_shapes(marks, extent),
    ]
    drawing = Drawing(WIDTH, _BOX.height + _KEY_HEIGHT, [Clipped(_BOX, inside), _BOX, *_key(marks)])

    caption = _what_is_shown(sheet, allowed=len(calls), placed=len(call_marks), in_view=len(calls_in_view))
    if not road_map:
        caption += " No roads were loaded."
    elif road_map.credit and roads:
        caption += f" Roads: {road_map.credit}"
    return figure(sheet, "map", drawing, "A map of calls by priority.", caption)


def _calls_that_may_be_shown(sheet: Sheet) -> list[Call]:
    """A public copy leaves off medical calls."""
    calls = list(sheet.op.calls.values())
    if not sheet.public:
        return calls
    medical = sheet.op.policy.review.targets.ems_types
    return [call for call in calls if call.call_type not in medical]


def _closures_and_scenes(op: Operation) -> list[_Mark]:
    closures = [_Mark(_CLOSURE, entry.fact.point) for entry in op.about(ROADS) if isinstance(entry.fact, RoadClosed)]
    scenes = [_Mark(_SCENE, incident.point, incident.label) for incident in op.incidents.values() if incident.point]
    return closures + scenes


def _what_is_shown(sheet: Sheet, allowed: int, placed: int, in_view: int) -> str:
    """How many calls are on the map, and why the rest are not. Each count is a part of the one before."""
    total = len(sheet.op.calls)
    not_placed = "with no coordinates"
    if sheet.public:
        not_placed = f"withheld or {not_placed}"
    reasons = {
        not_placed: allowed - placed,
        "far from the rest": placed - in_view,
        "medical, for privacy": total - allowed,
    }
    words = f"It shows {in_view:,} of {counted(total, 'call')}."
    left_off = "; ".join(f"{count:,} {reason}" for reason, count in reasons.items() if count)
    if left_off:
        words += f" Left off: {left_off}."
    return words


def _mark_shapes(marks: list[_Mark], extent: MapExtent) -> Iterator[Shape]:
    # Labels are drawn first, so that none hides a call.
    for mark in marks:
        if mark.label:
            yield _label(mark.label, *extent.place(mark.point))

    # Where marks of one kind would lie on one another, only one is drawn.
    distinct = {}
    for mark in marks:
        x, y = extent.place(mark.point)
        distinct[mark.kind, mark.label, x // 2, y // 2] = mark
    size = _CROWDED_SIZE if len(marks) > _CROWD else _USUAL_SIZE
    for mark in sorted(distinct.values(), key=lambda mark: _DRAWING_ORDER.index(mark.kind)):
        yield from _symbol(mark.kind, *extent.place(mark.point), size)


def _label(words: str, x: float, y: float) -> Label:
    """A mark's label, on the side toward the middle of the map."""
    if x < WIDTH / 2:
        return Label(x + 9, y - 8, words, "start", bold=True, backed=True)
    return Label(x - 9, y - 8, words, "end", bold=True, backed=True)


def _symbol(kind: str, x: float, y: float, size: float) -> list[Shape]:
    """Each kind has its own shape, so that the map needs no color."""
    r = 3 * size
    if kind == _SCENE:
        return [Dot(x, y, 7.5, fill=WHITE), Dot(x, y, 5, fill=WHITE), Dot(x, y, 2.5, fill=BLACK)]
    if kind == _CLOSURE:
        return [Path([(x - 5, y - 5), (x + 5, y + 5)], weight=2.2), Path([(x - 5, y + 5), (x + 5, y - 5)], weight=2.2)]
    if kind == _HIGH:
        triangle = [(x, y - r * 1.4), (x + r * 1.25, y + r), (x - r * 1.25, y + r)]
        return [Path(triangle, weight=0.4, gray=WHITE, fill=BLACK)]
    if kind == _MEDIUM:
        return [Rectangle(x - r * 0.9, y - r * 0.9, r * 1.8, r * 1.8, fill=0.62)]
    if kind == _LOW:
        return [Dot(x, y, r, fill=WHITE)]
    diamond = [(x, y - r * 1.3), (x + r * 1.1, y), (x, y + r * 1.3), (x - r * 1.1, y)]
    return [Path(diamond, weight=1, fill=WHITE)]


def _key(marks: list[_Mark]) -> Iterator[Shape]:
    """A line under the map that names each kind of mark on it."""
    used = {mark.kind for mark in marks}
    x = 9.0
    y = _BOX.height + 11.5
    for kind in _KEY_ORDER:
        if kind not in used:
            continue
        words = f"{kind} call" if kind in (_HIGH, _MEDIUM, _LOW) else kind
        yield from _symbol(kind, x, y, _USUAL_SIZE)
        yield Label(x + 11, y + 3, words)
        x += 34 + 4 * len(words)
