"""The row of buttons that decide what the next click on the map does."""

from collections.abc import Callable, Collection
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from stormdesk.ui.widgets.basic import button, menu_button, offer, row
from stormdesk.views.map.tools import TOOLS, Tool

_GAP = 3
_PRESSED_STYLE = "QPushButton:checked { background: palette(highlight); color: white; font-weight: normal }"


def toggle_button(text: str, pressed: Callable[[], object], about: str) -> QPushButton:
    """A button that stays down."""
    toggle = button(text, pressed, about=about)
    toggle.setCheckable(True)
    toggle.setStyleSheet(_PRESSED_STYLE)
    return toggle


class ToolRow(QWidget):
    """A button for each of the map's tools. Where they would not fit, they fold into one menu."""

    def __init__(self, toggle: Callable[[Tool], object]) -> None:
        super().__init__()
        self._usable: Collection[Tool] = ()
        self._armed: Tool | None = None
        self._buttons = {tool: toggle_button(tool.label, partial(toggle, tool), tool.prompt) for tool in TOOLS}
        self._menu_button = menu_button("Place, close or reopen", self._fill_menu)
        self._menu_button.hide()
        self.setLayout(row(*self._buttons.values(), self._menu_button, None, margin=_GAP, gap=_GAP))

    def show_tools(self, usable: Collection[Tool], armed: Tool | None) -> None:
        self._usable = usable
        self._armed = armed
        needed = _GAP + sum(tool_button.sizeHint().width() + _GAP for tool_button in self._buttons.values())
        folded = needed > self.width()
        for tool, tool_button in self._buttons.items():
            offer(tool_button, enabled=tool in usable, shown=not folded)
            tool_button.setChecked(tool is armed)
        offer(self._menu_button, shown=folded)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_tools(self._usable, self._armed)

    def _fill_menu(self, menu: QMenu) -> None:
        for tool, tool_button in self._buttons.items():
            menu.addAction(tool.label, tool_button.click).setEnabled(tool_button.isEnabled())
