"""The words that the rules did not understand. What is not understood may be a threat."""

import re
from collections.abc import Collection, Iterator, Sequence

from stormdesk.rules.triage.phrases import Role
from stormdesk.rules.triage.reading import Reader, ReadText
from stormdesk.rules.triage.words import Gap, stem

_LONGEST_NAME = 3  # words
_SHORTEST_WORD = 4  # letters; shorter ones are mostly initials
_LIKE_A_CODE = re.compile(r"\s*([a-z]{0,3}-?\d[\w-]{0,8})\s*[,;]", re.IGNORECASE)
_SAYS_WHAT_HAPPENS = re.compile(r".{3,}(ing|ed)", re.IGNORECASE)


def strange_clauses(reading: ReadText, reader: Reader) -> list[str]:
    """In a nature, the unknown words that stand apart from every call type, as QX9 does in "QX9, tree down"."""
    clause_of, count = [], 0
    for word in reading.words:
        count += word.gap >= Gap.COMMA
        clause_of.append(count)
    understood = {clause_of[at] for _, start, end in reading.typed for at in range(start, end)}
    if 0 not in understood:
        # The first clause is what the call was taken as, so even a known word there must mean something.
        code = _LIKE_A_CODE.match(reading.text)
        opening = [at for at in _not_places(reading, reader, _unsettled(reading, reader)) if not clause_of[at]]
        if code or opening:
            return [code[1] if code else reading.written(opening[0])]
    return [
        reading.written(at)
        for at in _not_places(reading, reader, reading.unknown)
        if clause_of[at] not in understood or _SAYS_WHAT_HAPPENS.fullmatch(reading.written(at))
    ]


def strange_words(reading: ReadText, reader: Reader) -> list[str]:
    """In a note, the words that tell of something which no rule accounts for.

    CAD's notes are full of streets, towns and names, so outside a sentence only "-ing" and "-ed" words count.
    """
    left = _unsettled(reading, reader)
    if not left:
        return []
    is_sentence = reader.splitter.has_small_words(reading.text)
    written = map(reading.written, _not_places(reading, reader, left))
    return [word for word in written if is_sentence or _SAYS_WHAT_HAPPENS.fullmatch(word)]


def _unsettled(reading: ReadText, reader: Reader) -> list[int]:
    ordinary = (span for span in reading.spans if any(rule.role is Role.ORDINARY for rule in span.node.rules))
    settled = {at for span in (*ordinary, *reading.harmless) for at in range(span.start, span.end)}
    settled.update(at for _, start, end in reading.typed for at in range(start, end))
    return [at for at, word in enumerate(reading.words) if at not in settled and _is_telling(word.text, reader)]


def _is_telling(word: str, reader: Reader) -> bool:
    is_word = len(word) >= _SHORTEST_WORD and not set(word).isdisjoint("aeiouy")
    return is_word and stem(word) not in reader.denials.stems


def _not_places(reading: ReadText, reader: Reader, candidates: Sequence[int]) -> Iterator[int]:
    """Less the unknown words after "near" or "at", and the words that were denied."""
    words, unknown = reading.words, set(reading.unknown)
    denied = reader.denials.denied(words, reading.spans) if candidates else {}
    for at in candidates:
        first = at
        while first - 1 in unknown and at - first < _LONGEST_NAME - 1 and not words[first].gap:
            first -= 1
        placed = first > 0 and not words[first].gap and stem(words[first - 1].text) in reader.place_words
        if not (placed and at in unknown and not _has_article(reading, first)) and at not in denied:
            yield at


def _has_article(reading: ReadText, at: int) -> bool:
    """A word that was skipped before it shows that it is no name: "to her chin" is not "to Chin"."""
    return bool(reading.text[reading.words[at - 1].end : reading.words[at].start].strip(" -"))


def is_plain(reading: ReadText, reader: Reader, accounted: Collection[int]) -> bool:
    """Whether every word is harmless, denied, a number, or at one of the places that are accounted for."""
    settled = {*accounted, *reader.denials.denied(reading.words, reading.spans)}
    settled.update(at for span in reading.harmless for at in range(span.start, span.end))
    alarming = (match for match in reading.matches if match.rule.role in (Role.THREAT, Role.DOUBT))
    if any(not set(accounted).issuperset(range(match.start, match.start + match.size)) for match in alarming):
        return False
    return all(
        at in settled or len(word.text) < 3 or word.text[0].isdigit() or stem(word.text) in reader.denials.stems
        for at, word in enumerate(reading.words)
    )
