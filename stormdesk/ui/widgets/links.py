"""Links in rich text that carry out a command."""

from urllib.parse import parse_qsl, urlencode

from PySide6.QtCore import QUrl

from stormdesk.ui.shell.session import Console
from stormdesk.ui.widgets.basic import marked_up


def link(words: str, command: str, /, **values: str) -> str:
    return f'<a href="do:{command}?{marked_up(urlencode(values))}">{marked_up(words)}</a>'


def follow(console: Console, url: QUrl) -> None:
    if url.scheme() == "do":
        console.act(url.path(), **dict(parse_qsl(url.query(QUrl.ComponentFormattingOption.FullyEncoded))))
    else:
        console.select_call(url.toString().removeprefix("call:"))
