"""What may be shown of typed words. A name cannot be recognized, so only what has a known form is kept."""

import re
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache

from msgspec import Struct

from stormdesk.system.bundled import bundled
from stormdesk.system.tomlfile import read_toml, typed

WITHHELD = "(withheld)"
_DATE_OR_PHONE = re.compile(
    r"(\b(?:19|20)\d\d-[01]\d-[0-3]\d\b)|[+(]*\d(?:[\s().\-‐-―_·•*~|]{0,3}\d){6,}"
    r"|(?<!\d)\d{3}[^\w,]{1,3}\d{3}[^\w,]{1,3}\d{4}(?!\d)"
)
_DEGREES = r"[-−+]?\d{1,3}\.\d{3,}°?(?: ?[NSEW]\b)?"
_COORDINATES = re.compile(
    rf"(?<![\d.]){_DEGREES}[^\d.]{{1,12}}?{_DEGREES}|[-−]?(?<![\d.])\d{{1,3}}[.,]\d{{4,}}"
    r"""|\d{1,3} ?(?:°|deg\b) ?\d{1,2}(?:\.\d+)?['′]?(?: ?\d{1,2}(?:\.\d+)?(?:"|′′|'')?)?(?: ?[NSEW]\b)?"""
)
# After a number, the other endings are as often ordinary words: "2 calls took place".
_SURE_ENDINGS = ("st", "street", "ave", "avenue", "av", "rd", "blvd", "boulevard", "ln", "ct", "dr", "pl", "cir", "ter")
_NOT_IN_A_STREET = {"the", "a", "an", "in", "to", "from", "and", "was", "were", "by", "with"}

Span = tuple[int, int]
_WORD = re.compile(r"\w+")
_PARTS = re.compile(r"[,;()\[\]:\n]| - ")
_CORNER = re.compile(r"\s*[&/@]\s*|\s+(?:and|at)\s+", re.IGNORECASE)
_NOT_A_STREET = r"(?!(?:mrs?|ms|miss|caller|residence|house|home|family|for|at|on|near|behind|see|ask)\b)"
_NAME = rf"(?:{_NOT_A_STREET}(?:[^\W\d][\w'.-]*|\d{{1,3}}(?:st|nd|rd|th)) )"
_HOUSE = r"\d{1,6}[a-z]? (?:block (?:of )?)?"
_ROUTE = r"(?:highway|hwy|route|rte?|interstate|i|us|sr|cr|county road)[ -]?\d{1,4}"


class PublicWords(Struct, frozen=True):
    open_types: frozenset[str]
    patient_words: tuple[str, ...]
    plain_words: str
    street_words: str


@cache
def vocabulary() -> PublicWords:
    path = bundled("resources", "public.toml")
    return typed(read_toml(path), PublicWords, path)


def withheld(text: str) -> str:
    """That something was written is kept, since duties turn on it."""
    return WITHHELD if text else ""


def without_phones(text: str) -> str:
    return _DATE_OR_PHONE.sub(lambda found: found[1] or WITHHELD, text)


def without_identifiers(text: str) -> str:
    """Less any phone number, house's address or coordinates, which are known by their form alone."""
    return without_phones(blanked(text, [*coordinate_spans(text), *house_addresses(text), *sure_phone_spans(text)]))


def blanked(text: str, spans: Iterable[Span]) -> str:
    """Spans that overlap, or have only a space between them, are withheld as one."""
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and (start <= merged[-1][1] or (text[merged[-1][1] : start].isspace() and text[start] != "(")):
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        else:
            merged.append((start, end))
    for start, end in reversed(merged):
        bracketed = text[start - 1 : start] == "(" and text[end : end + 1] == ")"
        text = text[: start - bracketed] + WITHHELD + text[end + bracketed :]
    return text


def sure_phone_spans(text: str) -> Iterator[Span]:
    """For prose, where a short run of digits may be a sum, two years or a standard."""
    for found in _DATE_OR_PHONE.finditer(text):
        digits = re.sub(r"\D", "", found[0])
        if not found[1] and (len(digits) > 8 or re.fullmatch(r"\d{3}\D+\d{4}|[+(0].*", found[0])):
            yield found.span()


def coordinate_spans(text: str) -> Iterator[Span]:
    return (found.span() for found in _COORDINATES.finditer(text))


def house_addresses(text: str) -> Iterator[Span]:
    """Each house number with its street."""
    for number in re.finditer(r"(?<![\w:.])\d", text):
        found = _street().match(text, number.start())
        words = found[0].split()[1:] if found else []
        if not (found and words) or _NOT_IN_A_STREET.intersection(words):
            continue
        if words[0][0].isupper() or any(word.casefold() in _SURE_ENDINGS for word in words):
            yield found.span()


@lru_cache(maxsize=4096)
def is_plain(text: str) -> bool:
    """Whether every word is an everyday word of the fire service, or a small number."""
    known = vocabulary().plain_words.split()
    words = _WORD.findall(without_identifiers(text).casefold())
    return all(w in known or w.removesuffix("s") in known or re.fullmatch(r"[a-z]{0,2}\d{1,5}", w) for w in words)


def plain(text: str) -> str:
    return text if is_plain(text) else WITHHELD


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
