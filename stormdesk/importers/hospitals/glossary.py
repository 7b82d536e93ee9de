"""The words of resources/hospitals.toml, and patterns that find them in a cell."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import Literal

from msgspec import Struct

from stormdesk.importers.tables.header_names import FieldNames
from stormdesk.system.bundled import bundled
from stormdesk.system.tomlfile import read_toml, typed

Reasons = Literal["excluded", "doubtful", "other", "other_types"]


class Hints(Struct, frozen=True):
    """Patterns for a header that is none of a field's names. They are tried on its words, with spaces between."""

    has: str
    never: str = ""


class Glossary(Struct, frozen=True):
    """The contents of resources/hospitals.toml."""

    hospitals: dict[str, FieldNames]
    hints: dict[str, Hints]
    contacts: dict[str, FieldNames]
    words: dict[str, tuple[str, ...]]
    levels: dict[str, int]  # the trauma levels that some states give in words
    excluded: dict[str, tuple[str, ...]]  # each reason that a site takes no casualties, with the words that show it
    doubtful: dict[str, tuple[str, ...]]  # likewise, for a site that probably takes none
    other: dict[str, tuple[str, ...]]  # likewise, for a place that is probably not a hospital at all
    other_types: dict[str, tuple[str, ...]]  # more of those, which count only in a type


@cache
def glossary() -> Glossary:
    path = bundled("resources", "hospitals.toml")
    return typed(read_toml(path), Glossary, path)


@lru_cache(maxsize=4096)
def plain_words(text: str) -> str:
    """Lower-case words without accents or punctuation, so that "Children’s" is "childrens"."""
    if not text.isascii():
        text = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    text = re.sub("['’]", "", text.casefold().replace("&", " and "))
    return " ".join(re.findall(r"[^\W_]+", text))


@cache
def finder_of(words: tuple[str, ...]) -> re.Pattern[str]:
    """A pattern that finds any of the words, or its plural, in the result of `plain_words`."""
    return re.compile(rf"\b(?:{'|'.join(map(plain_words, words))})s?\b")


@cache
def glossary_finder(list_name: str) -> re.Pattern[str]:
    """`finder_of` one of the lists under [words]."""
    return finder_of(glossary().words[list_name])


@lru_cache(maxsize=4096)
def reason_in(text: str, table: Reasons) -> str:
    """The first reason in one of the glossary's tables that has one of its words in the result of `plain_words`."""
    reasons: dict[str, tuple[str, ...]] = getattr(glossary(), table)
    if _first_words(table).isdisjoint(text.split()):  # This spares most rows of a national list the patterns.
        return ""
    return next((reason for reason, words in reasons.items() if finder_of(words).search(text)), "")


@cache
def _first_words(table: Reasons) -> frozenset[str]:
    firsts = {plain_words(phrase).split()[0] for phrases in getattr(glossary(), table).values() for phrase in phrases}
    return frozenset(firsts | {f"{word}s" for word in firsts})
