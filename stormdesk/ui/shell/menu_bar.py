"""The main window's menu bar. Its titles are there at the first paint, and its items are added just after."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenuBar

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Command
from stormdesk.commands.reference import by_group
from stormdesk.rules.dispatch.stack import RANKS
from stormdesk.ui.shell.bar import CommandBar
from stormdesk.ui.shell.menus import Item, Submenu, command_item, fill_menu, keyed
from stormdesk.ui.shell.session import Session
from stormdesk.ui.shell.side import SidePane
from stormdesk.ui.shell.views import Views
from stormdesk.ui.storm.due import DueBox

_TITLES = (
    "&File",
    "&Call",
    "&Unit",
    "&Storm",
    "Fire&ground",
    "&Incident",
    "&Patient",
    "&Map",
    "C&orrect",
    "Se&t-up",
    "&Reports",
    "&View",
    "&Help",
)
_FIREGROUND_GROUPS = ("Alarm", "Scene", "Mayday")
_SUBMENU_GROUPS = (*_FIREGROUND_GROUPS, "Review")


class MenuBar:
    """The menus of the main window, by their titles."""

    def __init__(self, bar: QMenuBar, before_opening: Callable[[], object]) -> None:
        """`before_opening` must add the items, if that has not been done: Qt does not open an empty menu."""
        self._menus = {title.replace("&", ""): bar.addMenu(title) for title in _TITLES}
        for menu in self._menus.values():
            menu.aboutToShow.connect(before_opening)

    def add(self, title: str, items: Sequence[Item]) -> None:
        """Add items at the end of a menu."""
        fill_menu(self._menus[title], items)

    def add_commands(self, session: Session, declare_mayday: Callable[[], object]) -> None:
        """Add every declared command. A group of commands has a submenu, or else goes in the menu of its name."""
        mayday = COMMANDS["mayday"]
        groups: dict[str, list[Item]] = {}
        for group, commands in by_group().items():
            groups[group] = _items_of(session, [command for command in commands if command is not mayday])
            if group in self._menus:
                self.add(group, groups[group])
            elif group not in _SUBMENU_GROUPS:
                raise LookupError(f'The "{group}" commands have no menu. Add one to _TITLES in ui/shell/menu_bar.py.')
        self.add("Call", [None, *_rank_items(session)])
        self.add("Fireground", [(mayday.label, mayday.key, declare_mayday), None])
        self.add("Fireground", [Submenu(group, groups[group]) for group in _FIREGROUND_GROUPS])
        self.add("Reports", [None, Submenu("After-action review", groups["Review"])])


def _items_of(session: Session, commands: Sequence[Command]) -> list[Item]:
    """Any submenus come last."""
    by_submenu: dict[str, list[Item]] = {"": []}
    for command in commands:
        by_submenu.setdefault(command.submenu, []).append(command_item(session, command))
    items = by_submenu.pop("")
    return [*items, *(Submenu(title, its_items) for title, its_items in by_submenu.items())]


def _rank_items(session: Session) -> list[Item]:
    return [
        (f"Rank {rank.label}", f"Ctrl+{key}", partial(session.act, "priority", priority=rank))
        for key, rank in enumerate(RANKS, 1)
    ]


def view_items(
    views: Views,
    bar: CommandBar,
    due: DueBox,
    side: SidePane,
    *,
    deal: Callable[[], object],
    replay: Callable[[], object],
) -> list[Item]:
    """The View menu's items that move the keyboard around the window."""

    def to_storm_pane(name: str) -> Callable[[], None]:
        return partial(views.go, "Storm", partial(views.storm.enter, name))

    return [
        keyed("Command bar", bar.line.setFocus),
        keyed("Stack", to_storm_pane("Stack")),
        keyed("Working or Finished", to_storm_pane("Working")),
        keyed("Units", to_storm_pane("Units")),
        keyed("Due", due.duties.enter),
        keyed("Deal with the duty in hand", deal),
        keyed("Call and forms", side.enter),
        keyed("Casualties, and its tabs", partial(views.go, "Casualties")),
        keyed("Crews", partial(views.go, "Crews")),
        keyed("Map", partial(views.go, "Map")),
        keyed("Review, and its tabs", partial(views.go, "Review")),
        ("Replay…", "", replay),
        keyed("Storm or Log", views.turn),
        keyed("Search", partial(views.search.setFocus, Qt.FocusReason.ShortcutFocusReason)),
    ]
