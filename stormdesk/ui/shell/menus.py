"""Menus. Commands come from their declarations, and open their forms, where they can be back-dated."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Command
from stormdesk.commands.keys import WINDOW_KEYS
from stormdesk.commands.reading.arguments import RANKS
from stormdesk.commands.reference import by_group
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import caption


class Submenu(NamedTuple):
    title: str
    items: "Sequence[Item]"


@dataclass(frozen=True)
class Choosing:
    """A command's item, which is left out while the policy has no use for it."""

    session: Session
    command: Command

    def __call__(self) -> None:
        (self.session.act if self.command.name in _AT_ONCE else self.session.ask)(self.command.name)


Item = (
    tuple[str, str, Callable[[], object]] | Submenu | None
)  # its words, its key and what it does; None is a separator
_TITLES = {
    "Call": "&Call",
    "Unit": "&Unit",
    "Storm": "&Storm",
    "Alarm": "Fire&ground",
    "Incident": "&Incident",
    "Patient": "&Patient",
    "Map": "&Map",
    "Correct": "C&orrect",
    "Set-up": "Se&t-up",
}
COMMAND_NAME = "command"  # the property by which help knows a command's item
QUIT = "Ctrl+Q"
_FIREGROUND = ("Alarm", "Scene", "Mayday")
_AT_ONCE = ("undo", "redo", "mayday-ack", "mayday-no-answer")


def command_menus(session: Session, mayday: Callable[[], object]) -> dict[str, list[Item]]:
    groups = {
        group: [_item(session, each) for each in commands if each.name != "mayday"]
        for group, commands in by_group().items()
    }
    menus = {title: groups[group] for group, title in _TITLES.items()}
    declare: Item = (COMMANDS["mayday"].label, COMMANDS["mayday"].key, mayday)
    menus[_TITLES["Alarm"]] = [declare, None, *(Submenu(group, groups[group]) for group in _FIREGROUND)]
    menus["&Reports"] = [Submenu("After-action review", groups["Review"])]
    menus["&Call"].append(None)
    for key, rank in enumerate(RANKS, 1):
        menus["&Call"].append((f"Rank {rank.label}", f"Ctrl+{key}", partial(session.act, "priority", priority=rank)))
    return menus


def keyed(words: str, chosen: Callable[[], object]) -> Item:
    return words, WINDOW_KEYS[words], chosen


def _item(session: Session, command: Command) -> Item:
    return command.label + "…" * (command.name not in _AT_ONCE), command.key, Choosing(session, command)


def fill_menu_bar(bar: QMenuBar, menus: dict[str, list[Item]]) -> None:
    for title, items in menus.items():
        fill_menu(bar.addMenu(title), items)


def fill_menu(menu: QMenu, items: Sequence[Item], keys: bool = True) -> None:
    for item in items:
        if item is None:
            menu.addSeparator()
        elif isinstance(item, Submenu):
            fill_menu(menu.addMenu(item.title), item.items, keys)
        else:
            _add_action(menu, *item, keys)


def _add_action(menu: QMenu, words: str, key: str, chosen: Callable[[], object], keys: bool) -> None:
    action = menu.addAction(words)
    action.setShortcut(QKeySequence(key if keys else ""))
    action.setAutoRepeat(False)  # a held Ctrl+Z must not undo the whole night
    action.triggered.connect(lambda: chosen())
    if key in (COMMANDS["mayday"].key, QUIT):  # these also work from Set-up, Help and the other dialogs
        action.setShortcutContext(Qt.ShortcutContext.ApplicationShortcut)
    if key == COMMANDS["mayday"].key:
        action.setProperty(COMMAND_NAME, "mayday")
    if isinstance(chosen, Choosing):
        action.setProperty(COMMAND_NAME, chosen.command.name)
    if isinstance(chosen, Choosing) and chosen.command.shown_with:
        menu.aboutToShow.connect(lambda: action.setVisible(chosen.command.offered(chosen.session.op.policy)))


def add_item(menu: QMenu, text: str, chosen: Callable[[], object]) -> None:
    menu.addAction(caption(text)).triggered.connect(lambda: chosen())


def add_forms(menu: QMenu, session: Session, *names: str, **values: str) -> None:
    for name in names:
        if COMMANDS[name].offered(session.op.policy):
            add_item(menu, f"{COMMANDS[name].label}…", partial(session.ask, name, **values))
