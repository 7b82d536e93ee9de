"""The quick card. It is one drawing the size of the paper, so it cannot run to a second page."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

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
_TEXT, _GUTTER, _HEAD = 9.5, 14.0, 88.0
_HEADING_ROWS = 1.4
_TALLEST_ROW = 18.0
_LONGEST_CLAUSE = 38  # letters
_KEY_COLUMNS, _KEY_ROW = 3, 12.5
_HOW = (
    "Type anywhere: the line under the command bar says what Enter will do. Every command is also in the menus.",
    f"Calls go by their numbers. To back-date, put a time first, as [1405] or minutes ago:  {BACK_DATED}",
)


class _Section(NamedTuple):
    title: str
    rows: Sequence[tuple[str, str]]  # what it does, and what to type

    @property
    def height(self) -> float:
        return _HEADING_ROWS + len(self.rows)


def card_pdf(policy: Policy, paper: str, agency: str = "") -> bytes:
    return drawing_as_pdf(card(policy, paper, agency), TITLE)


def card(policy: Policy, paper: str, agency: str = "") -> Drawing:
    width, height = PAPER_SIZES[paper]
    inner, foot = width - 2 * MARGIN, height - MARGIN
    keys_top = foot - 36 - _KEY_ROW * -(-len(WINDOW_KEYS) // _KEY_COLUMNS)
    shapes = [
        *_head(inner, joined(brief(agency, 45), f"{brief(policy.name, 20)} policy")),
        *_columns(_sections(policy), inner, MARGIN + _HEAD, keys_top - 2),
        *_keys(inner, keys_top),
        Label(width / 2, foot, LIMIT, "middle", _TEXT),
    ]
    return Drawing(width, height, shapes)


def _sections(policy: Policy) -> list[_Section]:
    return [
        _Section(title, [(joined(_does(each.command), each.command.key), each.line) for each in found])
        for title, found in examples(policy).items()
    ]


def _does(command: Command) -> str:
    """Its label, with what a row of bare numbers means. A label that only repeats the word gives way to its help."""
    numbers = [each.name for each in command.parameters.values() if each.required and each.type is int]
    if len(numbers) > 1:
        return f"{command.label}: {', '.join(numbers)}"
    clause = re.split(r"[.,:]", command.help)[0]
    repeats = command.label.casefold() == command.name and not command.key
    return clause if repeats and len(clause) < _LONGEST_CLAUSE else command.label


def _head(inner: float, whose: str) -> Iterator[Shape]:
    yield Label(MARGIN, MARGIN + 14, TITLE, size=18, bold=True)
    yield _fitted(Label(MARGIN + inner, MARGIN + 14, whose, "end", 10), inner - 190)
    yield Rectangle(MARGIN, MARGIN + 24, inner, 26, outline=2)
    mayday = f"MAYDAY: press {COMMANDS['mayday'].key}, from anywhere. Then follow the checklist on the screen."
    yield Label(MARGIN + inner / 2, MARGIN + 41.5, mayday, "middle", 13, bold=True)
    for place, line in enumerate(_HOW):
        yield _fitted(Label(MARGIN, MARGIN + 66 + 13 * place, line, size=10), inner)


def _columns(sections: list[_Section], inner: float, top: float, bottom: float) -> Iterator[Shape]:
    """Two, as nearly equal as whole sections allow."""
    ends = list(accumulate(each.height for each in sections))
    tallest, split = min((max(end, ends[-1] - end), place) for place, end in enumerate(ends, 1))
    step, width = min((bottom - top) / tallest, _TALLEST_ROW), (inner - _GUTTER) / 2
    for x, column in ((MARGIN, sections[:split]), (MARGIN + width + _GUTTER, sections[split:])):
        y = top
        for section in column:
            yield from _section(section, x, y, width, step)
            y += section.height * step


def _section(section: _Section, x: float, y: float, width: float, step: float) -> Iterator[Shape]:
    size = min(_TEXT, step * 0.8)
    y += _HEADING_ROWS * step
    yield from _heading(section.title, x, y, width)
    for does, line in section.rows:
        y += step
        baseline = y - step / 2 + size * 0.32
        yield Label(x, baseline, line, size=size, bold=True)
        yield _fitted(Label(x + width, baseline, does, "end", size), width - width_of(line, BOLD, size) - 8)
        yield Path([(x, y), (x + width, y)], weight=0.25, gray=0.55)


def _keys(inner: float, top: float) -> Iterator[Shape]:
    yield from _heading("Keys", MARGIN, top + 18, inner)
    rows, width = -(-len(WINDOW_KEYS) // _KEY_COLUMNS), inner / _KEY_COLUMNS
    keys = list(WINDOW_KEYS.items())
    for column in range(_KEY_COLUMNS):
        listed, x = keys[column * rows : (column + 1) * rows], MARGIN + column * width
        indent = max((width_of(key, BOLD, _TEXT) for _, key in listed), default=0) + 5
        for place, (does, key) in enumerate(listed, 1):
            y = top + 18 + place * _KEY_ROW
            yield Label(x, y, key, size=_TEXT, bold=True)
            yield _fitted(Label(x + indent, y, does, size=_TEXT), width - indent - 3)


def _heading(title: str, x: float, y: float, width: float) -> Iterator[Shape]:
    yield Label(x, y - 3.5, title.upper(), size=11, bold=True)
    yield Path([(x, y), (x + width, y)], weight=1.2)


def _fitted(label: Label, room: float) -> Label:
    """Made smaller if it would run into its neighbor."""
    font = BOLD if label.bold else REGULAR
    needed = width_of(printable_line(label.text, font), font, label.size)
    return label._replace(size=label.size * min(1, room / needed))
