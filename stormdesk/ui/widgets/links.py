"""Links in rich text that carry out a command."""

from urllib.parse import parse_qsl, urlencode

from PySide6.QtCore import QUrl

from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import marked_up


def link(words: str, command: str, /, **values: str) -> str:
    return f'<a href="do:{command}?{marked_up(urlencode(values))}">{marked_up(words)}</a>'


def follow(session: Session, url: QUrl) -> None:
    if url.scheme() == "do":
        session.act(url.path(), **dict(parse_qsl(url.query(QUrl.ComponentFormattingOption.FullyEncoded))))
    else:
        session.select_call(url.toString().removeprefix("call:"))
