"""The items that menus are made of, and filling a menu with them."""

from collections.abc import Callable, Sequence

from msgspec import Struct
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Command
from stormdesk.commands.keys import WINDOW_KEYS
from stormdesk.ui.shell.session import Session

COMMAND_NAME = "command"  # the Qt property by which help knows a command's item
QUIT = "Ctrl+Q"
# Every other command opens its form, where it can be back-dated.
_DONE_AT_ONCE = ("undo", "redo", "mayday-ack", "mayday-no-answer")


class Submenu(Struct, frozen=True):
    """A menu within a menu."""

    title: str
    items: "Sequence[Item]"


class CommandChoice(Struct, frozen=True):
    """What choosing a command's item does. The item is left out while the policy has no use for the command."""

    session: Session
    command: Command

    def __call__(self) -> None:
        if self.command.name in _DONE_AT_ONCE:
            self.session.act(self.command.name)
        else:
            self.session.ask(self.command.name)

    def offered(self) -> bool:
        return self.command.offered(self.session.op.policy)


# Its words, its key and what it does; or a submenu; or None for a separator.
Item = tuple[str, str, Callable[[], object]] | Submenu | None


def keyed(words: str, chosen: Callable[[], object]) -> Item:
    """An item with the window's own key for those words."""
    return words, WINDOW_KEYS[words], chosen


def command_item(session: Session, command: Command) -> Item:
    words = command.label
    if command.name not in _DONE_AT_ONCE:
        words += "…"
    return words, command.key, CommandChoice(session, command)


def fill_menu(menu: QMenu, items: Sequence[Item], keys: bool = True) -> None:
    """Without `keys`, the items get no shortcuts, since the same items in the menu bar have them."""
    for item in items:
        if item is None:
            menu.addSeparator()
        elif isinstance(item, Submenu):
            fill_menu(menu.addMenu(item.title), item.items, keys)
        else:
            _add_action(menu, *item, with_key=keys)


def _add_action(menu: QMenu, words: str, key: str, chosen: Callable[[], object], with_key: bool) -> None:
    action = menu.addAction(words)
    if key and with_key:
        action.setShortcut(QKeySequence(key))
    action.setAutoRepeat(False)  # a held Ctrl+Z must not undo the whole night
    action.triggered.connect(lambda: chosen())
    mayday_key = COMMANDS["mayday"].key
    if key in (mayday_key, QUIT):  # these also work from Set-up, Help and the other dialogs
        action.setShortcutContext(Qt.ShortcutContext.ApplicationShortcut)
    if key == mayday_key:
        action.setProperty(COMMAND_NAME, "mayday")
    if isinstance(chosen, CommandChoice):
        action.setProperty(COMMAND_NAME, chosen.command.name)
        if chosen.command.shown_with:
            menu.aboutToShow.connect(lambda: action.setVisible(chosen.offered()))
