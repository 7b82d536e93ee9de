"""Dates, however they are written. One in a note on a patient is taken for a date of birth."""

import re
from collections.abc import Iterator

from msgspec import Struct

from stormdesk.views.redaction.wording import Span

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"\b(?:{'|'.join(_MONTHS)})[a-z]{{0,6}}\.?"
_DAY = r"\d\d?(?:st|nd|rd|th)?"
_YEAR = r"'?(?:\d{4}|\d\d)"
_FORMS = (
    r"\d{4}[-/.]\d\d?[-/.]\d\d?",  # 1980-03-04
    rf"\d\d?[-/.]\d\d?[-/.]{_YEAR}",  # 3/4/80
    r"\d\d? \d\d? (?:19|20)\d\d",  # 3 4 1980
    rf"{_MONTH} {_DAY},? {_YEAR}",  # March 4th, 1980
    rf"{_DAY}[ -](?:of )?{_MONTH},?[ -]{_YEAR}",  # 4 March 1980
)
_DATE = re.compile(rf"(?<!\d)(?:{'|'.join(_FORMS)})(?!\d)", re.IGNORECASE)

_BIRTH = re.compile(r"\b(?:born|d\.?o\.?b|birth\w*)\W{0,3}(?:(?:on|is|was|date)\W{1,3})?$", re.IGNORECASE)
_LOOK_BACK = 30  # how many characters before a date are searched for those words


class Date(Struct, frozen=True):
    """A date in some text."""

    span: Span
    key: tuple[int, ...]  # the same in any order of day and month, and with or without the century
    of_birth: bool  # the words before it say so


def dates_in(text: str) -> Iterator[Date]:
    for match in _DATE.finditer(text):
        numbers = [int(digits) % 100 for digits in re.findall(r"\d+", match[0])]
        numbers += [number for number, month in enumerate(_MONTHS, start=1) if month in match[0].casefold()]
        words_before = text[max(0, match.start() - _LOOK_BACK) : match.start()]
        yield Date(match.span(), key=tuple(sorted(numbers)), of_birth=bool(_BIRTH.search(words_before)))
