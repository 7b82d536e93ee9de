"""Units on the map. Each is a chip with its name, and those at one place are set together beside it."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

from msgspec import Struct
from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPixmap

from stormdesk.ui.map.paint import CENTERED, clear_picture, color, pen, small_font, text_size
from stormdesk.ui.map.placed import PlacedMark
from stormdesk.ui.map.room import FIRM, FIXED, SOFT, Room, beside, nearest_in, square
from stormdesk.ui.widgets.theme import look
from stormdesk.views.map.chart import MapMark
from stormdesk.views.map.crowding import Pile, gathered

_MOST_IN_FULL = 14  # With more units in sight than this, a chip has only the name, and its shape gives the state.
_TOGETHER_EMS = 1.2  # Units that are closer than this share a block.
_MOST_APART = 30  # With more units in sight than this, they share one from further off.
_TOGETHER_IN_A_CROWD_EMS = 3
_SYMBOL_EMS = 0.65  # the radius of whatever a block stands beside
_CHIP_EMS = 1.15  # its height
_POINT_EMS = 0.45  # the length of the point on the chip of a unit that is on its way
_GAP = 2  # pixels between chips
_MOST_PLACES = 2  # that one block may point to. Units from more places than this share one chip.
_NEAR_GAPS = (0.15, 1, 2)  # from the symbol to the block, in ems
_FAR_GAPS = (3, 4.5, 6)


class UnitBlock(Struct, frozen=True):
    """The chips of the units at one place."""

    box: QRectF
    chips: Sequence[PlacedMark]


def unit_blocks(units: Sequence[Pile], room: Room) -> list[UnitBlock]:
    """The selected unit and the free ones have first claim on the room."""
    spots = {pile.mark.key: QPointF(pile.x, pile.y) for pile in units}
    compact = len(units) > _MOST_IN_FULL
    together = _TOGETHER_EMS
    if len(units) > _MOST_APART:
        together = _TOGETHER_IN_A_CROWD_EMS
    groups = [[pile.mark, *pile.under] for pile in gathered(units, look.px(together))]
    groups.sort(key=lambda marks: min(map(_claim, marks)))
    blocks = []
    for marks in groups:
        whole = _whole(marks, spots, compact, room)
        if whole:
            blocks.append(whole)
            continue
        # A free unit's chip must not stand for a busy one.
        free = [mark for mark in marks if mark.state == "free"]
        busy = [mark for mark in marks if mark.state != "free"]
        blocks += [_one_for_all(alike, spots, room) for alike in (free, busy) if alike]
    return blocks


def _claim(mark: MapMark) -> tuple[bool, bool]:
    return not mark.selected, mark.state != "free"


def _whole(marks: Sequence[MapMark], spots: dict[str, QPointF], compact: bool, room: Room) -> UnitBlock | None:
    """A chip for each unit, if they fit near their place. They never cover a life threat."""
    if compact and len({mark.point for mark in marks}) > _MOST_PLACES:
        return None
    tries = [(compact, SOFT), (True, SOFT)]
    if not compact:
        tries.append((True, FIRM))
    for only_names, clear_of in dict.fromkeys(tries):
        boxes = _packed([chip_size(mark, only_names) for mark in marks])
        size = QSizeF(max(box.right() for box in boxes), boxes[-1].bottom())
        place = room.claim(_places(size, spots[marks[0].key], _NEAR_GAPS), clear_of)
        if place:
            chips = [
                PlacedMark(mark, spots[mark.key], box.translated(place.topLeft()), compact=only_names)
                for mark, box in zip(marks, boxes, strict=True)
            ]
            return UnitBlock(place, chips)
    return None


def _one_for_all(marks: Sequence[MapMark], spots: dict[str, QPointF], room: Room) -> UnitBlock:
    """One chip, with a count of the other units. It is drawn even if it must cover something."""
    first, *others = sorted(marks, key=_claim)
    spot = spots[first.key]
    size = chip_size(first, compact=True, others=len(others))
    near = list(_places(size, spot, _NEAR_GAPS))
    place = room.claim(near) or room.claim(near, FIRM)
    if place is None:
        far = list(_places(size, spot, _FAR_GAPS))
        place = room.claim(far, FIRM) or room.claim([*near, *far], FIXED) or near[0]
    return UnitBlock(place, [PlacedMark(first, spot, place, compact=True, under=others)])


def _places(size: QSizeF, spot: QPointF, gaps: Sequence[float]) -> Iterator[QRectF]:
    return beside(square(spot, look.px(_SYMBOL_EMS)), size, map(look.px, gaps))


def _packed(sizes: Sequence[QSizeF]) -> list[QRectF]:
    """Boxes in rows, making a block that is a little wider than it is high."""
    area = sum((size.width() + _GAP) * (size.height() + _GAP) for size in sizes)
    widest_row = math.sqrt(2.5 * area)
    boxes = []
    corner = QPointF(0, 0)
    for size in sizes:
        if corner.x() and corner.x() + size.width() > widest_row:
            corner = QPointF(0, corner.y() + size.height() + _GAP)
        boxes.append(QRectF(corner, size))
        corner = QPointF(corner.x() + size.width() + _GAP, corner.y())
    return boxes


def chip_size(mark: MapMark, compact: bool, others: int = 0) -> QSizeF:
    width = text_size(_words(mark, compact, others), bold=True).width() + 4
    if mark.state in ("sent here", "free"):
        width += look.px(_POINT_EMS)
    return QSizeF(width, look.px(_CHIP_EMS))


def draw_unit_leaders(painter: QPainter, block: UnitBlock) -> None:
    """Each ends in a dot, since a unit may be where there is no other symbol, as at a call that it has closed."""
    painter.setPen(pen("text", 1.1, alpha=0.8))
    painter.setBrush(color("text"))
    for x, y in {(chip.spot.x(), chip.spot.y()) for chip in block.chips}:
        spot = QPointF(x, y)
        ways = [nearest_in(chip.box, spot) - spot for chip in block.chips]
        painter.drawLine(spot, spot + min(ways, key=QPointF.manhattanLength))
        painter.drawEllipse(spot, 2, 2)


def draw_chip(painter: QPainter, mark: MapMark, box: QRectF, compact: bool, others: int = 0) -> None:
    size = box.width(), box.height()
    pixel_ratio = painter.device().devicePixelRatioF()
    painter.drawPixmap(
        box.topLeft(), _chip(_words(mark, compact, others), mark.state, mark.tone, size, pixel_ratio, look.name)
    )
    if mark.selected:
        painter.setPen(pen("text", 2.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRoundedRect(box.adjusted(-2, -2, 2, 2), 4, 4)


def _words(mark: MapMark, compact: bool, others: int) -> str:
    if others:
        return f"{mark.name} +{others}"
    if compact:
        return mark.name
    return f"{mark.name} {mark.detail}".strip()


@lru_cache(maxsize=500)
def _chip(
    words: str, state: str | None, tone: str, size: tuple[float, float], pixel_ratio: float, theme: str
) -> QPixmap:
    """A free unit is round-ended, one on scene is square, and one on its way is a hollow arrow: it is not there yet."""
    picture = clear_picture(*size, pixel_ratio)
    box = QRectF(0, 0, *size).adjusted(0.6, 0.6, -0.6, -0.6)
    font = QFont(small_font(bold=True))
    font.setStrikeOut(state == "out of service")
    ink = QColor(look.on_fill(tone))
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen(tone, 1.2))
        painter.setBrush(color(f"{tone} fill"))
        if state == "sent here":
            tip = QPointF(box.right(), box.center().y())
            box.setRight(box.right() - look.px(_POINT_EMS))
            painter.setBrush(color("panel"))
            painter.drawPolygon([box.topLeft(), box.topRight(), tip, box.bottomRight(), box.bottomLeft()])
            ink = color(tone)
        elif state == "free":
            painter.drawRoundedRect(box, box.height() / 2, box.height() / 2)
        else:
            painter.drawRect(box)
        painter.setFont(font)
        painter.setPen(ink)
        painter.drawText(box, CENTERED | Qt.TextFlag.TextDontClip, words)
    return picture
