"""Turning HTML, such as the body of an e-mail, into the lines that a person would see."""

import re

from stormdesk.importers.tables.cells import tidy
from stormdesk.importers.tables.markup.parsing import Attributes, Listener, parse_html

UNSEEN_TAGS = frozenset({"script", "style", "title", "template", "select", "textarea", "svg", "xml"})
BLOCK_TAGS = frozenset(
    {"br", "p", "div", "li", "dt", "dd", "hr", "pre", "blockquote", "section", "article", "header", "footer"}
    | {"h1", "h2", "h3", "h4", "h5", "h6", "caption", "ul", "ol", "center", "address"}
)
_CELL_TAGS = ("td", "th", "dt", "dd")
_SPACES = re.compile(r"\s+")
_MARKUP = re.compile(r"</?(?:br|p|div|b|strong|i|em|span|font|a|table|ul|li|dl|img|h\d)\b[^<>]*>|&#?\w{2,8};", re.I)


def html_text(html: str) -> str:
    """A line for each paragraph, line break or table row. A row's cells are parted by tabs."""
    return "\n".join("\t".join(cells) for cells in html_rows(html))


def html_rows(html: str) -> list[list[str]]:
    """The cells of each table row, and each line outside a table as a row of one cell. Blank rows are left out."""
    listener = _Rows()
    parse_html(html, listener)
    rows = []
    for pieces_of_cells in listener.rows:
        cells = [seen_text(pieces) for pieces in pieces_of_cells]
        if len(cells) == 1:
            rows += [[line] for line in cells[0].splitlines()]
        elif any(cells):
            rows.append(cells)
    return rows


def has_markup(text: str) -> bool:
    return bool(_MARKUP.search(text))


def unwrapped(text: str) -> str:
    """The text of an element as a browser shows it, where a line break in the source is only a space."""
    return _SPACES.sub(" ", text)


def seen_text(pieces: list[str]) -> str:
    """The pieces joined, without blank lines or doubled spaces."""
    lines = (" ".join(line.split()) for line in "".join(pieces).split("\n"))
    return tidy("\n".join(filter(None, lines)))


class _Rows(Listener):
    """A listener that gathers the text in reading order. A table within a cell starts new rows."""

    def __init__(self) -> None:
        self.rows: list[list[list[str]]] = [[]]  # each cell is a list of pieces of text
        self._unseen = 0  # how many such tags are open
        self._preformatted = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        self._unseen += tag in UNSEEN_TAGS
        self._preformatted += tag == "pre"
        if tag == "dt":  # a term and its definition are a row of two cells
            self._break_at("tr")
        if tag in _CELL_TAGS:
            self.rows[-1].append([])
        else:
            self._break_at(tag)

    def end(self, tag: str) -> None:
        self._unseen -= tag in UNSEEN_TAGS
        self._preformatted -= tag == "pre"
        self._break_at(tag)

    def data(self, text: str) -> None:
        if self._unseen or (text.isspace() and not self.rows[-1]):
            return
        if not self.rows[-1]:
            self.rows[-1].append([])
        self.rows[-1][-1].append(text if self._preformatted else unwrapped(text))

    def _break_at(self, tag: str) -> None:
        if not self.rows[-1]:
            return
        if tag in ("table", "tr", "dl"):
            self.rows.append([])
        elif tag in BLOCK_TAGS:
            self.rows[-1][-1].append("\n")
