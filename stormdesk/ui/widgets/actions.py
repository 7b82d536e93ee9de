"""Carrying out what a view offers, from a button, a link or a menu."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING
from urllib.parse import parse_qsl

from PySide6.QtWidgets import QMenu

from stormdesk.commands import COMMANDS
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import About, Button, caption, offer, set_caption
from stormdesk.ui.widgets.rich_text import ASK, DO
from stormdesk.views.actions import PAGE, RUN_SHEET, Action, FormItem, Jump, MenuBranch, MenuHeading, MenuItem
from stormdesk.views.clocks import BoardAt

if TYPE_CHECKING:
    from PySide6.QtCore import QUrl


class ActionButton(Button):
    """A button whose caption and command are those of whichever action a view last gave it."""

    def __init__(self, session: Session, tone: str = "", about: About = "", letters: int = 70) -> None:
        super().__init__("", self._perform, tone, about)
        self._session = session
        self._letters = letters
        self._action: Action | Jump | None = None

    def set_action(self, action: Action | Jump | None) -> None:
        """With no action, the button is hidden."""
        self._action = action
        if action is None:
            offer(self, shown=False)
        else:
            offer(self, enabled=_is_enabled(action))
            set_caption(self, action.label, self._letters)

    def _perform(self) -> None:
        if self._action:
            perform(self._session, self._action)


def board_at(session: Session) -> BoardAt:
    """What to give a view: the session's board, at the session's time."""
    return BoardAt(session.board, session.now())


def perform(session: Session, action: Action | Jump) -> None:
    if isinstance(action, Jump):
        _jump(session, action)
    elif action.asks:
        session.ask(action.command, **action.values)
    else:
        session.act(action.command, **action.values)


def follow(session: Session, url: "QUrl") -> None:
    """Carry out the link that was clicked in a `Details` pane."""
    scheme = url.scheme()
    if scheme in (DO, ASK):
        values = dict(parse_qsl(url.query(url.ComponentFormattingOption.FullyEncoded)))
        perform(session, Action("", url.path(), values, asks=scheme == ASK))
    else:
        _jump(session, Jump("", scheme, url.toString().removeprefix(f"{scheme}:")))


def add_items(menu: QMenu, session: Session, items: Iterable[MenuItem]) -> None:
    for item in items:
        if isinstance(item, MenuHeading):
            menu.addSeparator()
            if item.title:
                menu.addAction(caption(item.title)).setEnabled(False)
        elif isinstance(item, MenuBranch):
            add_items(menu.addMenu(item.title), session, item.items)
        elif isinstance(item, FormItem):
            command = COMMANDS[item.command]
            if command.offered(session.op.policy):
                _add_action(menu, session, Action(f"{command.label}…", item.command, item.values, asks=True))
        else:
            _add_action(menu, session, item)


def command_label(name: str) -> str:
    return COMMANDS[name].label


def help_for(name: str) -> Callable[[], str]:
    """A command's help, for a tooltip. Looking it up loads every command, so that waits until it is wanted."""
    return lambda: COMMANDS[name].help


def _is_enabled(action: Action | Jump) -> bool:
    return isinstance(action, Jump) or action.enabled


def _add_action(menu: QMenu, session: Session, action: Action | Jump) -> None:
    item = menu.addAction(caption(action.label))
    item.setEnabled(_is_enabled(action))
    item.triggered.connect(lambda: perform(session, action))


def _jump(session: Session, jump: Jump) -> None:
    if jump.kind == "call":
        session.select_call(jump.id)
    elif jump.kind == "incident":
        session.show_incident(jump.id)
    elif jump.kind == PAGE:
        session.page_wanted.emit(jump.id)
    elif jump.kind == RUN_SHEET:
        session.report_wanted.emit("run")
