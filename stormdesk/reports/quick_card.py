"""The quick card. It is one drawing the size of the paper, so it cannot run to a second page."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import accumulate

from msgspec import Struct

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Command
from stormdesk.commands.examples import BACK_DATED, LIMIT, examples
from stormdesk.commands.keys import WINDOW_KEYS
from stormdesk.model.phrases import brief, joined
from stormdesk.model.policy.policy import Policy
from stormdesk.reports.drawing import Drawing, Label, Path, Rectangle, Shape
from stormdesk.reports.pdf.fonts import BOLD, REGULAR, printable_line, width_of
from stormdesk.reports.pdf.page import MARGIN, PAPER_SIZES
from stormdesk.reports.pdf.writer import drawing_as_pdf

TITLE = "StormDesk quick card"

# These are in points.
_TEXT_SIZE = 9.5
_GUTTER = 14.0
_HEAD_HEIGHT = 88.0
_TALLEST_ROW = 18.0
_KEY_ROW_HEIGHT = 12.5

_HEADING_ROWS = 1.4  # the height of a section's heading, in rows
_LONGEST_CLAUSE = 38  # letters
_KEY_COLUMNS = 3
_KEY_ROWS = math.ceil(len(WINDOW_KEYS) / _KEY_COLUMNS)
_HOW = (
    "Type anywhere: the line under the command bar says what Enter will do. Every command is also in the menus.",
    f"Calls go by their numbers. To back-date, put a time first, as [1405] or minutes ago:  {BACK_DATED}",
)


class _Row(Struct, frozen=True):
    """An example on the card."""

    line: str  # what to type
    does: str


class _Section(Struct, frozen=True):
    """A group of examples under a heading."""

    title: str
    rows: Sequence[_Row]

    @property
    def height(self) -> float:
        """In rows."""
        return _HEADING_ROWS + len(self.rows)


def card_pdf(policy: Policy, paper: str, agency: str = "") -> bytes:
    return drawing_as_pdf(card(policy, paper, agency), TITLE)


def card(policy: Policy, paper: str, agency: str = "") -> Drawing:
    width, height = PAPER_SIZES[paper]
    inner_width = width - 2 * MARGIN
    foot = height - MARGIN
    keys_top = foot - 36 - _KEY_ROW_HEIGHT * _KEY_ROWS
    shapes = [
        *_head(inner_width, joined(brief(agency, 45), f"{brief(policy.name, 20)} policy")),
        *_columns(_sections(policy), inner_width, MARGIN + _HEAD_HEIGHT, keys_top - 2),
        *_keys(inner_width, keys_top),
        Label(width / 2, foot, LIMIT, "middle", _TEXT_SIZE),
    ]
    return Drawing(width, height, shapes)


def _sections(policy: Policy) -> list[_Section]:
    sections = []
    for title, group in examples(policy).items():
        rows = [_Row(example.line, joined(_does(example.command), example.command.key)) for example in group]
        sections.append(_Section(title, rows))
    return sections


def _does(command: Command) -> str:
    """A few words on what the command does."""
    parameters = command.parameters.values()
    numbers = [parameter.name for parameter in parameters if parameter.required and parameter.type is int]
    if len(numbers) > 1:  # a row of bare numbers needs explaining
        return f"{command.label}: {', '.join(numbers)}"
    first_clause = re.split(r"[.,:]", command.help)[0]
    label_adds_nothing = command.label.casefold() == command.name and not command.key
    if label_adds_nothing and len(first_clause) < _LONGEST_CLAUSE:
        return first_clause
    return command.label


def _head(inner_width: float, agency_and_policy: str) -> Iterator[Shape]:
    yield Label(MARGIN, MARGIN + 14, TITLE, size=18, bold=True)
    yield _fitted(Label(MARGIN + inner_width, MARGIN + 14, agency_and_policy, "end", size=10), inner_width - 190)
    yield Rectangle(MARGIN, MARGIN + 24, inner_width, 26, outline=2)
    mayday = f"MAYDAY: press {COMMANDS['mayday'].key}, from anywhere. Then follow the checklist on the screen."
    yield Label(MARGIN + inner_width / 2, MARGIN + 41.5, mayday, "middle", size=13, bold=True)
    for index, line in enumerate(_HOW):
        yield _fitted(Label(MARGIN, MARGIN + 66 + 13 * index, line, size=10), inner_width)


def _columns(sections: list[_Section], inner_width: float, top: float, bottom: float) -> Iterator[Shape]:
    """The sections in two columns."""
    split, rows_in_taller = _most_even_split(sections)
    row_height = min((bottom - top) / rows_in_taller, _TALLEST_ROW)
    width = (inner_width - _GUTTER) / 2
    for x, column in ((MARGIN, sections[:split]), (MARGIN + width + _GUTTER, sections[split:])):
        y = top
        for section in column:
            yield from _section(section, x, y, width, row_height)
            y += section.height * row_height


def _most_even_split(sections: list[_Section]) -> tuple[int, float]:
    """How many sections go in the first column, and the height of the taller column in rows."""
    first_column_heights = list(accumulate(section.height for section in sections))
    total = first_column_heights[-1]
    taller = [max(height, total - height) for height in first_column_heights]
    return taller.index(min(taller)) + 1, min(taller)


def _section(section: _Section, x: float, y: float, width: float, row_height: float) -> Iterator[Shape]:
    size = min(_TEXT_SIZE, row_height * 0.8)
    y += _HEADING_ROWS * row_height
    yield from _heading(section.title, x, y, width)
    for row in section.rows:
        y += row_height
        baseline = y - row_height / 2 + size * 0.32
        yield Label(x, baseline, row.line, size=size, bold=True)
        room = width - width_of(row.line, BOLD, size) - 8
        yield _fitted(Label(x + width, baseline, row.does, "end", size), room)
        yield Path([(x, y), (x + width, y)], weight=0.25, gray=0.55)


def _keys(inner_width: float, top: float) -> Iterator[Shape]:
    yield from _heading("Keys", MARGIN, top + 18, inner_width)
    width = inner_width / _KEY_COLUMNS
    keys = list(WINDOW_KEYS.items())
    for column in range(_KEY_COLUMNS):
        listed = keys[column * _KEY_ROWS : (column + 1) * _KEY_ROWS]
        x = MARGIN + column * width
        indent = max((width_of(key, BOLD, _TEXT_SIZE) for _, key in listed), default=0) + 5
        for row_number, (does, key) in enumerate(listed, 1):
            y = top + 18 + row_number * _KEY_ROW_HEIGHT
            yield Label(x, y, key, size=_TEXT_SIZE, bold=True)
            yield _fitted(Label(x + indent, y, does, size=_TEXT_SIZE), width - indent - 3)


def _heading(title: str, x: float, y: float, width: float) -> Iterator[Shape]:
    yield Label(x, y - 3.5, title.upper(), size=11, bold=True)
    yield Path([(x, y), (x + width, y)], weight=1.2)


def _fitted(label: Label, room: float) -> Label:
    """The label, made smaller if it would run into its neighbor."""
    font = BOLD if label.bold else REGULAR
    needed = width_of(printable_line(label.text, font), font, label.size)
    return label._replace(size=label.size * min(1, room / needed))
