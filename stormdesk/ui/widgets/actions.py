"""Carrying out what a view offers, from a button, a link or a menu."""

from collections.abc import Iterable
from typing import TYPE_CHECKING
from urllib.parse import parse_qsl

from PySide6.QtCore import QUrl
from PySide6.QtWidgets import QMenu

from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import caption
from stormdesk.ui.widgets.rich_text import ASK, DO
from stormdesk.views.actions import Action, FormItem, Jump, MenuBranch, MenuHeading, MenuItem

if TYPE_CHECKING:
    from stormdesk.commands.declaration import Command


def perform(session: Session, action: Action | Jump) -> None:
    if isinstance(action, Jump):
        _jump(session, action)
    elif action.asks:
        session.ask(action.command, **action.values)
    else:
        session.act(action.command, **action.values)


def follow(session: Session, url: QUrl) -> None:
    """Carry out the link that was clicked in a `Details` pane."""
    scheme = url.scheme()
    if scheme in (DO, ASK):
        values = dict(parse_qsl(url.query(QUrl.ComponentFormattingOption.FullyEncoded)))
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
            command = command_named(item.command)
            if command.offered(session.op.policy):
                _add_action(menu, session, Action(f"{command.label}…", item.command, item.values, asks=True))
        else:
            _add_action(menu, session, item)


def command_named(name: str) -> "Command":
    """The commands are imported here, on first use, since the window is first drawn without them."""
    from stormdesk.commands import COMMANDS

    return COMMANDS[name]


def command_label(name: str) -> str:
    return command_named(name).label


def _add_action(menu: QMenu, session: Session, action: Action | Jump) -> None:
    item = menu.addAction(caption(action.label))
    item.setEnabled(isinstance(action, Jump) or action.enabled)
    item.triggered.connect(lambda: perform(session, action))


def _jump(session: Session, jump: Jump) -> None:
    if jump.kind == "call":
        session.select_call(jump.id)
    elif jump.kind == "incident":
        session.show_incident(jump.id)
