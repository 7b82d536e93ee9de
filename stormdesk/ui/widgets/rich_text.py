"""Rich text for the panes. Every value is escaped as it goes in."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTextBrowser

from stormdesk.ui.widgets.basic import marked_up
from stormdesk.ui.widgets.theme import look


def toned(text: str, tone: str = "dim", bold: bool = False) -> str:
    return f'<span style="color:{look.color(tone)};{"font-weight:bold" * bold}">{marked_up(text)}</span>'


def para(*pieces: str, gap: int = 0) -> str:
    return f'<p style="margin:{gap}px 0 0 0">{" ".join(filter(None, pieces))}</p>' if any(pieces) else ""


class Details(QTextBrowser):
    def __init__(self, name: str) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName(name)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._text = self._subject = ""

    def tell(self, subject: str, text: str) -> None:
        """News of the same subject leaves it scrolled to where it was being read."""
        if text != self._text:
            place = self.verticalScrollBar().value() if subject == self._subject else 0
            self.setHtml(text)
            self.verticalScrollBar().setValue(place)
            self._text, self._subject = text, subject
