"""A typed line, and the questions that the grammar asks of its words. Every position is an index of its tokens."""

from collections.abc import Callable, Collection, Iterable
from datetime import datetime
from functools import lru_cache, wraps
from typing import Any, TypeVar

from stormdesk.commands.reading.radio.tokens import split
from stormdesk.commands.reading.radio.vocabulary import Vocabulary
from stormdesk.model.caching import cached_property
from stormdesk.model.ids import squeezed
from stormdesk.model.units.unit import Unit
from stormdesk.rules.board import Board
from stormdesk.rules.triage.phrases import TYPES, Role
from stormdesk.rules.triage.reading import ReadText, reader_of

_TROUBLE = (*TYPES, Role.THREAT, Role.HINT)
Found = TypeVar("Found")
NAME_MEANINGS = frozenset(("street", "name-word", "name-opener", "street-opener", "route", "highway", "landmark"))
_LOOSE_MARKS = " \t,;:.!-–—/|"


class Roster:
    """The keys of the units, by the letters and digits of their names and by their numbers."""

    def __init__(self, keys: tuple[str, ...]) -> None:
        self.by_letters: dict[str, list[str]] = {}
        self.by_number: dict[int | None, list[str]] = {}
        for key in keys:
            self.by_letters.setdefault(squeezed(key), []).append(key)
            digits = "".join(filter(str.isdecimal, key))
            if digits:
                self.by_number.setdefault(int(digits), []).append(key)
        self.beginnings = {name[:size] for name in self.by_letters for size in range(1, len(name) + 1)}


@lru_cache(maxsize=8)
def roster_of(keys: tuple[str, ...]) -> Roster:
    return Roster(keys)


class Line:
    """The tokens of a line, with the phrases that begin at each, and the board that they are read against."""

    def __init__(self, text: str, vocabulary: Vocabulary, board: Board, now: datetime) -> None:
        self.text = text
        self.board = board
        self.op = board.op
        self.now = now
        self._vocabulary = vocabulary
        self.tokens = split(text)
        self.size = len(self.tokens)
        for token in self.tokens:
            meant = vocabulary.corrected(token.typed)
            if meant != token.typed and not board.call_words.by_address.get(token.typed):  # Holt Blvd is no "hold"
                token.word = meant
        if self.size > 2 and self.typed(self.size - 2) == "w" and self.is_digits(self.size - 1):
            self.tokens[-2].word = "with"
        self.in_names: set[int] = set()  # see `mask`
        self.found: dict[tuple[object, int], Any] = {}  # see `once_a_position`
        self._phrases = [vocabulary.phrases_at(self.tokens, at) for at in range(self.size)]

    def mask(self, name: range) -> None:
        """Take away every meaning that these words have, but for those that they can have in a street's name."""
        self.in_names.update(name)
        for at in name:
            self.tokens[at].word = self.tokens[at].typed
            kept = (({*found} & NAME_MEANINGS, end) for found, end in self._phrases[at])
            self._phrases[at] = [(found, end) for found, end in kept if found]
        for at in range(name.start):
            self._phrases[at] = [(found, end) for found, end in self._phrases[at] if end <= name.start]
        self.trouble.difference_update(name)
        self.found.clear()

    def with_text(self, text: str) -> "Line":
        """Another line, on the same board."""
        return Line(text, self._vocabulary, self.board, self.now)

    def meanings_of(self, words: str) -> set[str]:
        return self._vocabulary.meanings_of(words)

    def word(self, at: int) -> str:
        """The word at a position, or empty beyond either end of the line."""
        return self.tokens[at].word if 0 <= at < self.size else ""

    def typed(self, at: int) -> str:
        return self.tokens[at].typed if 0 <= at < self.size else ""

    def number(self, at: int) -> int | None:
        return self.tokens[at].number if 0 <= at < self.size else None

    def is_digits(self, at: int) -> bool:
        return 0 <= at < self.size and self.tokens[at].is_digits

    def breaks(self, at: int) -> bool:
        """Whether the line ends, or has punctuation, just before a position."""
        return at >= self.size or bool(self.tokens[at].pause)

    def next_break(self, at: int) -> int:
        at += 1
        while not self.breaks(at):
            at += 1
        return at

    def phrase(self, at: int) -> tuple[Collection[str], int]:
        """The meanings and the end of the longest phrase that begins here. An unknown word has no meanings."""
        if 0 <= at < self.size and self._phrases[at]:
            return self._phrases[at][0]
        return (), at + 1

    def says(self, at: int, *meanings: str) -> int:
        """The end of the longest phrase here that has one of the meanings, or 0 if there is none."""
        if 0 <= at < self.size:
            for found, end in self._phrases[at]:
                if not found.isdisjoint(meanings):
                    return end
        return 0

    def means(self, at: int, *meanings: str) -> int:
        """Like `says`, but a longer phrase with another meaning hides the shorter: "no answer" is not a denial."""
        if 0 <= at < self.size and self._phrases[at]:
            found, end = self._phrases[at][0]
            if not found.isdisjoint(meanings):
                return end
        return 0

    def skip(self, at: int, *meanings: str) -> int:
        """The first position from here that is not in a phrase with one of the meanings."""
        while self.means(at, *meanings):
            at = self.means(at, *meanings)
        return at

    def find(self, start: int, end: int, *meanings: str) -> list[int]:
        """Where phrases with one of the meanings begin, leaving out any that lie inside a longer phrase."""
        found = []
        while start < min(end, self.size):
            if self.means(start, *meanings):
                found.append(start)
            start = self.phrase(start)[1]
        return found

    def words(self, start: int, end: int) -> str:
        """A stretch of the line as it was typed."""
        end = min(end, self.size)
        if start >= end:
            return ""
        last = self.tokens[end].start if end < self.size else len(self.text)
        words = self.text[self.tokens[start].start : last].rstrip(_LOOSE_MARKS + "([")
        if "(" not in words:
            return words.rstrip(")")
        return words

    def has_trouble(self, positions: Iterable[int]) -> bool:
        return not self.trouble.isdisjoint(positions)

    @cached_property
    def trouble(self) -> set[int]:
        """The positions of the words that say what is wrong at a call, by triage's phrases and the vocabulary's."""
        found = {at for at in range(self.size) if self.says(at, "trouble")}
        phrases = [span for span in self._triaged.spans if any(rule.role in _TROUBLE for rule in span.node.rules)]
        return found | self._positions_of({(phrase.start, phrase.end - 1) for phrase in phrases})

    @cached_property
    def trouble_phrases(self) -> list[range]:
        """Each phrase of several words that says what is wrong."""
        phrases = [range(at, self.says(at, "trouble")) for at in range(self.size)]
        for span in self._triaged.spans:
            if span.end - span.start > 1 and any(rule.role in _TROUBLE for rule in span.node.rules):
                positions = self._positions_of([(span.start, span.end - 1)])
                phrases.append(range(min(positions, default=0), max(positions, default=0) + 1))
        return [phrase for phrase in phrases if len(phrase) > 1]

    @cached_property
    def harmless(self) -> set[int]:
        """The positions of the phrases that triage knows to tell of nothing wrong."""
        return self._positions_of((span.start, span.end - 1) for span in self._triaged.harmless)

    def is_unknown(self, at: int) -> bool:
        """Whether neither triage nor the vocabulary has a word, so that it is likely a name."""
        return at in self._unknown_to_triage and not self.phrase(at)[0]

    @cached_property
    def _unknown_to_triage(self) -> set[int]:
        return self._positions_of((word, word) for word in self._triaged.unknown)

    @cached_property
    def _triaged(self) -> ReadText:
        return reader_of(self.op.policy.triage).read_name(self.text)

    def _positions_of(self, stretches: Iterable[tuple[int, int]]) -> set[int]:
        """Each stretch is a first and a last word as triage counts them, and it divides a line differently."""
        found: set[int] = set()
        for first, last in stretches:
            start = self._triaged.words[first].start
            end = self._triaged.words[last].end
            found.update(at for at, token in enumerate(self.tokens) if token.start < end and start < token.end)
        return found

    def is_capitalized(self, at: int) -> bool:
        """Whether a word has a capital that shows it to be a name."""
        return at in self._capitalized

    @cached_property
    def _capitalized(self) -> set[int]:
        written = [self.text[token.start : token.end] for token in self.tokens]
        if not any(word.islower() and word.isalpha() and len(word) > 2 for word in written):
            return set()
        names = (at for at, word in enumerate(written) if word[0].isupper() and word[1:2].islower())
        return {at for at in names if at > 0 and self.tokens[at].pause not in (".", "!") and self.number(at) is None}

    @cached_property
    def roster(self) -> Roster:
        return roster_of(tuple(self.op.units))

    def units_numbered(self, number: int | None) -> list[Unit]:
        """The units that have this number in their names."""
        return [self.op.units[key] for key in self.roster.by_number.get(number, ())]


def once_a_position(find: Callable[[Line, int], Found]) -> Callable[[Line, int], Found]:
    """Keeps what a function finds at each position of a line. Several rules ask the same thing, at each keystroke."""

    @wraps(find)
    def remembering(line: Line, at: int) -> Found:
        if (find, at) not in line.found:
            line.found[find, at] = find(line, at)
        found: Found = line.found[find, at]
        return found

    return remembering
