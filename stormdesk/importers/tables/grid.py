"""`Table`, and finding one among a file's rows, with their titles, footers and repeated headers."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from msgspec import Struct

from stormdesk.importers.reading import Doubts, Skipped
from stormdesk.importers.tables.cells import value_or_blank
from stormdesk.importers.tables.header_names import header_words, is_known_header, squashed
from stormdesk.importers.tables.limits import check_cells_added, check_width
from stormdesk.importers.times.stamps import read_stamp
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief

HEAD_ROWS = 60  # the header is looked for in this many rows
LIST_COLUMN = "(list)"  # is added where a file lists open and past calls apart, and names the list that a row is in
SURE_NAMES = 2  # a row with this many names of fields is a header; one alone could be a value

_FULL_ROW = 3 / 4  # a row of data fills more than this share of the columns
_SHARE_OF_VALUES = 1 / 4  # a row with this share of numbers or call signs is not a header
_ROWS_THAT_SHOW_DATA = 4  # after this many rows of data, no later row can be the header
_LONGEST_EXAMINED = 200  # cells of a row, or characters of a cell

_NUMBER_OR_CALL_SIGN = re.compile(r"[-+(]?\d.*|[A-Za-z]{1,9}[ -]?\d+[A-Za-z]?")
_NUMBERED_HEADER = re.compile(r"(?:col|column|field|var|f|v|unnamed:?)[ _]?\d+", re.IGNORECASE)
_PAST = re.compile(r"\b(?:recent|closed|cleared|completed?|finished|past|history|inactive|resolved|cancell?ed)\b")
_RULED_LINE = re.compile(r"[-=_+:| ]{3,}")
_FOOTER = re.compile(
    r"\W*(?:(?:grand |sub-? ?)?totals?"
    r"(?: (?:number of )?(?:calls|incidents|records|rows|units|events|count))?\W*[\d\W]*$"
    r"|(?:report |data )?(?:generated|printed|exported|run (?:on|by|date))\b|page \d+(?: ?(?:of|/) ?\d+)?\W*$"
    r"|end of (?:report|file|data|list)|(?:record |row )?count\W+\d+$|source:|confidential\b"
    r"|[\d,]+ (?:rows?|records?|calls|incidents|units)(?:\(s\))?(?: (?:affected|found|selected|returned|listed))?\W*$)",
    re.IGNORECASE,
)


class TextRow(Struct, frozen=True, gc=False):
    """One row of cells, and the line of the file that it starts on."""

    line: int
    cells: Sequence[str]


@dataclass(frozen=True)
class Table:
    """A file's headers and rows, as text."""

    headers: Sequence[str]  # all different
    rows: list[TextRow]  # each with one cell for every header
    warnings: tuple[str, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    headed: bool = True  # False when the file has no header row, and the columns are only numbered
    cut_short: bool = False  # the file stops in the middle of its last row
    may_lack_rows: bool = False  # it came in a way that can drop a row and leave no sign
    crs: str = ""  # the coordinate system that the file names, such as "2264" or "urn:ogc:def:crs:EPSG::2264"
    name: str = field(default="", compare=False)  # of its file, without the ending

    @property
    def row_count(self) -> int:
        """How many rows the file has, counting those that were skipped."""
        return len(self.rows) + len(self.skipped)


def table_from(rows: list[TextRow], doubts: Doubts) -> Table:
    rows = [row for row in rows if any(map(value_or_blank, row.cells)) and not _is_ruled_line(row.cells)]
    if not rows:
        raise Refusal("it is empty")
    width = max(_width_used(row.cells) for row in rows)
    check_width(width)
    check_cells_added(sum(width - len(row.cells) for row in rows))

    start, headed = find_header(rows[:HEAD_ROWS])
    titles = rows[:start]
    if headed:
        header = _fitted(rows[start].cells, width)
        start += 1
    else:
        header = [""] * width
    body = _body(rows[start:], header, titles, doubts)
    lost = [Skipped(row.line, "it is above the header row") for row in titles if _looks_like_a_call(row, width)]
    return Table(unique_headers(header), body, tuple(doubts.sentences()), tuple(lost), headed)


def find_header(rows: list[TextRow]) -> tuple[int, bool]:
    """The place of the row where the table starts, and whether that row is a header."""
    sizes = [_count_filled(row.cells) for row in rows]
    names = [count_field_names(row.cells) for row in rows]
    usual_size = _usual_size(sizes)

    # A header further down must not cost the rows above it, so the search ends where the data has clearly begun.
    full = [place for place, size in enumerate(sizes) if size > usual_size * _FULL_ROW]
    data = [place for place in full if _holds_values(rows[place].cells)]
    end = len(rows)
    if len(data) >= _ROWS_THAT_SHOW_DATA:
        end = data[_ROWS_THAT_SHOW_DATA - 1]
    best = max(range(end), key=lambda place: names[place])
    if names[best] >= SURE_NAMES:
        return best, True
    # One name may be a value, such as "Open", so it does not displace a row above that could be the header.
    has_a_rival = any(1 < sizes[best] <= sizes[place] and not _holds_values(rows[place].cells) for place in range(best))
    if names[best] and sizes[best] >= usual_size and not _holds_values(rows[best].cells) and not has_a_rival:
        return best, True

    # No row names the fields, so the table starts at the first that is too wide to be a title.
    first = next(place for place, size in enumerate(sizes) if size > usual_size / 2 or 1 < size == names[place])
    return first, usual_size > 1 and not _holds_values(rows[first].cells)


def count_field_names(cells: Sequence[str]) -> int:
    """How many cells are names of fields; none, if the row also holds a date or time."""
    cells = cells[:_LONGEST_EXAMINED]
    if any(is_stamp(cell) for cell in cells):
        return 0
    # X, Y and No name coordinates and numbers, but are more often answers.
    return sum(is_known_header(cell) for cell in set(cells) if cell.lower() not in ("x", "y", "no"))


def is_stamp(cell: str) -> bool:
    """Whether the cell is a date or time that could not be a plain number."""
    if len(cell) <= 3 or cell.replace(".", "", 1).lstrip("-").isdigit():
        return False
    return read_stamp(cell) is not None


def unique_headers(names: Sequence[str]) -> list[str]:
    """Numbers the blank headers, and adds "(2)" and so on to the repeated ones."""
    headers: dict[str, str] = {}
    for number, name in enumerate(names, 1):
        name = brief(name, _LONGEST_EXAMINED) or f"Column {number}"
        header = name
        copy = 1
        while header.casefold() in headers:
            copy += 1
            header = f"{name} ({copy})"
        headers[header.casefold()] = header
    return list(headers.values())


def parts_open_from_past(list_names: Sequence[str]) -> bool:
    """Whether some of the lists, but not all, are named as lists of calls that are over."""
    return set(map(names_past_calls, list_names)) == {True, False}


@lru_cache(maxsize=1024)
def names_past_calls(list_name: str) -> bool:
    return bool(_PAST.search(" ".join(header_words(list_name))))


def with_cells(cause: str, row: TextRow) -> str:
    """Why a row is not taken, with enough of the row to find it by."""
    filled = ", ".join(filter(None, row.cells))
    return f'{cause} ("{brief(filled)}")'


def _usual_size(sizes: list[int]) -> int:
    """The size of row that accounts for the most cells; the larger, if two tie."""
    counts = Counter(sizes)
    return max(counts, key=lambda size: (size * counts[size], size))


def _body(rows: list[TextRow], header: Sequence[str], titles: list[TextRow], doubts: Doubts) -> list[TextRow]:
    """The rows without footers, and without the titles and headers that are repeated on each page."""
    width = len(header)
    header_keys = [squashed(name) for name in header]
    header_names = set(header_keys) - {""}
    header_cells = {cell.casefold() for cell in header if cell}
    title_rows = {tuple(_fitted(row.cells, width)) for row in titles}
    column_order: list[int] = []  # set while the rows are under a header with its columns in another order
    body = []
    for row in rows:
        cells = _fitted(row.cells, width)
        could_be_the_header = (cells[0] or cells[-1]).casefold() in header_cells  # a quick test first
        if could_be_the_header and set(map(squashed, cells)) - {""} == header_names:
            column_order = _reordering(header_keys, [squashed(cell) for cell in cells])
        elif _is_footer(cells):
            doubts.add("A total or footer was left out", row.line, brief(" ".join(cells), 40))
        elif not (title_rows and tuple(cells) in title_rows):
            if column_order:
                cells = [cells[place] for place in column_order]
            body.append(row if cells is row.cells else TextRow(row.line, cells))
    return body


def _reordering(first_header: list[str], later_header: list[str]) -> list[int]:
    """Where each of the first header's columns is under the later one; empty if they are not merely reordered."""
    if later_header == first_header or sorted(later_header) != sorted(first_header):
        return []
    return [later_header.index(key) for key in first_header]


def _is_footer(cells: Sequence[str]) -> bool:
    """A footer starts with words such as "Total", and has only numbers, times and more such words after them."""
    first = cells[0] or next(filter(None, cells))
    if not _FOOTER.match(first[:_LONGEST_EXAMINED]):
        return False
    filled = [cell for cell in cells if cell]
    worded = (cell for cell in filled[1:] if re.search(r"[^\W\d]", cell))
    return all(is_stamp(cell) or _FOOTER.match(cell[:_LONGEST_EXAMINED]) for cell in worded)


def _is_ruled_line(cells: Sequence[str]) -> bool:
    return cells[0][:1] in "-=_+:" and bool(_RULED_LINE.fullmatch("".join(cells)))


def _looks_like_a_call(row: TextRow, width: int) -> bool:
    """Tells a row of data above the header from a title such as "Printed:", with a date beside it."""
    if any(cell.endswith(":") for cell in row.cells):
        return False
    return _count_filled(row.cells) > width * _FULL_ROW and any(map(is_stamp, row.cells))


def _holds_values(cells: Sequence[str]) -> bool:
    if any(map(is_stamp, cells)):
        return True
    values = [cell for cell in cells if _NUMBER_OR_CALL_SIGN.fullmatch(cell) and not _NUMBERED_HEADER.fullmatch(cell)]
    return len(values) >= _count_filled(cells) * _SHARE_OF_VALUES


def _count_filled(cells: Sequence[str]) -> int:
    return len(cells) - cells.count("")


def _width_used(cells: Sequence[str]) -> int:
    """The width without the blank cells at the end."""
    width = len(cells)
    while not cells[width - 1]:
        width -= 1
    return width


def _fitted(cells: Sequence[str], width: int) -> Sequence[str]:
    """The cells, cut or padded to the width."""
    if len(cells) == width:
        return cells
    padding = [""] * (width - len(cells))
    return [*cells[:width], *padding]
