"""What may be shown of typed words. A name cannot be recognised, so only what has a known form is kept."""

import re
from collections.abc import Container
from functools import cache, lru_cache

from msgspec import Struct

from stormdesk.bundled import bundled
from stormdesk.tomlfile import read_toml, typed

WITHHELD = "(withheld)"
_DATE_OR_PHONE = re.compile(
    r"(\b(?:19|20)\d\d-[01]\d-[0-3]\d\b)|[+(]*\d(?:[\s().\-‐-―]{0,3}\d){6,}|\b\d{3}/\d{3}[/ -]\d{4}\b"
)
_WORD = re.compile(r"\w+")
_PARTS = re.compile(r"[,;()\[\]:\n]| - ")
_CORNER = re.compile(r"\s*[&/@]\s*|\s+(?:and|at)\s+", re.IGNORECASE)
_NOT_A_STREET = r"(?!(?:mrs?|ms|miss|caller|residence|house|home|family|for|at|on|near|behind|see|ask)\b)"
_NAME = rf"(?:{_NOT_A_STREET}(?:[^\W\d][\w'.-]*|\d{{1,3}}(?:st|nd|rd|th)) )"
_HOUSE = r"\d{1,6}[a-z]? (?:block (?:of )?)?"
_ROUTE = r"(?:highway|hwy|route|rte?|interstate|i|us|sr|cr|county road)[ -]?\d{1,4}"


class Vocabulary(Struct, frozen=True):
    open_types: frozenset[str]
    patient_words: tuple[str, ...]
    plain_words: str
    street_words: str


@cache
def vocabulary() -> Vocabulary:
    path = bundled("resources", "public.toml")
    return typed(read_toml(path), Vocabulary, path)


def withheld(text: str) -> str:
    """That something was written is kept, since duties turn on it."""
    return WITHHELD if text else ""


def without_phones(text: str) -> str:
    return _DATE_OR_PHONE.sub(lambda found: found[1] or WITHHELD, text)


def without_sure_phones(text: str, known: Container[str]) -> str:
    """For prose, where a short run of digits may be a sum, two years or a standard. `known` has last seven digits."""

    def shown(found: re.Match[str]) -> str:
        digits = re.sub(r"\D", "", found[0])
        phone = len(digits) > 8 or digits[-7:] in known or re.fullmatch(r"\d{3}\D+\d{4}|[+(0].*", found[0])
        return found[1] or (WITHHELD if phone else found[0])

    return _DATE_OR_PHONE.sub(shown, text)


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """The phrase, if every word of it is an everyday word of the fire service."""
    known = vocabulary().plain_words.split()
    words = _WORD.findall(without_phones(text).casefold())
    safe = all(w in known or w.removesuffix("s") in known or re.fullmatch(r"[a-z]{0,2}\d{1,5}", w) for w in words)
    return text if safe else WITHHELD


def mentions_a_patient(text: str) -> bool:
    return any(word.startswith(vocabulary().patient_words) for word in _WORD.findall(text.casefold()))


def street_address(text: str) -> str:
    """The house number and street, or the corner, without whatever else was typed. Empty if there is none."""
    for part in _PARTS.split(_DATE_OR_PHONE.sub(",", text[:300])):
        sides = (_street().search(" ".join(side.split())) for side in _CORNER.split(part))
        if streets := [found[0] for found in sides if found]:
            return " & ".join(streets[:2])
    return ""


@cache
def _street() -> re.Pattern[str]:
    """With no house number to show where a street's name begins, it must be short and come first."""
    ending = rf"(?:{'|'.join(vocabulary().street_words.split())})\b(?: (?:[NS][EW]?|[EW])\b(?!\.? \w))?"
    numbered = rf"\b{_HOUSE}(?:{_ROUTE}\b|{_NAME}{{1,4}}?{ending}|{_NAME}?broadway\b)"
    return re.compile(rf"{numbered}|^{_ROUTE}\b|^(?:[NSEW]\.? )?{_NAME}{{1,2}}?{ending}|^broadway\b", re.IGNORECASE)
