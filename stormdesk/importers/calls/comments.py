"""What is new in a comments cell that CAD keeps adding to.

Texts are compared by their letters and digits alone, so that new line breaks, spacing or capitals are no news. In
doubt, words are taken as new: a repeated note costs a glance, and a lost one may cost a life.
"""

import re
from collections.abc import Callable, Sequence

from stormdesk.model.calls.call import Note
from stormdesk.model.calls.facts import Noted
from stormdesk.model.ids import derived_id, squeezed

Span = tuple[int, int]  # of a cell's letters and digits
JoinTest = Callable[[str, str, str], bool]  # given old words, new words and both: do they say more together?

_DISTINCT = 24  # letters; a shorter text may turn up within another by chance
_CONTEXT = 6  # the old words on either side that may change what new ones mean
_NEIGHBORS = 3  # how many of the cells above may be an earlier state of this one
_BREAK = re.compile(r"[\n.!?;|\[\]]")
_WORD = re.compile(r"\S+")
_BEFORE, _AFTER = " \t\r\n.,;:!?|)]/*=~-", " \t\r\n,;|([/*=~-"  # what is left over from the old words beside


def new_notes(call_id: str, cells: Sequence[str], known: Sequence[Note], says_more: JoinTest) -> list[Noted]:
    """A note's id comes from the whole cell, so it is the same on a laptop that missed the exports in between."""
    ids = {note.id for note in known}
    if all(derived_id(call_id, cell) in ids for cell in cells):
        return []
    olds = [squeezed(note.text) for note in known]
    letters = [squeezed(cell) for cell in cells]
    said, standing = set(olds), set(letters)
    # A note that still has a cell to itself is not what another cell grew from, unless each row repeats the last.
    grown = [old for old in olds if old and old not in standing]
    notes = []
    for place, cell in enumerate(cells):
        if derived_id(call_id, cell) in ids or (letters[place] in said and (letters[place] or known)):
            continue
        said.add(letters[place])
        above = [each for each in letters[max(place - _NEIGHBORS, 0) : place] if len(each) >= _DISTINCT]
        earlier = [*grown, *above]
        texts = _Cell(cell).news(earlier, says_more) if earlier and letters[place] else [cell]
        for number, text in enumerate(texts):
            note_id = derived_id(call_id, cell, str(number)) if number else derived_id(call_id, cell)
            notes.append(Noted(call_id, note_id, text))
    return notes


class _Cell:
    """One cell, in which earlier notes are looked for."""

    def __init__(self, text: str) -> None:
        self._text = text
        folded = [(place, squeezed(character)) for place, character in enumerate(text)]
        self._letters = "".join(letters for _, letters in folded)
        self._places = [place for place, letters in folded for _ in letters]  # of each letter in the text

    def news(self, olds: list[str], says_more: JoinTest) -> list[str]:
        """Some CADs write below the old words, and some above."""
        ways = [self._locate(olds, start) for start in (0, len(self._letters))]
        gaps, missing = min(ways, key=lambda way: sum(end - start for start, end in way[0]))
        new = [gap for gap in gaps if not self._is_part_of(missing, gap)]
        return [self._words(gap, says_more) for gap in new]

    def _locate(self, olds: list[str], start: int) -> tuple[list[Span], list[str]]:
        """What no old note accounts for, and the old notes that are not there. Each accounts for one stretch only."""
        spans: list[Span] = []
        missing = []
        low = high = start
        for old in olds:
            span = self._beside(old, low, high) or self._anywhere(old) or self._overlap(old)
            if span is None:
                missing.append(old)
                continue
            low, high = (min(low, span[0]), max(high, span[1])) if spans else span
            spans.append(span)
        gaps, done = [], 0
        for begin, end in sorted([*spans, (len(self._letters), len(self._letters))]):
            if begin > done:
                gaps.append((done, begin))
            done = max(done, end)
        return gaps, missing

    def _beside(self, old: str, low: int, high: int) -> Span | None:
        """Next to what has been found so far, or at either end of the cell."""
        for start in (high, low - len(old), 0, len(self._letters) - len(old)):
            end = start + len(old)
            if start >= 0 and self._letters.startswith(old, start) and self._parts(start) and self._parts(end):
                return start, end
        return None

    def _anywhere(self, old: str) -> Span | None:
        start = self._letters.find(old)
        end = start + len(old)
        if start < 0 or not (self._parts(start) and self._parts(end)):
            return None
        return (start, end) if len(old) >= _DISTINCT or (self._breaks(start) and self._breaks(end)) else None

    def _overlap(self, old: str) -> Span | None:
        """A cell of fixed size loses old words at one end as it gains new ones at the other."""
        if len(old) < _DISTINCT:
            return None
        end = self._letters.find(old[-_DISTINCT:]) + _DISTINCT
        if end >= _DISTINCT and old.endswith(self._letters[:end]) and self._parts(end):
            return 0, end
        start = self._letters.rfind(old[:_DISTINCT])
        if start >= 0 and old.startswith(self._letters[start:]) and self._parts(start):
            return start, len(self._letters)
        return None

    def _is_part_of(self, missing: list[str], gap: Span) -> bool:
        """Whether it is only what is left of an old note: in a cell of fixed size, or in an older export."""
        start, end = gap
        letters, size = self._letters[start:end], len(self._letters)
        if len(letters) >= _DISTINCT:
            return any(letters in old for old in missing)
        if start == 0 and end < size:
            return any(old.endswith(letters) for old in missing)
        return start > 0 and end == size and any(old.startswith(letters) for old in missing[:1])

    def _words(self, gap: Span, says_more: JoinTest) -> str:
        """The new words; with the old ones beside them, where "not" before "breathing" would otherwise be lost."""
        start, end = gap
        first = self._places[start - 1] + 1 if start else 0
        last = self._places[end] if end < len(self._letters) else len(self._text)
        new = self._text[first:last]
        new = new.lstrip(_BEFORE) if start else new
        new = new.rstrip(_AFTER) if end < len(self._letters) else new
        before = [word.start() for word in _WORD.finditer(self._text, 0, first)][-_CONTEXT:]
        after = [word.end() for word in _WORD.finditer(self._text, last)][:_CONTEXT]
        wide_first = before[0] if before and not self._ends_sentence(start) else first
        wide_last = after[-1] if after and not self._ends_sentence(end) else last
        if (wide_first, wide_last) == (first, last):
            return new
        old = f"{self._text[wide_first:first]}\n{self._text[last:wide_last]}".strip()
        together = self._text[wide_first:wide_last].lstrip(_BEFORE).rstrip(_AFTER)
        return together if says_more(old, new, together) else new

    def _between(self, place: int) -> str | None:
        """What stands before this letter and after the last; None at either end of the cell."""
        if place in (0, len(self._letters)):
            return None
        return self._text[self._places[place - 1] + 1 : self._places[place]]

    def _parts(self, place: int) -> bool:
        return self._between(place) != ""

    def _breaks(self, place: int) -> bool:
        between = self._between(place)
        return between is None or bool(_BREAK.search(between))

    def _ends_sentence(self, place: int) -> bool:
        """A line break alone may be only where CAD wrapped the line."""
        between = self._between(place)
        return between is None or bool(_BREAK.search(between.replace("\n", "")))
