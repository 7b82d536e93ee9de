"""Which of a policy's phrases some words say, and do not deny."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from stormdesk.model.vocabulary import Grammar

_LONGEST = 5000
Clause = tuple[str, ...]


@lru_cache(maxsize=4096)
def clauses(text: str) -> tuple[Clause, ...]:
    parts = re.split(r"[,;.!?()\n]|\bbut\b|\band\b|\bwith\b|\s-\s", text[:_LONGEST].casefold())
    return tuple(words for part in parts if (words := tuple(re.findall(r"[^\W_]+\*?", re.sub("['’]", "", part)))))


class Phrases:
    """Lists of phrases by key. In a phrase, `injur*` is any word that begins so."""

    def __init__(self, lists: Mapping[str, Sequence[str]], grammar: Grammar) -> None:
        self._order, self._grammar = list(lists), grammar
        self._by_start: dict[str, list[tuple[Clause, str]]] = {}
        for key, phrases in lists.items():
            for words in (sum(clauses(phrase), ()) for phrase in phrases):
                if words:
                    self._by_start.setdefault(words[0][0], []).append((words, key))
        self.found_in = lru_cache(maxsize=4096)(self._found_in)

    def longest(self, text: str) -> str:
        return max(self.found_in(text), key=lambda found: found[0], default=(0, ""))[1]

    def first(self, *texts: str) -> str:
        """Of the keys found, the one listed first."""
        return next(iter(self.keys_in(*texts)), "")

    def keys_in(self, *texts: str) -> list[str]:
        """In the order they are listed."""
        return sorted({key for text in texts for _, key in self.found_in(text)}, key=self._order.index)

    def _found_in(self, text: str) -> tuple[tuple[int, str], ...]:
        """Each phrase's length and key. One within another does not count: "unknown injury" is not "injury"."""
        found = []
        for clause in clauses(text):
            spans = list(self._spans(clause))
            for start, end, key in spans:
                inside = any(a <= start and end <= b and b - a > end - start for a, b, _ in spans)
                if not inside and not self._denied(clause, start, end):
                    found.append((len(" ".join(clause[start:end])), key))
        return tuple(found)

    def _spans(self, clause: Clause) -> Iterator[tuple[int, int, str]]:
        for start, word in enumerate(clause):
            for words, key in self._by_start.get(word[0], ()):
                there = clause[start : start + len(words)]
                if len(there) == len(words) and all(map(_is, there, words)):
                    yield start, start + len(words), key

    def _denied(self, clause: Clause, start: int, end: int) -> bool:
        grammar = self._grammar
        before = [w for w in clause[:start] if w not in grammar.skipped and w not in grammar.denial_fillers]
        while len(before) > 2 and before[-1] in grammar.denial_joins:  # no injuries or entrapment
            del before[-2:]
        answered = end == len(clause) - 1 and clause[end] in grammar.denial_answers
        return answered or bool(before and before[-1] in grammar.denials)


def _is(word: str, wanted: str) -> bool:
    return word.startswith(wanted[:-1]) if wanted.endswith("*") else word in (wanted, f"{wanted}s")
