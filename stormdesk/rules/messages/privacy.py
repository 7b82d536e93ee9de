"""Keeping patients' names and families' phone numbers out of messages, even where somebody has typed one in."""

import re
import unicodedata
from functools import cache

from stormdesk.model.operation import Operation
from stormdesk.model.region.hospital import Category

NO_NAME = "(name withheld)"
NO_NUMBER = "(number withheld)"
_WORD = r"[^\W\d_]+(?:['’](?![sS]\b)[^\W\d_]+)*"
_RELATION = (
    r"(?i)\b(?:the|her|his|their|from|(?:grand)?(?:mother|father|son|daughter)|mom|dad|brother|sister|wife|husband"
    r"|aunt|uncle|cousin|friend|neighbor|partner|family|school|police)\b"
)
_PHONE = r"(?<!\d)(?:\+?1[ .-]?)?(?:\(?\d{3}\)?[ ./-]{0,3})?(\d{3})[ .-]{0,3}(\d{4})(?!\d)"
_BETWEEN_NAMES = r"[ ,.-]+(?:\w\.? +)?"
_TITLE_BEFORE = r"(?i)\b(?:mr|mrs|ms|miss|named|patient|pt)\.? $"
_ARTICLE_BEFORE = r"(?i)\b(?:the|an?|our|no|one|\d+) $"
_PERSON_AFTER = r"(?i)['’]s\b| (?:has|is|was|needs|family)\b"
_PLACE_AFTER = r"(?i) (?:rd|road|st|street|ave|avenue|blvd|ln|hwy|highway|pkwy|county|hospital|memorial)\b"
_SHORTEST_NAME = 3  # a shorter word is more likely an ordinary one
# Some people are called these, but a hospital must still be able to read them.
_COLORS = ("red", "yellow", "green", "black", "burns")
_NEVER_NAMES = {*Category, "child", "unknown", "male", "female", "name", "number", "withheld"}


def without_any_name(words: str, op: Operation, spared: str) -> str:
    """The words as they may be sent. One word of a name stays if it is among those of `spared`, such as an address."""
    return _masked(words, _private_spans(words, op, spared))


def without_full_names(words: str, op: Operation) -> str:
    """Takes out only a first and a last name that stand together, for a report that names streets and things."""
    return _masked(words, [(run[0].start(), run[-1].end(), NO_NAME) for run in _name_runs(words, op) if run[1:]])


def withheld_from(words: str, op: Operation, spared: str) -> list[str]:
    """What `without_any_name` takes out, for the sender to see."""
    return list(dict.fromkeys(words[start:end] for start, end, _ in _private_spans(words, op, spared)))


def _masked(words: str, spans: list[tuple[int, int, str]]) -> str:
    for start, end, stand_in in reversed(spans):
        words = words[:start] + stand_in + words[end:]
    return words


def _private_spans(words: str, op: Operation, spared: str) -> list[tuple[int, int, str]]:
    if not (op.people.identities or op.people.inquiries):
        return []
    names = (run for run in _name_runs(words, op) if run[1:] or _is_a_name(run[0], _parts(spared)))
    spans = [(run[0].start(), run[-1].end(), NO_NAME) for run in names]
    given = " ; ".join(f"{inquiry.phone} ; {inquiry.caller}" for inquiry in op.people.inquiries.values())
    phones = set(re.findall(_PHONE, given))
    spans += [(*found.span(), NO_NUMBER) for found in re.finditer(_PHONE, words) if found.groups() in phones]
    return sorted(spans)


def _name_runs(words: str, op: Operation) -> list[list[re.Match[str]]]:
    """Each run is words of one recorded name that stand together."""
    names = _names(op)
    parts = set().union(*names)
    runs: list[list[re.Match[str]]] = []
    for word in re.finditer(rf"https?://\S+|{_WORD}", words):
        if _plain(word[0]) not in parts:
            continue
        if runs and _continues(runs[-1][-1], word, names):
            runs[-1].append(word)
        else:
            runs.append([word])
    return runs


def _continues(last: re.Match[str], word: re.Match[str], names: list[set[str]]) -> bool:
    pair = {_plain(last[0]), _plain(word[0])}
    is_adjacent = re.fullmatch(_BETWEEN_NAMES, word.string[last.end() : word.start()])
    return bool(is_adjacent) and len(pair) == 2 and any(pair <= name for name in names)


def _is_a_name(word: re.Match[str], spared: set[str]) -> bool:
    """Whether one word of a recorded name stands for the person here, and not for a place or its ordinary meaning."""
    plain = _plain(word[0])
    before = word.string[max(0, word.start() - 12) : word.start()]
    after = word.string[word.end() : word.end() + 12]
    if plain in _NEVER_NAMES or re.match(_PLACE_AFTER, after):
        return False
    if re.search(_TITLE_BEFORE, before) and plain not in _COLORS:
        return True
    reads_as_a_person = bool(re.match(_PERSON_AFTER, after)) and not re.search(_ARTICLE_BEFORE, before)
    if plain in spared or plain in _COLORS:
        return reads_as_a_person and word[0].istitle()
    if len(plain) < _SHORTEST_NAME:
        return word[0].istitle()
    if plain in _ordinary_words() and word[0].islower():
        return reads_as_a_person
    return True


def _names(op: Operation) -> list[set[str]]:
    """The words of the name of each patient, walk-in, person sought and caller."""
    names = [_parts(identity.name) for identity in op.people.identities.values()]
    for inquiry in op.people.inquiries.values():  # a caller may be only described, as in "driver of the bus"
        names.append(_parts(re.sub(_RELATION, "", inquiry.caller)) - _nobodys_names())
    return names


def _parts(name: str) -> set[str]:
    return {word for word in re.findall(_WORD, _plain(name)) if len(word) > 1}


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter) and letter not in "'’")


@cache
def _nobodys_names() -> frozenset[str]:
    from stormdesk.rules.people.everyday_words import COMMON_WORDS, FIRE_SERVICE_WORDS

    return frozenset(f"{COMMON_WORDS} {FIRE_SERVICE_WORDS}".split())


@cache
def _ordinary_words() -> frozenset[str]:
    from stormdesk.rules.people.everyday_words import ALSO_NAMES

    return _nobodys_names().union(ALSO_NAMES.split())
