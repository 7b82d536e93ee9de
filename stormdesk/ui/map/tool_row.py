"""The row of buttons that decide what the next click on the map does."""

from collections.abc import Callable, Collection
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from stormdesk.ui.widgets.basic import button, menu_button, offer, row
from stormdesk.views.map.tools import AREA_TOOLS, TOOLS, Tool

_GAP = 3
_PRESSED_STYLE = "QPushButton:checked { background: palette(highlight); color: white; font-weight: normal }"


def toggle_button(text: str, pressed: Callable[[], object], about: str) -> QPushButton:
    """A button that stays down."""
    toggle = button(text, pressed, about=about)
    toggle.setCheckable(True)
    toggle.setStyleSheet(_PRESSED_STYLE)
    return toggle


class ToolRow(QWidget):
    """A button for each of the map's tools. Those that do not fit go into a menu."""

    def __init__(self, toggle: Callable[[Tool], object]) -> None:
        super().__init__()
        self._usable: Collection[Tool] = ()
        self._armed: Tool | None = None
        self._folded: list[Tool] = []
        self._buttons = {
            tool: toggle_button(tool.label, partial(toggle, tool), tool.prompt) for tool in (*AREA_TOOLS, *TOOLS)
        }
        self._menu_button = menu_button("More tools", self._fill_menu)
        self._menu_button.hide()
        self.setLayout(row(*self._buttons.values(), self._menu_button, None, margin=_GAP, gap=_GAP))

    def show_tools(self, usable: Collection[Tool], armed: Tool | None) -> None:
        self._usable = usable
        self._armed = armed
        self._folded = self._without_room()
        for tool, tool_button in self._buttons.items():
            offer(tool_button, enabled=tool in usable, shown=tool not in self._folded)
            tool_button.setChecked(tool is armed)
        offer(self._menu_button, shown=bool(self._folded))

    def _without_room(self) -> list[Tool]:
        widths = {tool: tool_button.sizeHint().width() + _GAP for tool, tool_button in self._buttons.items()}
        left = self.width() - _GAP
        if sum(widths.values()) <= left:
            return []
        left -= self._menu_button.sizeHint().width() + _GAP
        folded = []
        for tool, width in widths.items():
            left -= width
            if left < 0:
                folded.append(tool)
        return folded

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_tools(self._usable, self._armed)

    def _fill_menu(self, menu: QMenu) -> None:
        for tool in self._folded:
            tool_button = self._buttons[tool]
            menu.addAction(tool.label, tool_button.click).setEnabled(tool_button.isEnabled())
