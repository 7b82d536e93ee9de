"""The window's menus, read as a list, so that help gives the keys and paths that are really there."""

from collections.abc import Iterator

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

from stormdesk.commands.help import MenuItem
from stormdesk.ui.shell.menus import COMMAND_NAME


def menu_items(menu: QMenuBar | QMenu, path: tuple[str, ...] = ()) -> Iterator[MenuItem]:
    submenus = {submenu.menuAction(): submenu for submenu in menu.findChildren(QMenu)}
    for action in menu.actions():
        item_path = (*path, action.text().replace("&", "").rstrip("…"))
        if action in submenus:
            yield from menu_items(submenus[action], item_path)
        elif not action.isSeparator():
            key = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            yield MenuItem(item_path, key, action.property(COMMAND_NAME) or "")
