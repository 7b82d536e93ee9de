"""A mark with its place on the screen."""

from collections.abc import Sequence

from msgspec import Struct
from PySide6.QtCore import QPointF, QRectF

from stormdesk.ui.map.symbols import count_box
from stormdesk.views.map.chart import MapMark

_CLICK_SLACK = 3  # pixels around a symbol that count as on it


class PlacedMark(Struct):
    """A mark's symbol and label, as they are laid out."""

    mark: MapMark
    spot: QPointF  # where it really is
    box: QRectF  # its symbol, which may have stepped aside or be at the edge
    label: QRectF | None = None  # None if there was no room for one
    compact: bool = False  # its card is one line, or its chip has only its name
    under: Sequence[MapMark] = ()  # the other marks that its symbol stands for

    @property
    def marks(self) -> list[MapMark]:
        return [self.mark, *self.under]

    @property
    def extent(self) -> QRectF:
        """Its symbol, with the count of any others."""
        if self.under:
            return self.box.united(count_box(self.box, len(self.under)))
        return self.box

    def holds(self, spot: QPointF) -> bool:
        """Whether a click at this spot is on its symbol or its label."""
        if self.extent.adjusted(-_CLICK_SLACK, -_CLICK_SLACK, _CLICK_SLACK, _CLICK_SLACK).contains(spot):
            return True
        return self.label is not None and self.label.contains(spot)
