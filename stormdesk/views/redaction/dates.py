"""Dates, however they are written. One in a note on a patient is taken for a date of birth."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from stormdesk.views.redaction.wording import Span

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"\b(?:{'|'.join(_MONTHS)})[a-z]{{0,6}}\.?"
_DAY, _YEAR = r"\d\d?(?:st|nd|rd|th)?", r"'?(?:\d{4}|\d\d)"
_DATE = re.compile(
    rf"(?<!\d)(?:\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]{_YEAR}|\d\d? \d\d? (?:19|20)\d\d"
    rf"|{_MONTH} {_DAY},? {_YEAR}|{_DAY}[ -](?:of )?{_MONTH},?[ -]{_YEAR})(?!\d)",
    re.IGNORECASE,
)
_BIRTH = re.compile(r"\b(?:born|d\.?o\.?b|birth\w*)\W{0,3}(?:(?:on|is|was|date)\W{1,3})?$", re.IGNORECASE)
_BIRTH_WORDS = 30  # letters


class Date(NamedTuple):
    """A date in some text."""

    span: Span
    key: tuple[int, ...]  # the same in any order of day and month, and with or without the century
    of_birth: bool  # the words before it say so


def dates_in(text: str) -> Iterator[Date]:
    for found in _DATE.finditer(text):
        numbers = [int(each) % 100 for each in re.findall(r"\d+", found[0])]
        numbers += [number for number, month in enumerate(_MONTHS, 1) if month in found[0].casefold()]
        before = text[max(0, found.start() - _BIRTH_WORDS) : found.start()]
        yield Date(found.span(), tuple(sorted(numbers)), bool(_BIRTH.search(before)))
