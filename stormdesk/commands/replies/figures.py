"""The figures of an answer, paired with the categories of patient that they are for."""

import re
from collections.abc import Sequence

from stormdesk.commands.replies.clauses import CATEGORIES, Clause, Word
from stormdesk.model.errors import Refusal

Figures = dict[str, int]  # by the meaning of a category's word

_PLANNED = CATEGORIES[:3]
_LETTERS = {"number": "N", "no": "0", "or": "o", "each": "E", "not": "x"} | dict.fromkeys(CATEGORIES, "C")
_UNPAIRED = "its figures are not one each for Immediate, Delayed and Minor"


def figures_of(clauses: Sequence[Clause]) -> Figures:
    """What follows a word of correction replaces what came before it. Raises a `Refusal` that says what is unclear."""
    statements: list[list[list[Word]]] = [[]]
    for clause in clauses:
        statements[-1].append([])
        for word in clause.words:
            if word.meaning == "correction":
                statements.append([[]])
            elif word.meaning in _LETTERS:
                statements[-1][-1].append(word)
    figures: Figures = {}
    for statement in statements:
        figures |= _stated([group for group in statement if group])
    if figures and not any(statements[-1]):
        raise Refusal("it may take its figures back")
    return figures


def _stated(groups: list[list[Word]]) -> Figures:
    """Each clause is read alone if it can be, since one may say "2 red" and the next "yellow 5"."""
    groups = _without_the_old_figures(groups)
    by_clause = [_pairs(group) for group in groups]
    pairs = [pair for found in by_clause for pair in found]
    if not all(by_clause):
        words = [word for group in groups for word in group]
        pairs = _listed(words)
        if not pairs and all(len(group) == 1 and group[0].meaning != "no" for group in groups):
            pairs = _pairs(words)
        if not pairs:
            raise Refusal(_UNPAIRED)
    figures = dict(pairs)
    if len(set(pairs)) > len(figures):
        raise Refusal("it gives two figures for one category")
    return figures


def _without_the_old_figures(groups: list[list[Word]]) -> list[list[Word]]:
    """Leaves out the end of "3 red, not 2"."""
    old = re.search(r"(?<=[NC])x(?:N|NC|NNN)$", "".join(map(_shape, groups)))
    if not old or len(groups[-1]) < len(old[0]):
        return groups
    return [group for group in (*groups[:-1], groups[-1][: -len(old[0])]) if group]


def _shape(words: Sequence[Word]) -> str:
    return "".join(_LETTERS[word.meaning] for word in words)


def _pairs(words: list[Word]) -> list[tuple[str, int]]:
    """Empty unless every word has its place."""
    words = _without_glosses(words)
    shape = _shape(words)
    if re.fullmatch(r"(?:NC|0C(?:oC)*)+", shape):
        pairs = []
        count = 0
        for word in words:
            if word.meaning in CATEGORIES:
                pairs.append((word.meaning, count))
            elif word.meaning != "or":
                count = word.value
        return pairs
    if re.fullmatch(r"(?:C[N0])+", shape):
        return [(category.meaning, count.value) for category, count in zip(words[::2], words[1::2], strict=True)]
    return _listed(words)


def _without_glosses(words: list[Word]) -> list[Word]:
    """In "2 red/immediate", the second word only repeats the first."""
    kept = words[:1]
    for word in words[1:]:
        if word.meaning not in CATEGORIES or word.meaning != kept[-1].meaning:
            kept.append(word)
    return kept


def _listed(words: list[Word]) -> list[tuple[str, int]]:
    """Three figures in a row, which are in the order that was asked unless their categories are listed too."""
    shape = _shape(words)
    counts = [word.value for word in words if word.meaning == "number"]
    categories = [word.meaning for word in words if word.meaning in CATEGORIES]
    if shape == "NE" or (shape == "N" and counts == [0]):
        return [(category, counts[0]) for category in _PLANNED]
    if shape in ("NNN", "CCCNNN", "NNNCCC"):
        return list(zip(categories or _PLANNED, counts, strict=True))
    return []
