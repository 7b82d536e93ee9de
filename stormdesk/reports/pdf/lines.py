"""Text broken into lines. All of a table's lines are equally tall, so a row can be cut between any two."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, zip_longest
from typing import NamedTuple

from stormdesk.reports.document import Cell, Strip, Style, Text, quiet
from stormdesk.reports.pdf.fonts import BOLD, REGULAR, printable, printable_line, width_of

ALERT_PADDING = 0.35  # of the text size, at each end
_GAP = 3.0  # after a label, and between the parts of a strip
_SMALLEST = 0.75  # of the text size: how far a word may shrink to stay whole
# Where a long word is best broken. A hyphen is not among them, because text extractors drop one that ends a line.
_JOINTS = re.compile(r"(?<=[/,;\]])")
_LONGEST_LINE = 400  # characters; more could never fit across a page


class Piece(NamedTuple):
    """A run of text in one style, at its place across the page."""

    x: float
    text: str
    style: Style
    size: float


Line = list[Piece]


def font_of(style: Style) -> str:
    if style in (Style.STRONG, Style.ALERT):
        return BOLD
    return REGULAR


def piece_width(piece: Piece) -> float:
    return width_of(piece.text, font_of(piece.style), piece.size)


def set_cell(cell: Cell, x: float, width: float, size: float) -> list[Line]:
    """Break a cell into lines that start at `x`. Its labeled texts are all indented by the widest label."""
    labels = [_set_label(item, x, width, size) for item in cell]
    indent = max((piece_width(line[0]) + 2 * _GAP for label in labels for line in label), default=0)
    lines: list[Line] = []
    for item, label in zip(cell, labels, strict=True):
        if isinstance(item, Strip):
            lines += _set_strip(item, x, width, size)
        elif label:
            lines += side_by_side([label, _set_text(item, x + indent, width - indent, size)])
        else:
            lines += _set_text(item, x, width, size)
    return lines


def side_by_side(columns: Iterable[list[Line]]) -> list[Line]:
    """Join the columns' first lines into one line, their second lines into the next, and so on."""
    return [list(chain.from_iterable(level)) for level in zip_longest(*columns, fillvalue=())]


def one_line(text: Text, x: float, width: float, size: float) -> Piece:
    """Text that may not wrap, as in the head of a page. If it is too wide it is made smaller, and then cut short."""
    font = font_of(text.style)
    words = printable_line(text.text[:_LONGEST_LINE], font)
    size *= max(_SMALLEST, min(1, width / (width_of(words, font, size) + 1)))
    if width_of(words, font, size) > width:
        words = next(_chopped(words, font, size, width - size)) + "…"
    return Piece(x, words, text.style, size)


def _set_label(item: Text | Strip, x: float, cell_width: float, size: float) -> list[Line]:
    if isinstance(item, Strip) or not item.label:
        return []
    return _set_text(quiet(item.label), x, cell_width / 2, size)


def _set_strip(strip: Strip, x: float, width: float, size: float) -> list[Line]:
    pitch = (width + _GAP) / len(strip.parts)
    parts = [_set_text(part, x + index * pitch, pitch - _GAP, size) for index, part in enumerate(strip.parts)]
    return side_by_side(parts)


def _set_text(text: Text, x: float, width: float, size: float) -> list[Line]:
    if not text.text:
        return []
    if text.style is Style.ALERT:
        x += ALERT_PADDING * size
        width -= 2 * ALERT_PADDING * size
    font = font_of(text.style)
    lines = []
    for paragraph in text.text.splitlines():
        for words, fitted_size in _wrapped(paragraph, font, size, width):
            lines.append([Piece(x, words, text.style, fitted_size)])
    return lines


def _wrapped(paragraph: str, font: str, size: float, width: float) -> Iterator[tuple[str, float]]:
    """Each line, with the size at which it fits."""
    space = width_of(" ", font, size)
    line: list[str] = []
    used = -space  # the first word has no space before it
    for word in paragraph.split():
        word = printable(word, font)
        needed = width_of(word, font, size)
        if line and used + space + needed > width:
            yield " ".join(line), _size_to_fit(size, used, width)
            line = []
            used = -space
        if needed * _SMALLEST > width:  # the word is too wide even when shrunk
            *full_lines, word = _broken(word, font, size, width)
            yield from ((part, size) for part in full_lines)
            needed = width_of(word, font, size)
        line.append(word)
        used += space + needed
    if line:
        yield " ".join(line), _size_to_fit(size, used, width)


def _size_to_fit(size: float, used: float, width: float) -> float:
    if used > max(width, 0):
        return size * max(_SMALLEST, width / used)
    return size


def _broken(word: str, font: str, size: float, width: float) -> Iterator[str]:
    """A long word in lines, broken at a slash or the like if it has one, and otherwise wherever a line is full."""
    line = ""
    for part in filter(None, _JOINTS.split(word)):
        if line and width_of(line + part, font, size) > width:
            yield line
            line = ""
        *full_lines, line = _chopped(line + part, font, size, width)
        yield from full_lines
    yield line


def _chopped(text: str, font: str, size: float, width: float) -> Iterator[str]:
    """The text cut wherever a line is full."""
    start = 0
    used = 0.0
    for index, character in enumerate(text):
        needed = width_of(character, font, size)
        if index > start and used + needed > width:
            yield text[start:index]
            start = index
            used = 0
        used += needed
    yield text[start:]
