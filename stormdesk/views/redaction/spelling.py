"""Text as words and numbers in one spelling, and which of those words name nobody."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from msgspec import Struct

from stormdesk.model.calls.street_names import unmarked
from stormdesk.rules.people import everyday_words
from stormdesk.views.redaction.vocabulary import PLAIN_WORDS, STREET_WORDS

# A number such as 12 or 5th, or a word. An apostrophe is part of a word unless it makes a possessive.
_TOKEN = re.compile(r"\d+(?:(?:st|nd|rd|th)\b)?|[^\W\d_]+(?:['’](?!s\b)[^\W\d_]+)*", re.IGNORECASE)

_ENDINGS = ("s", "es", "ed", "d", "ing", "ly", "est")
_ENDINGS_THAT_CHANGE_THE_STEM = ("ing", "ed", "es", "est")
_SHORTEST_STEM = 3

_ONES = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_TEENS = ("ten", "eleven", "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen")
_TENS = ("twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety")
_NUMBERS = {
    "oh": 0,
    "zero": 0,
    **{word: value for value, word in enumerate(_ONES + _TEENS, start=1)},
    **{word: 10 * tens for tens, word in enumerate(_TENS, start=2)},
}

TITLES = frozenset(everyday_words.TITLES.split())
ALSO_NAMES = frozenset(everyday_words.ALSO_NAMES.split())
NEVER_NAMES = TITLES.union(PLAIN_WORDS)
_EVERYDAY = NEVER_NAMES.union(
    ALSO_NAMES, STREET_WORDS, _NUMBERS, everyday_words.COMMON_WORDS.split(), everyday_words.FIRE_SERVICE_WORDS.split()
)


class Token(Struct, frozen=True, gc=False):
    """A word or a number, and where it stands in its text."""

    start: int
    end: int
    word: str  # without capitals, accents or apostrophes
    digits: str  # of a number, whether it was written in figures or in words
    capital: bool


@lru_cache(maxsize=50_000)
def is_everyday(word: str) -> bool:
    """Whether a word names nobody: it is an everyday word, with or without an ending, or a lone letter."""
    if word in _EVERYDAY or (len(word) < 2 and word.isascii()):
        return True
    return any(len(stem) >= _SHORTEST_STEM and stem in _EVERYDAY and stem not in ALSO_NAMES for stem in _stems(word))


def _stems(word: str) -> list[str]:
    """Each word that this one may be with an ending added."""
    stems = []
    for ending in _ENDINGS:
        if not word.endswith(ending):
            continue
        stem = word.removesuffix(ending)
        stems.append(stem)
        if ending in _ENDINGS_THAT_CHANGE_THE_STEM:
            stems.append(f"{stem}e")  # moving
            stems.append(re.sub("i$", "y", stem))  # carried
            stems.append(re.sub(r"(.)\1$", r"\1", stem))  # stopped
    return stems


def visible(text: str) -> str:
    """The text without the characters that take no room, and with wide or styled letters and digits made plain."""
    if text.isascii():
        return text
    normal = unicodedata.normalize("NFKC", text)
    return "".join(character for character in normal if unicodedata.category(character) != "Cf")


def tokens_of(text: str) -> list[Token]:
    """The words and numbers of a `visible` text. "Sixty-one" is one token."""
    tokens: list[Token] = []
    for match in _TOKEN.finditer(text):
        word = unmarked(match[0])
        digits = _digits_of(word)
        if tokens and tokens[-1].word in _TENS and word in _ONES:
            tens = tokens.pop()
            tokens.append(Token(tens.start, match.end(), word, tens.digits[0] + digits, tens.capital))
        else:
            tokens.append(Token(match.start(), match.end(), word, digits, capital=match[0][0].isupper()))
    return tokens


def _digits_of(word: str) -> str:
    """The figures, 0 to 9, of a number in any script or in words. Empty for any other word."""
    if word in _NUMBERS:
        return str(_NUMBERS[word])
    if not word[:1].isdecimal():
        return ""
    return "".join(str(int(character)) for character in word if character.isdecimal())


def run_together(tokens: Iterable[Token]) -> str:
    """The words with nothing between them, so that spacing and punctuation do not count in a comparison."""
    return "".join(token.word for token in tokens)
