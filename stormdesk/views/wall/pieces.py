"""The areas, texts and tables that the wall is made of.

Sizes are in the pixels of a 1280 by 720 screen. The window scales them to the real one.
"""

from collections.abc import Iterator, Sequence
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

GAP = 8
PAD = 12
ROW_HEIGHT = 32
SMALL_TEXT = 22
_USUAL_TEXT = 25
_BADGE_TEXT = 21
_HEADING_HEIGHT = 38
_TABLE_FOOT = 4

Side = Literal["left", "center", "right"]


class WallArea(Struct, frozen=True):
    """A rectangle of the screen."""

    x: float
    y: float
    width: float
    height: float

    def split_top(self, height: float, gap: float = GAP) -> tuple["WallArea", "WallArea"]:
        """A band cut off the top, and what is left below it."""
        band = WallArea(self.x, self.y, self.width, height)
        rest = WallArea(self.x, self.y + height + gap, self.width, self.height - height - gap)
        return band, rest

    def columns(self, widths: Sequence[float], gap: float = GAP) -> list["WallArea"]:
        """Areas side by side. A width over 1 is in pixels. Any other is a share of the room that those leave."""
        spare = self.width - gap * (len(widths) - 1) - sum(width for width in widths if width > 1)
        areas = []
        x = self.x
        for width in widths:
            pixels = width if width > 1 else width * spare
            areas.append(WallArea(x, self.y, pixels, self.height))
            x += pixels + gap
        return areas

    def inset(self, x: float, y: float = 0) -> "WallArea":
        return WallArea(self.x + x, self.y + y, self.width - 2 * x, self.height - 2 * y)


class WallText(Struct, frozen=True):
    """One line of words, and how it is set."""

    words: str = ""
    tone: str = "text"
    bold: bool = False
    side: Side = "left"
    size: int = _USUAL_TEXT
    filled: bool = False  # on a badge of its tone
    shrinks: bool = False  # if it does not fit, it is made smaller before it is cut short


class WallPiece(Struct, frozen=True):
    """A text in its place. It is the least that the window repaints."""

    area: WallArea
    text: WallText
    ground: str = ""  # the theme's name for the color behind it


class WallTable(Struct, frozen=True, kw_only=True):
    """One of the wall's lists, before it has been given a place."""

    title: str
    column_titles: Sequence[str] = ()  # of the columns after the first; with none, the title has the whole width
    widths: Sequence[float]  # as `WallArea.columns` takes them
    rows: Sequence[Sequence[WallText]]
    empty: str = ""  # what it says when it has no rows
    total: int = 0  # how many rows there are in all, if `rows` has only the first
    left_out_words: str = "not shown"  # in the title, after the number of rows that do not fit

    @property
    def height(self) -> float:
        return table_height(max(1, len(self.rows)))


def table_height(rows: int) -> float:
    return _HEADING_HEIGHT + ROW_HEIGHT * rows + _TABLE_FOOT


def figure(value: int | str, tone: str = "text", *, bold: bool = True, size: int = _USUAL_TEXT) -> WallText:
    """A number or a time, set to the right."""
    words = f"{value:,}" if isinstance(value, int) else value
    return WallText(words, tone, bold=bold, side="right", size=size, shrinks=True)


def badge(words: str, tone: str, size: int = _BADGE_TEXT) -> WallText:
    return WallText(words, tone, bold=True, side="center", size=size, filled=True, shrinks=True)


def panel(area: WallArea) -> WallPiece:
    """The ground of a tile or a table."""
    return WallPiece(area, WallText(), ground="panel")


def table_pieces(table: WallTable, area: WallArea) -> Iterator[WallPiece]:
    """A table with as many rows as fit in the area. Its title says how many do not."""
    yield panel(area)
    heading, body = area.inset(PAD).split_top(_HEADING_HEIGHT, gap=0)
    rows = table.rows[: max(0, int(body.height // ROW_HEIGHT))]
    left_out = max(table.total, len(table.rows)) - len(rows)
    yield from _row_pieces(heading, table.widths, _heading(table, left_out))
    for cells in rows:
        line, body = body.split_top(ROW_HEIGHT, gap=0)
        yield from _row_pieces(line.inset(0, 1), table.widths, cells)
    if not table.rows and body.height >= ROW_HEIGHT:
        yield WallPiece(replace(body, height=ROW_HEIGHT), WallText(table.empty, "dim"))


def _heading(table: WallTable, left_out: int) -> list[WallText]:
    title = table.title
    if left_out:
        title += f" · {left_out:,} {table.left_out_words}"
    column_titles = [figure(words, "dim", bold=False, size=SMALL_TEXT) for words in table.column_titles]
    return [WallText(title, "accent", bold=True), *column_titles]


def _row_pieces(area: WallArea, widths: Sequence[float], cells: Sequence[WallText]) -> Iterator[WallPiece]:
    """A row's cells in their columns. A row of one cell has the whole width."""
    areas = area.columns(widths) if len(cells) > 1 else [area]
    return map(WallPiece, areas, cells)
