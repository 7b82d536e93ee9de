"""Where each mark and its label go on the screen."""

import math
from collections import defaultdict
from collections.abc import Sequence

from msgspec import Struct
from PySide6.QtCore import QPointF, QRectF

from stormdesk.model.region.places import meters_between
from stormdesk.rules.travel.scenery import TOWN, VILLAGE, Feature
from stormdesk.ui.map.camera import Camera
from stormdesk.ui.map.chips import UnitBlock, unit_blocks
from stormdesk.ui.map.labels import card_size, name_size, town_name_size
from stormdesk.ui.map.paint import text_size
from stormdesk.ui.map.placed import PlacedMark
from stormdesk.ui.map.room import FIRM, FIXED, SOFT, Room, around, beside, square
from stormdesk.ui.map.scale import scale_box
from stormdesk.ui.map.symbols import radius
from stormdesk.ui.widgets.theme import look
from stormdesk.views.map.chart import Chart, MapMark
from stormdesk.views.map.crowding import Pile, gathered, gathered_calls

_MOST_FULL_CARDS = 12  # with more major marks than this, hospitals have compact cards
_FEW_LESSER_MARKS = 40
_MOST_NAMES = 120  # of the lesser marks; more could not be read, and would slow a drag
_MOST_NUMBERED_CALLS = 70
_MOST_UNDER_A_NUMBER = 4
_MOST_TOWNS = 30
_FEW_TOWNS = 5  # With fewer, the villages are named at any scale.
_VILLAGES_UP_TO = 70  # meters a pixel
_OVERLAP_EMS = 0.8  # lesser marks that are closer than this lie on top of each other

# The gaps between a symbol and its card, in ems, for each round of `_give_cards`.
_CARD_GAPS = ((0.2,), (0.8, 1.5), (2.3,), (3.2, 4.5, 6, 8, 10))
_INSISTENT_GAPS = (0.2, 1.5, 3, 5, 7)
_WIDEST_IDLE_GAP = 1  # in a crowd, an idle hospital's card is not put in a round that begins further away
_WIDEST_EDGE_GAP = 3  # nor ever is the card of a mark that is off the screen

_RING_MARGIN = 1.15  # a ring's circle, in times the distance of its furthest hospital
_DIAGRAM_REACH = 0.45  # the outermost ring's radius, as a share of the width and of the height
_DIAGRAM_HUB = 0.6  # the room kept around the scene, in rings

MarkAtSpot = tuple[MapMark, QPointF]


class PlacedName(Struct, frozen=True):
    """Words with their place on the screen, such as a town's name."""

    text: str
    box: QRectF
    large: bool = False


class PlacedRing(Struct, frozen=True):
    """A ring's outline on the screen, and its name."""

    outline: QRectF
    name: str
    label: QRectF | None


class MapLayout(Struct, frozen=True):
    """All the marks, rings and names in their places."""

    placed: Sequence[PlacedMark]  # the major marks first
    rings: Sequence[PlacedRing]
    units: Sequence[UnitBlock] = ()
    towns: Sequence[PlacedName] = ()
    stops: Sequence[PlacedName] = ()  # the order of a run

    @property
    def chips(self) -> list[PlacedMark]:
        return [chip for block in self.units for chip in block.chips]

    def placed_at(self, spot: QPointF) -> PlacedMark | None:
        for chip in self.chips:
            if chip.box.contains(spot):
                return chip
        hits = [placed for placed in self.placed if placed.holds(spot)]
        return min(hits, key=lambda placed: _remoteness(placed, spot), default=None)


def _remoteness(placed: PlacedMark, spot: QPointF) -> tuple[bool, float]:
    """A Mayday's ring yields to the call inside it."""
    return placed.mark.kind == "mayday", (placed.box.center() - spot).manhattanLength()


def map_layout(chart: Chart, camera: Camera, towns: Sequence[Feature] = ()) -> MapLayout:
    """Share out the room: to the major symbols, their cards, the units, and last the names.

    A call's symbol never moves. A card or a unit may cover one, but covers a life threat only if it has nowhere else.
    """
    room = Room(camera.area)
    room.take(scale_box(camera.area), FIRM)
    in_sight = _in_sight(chart, camera)
    units = in_sight.pop("unit", [])
    lesser = _piled(in_sight, camera, chart)
    crowded = len(lesser) > _FEW_LESSER_MARKS
    closures = [placed for placed in lesser if placed.mark.kind == "closure"]
    for placed in lesser:
        if placed.mark.kind != "closure":
            room.take(placed.extent, _firmness(placed.mark, crowded))
    for placed in closures:  # A road is often closed at a call, and neither may hide the other.
        placed.box = room.claim(around(placed.spot, radius(placed.mark)), FIRM) or placed.box

    spots = [(mark, camera.spot(mark.point)) for mark in chart.marks if mark.major and mark.point]
    major = _kept_all_in_sight(spots, room)
    _give_cards(major, room)
    blocks = unit_blocks(units, room)
    stops = _named_stops(chart, camera, room)
    rings = [_named_ring(ring, outline, room) for ring, outline in _ring_circles(chart, camera).items()]
    town_names = _named_towns(towns, camera, room)
    _give_names(lesser, room)
    return MapLayout([*major, *lesser], rings, blocks, town_names, stops)


def _in_sight(chart: Chart, camera: Camera) -> dict[str, list[Pile]]:
    """The lesser marks that are on the screen, by kind."""
    # The transform is applied by hand, which is quicker than asking Qt for each of thousands of marks.
    transform = camera.transform
    x_scale = transform.m11()
    y_scale = transform.m22()
    x_offset = transform.dx()
    y_offset = transform.dy()
    by_kind: defaultdict[str, list[Pile]] = defaultdict(list)
    for mark in chart.marks:
        if mark.major or not mark.point:
            continue
        lat, lon = mark.point
        x = lon * x_scale + x_offset
        y = lat * y_scale + y_offset
        if 0 <= x < camera.width and 0 <= y < camera.height:
            by_kind[mark.kind].append(Pile(mark, x, y))
    return by_kind


def _piled(by_kind: dict[str, list[Pile]], camera: Camera, chart: Chart) -> list[PlacedMark]:
    """Marks of one kind that would crowd each other share the symbol of the first, which says how many they are."""
    placed = []
    for kind, singles in by_kind.items():
        if kind == "call":
            on_a_run = {stop.point for run in chart.runs for stop in run.stops}
            piles = gathered_calls(singles, on_a_run, look.em, camera.width * camera.height)
        else:
            piles = gathered(singles, look.px(_OVERLAP_EMS))
        for pile in piles:
            spot = QPointF(pile.x, pile.y)
            placed.append(PlacedMark(pile.mark, spot, square(spot, radius(pile.mark)), under=pile.under))
    return placed


def diagram_layout(chart: Chart, area: QRectF) -> MapLayout:
    """The scene in the middle and each ring's hospitals spread around it, which needs no coordinates."""
    hospitals_by_ring = defaultdict(list)
    for mark in chart.of("hospital"):
        hospitals_by_ring[mark.ring].append(mark)
    center = area.center()
    spots = [(chart.scene, center)] if chart.scene else []
    outlines = {}
    for place, ring in enumerate(sorted(hospitals_by_ring), start=1):
        share = _DIAGRAM_REACH * (place + _DIAGRAM_HUB) / (len(hospitals_by_ring) + _DIAGRAM_HUB)
        reach = QPointF(area.width() * share, area.height() * share)
        outlines[ring] = QRectF(center - reach, center + reach)
        hospitals = hospitals_by_ring[ring]
        stagger = 0.5 if place % 2 else 0.25  # so that one ring's hospitals are not in line with the next's
        for number, mark in enumerate(hospitals):
            angle = 2 * math.pi * (number + stagger) / len(hospitals)
            spots.append((mark, center + _clockwise_from_top(angle, reach)))
    room = Room(area)
    major = _kept_all_in_sight([(mark, spot) for mark, spot in spots if mark.major], room)
    lesser = [PlacedMark(mark, spot, square(spot, radius(mark))) for mark, spot in spots if not mark.major]
    for placed in lesser:
        room.take(placed.box, SOFT)
    _give_cards(major, room)
    rings = [_named_ring(ring, outline, room) for ring, outline in outlines.items()]
    _give_names(lesser, room)
    return MapLayout([*major, *lesser], rings)


def _clockwise_from_top(angle: float, reach: QPointF) -> QPointF:
    """The way from the center of an ellipse with these radii to its outline."""
    return QPointF(reach.x() * math.sin(angle), -reach.y() * math.cos(angle))


def _ring_circles(chart: Chart, camera: Camera) -> dict[int, QRectF]:
    """Rings go by time and care, not distance, so each circle stops short of the first hospital of a later ring."""
    if not chart.scene or not chart.scene.point:
        return {}
    scene = chart.scene.point
    hospitals = chart.of("hospital")
    distances = [(meters_between(scene, mark.point), mark.ring) for mark in hospitals if mark.point]
    circles = {}
    for ring in sorted({mark.ring for mark in hospitals if mark.major and not mark.selected}):
        limit = min((meters for meters, other in distances if other > ring), default=math.inf)
        furthest = max((meters for meters, other in distances if other == ring and meters < limit), default=0)
        reach = min(furthest * _RING_MARGIN, (furthest + limit) / 2)
        circle = square(camera.spot(scene), reach / camera.meters_per_pixel)
        worth_drawing = look.px(3) < circle.width() < 8 * camera.width
        if worth_drawing:
            circles[ring] = circle
    return circles


def _kept_all_in_sight(spots: list[MarkAtSpot], room: Room) -> list[PlacedMark]:
    return [_kept_in_sight(mark, spot, room) for mark, spot in sorted(spots, key=_by_claim)]


def _by_claim(mark_at_spot: MarkAtSpot) -> tuple[bool, bool, bool]:
    mark, _ = mark_at_spot
    return mark.kind != "mayday", mark.kind != "scene", not mark.selected


def _firmness(mark: MapMark, crowded: bool) -> int:
    """A card may cover a lesser hospital, and in a crowd a lesser call, but no life threat."""
    if mark.is_urgent_call:
        return FIRM
    if mark.kind == "call" and not crowded:
        return FIRM
    return SOFT


def _give_names(lesser: list[PlacedMark], room: Room) -> None:
    crowded = sum(placed.mark.kind == "call" for placed in lesser) > _MOST_NUMBERED_CALLS
    named = [placed for placed in lesser if _merits_a_name(placed, crowded)]
    for placed in named[:_MOST_NAMES]:
        placed.label = room.claim(beside(placed.box, name_size(placed.mark), gaps=[1], corners=False))


def _merits_a_name(placed: PlacedMark, crowded: bool) -> bool:
    """In a crowd only a life threat has its number. Nor has a big pile, whose count is the figure that matters."""
    if placed.mark.kind != "call":
        return True
    if len(placed.under) > _MOST_UNDER_A_NUMBER:
        return False
    return placed.mark.is_urgent_call or not crowded


def _named_stops(chart: Chart, camera: Camera, room: Room) -> list[PlacedName]:
    names = []
    for run in chart.runs:
        for stop in run.stops:
            spot = camera.spot(stop.point)
            if not room.area.contains(spot):
                continue
            symbol = square(spot, look.px(0.5))
            choices = list(beside(symbol, text_size(stop.name, bold=True), gaps=[2, look.px(1)]))
            box = room.claim(choices) or room.claim(choices, clear_of=FIXED)
            if box:
                names.append(PlacedName(stop.name, box))
    return names


def _named_towns(towns: Sequence[Feature], camera: Camera, room: Room) -> list[PlacedName]:
    """A town's name moves a little to be clear of the calls. If it cannot, it goes under them."""
    area = room.area
    shown = [town for town in towns if town.kind == TOWN]
    if camera.meters_per_pixel <= _VILLAGES_UP_TO or len(shown) < _FEW_TOWNS:
        shown += [town for town in towns if town.kind == VILLAGE]
    transform = camera.transform
    apart = Room(area)  # Each name keeps some clear ground around it, so that a county is not a list of its towns.
    names = []
    for town in shown:
        lat, lon = town.parts[0][0]
        spot = transform.map(QPointF(lon, lat))
        if not area.contains(spot):
            continue
        large = town.kind == TOWN
        size = town_name_size(town.name, large)
        centered = QRectF(spot - QPointF(size.width(), size.height()) / 2, size)
        margin = look.px(0.6)
        if not apart.claim([centered.adjusted(-margin, -margin, margin, margin).intersected(area)]):
            continue
        choices = [centered, *beside(square(spot, 1), size, gaps=[2, look.px(1)])]
        box = room.claim(choices) or room.claim(choices, clear_of=FIXED)
        if box:
            names.append(PlacedName(town.name, box, large))
        if len(names) == _MOST_TOWNS:
            break
    return names


def _give_cards(major: list[PlacedMark], room: Room) -> None:
    """Every mark tries the nearest gaps before any tries wider ones, so no far card takes the room beside a symbol."""
    crowded = len(major) > _MOST_FULL_CARDS
    for placed in major:
        if placed.mark.kind == "mayday":
            _insist_on_card(placed, room)
    for gaps in _CARD_GAPS:
        for placed in major:
            if placed.label is None:
                _try_card(placed, gaps, room, crowded)
    for placed in major:
        if placed.label is None and placed.mark.selected:
            _insist_on_card(placed, room)


def _insist_on_card(placed: PlacedMark, room: Room) -> None:
    """Give a mark a card close by, though it cover other calls."""
    choices = list(beside(placed.box, card_size(placed.mark, compact=False), map(look.px, _INSISTENT_GAPS)))
    placed.label = room.claim(choices, clear_of=FIRM) or room.claim(choices, clear_of=FIXED)


def _try_card(placed: PlacedMark, gaps: Sequence[float], room: Room, crowded: bool) -> None:
    """Give a mark a full card at one of these gaps, or else a compact one, if there is room and it merits one."""
    mark = placed.mark
    off_screen = not room.area.contains(placed.spot)
    if off_screen and gaps[0] > _WIDEST_EDGE_GAP:
        return
    if mark.idle and crowded and (off_screen or gaps[0] > _WIDEST_IDLE_GAP):
        return
    only_compact = mark.kind == "hospital" and not mark.selected and (crowded or off_screen)
    forms = [True] if only_compact else [False, True]
    for compact in forms:
        label = room.claim(beside(placed.box, card_size(mark, compact), map(look.px, gaps)), clear_of=FIRM)
        if label:
            placed.label = label
            placed.compact = compact
            return


def _kept_in_sight(mark: MapMark, spot: QPointF, room: Room) -> PlacedMark:
    """A major mark that is off the screen is put at the edge in its direction. One that would overlap steps aside."""
    size = radius(mark)
    inset = size + look.px(1)
    center = room.area.center()
    direction = spot - center
    wanted = spot
    if not room.area.contains(square(spot, size + 1)):
        times_too_wide = abs(direction.x()) / max(1, center.x() - inset)
        times_too_high = abs(direction.y()) / max(1, center.y() - inset)
        wanted = center + direction / max(times_too_wide, times_too_high, 1)

    position = wanted
    if mark.kind == "mayday":
        room.take(square(wanted, size))  # It never steps aside.
    else:
        # The selected call also steps off another call, which it would otherwise hide without a count.
        clear_of = FIRM if mark.kind == "call" else FIXED
        free = room.claim(around(wanted, size + 1), clear_of)
        if free:
            position = free.center()
    if not room.area.contains(spot):
        arrow = position + direction * (inset * 0.7 / math.hypot(direction.x(), direction.y()))
        room.take(square(arrow, look.px(0.3)))
    return PlacedMark(mark, spot, square(position, size))


def _named_ring(ring: int, outline: QRectF, room: Room) -> PlacedRing:
    """A ring with its name at the first free place on its outline, going clockwise from the top."""
    name = f"Ring {ring}"
    size = text_size(name, bold=True)
    centered = outline.center() - QPointF(size.width(), size.height()) / 2
    reach = QPointF(outline.width(), outline.height()) / 2
    corners = (centered + _clockwise_from_top(math.radians(degrees), reach) for degrees in range(0, 360, 15))
    return PlacedRing(outline, name, room.claim(QRectF(corner, size) for corner in corners))
