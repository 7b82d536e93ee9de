"""The words of resources/hospitals.toml, and patterns that find them in a cell."""

import re
import unicodedata
from functools import cache

from msgspec import Struct

from stormdesk.importers.tables.header_names import FieldNames
from stormdesk.system.bundled import bundled
from stormdesk.system.tomlfile import read_toml, typed


class Glossary(Struct, frozen=True):
    """The contents of resources/hospitals.toml."""

    hospitals: dict[str, FieldNames]
    contacts: dict[str, FieldNames]
    words: dict[str, tuple[str, ...]]
    levels: dict[str, int]  # the trauma levels that some states give in words
    excluded: dict[str, tuple[str, ...]]  # each reason that a site takes no casualties, with the words that show it
    doubtful: dict[str, tuple[str, ...]]  # likewise, for a site that probably takes none


@cache
def glossary() -> Glossary:
    path = bundled("resources", "hospitals.toml")
    return typed(read_toml(path), Glossary, path)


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
