"""The words of resources/hospitals.toml, and how they are found in a cell."""

import re
import unicodedata
from functools import cache

from msgspec import Struct

from stormdesk.importers.tables.header_names import FieldNames
from stormdesk.system.bundled import bundled
from stormdesk.system.tomlfile import read_toml, typed


class Glossary(Struct, frozen=True):
    hospitals: dict[str, FieldNames]
    contacts: dict[str, FieldNames]
    words: dict[str, tuple[str, ...]]
    levels: dict[str, int]
    excluded: dict[str, tuple[str, ...]]
    doubtful: dict[str, tuple[str, ...]]


@cache
def glossary() -> Glossary:
    path = bundled("resources", "hospitals.toml")
    return typed(read_toml(path), Glossary, path)


def plain_words(text: str) -> str:
    """Lower-case words without accents or punctuation, so that "Children’s" is "childrens"."""
    if not text.isascii():
        text = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", re.sub("['’]", "", text.casefold().replace("&", " and "))))


@cache
def finder_of(words: tuple[str, ...]) -> re.Pattern[str]:
    """Finds any of `words` in plain text."""
    return re.compile(rf"\b(?:{'|'.join(map(plain_words, words))})s?\b")


@cache
def glossary_finder(kind: str) -> re.Pattern[str]:
    """Finds any of one of the lists under [words]."""
    return finder_of(glossary().words[kind])
