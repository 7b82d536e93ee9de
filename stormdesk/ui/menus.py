"""The menu bar. Commands come from their declarations, and open their forms, where they can be back-dated."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

from stormdesk.commands.arguments import RANKS
from stormdesk.commands.reference import by_group
from stormdesk.ui.console import Console

Item = tuple[str, str, Callable[[], object]] | None  # its words, its key and what it does; None is a separator
_TITLES = {
    "Call": "&Call",
    "Unit": "&Unit",
    "Storm": "&Storm",
    "Incident": "&Incident",
    "Patient": "&Patient",
    "Map": "&Map",
    "Correct": "C&orrect",
    "Set-up": "Se&t-up",
}
_AT_ONCE = ("undo", "redo")


def command_menus(console: Console) -> dict[str, list[Item]]:
    menus: dict[str, list[Item]] = {}
    for group, commands in by_group().items():
        menus[_TITLES.get(group, group)] = [
            (each.label, each.key, partial(console.act, each.name))
            if each.name in _AT_ONCE
            else (f"{each.label}…", each.key, partial(console.ask, each.name))
            for each in commands
        ]
    menus["&Call"].append(None)
    for key, rank in enumerate(RANKS, 1):
        menus["&Call"].append((f"Rank {rank.label}", f"Ctrl+{key}", partial(console.act, "priority", priority=rank)))
    return menus


def fill_menu_bar(bar: QMenuBar, menus: dict[str, list[Item]]) -> None:
    for title, items in menus.items():
        fill_menu(bar.addMenu(title), items)


def fill_menu(menu: QMenu, items: Sequence[Item], keys: bool = True) -> None:
    for item in items:
        if item is None:
            menu.addSeparator()
            continue
        words, key, chosen = item
        action = menu.addAction(words)
        action.setShortcut(QKeySequence(key if keys else ""))
        action.setAutoRepeat(False)  # a held Ctrl+Z must not undo the whole night
        action.triggered.connect(lambda _=False, chosen=chosen: chosen())
