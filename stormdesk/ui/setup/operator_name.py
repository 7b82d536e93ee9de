"""Changing who is at this desk."""

from dataclasses import replace

from PySide6.QtWidgets import QInputDialog, QWidget

from stormdesk.desk import Desk
from stormdesk.ui.shell.prefs import change_prefs


def ask_operator(desk: Desk, window: QWidget) -> None:
    name, accepted = QInputDialog.getText(window, "StormDesk", "Entries are made by", text=desk.author.operator)
    if accepted and name.strip():
        change_operator(desk, name.strip())


def change_operator(desk: Desk, name: str) -> None:
    """Put this name on the desk's entries from now on, and remember it on this computer."""
    desk.author = replace(desk.author, operator=name)
    change_prefs(operator=name)
