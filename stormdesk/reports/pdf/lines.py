"""Text broken into lines. All of a table's lines are equally tall, so a row can be cut between any two."""

import re
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import NamedTuple

from stormdesk.reports.document import Cell, Strip, Style, Text, quiet
from stormdesk.reports.pdf.fonts import BOLD, REGULAR, printable, printable_line, width_of

ALERT_PADDING = 0.35  # of the text size, at each end
_GAP = 3.0  # after a label, and between the parts of a strip
_SMALLEST = 0.75  # how far a word shrinks to stay whole
_JOINTS = re.compile(r"(?<=[/,;\]])")  # not a hyphen, which text extractors drop from the end of a line


class Piece(NamedTuple):
    x: float
    text: str
    style: Style
    size: float


Line = list[Piece]


def font_of(style: Style) -> str:
    return BOLD if style in (Style.STRONG, Style.ALERT) else REGULAR


def piece_width(piece: Piece) -> float:
    return width_of(piece.text, font_of(piece.style), piece.size)


def set_cell(cell: Cell, x: float, width: float, size: float) -> list[Line]:
    labels = [_set_text(quiet(item.label), x, width / 2, size) if isinstance(item, Text) else [] for item in cell]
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
    return [[piece for line in level if line for piece in line] for level in zip_longest(*columns)]


def one_line(text: Text, x: float, width: float, size: float) -> Piece:
    """For the head and foot of a page, which cannot grow: made smaller and then cut short."""
    font = font_of(text.style)
    words = printable_line(text.text[:400], font)
    size *= max(_SMALLEST, min(1, width / (width_of(words, font, size) + 1)))
    if width_of(words, font, size) > width:
        words = next(_chopped(words, font, size, width - size)) + "…"
    return Piece(x, words, text.style, size)


def _set_strip(strip: Strip, x: float, width: float, size: float) -> list[Line]:
    each = (width + _GAP) / len(strip.parts)
    return side_by_side(_set_text(part, x + place * each, each - _GAP, size) for place, part in enumerate(strip.parts))


def _set_text(text: Text, x: float, width: float, size: float) -> list[Line]:
    if not text.text:
        return []
    if text.style is Style.ALERT:
        x, width = x + ALERT_PADDING * size, width - 2 * ALERT_PADDING * size
    font = font_of(text.style)
    wrapped = (line for paragraph in text.text.splitlines() for line in _wrapped(paragraph, font, size, width))
    return [[Piece(x, words, text.style, fitted)] for words, fitted in wrapped]


def _wrapped(paragraph: str, font: str, size: float, width: float) -> Iterator[tuple[str, float]]:
    """Each line, with the size at which it fits."""
    space = width_of(" ", font, size)
    line: list[str] = []
    used = -space
    for word in paragraph.split():
        word = printable(word, font)
        needed = width_of(word, font, size)
        if line and used + space + needed > width:
            yield " ".join(line), _fitted(size, used, width)
            line, used = [], -space
        if needed * _SMALLEST > width:
            *whole, word = _broken(word, font, size, width)
            yield from ((part, size) for part in whole)
            needed = width_of(word, font, size)
        line.append(word)
        used += space + needed
    if line:
        yield " ".join(line), _fitted(size, used, width)


def _fitted(size: float, used: float, width: float) -> float:
    return size * max(_SMALLEST, width / used) if used > max(width, 0) else size


def _broken(word: str, font: str, size: float, width: float) -> Iterator[str]:
    """At a slash or the like where there is one, and otherwise wherever the line is full."""
    line = ""
    for part in filter(None, _JOINTS.split(word)):
        if line and width_of(line + part, font, size) > width:
            yield line
            line = ""
        *whole, line = _chopped(line + part, font, size, width)
        yield from whole
    yield line


def _chopped(text: str, font: str, size: float, width: float) -> Iterator[str]:
    start, used = 0, 0.0
    for place, character in enumerate(text):
        needed = width_of(character, font, size)
        if place > start and used + needed > width:
            yield text[start:place]
            start, used = place, 0
        used += needed
    yield text[start:]
