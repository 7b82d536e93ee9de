"""Naming the words that a person has pointed at, so that the same ones are found on the site's next page.

A pointer has a line for each piece: its key, and after an @ the range of its words, if it is not all of them.
"""

import re

from stormdesk.importers.pages.runs import Piece

Span = tuple[int, int]  # a start and an end in the page's text

_RANGE = re.compile(r"(\d{1,3}):(\d{0,3})")


def pointer_to(pieces: list[Piece], text: str, start: int, end: int) -> str:
    """For the words from `start` to `end`, or for the whole piece at `start` if the two are the same."""
    if start == end:
        at_it = [piece for piece in pieces if piece.start <= start <= piece.end]
        if at_it:
            return at_it[-1].key
        return ""
    lines = []
    for piece in pieces:
        words = word_spans(piece, text)
        chosen = [place for place, (first, last) in enumerate(words) if first < end and start < last]
        if chosen and len(chosen) == len(words):
            lines.append(piece.key)
        elif chosen:  # Words that run to the end of the piece may be more or fewer next time.
            last = "" if chosen[-1] == len(words) - 1 else chosen[-1] + 1
            lines.append(f"{piece.key}@{chosen[0]}:{last}")
    return "\n".join(lines)


def pointed_at(pieces: list[Piece], field: str, pointer: str) -> list[tuple[Piece, slice]]:
    """Each piece that a pointer names, with the range of its words."""
    found = []
    for line in filter(None, pointer.split("\n")):
        key, _, words = line.partition("@")
        piece = _piece_named(pieces, field, key)
        limits = _RANGE.fullmatch(words)
        if piece and limits:
            found.append((piece, slice(int(limits[1]), int(limits[2] or len(piece.value)))))
        elif piece:
            found.append((piece, slice(None)))
    return found


def word_spans(piece: Piece, text: str) -> list[Span]:
    """Where each word of its value is."""
    position = piece.start
    if piece.label and text.startswith(piece.label, position):
        position += len(piece.label)
    spans = []
    for word in piece.value.split():
        position = max(text.find(word, position), position)
        spans.append((position, position + len(word)))
        position += len(word)
    return spans


def _piece_named(pieces: list[Piece], field: str, key: str) -> Piece | None:
    """A field that was all of its place on one page may be cut in parts on the next, and the other way about."""
    place = key.partition("/")[0]
    keys = [key]
    if field == "address":
        keys += [f"{place}/address", place]
    elif field == "nature" and key in (place, f"{place}/after start"):
        keys += [f"{place}/after start", place]
    by_key = {piece.key: piece for piece in reversed(pieces)}
    return next((by_key[each] for each in keys if each in by_key), None)
