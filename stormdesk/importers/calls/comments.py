"""Finding what is new in a comments cell that CAD keeps adding to.

Texts are compared by their letters and digits alone ("letters" below), so that new line breaks, spacing or capitals are
no news. In doubt, words are taken as new: a repeated note costs a glance, and a lost one may cost a life.
"""

import re
from collections.abc import Callable, Sequence

from stormdesk.model.calls.call import Note
from stormdesk.model.calls.facts import Noted
from stormdesk.model.ids import derived_id, squeezed

Span = tuple[int, int]  # a start and an end among a cell's letters
JoinTest = Callable[[str, str, str], bool]  # given old words, new words and both: do they say more together?

_DISTINCTIVE = 24  # letters; a shorter text may turn up within another by chance
_CONTEXT_WORDS = 6  # the old words on either side that may change what new ones mean
_CELLS_ABOVE = 3  # how many of the cells above may be an earlier state of this one
_BREAK = re.compile(r"[\n.!?;|\[\]]")
_WORD = re.compile(r"\S+")
# The punctuation that belongs to the old words before some new ones, and to those after.
_LEFT_OVER_BEFORE = " \t\r\n.,;:!?|)]/*=~-"
_LEFT_OVER_AFTER = " \t\r\n,;|([/*=~-"


def new_notes(call_id: str, cells: Sequence[str], known: Sequence[Note], says_more: JoinTest) -> list[Noted]:
    """A note's id comes from the whole cell, so it is the same on a laptop that missed the exports in between."""
    known_ids = {note.id for note in known}
    if all(derived_id(call_id, cell) in known_ids for cell in cells):
        return []
    known_letters = [squeezed(note.text) for note in known]
    cell_letters = [squeezed(cell) for cell in cells]
    seen = set(known_letters)
    # A note that still has a cell to itself is not what another cell grew from, unless each row repeats the last.
    still_a_cell = set(cell_letters)
    may_have_grown = [letters for letters in known_letters if letters and letters not in still_a_cell]

    notes = []
    for place, (cell, letters) in enumerate(zip(cells, cell_letters, strict=True)):
        # Cells that are all punctuation count as one another's repeats only once the call has notes.
        is_a_repeat = letters in seen and (letters or known)
        if is_a_repeat or derived_id(call_id, cell) in known_ids:
            continue
        seen.add(letters)
        above = cell_letters[max(place - _CELLS_ABOVE, 0) : place]
        old_notes = may_have_grown + [other for other in above if len(other) >= _DISTINCTIVE]
        texts = [cell]
        if old_notes and letters:
            texts = _Cell(cell).new_texts(old_notes, says_more)
        for number, text in enumerate(texts):
            notes.append(Noted(call_id, _note_id(call_id, cell, number), text))
    return notes


def _note_id(call_id: str, cell: str, number: int) -> str:
    if number == 0:
        return derived_id(call_id, cell)
    return derived_id(call_id, cell, str(number))


class _Cell:
    """One cell, in which old notes are looked for. An old note is given as its letters."""

    def __init__(self, text: str) -> None:
        self._text = text
        by_character = [squeezed(character) for character in text]
        self._letters = "".join(by_character)
        self._size = len(self._letters)
        # Where in the text each letter is. One character may give no letter, or several.
        self._text_places = [place for place, letters in enumerate(by_character) for _ in letters]

    def new_texts(self, old_notes: list[str], says_more: JoinTest) -> list[str]:
        """Some CADs write below the old words and some above, so the search that leaves least unexplained is used."""
        gaps, missing = self._unexplained(old_notes, search_from=0)
        other_gaps, other_missing = self._unexplained(old_notes, search_from=self._size)
        if _total_length(other_gaps) < _total_length(gaps):
            gaps = other_gaps
            missing = other_missing
        return [self._text_of(gap, says_more) for gap in gaps if not self._is_remnant(gap, missing)]

    def _unexplained(self, old_notes: list[str], search_from: int) -> tuple[list[Span], list[str]]:
        """What no old note accounts for, and the old notes that are not there. Each accounts for one stretch only."""
        found: list[Span] = []
        missing = []
        low = search_from  # the stretch that has been found so far runs from low to high
        high = search_from
        for note in old_notes:
            span = self._find_beside(note, low, high) or self._find_anywhere(note) or self._find_overlap(note)
            if span is None:
                missing.append(note)
                continue
            if not found:
                low, high = span
            low = min(low, span[0])
            high = max(high, span[1])
            found.append(span)
        return self._gaps_between(found), missing

    def _gaps_between(self, spans: list[Span]) -> list[Span]:
        gaps = []
        covered_to = 0
        for start, end in sorted(spans):
            if start > covered_to:
                gaps.append((covered_to, start))
            covered_to = max(covered_to, end)
        if covered_to < self._size:
            gaps.append((covered_to, self._size))
        return gaps

    def _find_beside(self, note: str, low: int, high: int) -> Span | None:
        """The note next to what has been found so far, or at either end of the cell."""
        for start in (high, low - len(note), 0, self._size - len(note)):
            end = start + len(note)
            if start >= 0 and self._letters.startswith(note, start) and self._is_whole_words(start, end):
                return start, end
        return None

    def _find_anywhere(self, note: str) -> Span | None:
        """A short note counts only if it is a whole sentence or line there."""
        start = self._letters.find(note)
        end = start + len(note)
        if start < 0 or not self._is_whole_words(start, end):
            return None
        if len(note) >= _DISTINCTIVE or (self._is_break(start) and self._is_break(end)):
            return start, end
        return None

    def _find_overlap(self, note: str) -> Span | None:
        """A cell of fixed size loses old words at one end as it gains new ones at the other."""
        if len(note) < _DISTINCTIVE:
            return None
        tail_start = self._letters.find(note[-_DISTINCTIVE:])
        end = tail_start + _DISTINCTIVE
        if tail_start >= 0 and note.endswith(self._letters[:end]) and self._is_between_words(end):
            return 0, end
        start = self._letters.rfind(note[:_DISTINCTIVE])
        if start >= 0 and note.startswith(self._letters[start:]) and self._is_between_words(start):
            return start, self._size
        return None

    def _is_remnant(self, gap: Span, missing: list[str]) -> bool:
        """Whether the gap is only what is left of a missing note, in a cell of fixed size or in an older export."""
        start, end = gap
        letters = self._letters[start:end]
        if len(letters) >= _DISTINCTIVE:
            return any(letters in note for note in missing)
        if start == 0 and end < self._size:
            return any(note.endswith(letters) for note in missing)
        if start > 0 and end == self._size and missing:
            return missing[0].startswith(letters)
        return False

    def _text_of(self, gap: Span, says_more: JoinTest) -> str:
        """The new words. The old ones beside them are kept where, say, a "not" before "breathing" would be lost."""
        start, end = gap
        follows_old_words = start > 0
        precedes_old_words = end < self._size
        first = self._text_places[start - 1] + 1 if follows_old_words else 0
        last = self._text_places[end] if precedes_old_words else len(self._text)
        new = self._text[first:last]
        if follows_old_words:
            new = new.lstrip(_LEFT_OVER_BEFORE)
        if precedes_old_words:
            new = new.rstrip(_LEFT_OVER_AFTER)

        context_first = first
        if not self._ends_sentence(start):
            context_first = self._context_start(first)
        context_last = last
        if not self._ends_sentence(end):
            context_last = self._context_end(last)
        if context_first == first and context_last == last:
            return new
        old = f"{self._text[context_first:first]}\n{self._text[last:context_last]}".strip()
        together = self._text[context_first:context_last].lstrip(_LEFT_OVER_BEFORE).rstrip(_LEFT_OVER_AFTER)
        if says_more(old, new, together):
            return together
        return new

    def _context_start(self, text_place: int) -> int:
        starts = [word.start() for word in _WORD.finditer(self._text, 0, text_place)]
        return min(starts[-_CONTEXT_WORDS:], default=text_place)

    def _context_end(self, text_place: int) -> int:
        ends = [word.end() for word in _WORD.finditer(self._text, text_place)]
        return max(ends[:_CONTEXT_WORDS], default=text_place)

    def _text_before(self, letter: int) -> str | None:
        """The spaces and punctuation between this letter and the last; None at either end of the cell."""
        if letter in (0, self._size):
            return None
        return self._text[self._text_places[letter - 1] + 1 : self._text_places[letter]]

    def _is_between_words(self, letter: int) -> bool:
        return self._text_before(letter) != ""

    def _is_whole_words(self, start: int, end: int) -> bool:
        return self._is_between_words(start) and self._is_between_words(end)

    def _is_break(self, letter: int) -> bool:
        between = self._text_before(letter)
        return between is None or bool(_BREAK.search(between))

    def _ends_sentence(self, letter: int) -> bool:
        """A line break alone may be only where CAD wrapped the line."""
        between = self._text_before(letter)
        return between is None or bool(_BREAK.search(between.replace("\n", "")))


def _total_length(spans: list[Span]) -> int:
    return sum(end - start for start, end in spans)
