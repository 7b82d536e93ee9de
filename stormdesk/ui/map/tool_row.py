"""The buttons that arm a click. Where they would not fit, they fold into one menu."""

from collections.abc import Callable, Collection
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from stormdesk.ui.map.tools import TOOLS, Tool
from stormdesk.ui.widgets.basic import button, menu_button, offer, row

_GAP = 3
_PRESSED = "QPushButton:checked { background: palette(highlight); color: white; font-weight: normal }"


def switch(text: str, pressed: Callable[[], object], about: str) -> QPushButton:
    """A button that stays down."""
    made = button(text, pressed, about=about)
    made.setCheckable(True)
    made.setStyleSheet(_PRESSED)
    return made


class ToolRow(QWidget):
    def __init__(self, toggle: Callable[[Tool], object]) -> None:
        super().__init__()
        self._buttons = {tool: switch(tool.label, partial(toggle, tool), tool.prompt) for tool in TOOLS}
        self._folded = menu_button("Place, close or reopen", self._fill)
        self._folded.hide()
        self._shown: tuple[Collection[Tool], Tool | None] = (), None
        self.setLayout(row(*self._buttons.values(), self._folded, None, margin=_GAP, gap=_GAP))

    def show_tools(self, usable: Collection[Tool], armed: Tool | None) -> None:
        folded = sum(each.sizeHint().width() + _GAP for each in self._buttons.values()) + _GAP > self.width()
        self._shown = usable, armed
        for tool, each in self._buttons.items():
            offer(each, tool in usable, not folded)
            each.setChecked(tool is armed)
        offer(self._folded, shown=folded)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_tools(*self._shown)

    def _fill(self, menu: QMenu) -> None:
        for tool, each in self._buttons.items():
            menu.addAction(tool.label, each.click).setEnabled(each.isEnabled())
