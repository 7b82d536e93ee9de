"""What the wall is drawn from. Sizes are those of a 1280 by 720 screen, and are scaled to the real one."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

GAP, PAD = 8, 12
HEADING, ROW, TEXT = 38, 32, 25


class WallArea(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    def top(self, height: float, gap: float = GAP) -> tuple["WallArea", "WallArea"]:
        """A band cut off its top, and the rest."""
        return self._replace(height=height), self._replace(y=self.y + height + gap, height=self.height - height - gap)

    def across(self, widths: Sequence[float], gap: float = GAP) -> list["WallArea"]:
        """Side by side. Those given as fractions share what the others leave."""
        spare = self.width - gap * (len(widths) - 1) - sum(each for each in widths if each > 1)
        areas, x = [], self.x
        for each in widths:
            areas.append(self._replace(x=x, width=each if each > 1 else each * spare))
            x += areas[-1].width + gap
        return areas

    def inset(self, x: float, y: float = 0) -> "WallArea":
        return WallArea(self.x + x, self.y + y, self.width - 2 * x, self.height - 2 * y)


class WallText(NamedTuple):
    words: str = ""
    tone: str = "text"
    bold: bool = False
    side: str = "left"  # or right, or center
    size: int = TEXT
    filled: bool = False  # on a badge of its tone
    whole: bool = False  # a figure, which is made smaller to fit where a name is cut short


class WallPiece(NamedTuple):
    area: WallArea
    text: WallText
    ground: str = ""


class WallTable(NamedTuple):
    heading: Sequence[WallText]  # one over the whole width, or one for each column
    widths: Sequence[float]
    rows: Sequence[Sequence[WallText]]
    empty: str = ""
    total: int = 0  # if there are more than `rows`
    unseen: str = "not shown"

    @property
    def height(self) -> float:
        return HEADING + ROW * max(1, len(self.rows)) + 4


def figure(value: object, tone: str = "text", bold: bool = True) -> WallText:
    return WallText(f"{value:,}" if isinstance(value, int) else str(value), tone, bold, "right", whole=True)


def badge(words: str, tone: str, size: int = 21) -> WallText:
    return WallText(words, tone, True, "centre", size, filled=True, whole=True)


def panel(area: WallArea) -> WallPiece:
    return WallPiece(area, WallText(), "panel")


def table_pieces(table: WallTable, area: WallArea) -> Iterator[WallPiece]:
    """As many rows as fit. The heading says how many do not."""
    yield panel(area)
    head, body = area.inset(PAD).top(HEADING, gap=0)
    rows = table.rows[: max(0, int(body.height // ROW))]
    title, *heads = table.heading
    if left_out := max(table.total, len(table.rows)) - len(rows):
        title = title._replace(words=f"{title.words} · {left_out:,} {table.unseen}")
    yield from _line(head, table.widths, (title, *heads))
    for cells in rows:
        line, body = body.top(ROW, gap=0)
        yield from _line(line.inset(0, 1), table.widths, cells)
    if not table.rows and body.height >= ROW:
        yield WallPiece(body.top(ROW)[0], WallText(table.empty, "dim"))


def _line(area: WallArea, widths: Sequence[float], cells: Sequence[WallText]) -> Iterator[WallPiece]:
    """A single cell has the whole width."""
    return map(WallPiece, area.across(widths) if len(cells) > 1 else [area], cells)
