"""Text as words and numbers in one spelling, and which of those words name nobody."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

from msgspec import Struct

from stormdesk.model.calls.addresses import unmarked
from stormdesk.system.bundled import bundled
from stormdesk.system.tomlfile import read_toml, typed
from stormdesk.views.redaction.wording import vocabulary

_TOKEN = re.compile(r"\d+(?:(?:st|nd|rd|th)\b)?|[^\W\d_]+(?:['’](?!s\b)[^\W\d_]+)*", re.IGNORECASE)
_ENDINGS = ("s", "es", "ed", "d", "ing", "ly", "est")
_UNITS = (
    *("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"),
    *("thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen"),
)
_TENS = ("twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety")
_NUMBERS = {"oh": 0} | {word: value for value, word in enumerate(_UNITS)}
_NUMBERS |= {word: 10 * tens for tens, word in enumerate(_TENS, 2)}


class Token(NamedTuple):
    """A word or a number, and where it stands in its text."""

    start: int
    end: int
    word: str  # without capitals, accents or apostrophes
    digits: str  # of a number, in figures or in words
    capital: bool


class _Lists(Struct, frozen=True):
    """The lists of resources/everyday-words.toml."""

    words: str
    also_names: str
    titles: str


class Lexicon(NamedTuple):
    """What is known of words, whatever the operation."""

    everyday: frozenset[str]
    also_names: frozenset[str]
    titles: frozenset[str]
    never_names: frozenset[str]


@cache
def lexicon() -> Lexicon:
    path = bundled("resources", "everyday-words.toml")
    lists = typed(read_toml(path), _Lists, path)
    own = [bundled("resources", "review.toml"), *sorted(bundled("resources", "procedures").glob("*.toml"))]
    own.append(bundled("resources", "call-types.toml"))
    written = " ".join([lists.words, lists.also_names, *(str(read_toml(each)) for each in own)])
    never = frozenset([*vocabulary().plain_words.split(), *lists.titles.split()])
    everyday = {*re.findall(r"[a-z]{3,}", written.casefold()), *lists.words.split(), *never, *_NUMBERS}
    everyday.update(vocabulary().street_words.split())
    return Lexicon(frozenset(everyday), frozenset(lists.also_names.split()), frozenset(lists.titles.split()), never)


@lru_cache(maxsize=50_000)
def is_everyday(word: str) -> bool:
    """A lone letter names nobody either."""
    known = lexicon().everyday
    if word in known or (len(word) < 2 and word.isascii()):
        return True
    for ending in (each for each in _ENDINGS if word.endswith(each)):
        stem = word.removesuffix(ending)
        spellings = [stem]
        if ending in ("ing", "ed", "es", "est"):  # moving, carried, stopped
            spellings += [f"{stem}e", re.sub("i$", "y", stem), re.sub(r"(.)\1$", r"\1", stem)]
        if any(len(each) > 2 and each in known and each not in lexicon().also_names for each in spellings):
            return True
    return False


def visible(text: str) -> str:
    """Without the characters that take no room, and with wide or styled letters and digits made plain."""
    if text.isascii():
        return text
    return "".join(each for each in unicodedata.normalize("NFKC", text) if unicodedata.category(each) != "Cf")


def tokens_of(text: str) -> list[Token]:
    """Of `visible` text. "Sixty-one" is one token."""
    tokens: list[Token] = []
    for found in _TOKEN.finditer(text):
        word = unmarked(found[0])
        digits = "".join(str(int(each)) for each in word if each.isdecimal()) if word[:1].isdecimal() else ""
        if word in _NUMBERS:
            digits = str(_NUMBERS[word])
        if tokens and tokens[-1].word in _TENS and word in _UNITS[1:10]:
            tens = tokens.pop()
            tokens.append(tens._replace(end=found.end(), word=word, digits=tens.digits[0] + digits))
        else:
            tokens.append(Token(found.start(), found.end(), word, digits, found[0][0].isupper()))
    return tokens


def run_together(tokens: list[Token]) -> str:
    return "".join(each.word for each in tokens)
