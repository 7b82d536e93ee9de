"""Rows of cells as a file has them, and the table found among their titles, footers and repeated headers."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from msgspec import Struct

from stormdesk.importers.reading import Doubts, Skipped
from stormdesk.importers.tables.cells import value_or_blank
from stormdesk.importers.tables.header_names import is_known_header, squashed
from stormdesk.importers.times.stamps import read_stamp
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief

HEAD = 60  # the header is looked for in this many rows
MOST_COLUMNS = 2000
_VALUE = re.compile(r"[-+(]?\d.*|[A-Za-z]{1,9}[ -]?\d+[A-Za-z]?")
_NUMBERED = re.compile(r"(?:col|column|field|var|f|v|unnamed:?)[ _]?\d+", re.IGNORECASE)
_RULE = re.compile(r"[-=_+:| ]{3,}")
_FOOTER = re.compile(
    r"\W*(?:(?:grand |sub-? ?)?totals?"
    r"(?: (?:number of )?(?:calls|incidents|records|rows|units|events|count))?\W*[\d\W]*$"
    r"|(?:report |data )?(?:generated|printed|exported|run (?:on|by|date))\b|page \d+(?: ?(?:of|/) ?\d+)?\W*$"
    r"|end of (?:report|file|data|list)|(?:record |row )?count\W+\d+$|source:|confidential\b"
    r"|[\d,]+ (?:rows?|records?|calls|incidents|units)(?:\(s\))?(?: (?:affected|found|selected|returned|listed))?\W*$)",
    re.IGNORECASE,
)


class TextRow(Struct, frozen=True, gc=False):
    line: int
    cells: Sequence[str]


@dataclass(frozen=True)
class Table:
    headers: Sequence[str]  # all different
    rows: list[TextRow]  # each with one cell for every header
    warnings: tuple[str, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    headed: bool = True  # False when the file has no header row, and the columns are only numbered
    cut_short: bool = False  # the file stops in the middle of its last row

    @property
    def row_count(self) -> int:
        """How many rows the file has, counting those that were skipped."""
        return len(self.rows) + len(self.skipped)


def known_names(cells: Sequence[str]) -> int:
    """How many cells are names of fields; none, if the row also holds a date or time."""
    cells = cells[:200]
    if any(is_stamp(cell) for cell in cells):
        return 0
    return sum(is_known_header(cell) for cell in set(cells) if cell.lower() not in ("x", "y", "no"))


def is_stamp(cell: str) -> bool:
    """A date or time that could not be a plain number."""
    return len(cell) > 3 and not cell.replace(".", "", 1).lstrip("-").isdigit() and read_stamp(cell) is not None


def table_from(rows: list[TextRow], doubts: Doubts) -> Table:
    rows = [row for row in rows if any(map(value_or_blank, row.cells)) and not _is_rule(row.cells)]
    if not rows:
        raise Refusal("it is empty")
    width = max(_extent(row.cells) for row in rows)
    if width > MOST_COLUMNS:
        raise Refusal(f"it has {width:,} columns")
    start, headed = find_header(rows[:HEAD])
    header = _fitted(rows[start].cells if headed else (), width)
    titles = rows[:start]
    body = _body(rows[start + headed :], header, titles, doubts)
    lost = [Skipped(row.line, "it is above the header row") for row in titles if _is_data(row, width)]
    return Table(unique_headers(header), body, tuple(doubts.sentences()), tuple(lost), headed)


def find_header(rows: list[TextRow]) -> tuple[int, bool]:
    """Where the table starts, and whether that row is a header."""
    sizes = [_filled(row.cells) for row in rows]
    usual = max(Counter(sizes).items(), key=lambda pair: (pair[0] * pair[1], pair[0]))[0]
    known = [known_names(row.cells) for row in rows]
    first = next(n for n, size in enumerate(sizes) if size * 2 > usual or (size > 1 and known[n] == size))
    # A header further down must not cost the rows above it, so the search ends where the data has clearly begun.
    data = [n for n, row in enumerate(rows) if sizes[n] * 4 > usual * 3 and _holds_values(row.cells)]
    best = max(range(data[3] if len(data) > 3 else len(rows)), key=known.__getitem__)
    if known[best] >= 2 or (known[best] and sizes[best] >= usual and not _holds_values(rows[best].cells)):
        return best, True
    if usual == 1:
        return first, False
    return first, not _holds_values(rows[first].cells)


def unique_headers(names: Sequence[str]) -> list[str]:
    taken: dict[str, str] = {}
    for number, name in enumerate(names, 1):
        name = chosen = brief(name, 200) or f"Column {number}"
        copy = 1
        while chosen.casefold() in taken:
            copy += 1
            chosen = f"{name} ({copy})"
        taken[chosen.casefold()] = chosen
    return list(taken.values())


def _body(rows: list[TextRow], header: Sequence[str], titles: list[TextRow], doubts: Doubts) -> list[TextRow]:
    keys = [squashed(name) for name in header]
    named = set(filter(None, keys))
    starts = {cell.casefold() for cell in header if cell}
    repeated = {tuple(_fitted(row.cells, len(header))) for row in titles}
    order: list[int] = []
    body = []
    for row in rows:
        cells = _fitted(row.cells, len(header))
        if (cells[0] or cells[-1]).casefold() in starts and set(filter(None, map(squashed, cells))) == named:
            again = [squashed(cell) for cell in cells]
            order = [again.index(key) for key in keys] if again != keys and sorted(again) == sorted(keys) else []
        elif _is_footer(cells):
            doubts.add("A total or footer was left out", row.line, brief(" ".join(cells), 40))
        elif not (repeated and tuple(cells) in repeated):
            cells = [cells[n] for n in order] if order else cells
            body.append(row if cells is row.cells else TextRow(row.line, cells))
    return body


def _is_footer(cells: Sequence[str]) -> bool:
    first = cells[0] or next(filter(None, cells))
    if not _FOOTER.match(first[:200]):
        return False
    rest = [cell for cell in cells if cell][1:]
    return all(not re.search(r"[^\W\d]", cell) or is_stamp(cell) or _FOOTER.match(cell[:200]) for cell in rest)


def _is_rule(cells: Sequence[str]) -> bool:
    return cells[0][:1] in "-=_+:" and bool(_RULE.fullmatch("".join(cells)))


def _is_data(row: TextRow, width: int) -> bool:
    labeled = any(cell.endswith(":") for cell in row.cells)
    return _filled(row.cells) * 4 > width * 3 and any(map(is_stamp, row.cells)) and not labeled


def _holds_values(cells: Sequence[str]) -> bool:
    values = sum(bool(_VALUE.fullmatch(cell)) and not _NUMBERED.fullmatch(cell) for cell in cells)
    return any(map(is_stamp, cells)) or values * 4 >= _filled(cells)


def _filled(cells: Sequence[str]) -> int:
    return len(cells) - cells.count("")


def _extent(cells: Sequence[str]) -> int:
    size = len(cells)
    while not cells[size - 1]:
        size -= 1
    return size


def _fitted(cells: Sequence[str], width: int) -> Sequence[str]:
    return cells if len(cells) == width else [*cells[:width], *[""] * (width - len(cells))]


def with_cells(cause: str, row: TextRow) -> str:
    """Why a row is not taken, and enough of it to find it by."""
    return f'{cause} ("{brief(", ".join(filter(None, row.cells)))}")'
