"""A list whose first rows stay where they are while the rest scroll."""

from PySide6.QtCore import QItemSelection, QModelIndex, QPoint, QRect

from stormdesk.ui.widgets.row_list import Index, RowList


class PinnedList(RowList):
    """A list whose first `pinned` rows are drawn over whichever have scrolled to the top.

    So each row keeps its one place in the model, and the arrow keys pass from the pinned rows to the others.
    """

    pinned = 0

    def pin(self, count: int) -> None:
        if count != self.pinned:
            self.pinned = count
            self.viewport().update()

    def place_at(self, y: int) -> int:
        if 0 <= y < self.pinned * self.row_height:
            return y // self.row_height
        return super().place_at(y)

    def is_in_sight(self, item: str) -> bool:
        place = self.rows.order.place_of(item)
        return (
            place is not None and place in self._on_screen() and self._area(place).bottom() < self.viewport().height()
        )

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        if self.pinned and self.verticalScrollBar().value():  # Qt takes the pinned rows to be out of sight
            self.viewport().update()

    def indexAt(self, point: QPoint) -> QModelIndex:
        return self.rows.index(self.place_at(point.y()))

    def scrollTo(self, index: Index, hint: RowList.ScrollHint = RowList.ScrollHint.EnsureVisible) -> None:
        if index.row() < self.pinned:
            return
        super().scrollTo(index, hint)
        bar = self.verticalScrollBar()
        bar.setValue(min(bar.value(), index.row() - self.pinned))

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        if self.pinned:  # Qt has moved their picture along with the rest
            self.viewport().update()

    def _on_screen(self) -> list[int]:
        """The pinned rows come last, so that they are painted over a row that is partly under them."""
        scrolling = super()._on_screen()[self.pinned :]
        return [*scrolling, *range(min(self.pinned, len(self)))]

    def _area(self, place: int) -> QRect:
        area = super()._area(place)
        if place < self.pinned:
            area.moveTop(place * self.row_height)
        return area
