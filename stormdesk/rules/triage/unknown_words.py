"""The words that the rules did not understand. What is not understood may be a threat."""

import re
from collections.abc import Collection, Iterable, Sequence

from stormdesk.rules.triage.matching import TypeMention
from stormdesk.rules.triage.phrases import Role, Span
from stormdesk.rules.triage.reading import Reader, ReadText
from stormdesk.rules.triage.words import Gap, Word, stem

_LONGEST_NAME = 3  # words
_SHORTEST_WORD = 4  # letters; shorter ones are mostly initials
_OPENING_CODE = re.compile(r"\s*([a-z]{0,3}-?\d[\w-]{0,8})\s*[,;]", re.IGNORECASE)
_ACTION_WORD = re.compile(r".{3,}(ing|ed)", re.IGNORECASE)


def strange_clauses(reading: ReadText, reader: Reader) -> list[str]:
    """In a nature, the unknown words that stand apart from every call type, as QX9 does in "QX9, tree down"."""
    clause_of = _clause_numbers(reading.words)
    understood_clauses = {clause_of[at] for at in _indexes(reading.typed)}
    if 0 not in understood_clauses:
        # The first clause says what the call was taken as, so even a known word there must be accounted for.
        code = _OPENING_CODE.match(reading.text)
        if code:
            return [code[1]]
        for at in _not_names_or_denied(reading, reader, _unaccounted(reading, reader)):
            if clause_of[at] == 0:
                return [reading.written(at)]

    strange = []
    for at in _not_names_or_denied(reading, reader, reading.unknown):
        word = reading.written(at)
        if clause_of[at] not in understood_clauses or _ACTION_WORD.fullmatch(word):
            strange.append(word)
    return strange


def strange_words(reading: ReadText, reader: Reader) -> list[str]:
    """In a note, the words that tell of something which no rule accounts for.

    A CAD's notes are full of streets, towns and names, so outside a sentence only "-ing" and "-ed" words count.
    """
    unaccounted = _unaccounted(reading, reader)
    if not unaccounted:
        return []
    first_sentence = _start_of_sentences(reading.text, reader)
    return [
        reading.written(at)
        for at in _not_names_or_denied(reading, reader, unaccounted)
        if reading.words[at].start >= first_sentence or _ACTION_WORD.fullmatch(reading.written(at))
    ]


def _start_of_sentences(text: str, reader: Reader) -> int:
    """The lines above a narrative name a building, a town or a call taker. With no sentence, it is the text's end."""
    start = 0
    for line in text.splitlines(keepends=True):
        if reader.splitter.has_small_words(line):
            break
        start += len(line)
    return start


def is_fully_explained(reading: ReadText, reader: Reader, accounted: Collection[int]) -> bool:
    """Whether every word is harmless, denied, tiny, a number, or at one of the indexes in `accounted`."""
    for match in reading.matches:
        is_alarming = match.rule.role in (Role.THREAT, Role.DOUBT)
        if is_alarming and any(at not in accounted for at in range(match.start, match.start + match.size)):
            return False
    denied = reader.denials.denied(reading.words, reading.spans)
    explained = {*accounted, *denied, *_indexes(reading.harmless)}
    return all(
        at in explained or len(word.text) < 3 or word.text[0].isdigit() or stem(word.text) in reader.denials.stems
        for at, word in enumerate(reading.words)
    )


def _indexes(spans: Iterable[Span | TypeMention]) -> set[int]:
    return {at for span in spans for at in range(span.start, span.end)}


def _clause_numbers(words: Sequence[Word]) -> list[int]:
    """The number of the clause that each word is in, from 0."""
    numbers = []
    clause = 0
    for word in words:
        if word.gap >= Gap.COMMA:
            clause += 1
        numbers.append(clause)
    return numbers


def _unaccounted(reading: ReadText, reader: Reader) -> list[int]:
    """The indexes of the words that are in no call type and no ordinary or harmless phrase."""
    ordinary = [span for span in reading.spans if any(rule.role is Role.ORDINARY for rule in span.node.rules)]
    accounted = _indexes([*ordinary, *reading.harmless, *reading.typed])
    return [at for at, word in enumerate(reading.words) if at not in accounted and _may_matter(word.text, reader)]


def _may_matter(word: str, reader: Reader) -> bool:
    if len(word) < _SHORTEST_WORD or set(word).isdisjoint("aeiouy"):
        return False
    return stem(word) not in reader.denials.stems


def _not_names_or_denied(reading: ReadText, reader: Reader, candidates: Sequence[int]) -> list[int]:
    if not candidates:
        return []
    unknown = set(reading.unknown)
    denied = reader.denials.denied(reading.words, reading.spans)
    return [at for at in candidates if at not in denied and not _is_place_name(reading, reader, at, unknown)]


def _is_place_name(reading: ReadText, reader: Reader, at: int, unknown: set[int]) -> bool:
    """Whether a word is in a short run of unknown words that comes straight after the likes of "near" or "at"."""
    if at not in unknown:
        return False
    words = reading.words
    first = at
    while first - 1 in unknown and at - first + 1 < _LONGEST_NAME and words[first].gap is Gap.NONE:
        first -= 1
    if first == 0 or words[first].gap is not Gap.NONE:
        return False
    before = words[first - 1]
    # A small word that was skipped shows that this is no name: "to her chin" is not "to Chin".
    skipped = reading.text[before.end : words[first].start].strip(" -")
    return stem(before.text) in reader.place_words and not skipped
