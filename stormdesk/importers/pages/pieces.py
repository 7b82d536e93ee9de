"""Cutting a page into pieces: at its labels, at its delimiters, and around whatever has a look of its own."""

import re
from collections import Counter
from collections.abc import Iterator

from msgspec import Struct

from stormdesk.importers.pages import looks
from stormdesk.importers.pages.labels import Label, labels_in
from stormdesk.importers.pages.locations import STREET, find_location
from stormdesk.importers.pages.natures import Natures, is_sentence
from stormdesk.importers.pages.vocabulary import NARRATIVE, NATURE_FIELDS, OTHER, UNKNOWN, label_key, phrases
from stormdesk.importers.tables.cells import value_or_blank

EDGES = " \t\n,;|*~^"  # stripped from around a value
_MOST_PIECES = 400
_FIRM = r"\n|[;|\t~^]|\*+| {2,}|(?<!:)//+|\.{3,}| \. \. "
_SLASH = r"(?<!\b[A-Za-z])/|/(?![A-Za-z]\b)(?<!\b[WwCc]/)"
_WEAK = {"/": _SLASH, "-": r" [-–—]+ ", ",": r",", ":": r":"}
_WHOLE = re.compile(rf"{looks.STAMP.pattern}|{looks.POINT.pattern}|(?<=\d )1/2\b|\[[^\[\]]{{20,}}\]", re.IGNORECASE)
_BETWEEN_LOOKS = EDGES + '-–—/:@()[]{}<>".'
_LINKING_WORDS = re.compile(r"(?i)^(?:at|on|in)$|(?<=\s)(?:at|on|near|in the area of|in front of)$")


class Piece(Struct, eq=False):
    """A value, and where it is in the text."""

    start: int  # of its label, if it has one
    end: int
    value: str
    key: str  # how a remembered layout names it
    label: str = ""
    field: str = ""  # the one that its label names
    look: str = ""  # "time", "number", "phone", "point", "units", or a kind of location
    is_whole: bool = True  # it fills the space between two delimiters
    joint: str = ""  # the mark before it

    @property
    def is_free(self) -> bool:
        """Whether only its look can say what it is."""
        return self.field in ("", UNKNOWN)


class Cutter:
    """The cutting of one text."""

    def __init__(self, text: str, natures: Natures, year: int, prefix: str = "") -> None:
        self.text = text
        self._natures = natures
        self._year = year
        self._prefix = prefix
        self.labels = _worth_keeping(labels_in(text, natures))[:_MOST_PIECES]
        self._is_labeled = any(label.field == "address" for label in self.labels)
        self._unlabeled = 0  # how many places between delimiters have been passed
        self._seen: Counter[str] = Counter()
        masked = _WHOLE.sub(lambda found: "\0" * len(found[0]), text)
        self.delimiter = self._delimiter(masked)
        self._breaks = re.compile("|".join(filter(None, (_FIRM, _WEAK.get(self.delimiter)))))
        self._masked = masked

    def pieces(self) -> list[Piece]:
        ends = [label.start for label in self.labels] + [len(self.text)]
        pieces = list(self._unlabeled_pieces(0, ends[0]))
        for place, label in enumerate(self.labels):
            following = self.labels[place + 1] if place + 1 < len(self.labels) else None
            pieces += self._labeled_pieces(label, ends[place + 1], following)
        return pieces

    def _delimiter(self, masked: str) -> str:
        """What parts the fields. A slash or a comma does so only on a page that has nothing firmer."""
        body = masked.strip()
        for mark in ";|\t~^*":
            if body.count(mark) >= 2:
                return mark
        lines = [line for line in body.split("\n") if line.strip()]
        first = max(lines[:2], key=len, default="")
        if self._is_labeled or len(lines) > 3 or "//" in first:
            return "\n"
        counts = {mark: len(re.findall(pattern, first)) for mark, pattern in _WEAK.items()}
        counts[":"] -= len(self.labels)
        return next((mark for mark in "/-:," if counts[mark] >= 2), "\n")

    def _labeled_pieces(self, label: Label, end: int, following: Label | None) -> Iterator[Piece]:
        self._seen[label_key(label.text)] += 1
        key = f"{self._prefix}{label_key(label.text)}:{self._seen[label_key(label.text)]}"
        is_a_wrapper = label.field == "wrapper" or (label.field == UNKNOWN and not self._is_labeled)
        if label.field == NARRATIVE or (is_a_wrapper and self._is_labeled):
            value = self.text[label.end : end].strip(EDGES)
            yield Piece(label.start, end, value, key, label.text, NARRATIVE)
            return
        if is_a_wrapper:
            # Its "label" may be the nature, or the name of the agency.
            yield from self._by_look(label.start, label.start + len(label.text), f"{key}:label")
            yield from self._unlabeled_pieces(label.end, end)
            return
        start, stop = self._value_span(label, end, following)
        value = " ".join(self.text[start:stop].split()).strip(EDGES)
        piece = Piece(label.start, stop, re.sub(r"(?:^[-/] |\s[-/]+$)", "", value), key, label.text, label.field)
        if label.field == UNKNOWN and not value:  # It is a heading, or the nature.
            piece = Piece(label.start, label.start + len(label.text), label.text, f"{key}:label")
        elif label.field == UNKNOWN:
            found = list(self._by_look(start, stop, key))
            piece.look = found[0].look if len(found) == 1 else ""
        yield piece
        yield from self._unlabeled_pieces(stop, end, key if self._is_labeled else "")

    def _value_span(self, label: Label, end: int, following: Label | None) -> tuple[int, int]:
        """A value is on its label's line or the next, and ends with that line unless the line was wrapped."""
        span = self.text[label.end : end]
        start = end - len(span.lstrip(" \t*" if self.delimiter != "*" else " \t"))
        if self.text[start : start + 1] == "\n" and start < end:
            below = self.text[start:end].lstrip()
            is_far = self.text[start : end - len(below)].count("\n") > 1 and label.field == OTHER
            if is_far or (following and not following.opens and "\n" not in below and not below):
                return start, start
            start = end - len(below)
        rest = self._masked[start:end]
        is_wrapped = following is not None and not following.opens and rest.count("\n") == 1
        if is_wrapped and not re.search(r"[;|\t]", rest):
            return start, end
        breaks = r"\n|[;|\t~^]|\*+(?=\s|$)|\*\*|(?<!:)//" + ("|\\*" if self.delimiter == "*" else "")
        if label.field in NATURE_FIELDS or label.field == "address":
            breaks += r"| {3,}"
        if not self._is_labeled and self.delimiter in _WEAK and label.field not in (OTHER, "units", "unit"):
            breaks += f"|{_WEAK[self.delimiter]}"
        found = re.search(breaks, rest)
        return start, start + found.start() if found else end

    def _unlabeled_pieces(self, start: int, end: int, after: str = "") -> Iterator[Piece]:
        """Those `after` a label are counted from it, and any others from the start of the page."""
        spans = []
        for found in self._breaks.finditer(self._masked, start, end):
            spans.append((start, found.start()))
            start = found.end()
        spans = self._with_crossings_whole([*spans, (start, end)][:_MOST_PIECES], end)
        for place, (first, last) in enumerate(spans):
            is_blank = not self.text[first:last].strip()
            if is_blank and (place in (0, len(spans) - 1) or self.delimiter == "\n"):
                continue
            self._unlabeled += 1
            key = f"{after}+{place}" if after else f"{self._prefix}{self._unlabeled}"
            if self._unlabeled > _MOST_PIECES:
                yield Piece(first, end, self.text[first:end], key, field=NARRATIVE)
                return
            yield from self._by_look(first, last, key)

    def _with_crossings_whole(self, spans: list[tuple[int, int]], end: int) -> list[tuple[int, int]]:
        """A slash between two streets, or a comma after a house number or between units, parts no fields."""
        spans[-1] = (spans[-1][0], end)
        joined = spans[:1]
        for start, stop in spans[1:]:
            first, last = joined[-1]
            before = self.text[first:last].strip()
            after = self.text[start:stop].strip()
            mark = self.text[last:start].strip()
            is_a_crossing = mark == "/" and self._ends_in_a_street(before) and self._starts_with_a_street(after)
            is_a_list = mark == "," and looks.UNITS.fullmatch(before) and looks.UNITS.fullmatch(after)
            is_tight = mark == "/" and " / " in self.text and not self.text[last - 1 : start + 1].count(" ")
            if is_a_crossing or is_a_list or (is_tight and self.text.count(" / ") >= 2):
                joined[-1] = (first, stop)
            else:
                joined.append((start, stop))
        return joined

    def _ends_in_a_street(self, text: str) -> bool:
        found = find_location(text, self._natures, is_a_field=True)
        return found is not None and found.kind == STREET and found.end == len(text)

    def _starts_with_a_street(self, text: str) -> bool:
        found = find_location(text, self._natures, is_a_field=True)
        return found is not None and found.kind == STREET and found.start == 0

    def _by_look(self, start: int, end: int, key: str) -> Iterator[Piece]:
        """The pieces between two delimiters. Once a sentence has begun, whatever follows is part of it."""
        start, end = self._trimmed(start, end, EDGES)
        if not value_or_blank(self.text[start:end]):
            return
        parts = []
        position = start
        for first, last, look in [*self._looks_in(start, end), (end, end, "")]:
            gap = self._trimmed(position, first, _BETWEEN_LOOKS) if (position, first) != (start, end) else (start, end)
            words = self.text[gap[0] : gap[1]]
            if look and (is_sentence(words) or (self.text[start] == "[" and len(words.split()) > 3)):
                parts.append(Piece(gap[0], end, self.text[gap[0] : end], ""))
                break
            if words and not _LINKING_WORDS.fullmatch(words):
                parts.append(Piece(*gap, _LINKING_WORDS.sub("", words).strip() if look else words, ""))
            if look:
                parts.append(Piece(first, last, self.text[first:last], "", look=look))
            position = last
        after = "start"
        for part in parts:
            part.joint = self.text[max(part.start - 3, 0) : part.start].strip(" ")[-1:]
            part.is_whole = len(parts) == 1
            part.key = key if part.is_whole else f"{key}/{_family(part.look) or 'after ' + after}"
            after = _family(part.look)
        yield from parts

    def _looks_in(self, start: int, end: int) -> list[tuple[int, int, str]]:
        text = self.text[start:end]
        found = []
        patterns = {"point": looks.POINT, "time": looks.STAMP, "phone": looks.PHONE, "number": looks.NUMBER}
        for look, pattern in patterns.items():
            for match in pattern.finditer(text):
                is_a_house = (
                    look == "number" and match[0].isdigit() and len(match[0]) <= 6 and self._is_house(text, match)
                )
                if look != "number" or (looks.is_call_number(match[0], self._year) and not is_a_house):
                    found.append((match.start(), match.end(), look))
                    text = text[: match.start()] + "\0" * len(match[0]) + text[match.end() :]
        location = find_location(text, self._natures, is_a_field=self._unlabeled > 1 or end < len(self.text))
        if location:
            found.append((location.start, location.end, location.kind))
            text = text[: location.start] + "\0" * (location.end - location.start) + text[location.end :]
        for match in looks.UNITS.finditer(text):
            if not self._natures.likelihood(match[0]) or " " in match[0]:
                found.append((match.start(), match.end(), "units"))
        return sorted((start + first, start + last, look) for first, last, look in found)

    def _is_house(self, text: str, number: re.Match[str]) -> bool:
        location = find_location(text[number.start() :], self._natures, is_a_field=False)
        is_dated = looks.has_the_year(number[0], self._year)
        return location is not None and location.start == 0 and not is_dated

    def _trimmed(self, start: int, end: int, edges: str) -> tuple[int, int]:
        text = self.text[start:end]
        start += len(text) - len(text.lstrip(edges))
        return start, start + len(text.strip(edges))


def _family(look: str) -> str:
    """One site's address is a house on one page and a crossing on the next."""
    return look if look in ("", "time", "number", "phone", "point", "units") else "address"


def _worth_keeping(labels: list[Label]) -> list[Label]:
    """A word such as "Update" is not a label, although it has a colon. Nor is "CAD" before a whole page."""
    kept = []
    is_labeled = any(label.field == "address" for label in labels)
    for label in labels:
        is_news = label.field != "closed" and phrases("updates", "cancellations").fullmatch(label.text)
        opens_the_page = label_key(label.text) in ("cad", "alert", "dispatch", "page") and len(kept) < 2
        if (is_news and not kept) or (opens_the_page and not is_labeled):
            label = Label(label.start, label.end, label.text, UNKNOWN, label.opens)
        kept.append(label)
    return kept
