"""Where each mark and its label go on the screen."""

import math
from collections import defaultdict
from collections.abc import Sequence

from msgspec import Struct
from PySide6.QtCore import QPointF, QRectF

from stormdesk.model.region.places import meters_between
from stormdesk.ui.map.camera import Camera
from stormdesk.ui.map.labels import card_size, name_size
from stormdesk.ui.map.paint import text_size
from stormdesk.ui.map.room import Room, around, beside, square
from stormdesk.ui.map.symbols import radius
from stormdesk.ui.widgets.theme import look
from stormdesk.views.map.chart import Chart, MapMark

_MOST_FULL_CARDS = 12  # with more major marks than this, hospitals have compact cards
_FEW_LESSER_MARKS = 40
_MOST_NAMES = 120  # of the lesser marks; more could not be read, and would slow a drag
_CLICK_SLACK = 3  # pixels around a symbol that count as on it
_OVERLAP_EMS = 0.8  # lesser marks in one square of this size lie on top of each other

# The gaps between a symbol and its card, in ems, for each round of `_give_cards`.
_CARD_GAPS = ((0.2,), (0.8, 1.5), (2.3,), (3.2, 4.5, 6, 8, 10))
_WIDEST_IDLE_GAP = 1  # in a crowd, an idle hospital's card is not put in a round that begins further away
_WIDEST_EDGE_GAP = 3  # nor ever is the card of a mark that is off the screen

_RING_MARGIN = 1.15  # a ring's circle, in times the distance of its furthest hospital
_DIAGRAM_REACH = 0.45  # the outermost ring's radius, as a share of the width and of the height
_DIAGRAM_HUB = 0.6  # the room kept around the scene, in rings

MarkAtSpot = tuple[MapMark, QPointF]


class PlacedMark(Struct):
    """A mark with its place on the screen."""

    mark: MapMark
    spot: QPointF  # where it really is
    box: QRectF  # its symbol, which may have stepped aside or be at the edge
    label: QRectF | None = None  # None if there was no room for one
    compact: bool = False  # its card is one line

    def holds(self, spot: QPointF) -> bool:
        """Whether a click at this spot is on its symbol or its label."""
        if self.box.adjusted(-_CLICK_SLACK, -_CLICK_SLACK, _CLICK_SLACK, _CLICK_SLACK).contains(spot):
            return True
        return self.label is not None and self.label.contains(spot)


class PlacedRing(Struct, frozen=True):
    """A ring's outline on the screen, and its name."""

    outline: QRectF
    name: str
    label: QRectF | None


class MapLayout(Struct, frozen=True):
    """All the marks and rings in their places."""

    placed: Sequence[PlacedMark]  # the major marks first
    rings: Sequence[PlacedRing]

    def mark_at(self, spot: QPointF) -> MapMark | None:
        hits = [placed for placed in self.placed if placed.holds(spot)]
        if not hits:
            return None
        return min(hits, key=lambda placed: (placed.box.center() - spot).manhattanLength()).mark


def map_layout(chart: Chart, camera: Camera) -> MapLayout:
    """Of lesser marks that would lie on top of each other only the first is kept, so only a High call hides another."""
    # The transform is applied by hand, which is quicker than asking Qt for each of thousands of marks.
    transform = camera.transform
    x_scale = transform.m11()
    y_scale = transform.m22()
    x_offset = transform.dx()
    y_offset = transform.dy()
    cell_size = look.px(_OVERLAP_EMS)
    filled_cells = set()
    spots = []
    for mark in chart.marks:
        if not mark.point:
            continue
        lat, lon = mark.point
        x = lon * x_scale + x_offset
        y = lat * y_scale + y_offset
        if not mark.major:
            cell = (mark.kind, x // cell_size, y // cell_size)
            in_sight = 0 <= x < camera.width and 0 <= y < camera.height
            if cell in filled_cells or not in_sight:
                continue
            filled_cells.add(cell)
        spots.append((mark, QPointF(x, y)))
    return _place_all(spots, _ring_circles(chart, camera), camera.area)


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
    return _place_all(spots, outlines, area)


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


def _place_all(spots: list[MarkAtSpot], outlines: dict[int, QRectF], area: QRectF) -> MapLayout:
    """Share out the room: first to the major symbols, then their cards, the lesser symbols, and last the names."""
    room = Room(area)
    spots.sort(key=_scenes_then_selected)
    major = [_kept_in_sight(mark, spot, room) for mark, spot in spots if mark.major]
    lesser = [PlacedMark(mark, spot, square(spot, radius(mark))) for mark, spot in spots if not mark.major]

    crowded = len(lesser) > _FEW_LESSER_MARKS
    uncovered = [placed for placed in lesser if _must_stay_uncovered(placed.mark, crowded)]
    for placed in uncovered[:_MOST_NAMES]:
        room.take(placed.box)
    _give_cards(major, room)
    for placed in lesser:
        room.take(placed.box)

    rings = [_named_ring(ring, outline, room) for ring, outline in outlines.items()]
    for placed in lesser[:_MOST_NAMES]:
        placed.label = room.claim(beside(placed.box, name_size(placed.mark), gaps=[1], corners=False))
    return MapLayout([*major, *lesser], rings)


def _scenes_then_selected(mark_at_spot: MarkAtSpot) -> tuple[bool, bool]:
    mark, _ = mark_at_spot
    return mark.kind != "scene", not mark.selected


def _must_stay_uncovered(mark: MapMark, crowded: bool) -> bool:
    """A card may cover a lesser hospital, and in a crowd a lesser call, but no High call and no closure."""
    if mark.kind == "call":
        return mark.is_high_call or not crowded
    return mark.kind == "closure"


def _give_cards(major: list[PlacedMark], room: Room) -> None:
    """Every mark tries the nearest gaps before any tries wider ones, so no far card takes the room beside a symbol."""
    crowded = len(major) > _MOST_FULL_CARDS
    for gaps in _CARD_GAPS:
        for placed in major:
            if placed.label is None:
                _try_card(placed, gaps, room, crowded)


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
        label = room.claim(beside(placed.box, card_size(mark, compact), map(look.px, gaps)))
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

    free = room.claim(around(wanted, size + 1))
    position = free.center() if free else wanted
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
