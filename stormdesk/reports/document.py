"""What a report says, apart from any file format. Text here is only ever text: there is no markup to escape."""

from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import Literal, NamedTuple

from msgspec import Struct

from stormdesk.reports.drawing import Drawing

Progress = Callable[[float], None]  # given the fraction done; may raise Stopped
DAMAGED = "DAMAGED RECORD"


class Style(Enum):
    """How much a piece of text stands out."""

    PLAIN = auto()
    STRONG = auto()
    QUIET = auto()
    ALERT = auto()  # a word or two that must be seen first, without the help of color


class Text(NamedTuple):
    """A paragraph. Its label, such as a note's time, hangs to its left."""

    text: str
    style: Style = Style.PLAIN
    label: str = ""


class Strip(NamedTuple):
    """A row of texts in equal shares of a cell, so that they line up from row to row."""

    parts: Sequence[Text]


Cell = Sequence[Text | Strip]


class Column(Struct, frozen=True):
    """A column of a table."""

    heading: tuple[str, ...]  # several when it holds strips
    width: float  # relative to the table's other columns
    over: str = ""  # a heading above the others, for all its parts

    @property
    def header_cell(self) -> Cell:
        return [strong(self.over), Strip([strong(heading) for heading in self.heading])]


class TableRow(Struct, frozen=True, gc=False):
    """A row of a table."""

    cells: Sequence[Cell]
    below: Cell = ()  # runs under the cells, from the table's `below_from` to its right edge
    name: str = ""  # what to call it where it continues on another page


class DocumentTable(Struct, frozen=True, kw_only=True):
    """A table, with its heading and caption."""

    heading: str = ""
    remark: str = ""  # beside the heading
    columns: Sequence[Column]
    rows: Sequence[TableRow] = ()
    below_from: int = 0  # the index of a column
    spare_rows: int = 0  # empty, and tall enough for handwriting
    fills_page: bool = False  # more spare rows follow, to the foot of the page
    ruled: bool = False  # lines between the columns, as a form to be written on needs
    caption: str = ""  # under it: how to read it
    long: bool = False  # it belongs in an appendix, in a report that has them


class Passage(Struct, frozen=True, kw_only=True):
    """A few paragraphs under a heading."""

    heading: str = ""
    texts: Cell
    leads: bool = False  # it stays on the page where the next block starts


class NewPage(Struct, frozen=True):
    """A page break."""

    title: str = ""  # heads the pages from here on, in place of the document's


class Cover(Struct, frozen=True, kw_only=True):
    """The title block of the first page, with the document's agency, logo and title."""

    lines: Sequence[str]  # the first is the largest
    notes: Sequence[Text] = ()


class Chapter(Struct, frozen=True):
    """A heading above those of the blocks that follow it."""

    heading: str


class Item(Struct, frozen=True):
    """An item of a list."""

    texts: Cell
    points: Cell = ()  # indented under it


class Listing(Struct, frozen=True, kw_only=True):
    """A list of items: bulleted, numbered or plain."""

    heading: str = ""
    minor: bool = False  # its heading is a level below that of the block before
    items: Sequence[Item]
    marker: Literal["", "bullet", "number"] = ""  # with none, the items are paragraphs


class Figure(Struct, frozen=True, kw_only=True):
    """A drawing, with its heading and caption."""

    heading: str
    drawing: Drawing
    caption: str
    description: str  # for a reader who cannot see it


Block = DocumentTable | Passage | NewPage | Cover | Chapter | Listing | Figure


class Document(Struct, frozen=True, kw_only=True):
    """A whole report, as a builder gives it and a writer takes it."""

    title: str
    agency: str
    logo: bytes | None  # PNG
    subject: tuple[str, str]  # two short lines at the head of every page
    footer: str
    drill: bool
    paper: str
    landscape: bool
    text_size: float  # points
    blocks: Sequence[Block]
    stamp: str = ""  # at the foot of every page: the time zone, the journal's digest, and whether it is for the public
    damage: str = ""  # at the head of every page, the cover too: what is wrong with the record

    @property
    def file_title(self) -> str:
        """The title among the file's properties."""
        if self.drill:
            return f"DRILL: {self.title}"
        return self.title


def strong(text: str) -> Text:
    return Text(text, Style.STRONG)


def quiet(text: str) -> Text:
    return Text(text, Style.QUIET)


def alert(text: str) -> Text:
    return Text(text, Style.ALERT)


def ignore_progress(fraction: float) -> None:
    """The `Progress` of a job that nobody is watching."""


def share(progress: Progress, start: float, end: float) -> Progress:
    """The progress of one stage, which takes the whole job from `start` to `end`."""
    return lambda fraction: progress(start + (end - start) * fraction)
