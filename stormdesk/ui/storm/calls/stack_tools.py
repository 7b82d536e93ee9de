"""The buttons and menu items that put the stack in order, and select calls in it."""

from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from stormdesk.ui.storm.calls.call_list import CallList
from stormdesk.ui.widgets.basic import add_item, button, menu_button, offer, row, set_caption, set_style
from stormdesk.views.storm.calls.contents import ORDERS, USUAL_ORDER


class StackTools(QWidget):
    """The right-hand end of the stack's heading."""

    def __init__(self, calls: CallList) -> None:
        super().__init__()
        self.setObjectName("slim")
        self._calls = calls
        self._selection = calls.session.selection
        self.all = button("Select all", calls.select_all, about="Select every call that the stack lists. Ctrl+A")
        self.several = button("Select several", self._toggle_ticking, about="Then tap each call that you want")
        self.several.setCheckable(True)
        self.order = menu_button("Order", self._fill_orders, about="Group the stack by street or by town")
        self.setLayout(row(self.all, self.several, self.order, gap=3))
        self._selection.changed.connect(self._refresh)
        self._refresh()

    def order_by(self, order: str) -> None:
        self._calls.set_order(order)
        self._refresh()

    def next_order(self) -> None:
        following = ORDERS.index(self._calls.contents.order) + 1
        self.order_by(ORDERS[following % len(ORDERS)])

    def _toggle_ticking(self) -> None:
        if self._selection.ticking:
            self._selection.clear()
        else:
            self._selection.start_ticking()

    def _fill_orders(self, menu: QMenu) -> None:
        for order in ORDERS:
            words = f"Grouped by {order}"
            if order == USUAL_ORDER:
                words = "By priority, as usual"
            add_item(menu, words, partial(self.order_by, order))

    def _refresh(self) -> None:
        order = self._calls.contents.order
        set_caption(self.order, f"By {order} ▾")
        set_style(self.order, "tone", "" if order == USUAL_ORDER else "warn")
        offer(self.all, shown=self._selection.active)
        self.several.setChecked(self._selection.ticking)
