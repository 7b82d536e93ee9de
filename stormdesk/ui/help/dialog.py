"""Help: the first five minutes, the keys and every command, with a search over them all; and About."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import groupby

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QMainWindow, QTextBrowser

from stormdesk.commands.examples import LIMIT
from stormdesk.commands.help import EVERY_COMMAND, KEYS, START, SWITCHED_OFF, Topic, topics
from stormdesk.system import machine
from stormdesk.system.bundled import version
from stormdesk.ui.help.menu_items import menu_items
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import ENTER, button, column, marked_up, row, tab_button
from stormdesk.ui.widgets.dialogs import Dialog
from stormdesk.ui.widgets.theme import look
from stormdesk.views.rows import has_words

ABOUT = "About"
_PAGES = (START, KEYS, EVERY_COMMAND, ABOUT)
_SEARCH_ORDER = (EVERY_COMMAND, KEYS, START, SWITCHED_OFF)
_SCROLLING = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


class HelpDialog(Dialog):
    """The help window: a tab for each page, and a search box."""

    def __init__(self, session: Session, window: QMainWindow, card: Callable[[], object]) -> None:
        super().__init__("Help", window)
        self._session = session
        self._menu_bar = window.menuBar()
        self._page = START
        self._topics: list[Topic] = []
        self._tabs = {page: tab_button(page, partial(self.turn_to, page)) for page in _PAGES}
        self.search = QLineEdit(placeholderText="Search help", clearButtonEnabled=True)
        self.search.setAccessibleName("Search help")
        self.search.textChanged.connect(self.restyle)
        self.text = QTextBrowser(openLinks=False)
        self.text.setAccessibleName("Help")
        self.text.document().setDocumentMargin(10)
        foot = row(button("Quick card…", card), None, button("Close", self.reject))
        self.setLayout(column(row(*self._tabs.values(), self.search), self.text, foot, margin=10))
        self.resize(min(look.px(70), window.width() - 40), min(look.px(46), window.height() - 40))

    def turn_to(self, page: str) -> None:
        self._page = page
        self._topics = topics(list(menu_items(self._menu_bar)), self._session.op.policy)
        self.search.clear()
        self.search.setFocus()
        self.restyle()

    def restyle(self) -> None:
        """Show the page, or what the search finds, in the theme's colors."""
        wanted = self.search.text().strip()
        for page, tab in self._tabs.items():
            tab.setChecked(page == self._page and not wanted)
        if wanted:
            nothing = f"<p>Nothing in help matches “{marked_up(wanted)}”. Try one word, such as unit or hospital.</p>"
            self.text.setHtml(_tables(_found(self._topics, wanted)) or nothing)
        elif self._page == ABOUT:
            self.text.setHtml(_about(self._session))
        else:
            self.text.setHtml(_tables(topic for topic in self._topics if topic.page == self._page))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """The page scrolls while the keyboard stays in the search box."""
        focused = self.focusWidget()
        if event.key() in _SCROLLING:
            QApplication.sendEvent(self.text.verticalScrollBar(), event)
            event.accept()
        elif event.key() in ENTER and focused in self._tabs.values():
            self.turn_to(focused.accessibleName())
        else:
            super().keyPressEvent(event)


def _found(among: list[Topic], wanted: str) -> list[Topic]:
    found = [topic for topic in among if has_words(topic.searchable, wanted)]
    return sorted(found, key=lambda topic: _SEARCH_ORDER.index(topic.page))


def _tables(shown: Iterable[Topic]) -> str:
    """The HTML of some topics: a heading and a table for each section."""
    parts = []
    for section, members in groupby(shown, lambda topic: topic.section):
        rows = "".join(map(_row, members))
        parts.append(f'<h3 style="color:{look.color("accent")}">{marked_up(section)}</h3>')
        parts.append(f'<table width="100%" cellpadding="3">{rows}</table>')
    return "".join(parts)


def _row(topic: Topic) -> str:
    words = marked_up(topic.words)
    typed = f"<b>{marked_up(topic.typed)}</b>"
    if topic.example:
        typed += f"<br>{_dim(topic.example)}"
    where = _dim(topic.where)
    if topic.key:
        where += f" &nbsp;<b>{marked_up(topic.key)}</b>"

    if topic.page == KEYS:
        return f'<tr><td width="27%">{typed}</td><td>{words}</td></tr>'
    if topic.page == START:
        return f'<tr><td width="45%">{words}</td><td width="29%">{where}</td><td width="26%">{typed}&nbsp;</td></tr>'
    return f'<tr><td width="27%">{typed}</td><td width="49%">{words}</td><td width="24%">{where}&nbsp;</td></tr>'


def _dim(text: str) -> str:
    return f'<span style="color:{look.color("dim")}">{marked_up(text)}</span>'


def _about(session: Session) -> str:
    facts = {
        "This operation": str(session.desk.path.absolute()),
        "Policy": session.op.policy.name,
        "Settings and fault log": str(machine.home()),
    }
    rows = "".join(f"<tr><td><b>{name}</b></td><td>{marked_up(value)}</td></tr>" for name, value in facts.items())
    return (
        f"<h2>StormDesk {marked_up(version())}</h2><p><b>{marked_up(LIMIT)}</b></p>"
        "<p>Its rankings, suggested units, drive times and hospital plans can be wrong. A person decides. "
        f'Keep your radio and paper procedures ready.</p><table cellpadding="3">{rows}</table>'
    )
