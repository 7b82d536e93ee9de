"""The words of dispatch pages, from resources/pages.toml, and which field a label names."""

import re
from functools import cache, lru_cache

from msgspec import Struct

from stormdesk.importers.tables.header_names import header_words
from stormdesk.system.bundled import bundled
from stormdesk.system.tomlfile import read_toml, typed

OTHER = "other"  # a label that is known to give no field
BOOKKEEPING = "bookkeeping"  # such a label, whose value says nothing of what is wrong
ASIDES = (OTHER, BOOKKEEPING, "apartment", "town")
UNKNOWN = "unknown"
NARRATIVE = "narrative"
UNIT_TIMES = ("dispatched", "enroute", "onscene", "cleared")
TIME_FIELDS = ("received", "time", "date", "closed", *UNIT_TIMES)
NATURE_FIELDS = ("nature", "nature_or_number", "loose_nature", "description")

_OF_A_TIME = frozenset(("date", "time", "at", "dt", "tm", "first", "last", "when"))
_NUMBER_WORDS = frozenset(("no", "num", "nbr", "nr", "numb"))


class PageWords(Struct, frozen=True):
    """The contents of resources/pages.toml."""

    labels: dict[str, tuple[str, ...]]
    words: dict[str, tuple[str, ...]]


@cache
def _vocabulary() -> PageWords:
    path = bundled("resources", "pages.toml")
    return typed(read_toml(path), PageWords, path)


@cache
def listed(name: str) -> frozenset[str]:
    """One of the lists under [words]."""
    return frozenset(_vocabulary().words[name])


@cache
def phrases(*names: str) -> re.Pattern[str]:
    """A pattern for any whole phrase of these lists, which tries the longest first."""
    every = sorted((phrase for name in names for phrase in listed(name)), key=lambda phrase: (-len(phrase), phrase))
    choices = "|".join(r"[\s-]".join(map(re.escape, phrase.split())) for phrase in every)
    return re.compile(rf"(?<![^\W_])(?:{choices})(?![^\W_])", re.IGNORECASE)


def plain_words(text: str) -> list[str]:
    """The words and numbers of a text, in lower case."""
    return re.findall(r"[^\W_]+", text.casefold())


def label_words(label: str) -> list[str]:
    words = header_words(re.sub(r"(?i)\(s\)|['’]s\b", "s", label))
    return ["number" if word in _NUMBER_WORDS else word for word in words]


def label_key(label: str) -> str:
    """What is the same in every way of writing a label."""
    return "".join(label_words(label))


@cache
def _field_by_key() -> dict[str, str]:
    return {label_key(label): field for field, labels in _vocabulary().labels.items() for label in labels}


@cache
def words_of_labels() -> frozenset[str]:
    """Every word that some label has."""
    every_label = " ".join(" ".join(labels) for labels in _vocabulary().labels.values())
    return frozenset(every_label.split())


@lru_cache(maxsize=4096)
def field_of(label: str) -> str:
    """The field that a label names, or "" if it is not known."""
    words = label_words(label)
    fields = _field_by_key()
    if not words or "".join(words) in fields:
        return fields.get("".join(words), "")
    padding = listed("padding")
    for start in range(1, len(words)):
        if words[start - 1] in padding and "".join(words[start:]) in fields:
            return _with_padding(fields["".join(words[start:])], words[start:])
        if words[start - 1] not in padding:
            break
    bare = [word for word in words if word not in padding]
    if bare and "".join(bare) in fields and words[-1] not in ("fire", "ems", "new", "of", "the"):
        return _with_padding(fields["".join(bare)], bare)
    step = "".join(word for word in bare if word not in _OF_A_TIME)
    if fields.get(step) in (*UNIT_TIMES, "received", "closed") and not _OF_A_TIME.isdisjoint(bare):  # Clear Date/Time
        return fields[step]
    if words[-1].isdigit() and fields.get("".join(words[:-1])) in (NARRATIVE, OTHER):  # Comment 2
        return fields["".join(words[:-1])]
    if len(words) > 1 and words[0] in listed("elsewhere"):
        return OTHER
    return ""


def _with_padding(field: str, bare: list[str]) -> str:
    """An "Incident Name" is not the caller's."""
    if bare == ["name"]:
        return "loose_nature"
    return field


def is_about_something_else(label: str) -> bool:
    """Whether a label that is not known has a word which shows that its value is not the call's own."""
    return not (listed("elsewhere") | listed("elsewhere_at_start")).isdisjoint(label_words(label))
