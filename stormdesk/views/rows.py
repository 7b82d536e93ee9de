"""A row of a list, its cells and its columns, as plain data.

A tone says what a piece of text means. The window's theme chooses its color:

    text     ordinary
    dim      of less account, or over
    accent   new, or to be noticed
    good     done, free or safe
    warn     needs attention
    danger   life safety, or overdue
    unknown  not yet ranked
"""

from msgspec import Struct

from stormdesk.model.calls.priority import Priority
from stormdesk.model.phrases import joined

PRIORITY_TONES = {Priority.UNTRIAGED: "unknown", Priority.HIGH: "danger", Priority.MEDIUM: "warn", Priority.LOW: "dim"}


class Cell(Struct, frozen=True):
    """The text in one column of a row."""

    text: str = ""
    tone: str = "text"
    bold: bool = False
    badge: bool = False  # drawn on a filled ground
    tag: str = ""  # a few bold words before the text
    tag_tone: str = "warn"


class ListRow(Struct, frozen=True):
    """One row of a list."""

    cells: tuple[Cell, ...] = ()
    struck: bool = False
    heading: bool = False  # it heads a group of rows, and its last cell runs to the end of the line

    @property
    def words(self) -> str:
        """The whole row as text, for a search, a tooltip or a screen reader."""
        return joined(*(joined(cell.tag, cell.text) for cell in self.cells))


class ListColumn(Struct, frozen=True):
    """One column of a list: its title and its width."""

    title: str
    ems: float = 0  # its fixed width
    share: float = 0  # its share of the width that the fixed columns leave
    right: bool = False
    keep_end: bool = False  # what does not fit is cut from the middle, since a call sign ends in its number


Columns = tuple[ListColumn, ...]


def has_words(text: str, search: str) -> bool:
    """Whether every word searched for is in the text, in any order."""
    text = text.casefold()
    return all(word in text for word in search.casefold().split())
