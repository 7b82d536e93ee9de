"""Where each mark and its label go on the screen."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF

from stormdesk.model.region.places import meters_between
from stormdesk.ui.map.camera import Camera
from stormdesk.ui.map.marks import Chart, MapMark
from stormdesk.ui.map.room import Room, around, beside, square
from stormdesk.ui.map.symbols import card_size, radius, text_size
from stormdesk.ui.widgets.theme import look

_MOST_FULL_CARDS = 12
_FEW = 40
_MOST_LABELS = 120  # tried, of the lesser marks; more could not be read, and would slow a drag


@dataclass
class PlacedMark:
    mark: MapMark
    spot: QPointF  # where it really is
    box: QRectF  # its symbol, which may have stepped aside or be at the edge
    label: QRectF | None = None
    compact: bool = False  # its label is one line

    def holds(self, spot: QPointF) -> bool:
        return self.box.adjusted(-3, -3, 3, 3).contains(spot) or bool(self.label and self.label.contains(spot))


class MapLayout(NamedTuple):
    placed: Sequence[PlacedMark] = ()  # the major marks first
    rings: Sequence[tuple[QRectF, str, QRectF | None]] = ()  # each outline, its name, and where that goes

    def at(self, spot: QPointF) -> MapMark | None:
        near = (each for each in self.placed if each.holds(spot))
        best = min(near, key=lambda each: (each.box.center() - spot).manhattanLength(), default=None)
        return best.mark if best else None


def on_the_map(chart: Chart, camera: Camera) -> MapLayout:
    """Of lesser marks that would lie on top of each other, only the first: a High call is hidden only by another."""
    matrix, cell = camera.transform, look.px(0.8)
    east, left, north, top = matrix.m11(), matrix.dx(), matrix.m22(), matrix.dy()
    spots: dict[object, tuple[MapMark, QPointF]] = {}
    for mark in chart.marks:
        if mark.point:
            x, y = mark.point[1] * east + left, mark.point[0] * north + top  # quicker than asking Qt for each
            place = mark if mark.major else (mark.kind, x // cell, y // cell)
            if place not in spots and (mark.major or (0 <= x < camera.width and 0 <= y < camera.height)):
                spots[place] = mark, QPointF(x, y)
    return _laid_out(list(spots.values()), _circles(chart, camera), camera.area)


def as_a_diagram(chart: Chart, area: QRectF) -> MapLayout:
    """Each ring's hospitals spread round it, which needs no coordinates."""
    rings = defaultdict(list)
    for mark in chart.of("hospital"):
        rings[mark.ring].append(mark)
    shown = sorted(rings)
    center, outlines = area.center(), {}
    spots = [(chart.scene, center)] if chart.scene else []
    for place, ring in enumerate(shown, 1):
        share = 0.45 * (place + 0.6) / (len(shown) + 0.6)
        reach = QPointF(area.width() * share, area.height() * share)
        outlines[ring] = QRectF(center - reach, center + reach)
        for number, mark in enumerate(rings[ring]):
            turn = 2 * math.pi * (number + (0.5 if place % 2 else 0.25)) / len(rings[ring])
            spots.append((mark, center + QPointF(reach.x() * math.sin(turn), -reach.y() * math.cos(turn))))
    return _laid_out(spots, outlines, area)


def _circles(chart: Chart, camera: Camera) -> dict[int, QRectF]:
    """Rings go by time and care, not distance, so each circle stops short of the first hospital of a later ring."""
    if not chart.scene or not (scene := chart.scene.point):
        return {}
    away = [(meters_between(scene, mark.point), mark.ring) for mark in chart.of("hospital") if mark.point]
    circles = {}
    for ring in sorted({mark.ring for mark in chart.of("hospital") if mark.major and not mark.selected}):
        limit = min((meters for meters, other in away if other > ring), default=math.inf)
        if reach := max((meters for meters, other in away if other == ring and meters < limit), default=0):
            circles[ring] = square(camera.spot(scene), min(reach * 1.15, (reach + limit) / 2) / camera.meters)
    return {ring: box for ring, box in circles.items() if look.px(3) < box.width() < 8 * camera.width}


def _laid_out(spots: list[tuple[MapMark, QPointF]], outlines: dict[int, QRectF], area: QRectF) -> MapLayout:
    room = Room(area)
    spots.sort(key=lambda each: (each[0].kind != "scene", not each[0].selected))
    major = [_kept_in_sight(mark, spot, room) for mark, spot in spots if mark.major]
    lesser = [PlacedMark(mark, spot, square(spot, radius(mark))) for mark, spot in spots if not mark.major]
    # A label may cover a lesser hospital, and in a crowd a lesser call, but no High call and no closure.
    few = len(lesser) <= _FEW
    vital = [
        p for p in lesser if p.mark.tone == "danger" or p.mark.kind == "closure" or (few and p.mark.kind == "call")
    ]
    for each in vital[:_MOST_LABELS]:
        room.take(each.box)
    _give_cards(major, room)
    for each in lesser:
        room.take(each.box)
    rings = [(box, f"Ring {ring}", _ring_name(f"Ring {ring}", box, room)) for ring, box in outlines.items()]
    for each in lesser[:_MOST_LABELS]:
        size = text_size(short_label(each.mark), each.mark.kind != "hospital")
        each.label = room.claim(beside(each.box, size, [1], sides=4))
    return MapLayout([*major, *lesser], rings)


def _give_cards(major: list[PlacedMark], room: Room) -> None:
    """In rounds, so that nobody's label is put far away in the room that lies right beside another's symbol."""
    crowded = len(major) > _MOST_FULL_CARDS
    for gaps in ((0.2,), (0.8, 1.5), (2.3,), (3.2, 4.5, 6, 8, 10)):
        for each in major:
            afar = not room.area.contains(each.spot)
            if each.label or (each.mark.idle and crowded and (afar or gaps[0] > 1)) or (afar and gaps[0] > 3):
                continue
            brief = each.mark.kind == "hospital" and not each.mark.selected and (crowded or afar)
            for each.compact in (True,) if brief else (False, True):
                size = card_size(each.mark, each.compact)
                if label := room.claim(beside(each.box, size, map(look.px, gaps))):
                    each.label = label
                    break


def short_label(mark: MapMark) -> str:
    return f"{mark.name} {mark.alert}".strip()


def _kept_in_sight(mark: MapMark, spot: QPointF, room: Room) -> PlacedMark:
    """What is off the screen is put at the edge in its direction. Symbols that would overlap step aside."""
    center, inset = room.area.center(), radius(mark) + look.px(1)
    way = spot - center
    beyond = max(abs(way.x()) / max(1, center.x() - inset), abs(way.y()) / max(1, center.y() - inset), 1)
    wanted = center + way / beyond if not room.area.contains(square(spot, radius(mark) + 1)) else spot
    found = room.claim(around(wanted, radius(mark) + 1))
    at = found.center() if found else wanted
    if not room.area.contains(spot):
        room.take(square(at + way * (inset * 0.7 / math.hypot(way.x(), way.y())), look.px(0.3)))  # its arrow
    return PlacedMark(mark, spot, square(at, radius(mark)))


def _ring_name(name: str, outline: QRectF, room: Room) -> QRectF | None:
    size = text_size(name, True)
    corner = outline.center() - QPointF(size.width(), size.height()) / 2
    turns = (math.radians(degrees) for degrees in range(0, 360, 15))
    ways = (QPointF(outline.width() * math.sin(turn), -outline.height() * math.cos(turn)) / 2 for turn in turns)
    return room.claim(QRectF(corner + way, size) for way in ways)
