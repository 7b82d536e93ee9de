"""The map of calls, incident scenes and closed roads."""

from collections import defaultdict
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
from stormdesk.reports.aar.parts import FEWEST_TO_TABULATE
from stormdesk.reports.aar.storm.backdrop import Backdrop, PlaceName, middle_of, sketched_streets
from stormdesk.reports.aar.storm.lettering import Lettering
from stormdesk.reports.document import Block
from stormdesk.reports.drawing import BLACK, WHITE, Clipped, Dot, Drawing, Label, Path, Rectangle, Shape
from stormdesk.reports.sheet import Sheet
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.storm.places import CallGroup

_BOX = Rectangle(0.5, 0.5, WIDTH - 1, 335, outline=0.8)
_CLOSE_BOX = Rectangle(0.5, 0.5, WIDTH - 1, 300, outline=0.8)
_CLOSE_SHARE = 6  # A closer look is drawn only if it has at least one call in this many.
_MOST_TOWNS = 18
_MOST_STREETS = 22
_PUBLIC_GRID = 0.002  # degrees
_NO_ROADS = "No roads are loaded for this ground, so the names are from the calls' own addresses."
_SKETCH = " Gray lines join the calls on one street, and are not its true course."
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
_CROWDED_SIZE = 0.65


class _Mark(Struct, frozen=True):
    """A call, a closure or a scene on the map."""

    kind: str
    point: Point
    label: str = ""


def whole_map(sheet: Sheet, account: NightFigures) -> list[Block]:
    drawer = _Drawer(sheet, account)
    if len(drawer.points) + len(drawer.landmarks) < FEWEST_TO_TABULATE or not sheet.layout.section("map").on:
        return []
    drawn = drawer.draw(_BOX, drawer.whole_extent())
    caption = _what_is_shown(sheet, allowed=drawer.allowed, placed=len(drawer.points), in_view=drawn.calls)
    return figure(sheet, "map", drawn.drawing, "A map of calls by priority.", f"{caption} {drawn.source}")


def close_map(sheet: Sheet, account: NightFigures) -> list[Block]:
    """Only if the calls lie too thickly on the whole map to be told apart."""
    drawer = _Drawer(sheet, account)
    if len(drawer.points) <= _CROWD or not sheet.layout.section("map").on:
        return []
    thickest = _busiest_ground(list(drawer.points.values()), drawer.whole_extent())
    if not thickest:
        return []
    drawn = drawer.draw(_CLOSE_BOX, MapExtent(_CLOSE_BOX, [], needed=thickest))
    caption = f"Where the calls lay thickest: {drawn.calls:,} of them. {drawn.source}"
    return figure(sheet, "close_map", drawn.drawing, "A closer map of calls by priority.", caption)


class _Map(Struct, frozen=True):
    """A map as it is drawn."""

    drawing: Drawing
    calls: int  # in view
    source: str  # sentences on where its roads and names come from


class _Drawer:
    """Draws any part of the ground, with the calls on it."""

    def __init__(self, sheet: Sheet, account: NightFigures) -> None:
        self._sheet = sheet
        self._places = account.places
        self._backdrop = Backdrop(sheet.board)
        calls = _calls_that_may_be_shown(sheet)
        self.allowed = len(calls)
        self.points = {call.id: _as_shown(call.point, sheet) for call in calls if call.point}
        self.landmarks = _closures_and_scenes(sheet.op)

    def whole_extent(self) -> MapExtent:
        return MapExtent(_BOX, list(self.points.values()), needed=[mark.point for mark in self.landmarks])

    def draw(self, box: Rectangle, extent: MapExtent) -> _Map:
        calls = self._sheet.op.calls
        in_view = {call: point for call, point in self.points.items() if extent.shows(extent.place(point))}
        marks = [_Mark(PRIORITIES[calls[call].priority].name, point) for call, point in in_view.items()]
        marks += [mark for mark in self.landmarks if extent.shows(extent.place(mark.point))]

        roads = self._backdrop.roads(extent)
        source = self._backdrop.credit
        is_sketch = not roads
        if is_sketch:
            roads = sketched_streets(self._places.streets, self.points, extent)
            source = _NO_ROADS + (_SKETCH if roads else "")
        if self._sheet.public:
            source += " Each call is moved by up to 200 yards, so that no mark is a house."

        lettering = Lettering(extent, [extent.place(mark.point) for mark in marks])
        for mark in marks:
            if mark.label:
                lettering.add(mark.label, extent.place(mark.point), size=9, bold=True)
        self._name_towns(lettering, extent, in_view)
        along_roads = []
        if is_sketch or len(marks) > _CROWD:
            self._name_streets(lettering, extent, in_view)
        if not is_sketch:
            named = {label.text for label in lettering.labels}
            along_roads = list(
                extent.road_names([road for road in roads if road.name not in named], lettering.occupied)
            )

        inside: list[Shape] = [
            *self._backdrop.water(extent),
            *road_lines(roads),
            *along_roads,
            *lettering.leaders,
            *_mark_shapes(marks, extent),
            *lettering.labels,
            *extent.scale_bar(),
            *extent.north_arrow(),
        ]
        drawing = Drawing(WIDTH, box.height + _KEY_HEIGHT, [Clipped(box, inside), box, *_key(marks, box)])
        return _Map(drawing, len(in_view), source.strip())

    def _name_towns(self, lettering: Lettering, extent: MapExtent, in_view: dict[str, Point]) -> None:
        """The loaded files' towns if any is in view, since dispatch may write only a code."""
        towns = [town for town in self._backdrop.towns() if extent.shows(extent.place(town.point))]
        for town in (towns or _named_in_view(self._places.towns, in_view))[:_MOST_TOWNS]:
            lettering.add(town.name.upper(), extent.place(town.point), size=8.5, bold=True)

    def _name_streets(self, lettering: Lettering, extent: MapExtent, in_view: dict[str, Point]) -> None:
        named = 0
        for street in _named_in_view(self._places.streets, in_view)[: 3 * _MOST_STREETS]:
            if named < _MOST_STREETS and lettering.add(street.name, extent.place(street.point), size=7):
                named += 1


def _named_in_view(groups: list[CallGroup], in_view: dict[str, Point]) -> list[PlaceName]:
    """Each group that has calls in view, at the middle one of them. Those with the most are first."""
    points = {group.name: [in_view[call.id] for call in group.calls if call.id in in_view] for group in groups}
    most_first = sorted(points.items(), key=lambda item: -len(item[1]))
    return [middle_of(name, points) for name, points in most_first[: 3 * _MOST_STREETS] if points]


def _busiest_ground(points: list[Point], extent: MapExtent) -> list[Point]:
    """The points in the square of the map, a fifth of its height across, that has the most."""
    side = _BOX.height / 5 / 3
    by_cell = defaultdict(list)
    for point in points:
        x, y = extent.place(point)
        if extent.shows((x, y)):
            by_cell[x // side, y // side].append(point)

    def around(cell: tuple[float, float]) -> list[list[Point]]:
        column, row = cell
        return [by_cell.get((column + across, row + down), []) for across in (-1, 0, 1) for down in (-1, 0, 1)]

    busiest = max(by_cell, key=lambda cell: sum(map(len, around(cell))), default=None)
    if busiest is None:
        return []
    thickest = [point for cell in around(busiest) for point in cell]
    return thickest if _CLOSE_SHARE * len(thickest) >= len(points) else []


def _as_shown(point: Point, sheet: Sheet) -> Point:
    if not sheet.public:
        return point
    lat, lon = point
    return round(lat / _PUBLIC_GRID) * _PUBLIC_GRID, round(lon / _PUBLIC_GRID) * _PUBLIC_GRID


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
    # Where marks of one kind would lie on one another, only one is drawn.
    distinct = {}
    for mark in marks:
        x, y = extent.place(mark.point)
        distinct[mark.kind, mark.label, x // 2, y // 2] = mark
    size = _CROWDED_SIZE if len(marks) > _CROWD else _USUAL_SIZE
    for mark in sorted(distinct.values(), key=lambda mark: _DRAWING_ORDER.index(mark.kind)):
        yield from _symbol(mark.kind, *extent.place(mark.point), size)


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


def _key(marks: list[_Mark], box: Rectangle) -> Iterator[Shape]:
    """A line under the map that names each kind of mark on it."""
    used = {mark.kind for mark in marks}
    x = 9.0
    y = box.height + 11.5
    for kind in _KEY_ORDER:
        if kind not in used:
            continue
        words = f"{kind} call" if kind in (_HIGH, _MEDIUM, _LOW) else kind
        yield from _symbol(kind, x, y, _USUAL_SIZE)
        yield Label(x + 11, y + 3, words)
        x += 34 + 4 * len(words)
