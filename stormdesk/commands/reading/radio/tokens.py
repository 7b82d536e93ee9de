"""A line split into words, each with the punctuation before it."""

import re

from msgspec import Struct

from stormdesk.model.calls.address_words import CARDINALS, TENS

_TOKEN = re.compile(
    r"\d{1,2}:\d\d(?!\d)"  # a time
    r"|\d+(?:[-.]\d+)+(?![^\W_])"  # 10-8, or a mile marker such as 14.5
    r"|\b[a-z]{1,3}&[a-z]\b"  # PG&E
    r"|\b(?:[a-z]\.){2,}(?:[a-z]\b)?"  # O.O.S.
    r"|\bw/(?!o\b)|\ba/c\b"
    r"|[^\W_]+(?:['’][^\W_]+)*"
    r"|[-=]*>|[&+@/#]",
    re.IGNORECASE,
)
_POSSESSIVE = re.compile(r"(?<=\d)['’]s$|(?<=[a-z]\d)s$")  # of a unit, as in "E1's call"
_SYMBOLS = {"w/": "with", "&": "and", "+": "and", ">": "to", "->": "to", "-->": "to", "=>": "to"}
_NO_APOSTROPHES = str.maketrans("", "", "'’")
# The period after one of these ends no sentence.
_ABBREVIATIONS = frozenset(("n", "s", "e", "w", "st", "mt", "ft", "eng", "trk", "batt", "hwy", "rt", "apt", "no", "co"))
_MOST_DIGITS = 9


class Token(Struct):
    """One word, number or symbol."""

    typed: str  # in lower case, without apostrophes
    word: str  # the same, but with a typo corrected
    start: int  # in characters
    end: int
    pause: str  # the punctuation before it
    number: int | None  # what it says in digits or in words

    @property
    def is_digits(self) -> bool:
        return self.number is not None and self.typed[0].isdigit()


def split(text: str) -> list[Token]:
    tokens: list[Token] = []
    for match in _TOKEN.finditer(text):
        typed = _POSSESSIVE.sub("", match[0].casefold()).translate(_NO_APOSTROPHES)
        typed = _SYMBOLS.get(typed, typed)
        if typed[0].isalpha():
            typed = typed.replace(".", "")
        pause = ""
        if tokens:
            pause = _pause(text[tokens[-1].end : match.start()], tokens[-1].typed)
        number = _number(typed)
        if tokens and tokens[-1].typed in TENS and not pause and typed in CARDINALS and int(CARDINALS[typed]) < 10:
            tens = tokens.pop()
            number = int(CARDINALS[tens.typed]) + int(CARDINALS[typed])
            typed = f"{tens.typed} {typed}"
            tokens.append(Token(typed, typed, tens.start, match.end(), tens.pause, number))
        else:
            tokens.append(Token(typed, typed, match.start(), match.end(), pause, number))
    return tokens


def _pause(between: str, word_before: str) -> str:
    if between == "-":  # a hyphen, and not a dash
        return ""
    marks = between.strip(" \t\"'“”*_")
    if marks == "." and word_before in _ABBREVIATIONS:
        return ""
    return marks


def _number(typed: str) -> int | None:
    digits = CARDINALS.get(typed, typed)
    if digits.isascii() and digits.isdigit() and len(digits) <= _MOST_DIGITS:
        return int(digits)
    return None
