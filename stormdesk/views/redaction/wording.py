"""What may be shown of typed words. A name cannot be recognized, so only what has a known form is kept."""

import re
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache

from stormdesk.views.redaction.vocabulary import PATIENT_WORDS, PLAIN_WORDS, STREET_WORDS

WITHHELD = "(withheld)"

Span = tuple[int, int]  # the start and end of a piece of a text

_WORD = re.compile(r"\w+")
_SMALL_NUMBER = re.compile(r"[a-z]{0,2}\d{1,5}")  # with a call sign's letters, if it has any

# A date has as many digits as a phone number. It is matched first, as the group `date`, so that it can be left alone.
_DATE_OR_PHONE = re.compile(
    r"(?P<date>\b(?:19|20)\d\d-[01]\d-[0-3]\d\b)"
    r"|[+(]*\d(?:[\s().\-‐-―_·•*~|]{0,3}\d){6,}"  # seven digits or more, with the usual separators
    r"|(?<!\d)\d{3}[^\w,]{1,3}\d{3}[^\w,]{1,3}\d{4}(?!\d)"  # three, three and four, with almost any
)
_SURE_PHONE_DIGITS = 9
_SURE_SHORT_PHONE = re.compile(r"\d{3}\D+\d{4}|[+(0].*")

_DEGREES = r"[-−+]?\d{1,3}\.\d{3,}°?(?: ?[NSEW]\b)?"
_COORDINATES = re.compile(
    rf"(?<![\d.]){_DEGREES}[^\d.]{{1,12}}?{_DEGREES}"  # a pair in decimal degrees
    r"|[-−]?(?<![\d.])\d{1,3}[.,]\d{4,}"  # one alone, to four places or more
    r"""|\d{1,3} ?(?:°|deg\b) ?\d{1,2}(?:\.\d+)?['′]?"""  # degrees and minutes,
    r"""(?: ?\d{1,2}(?:\.\d+)?(?:"|′′|'')?)?(?: ?[NSEW]\b)?"""  # and perhaps seconds
)

# After a number, the other endings are as often ordinary words: "2 calls took place".
_SURE_ENDINGS = ("st", "street", "ave", "avenue", "av", "rd", "blvd", "boulevard", "ln", "ct", "dr", "pl", "cir", "ter")
_NOT_IN_A_STREET = {"the", "a", "an", "in", "to", "from", "and", "was", "were", "by", "with"}
_LONGEST_ADDRESS = 300  # characters
_BETWEEN_PARTS = re.compile(r"[,;()\[\]:\n]| - ")
_BETWEEN_STREETS = re.compile(r"\s*[&/@]\s*|\s+(?:and|at)\s+", re.IGNORECASE)
_NOT_A_STREET = r"(?!(?:mrs?|ms|miss|caller|residence|house|home|family|for|at|on|near|behind|see|ask)\b)"
_NAME_WORD = rf"(?:{_NOT_A_STREET}(?:[^\W\d][\w'.-]*|\d{{1,3}}(?:st|nd|rd|th)) )"
_HOUSE_NUMBER = r"\d{1,6}[a-z]? (?:block (?:of )?)?"
_ROUTE = r"(?:highway|hwy|route|rte?|interstate|i|us|sr|cr|county road)[ -]?\d{1,4}"


def withheld(text: str) -> str:
    """A stand-in for any text. Whether something was written still shows, since duties turn on that."""
    return WITHHELD if text else ""


def without_phones(text: str) -> str:
    return _DATE_OR_PHONE.sub(lambda match: match["date"] or WITHHELD, text)


def without_identifiers(text: str) -> str:
    """The text less any phone number, house's address or coordinates, which are known by their form alone."""
    spans = [*coordinate_spans(text), *house_addresses(text), *sure_phone_spans(text)]
    return without_phones(blanked(text, spans))


def blanked(text: str, spans: Iterable[Span]) -> str:
    """The text with these spans withheld. Brackets that hold nothing else go with them."""
    for start, end in reversed(_merged(text, spans)):
        before = text[:start]
        after = text[end:]
        if before.endswith("(") and after.startswith(")"):
            before = before.removesuffix("(")
            after = after.removeprefix(")")
        text = before + WITHHELD + after
    return text


def _merged(text: str, spans: Iterable[Span]) -> list[Span]:
    """The spans in order. Those that overlap, or have only spaces between them, become one."""
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged:
            last_start, last_end = merged[-1]
            if start <= last_end or (text[last_end:start].isspace() and text[start] != "("):
                merged[-1] = last_start, max(end, last_end)
                continue
        merged.append((start, end))
    return merged


def sure_phone_spans(text: str) -> Iterator[Span]:
    """What can only be a phone number. In prose, a short run of digits may be a sum, two years or a standard."""
    for match in _DATE_OR_PHONE.finditer(text):
        if match["date"]:
            continue
        digits = re.sub(r"\D", "", match[0])
        if len(digits) >= _SURE_PHONE_DIGITS or _SURE_SHORT_PHONE.fullmatch(match[0]):
            yield match.span()


def coordinate_spans(text: str) -> Iterator[Span]:
    return (match.span() for match in _COORDINATES.finditer(text))


def house_addresses(text: str) -> Iterator[Span]:
    """Each house number with its street."""
    for number in re.finditer(r"(?<![\w:.])\d", text):
        address = _street_pattern().match(text, number.start())
        if not address:
            continue
        _, *street = address[0].split()
        if not street or _NOT_IN_A_STREET.intersection(street):
            continue
        is_capitalized = street[0][0].isupper()
        if is_capitalized or any(word.casefold() in _SURE_ENDINGS for word in street):
            yield address.span()


@lru_cache(maxsize=4096)
def is_plain(text: str) -> bool:
    """Whether every word is an everyday word of the fire service, or a small number."""
    words = _WORD.findall(without_identifiers(text).casefold())
    return all(_is_plain_word(word) for word in words)


def _is_plain_word(word: str) -> bool:
    return word in PLAIN_WORDS or word.removesuffix("s") in PLAIN_WORDS or bool(_SMALL_NUMBER.fullmatch(word))


def plain(text: str) -> str:
    """The text if it is plain, and otherwise a stand-in."""
    return text if is_plain(text) else WITHHELD


def mentions_a_patient(text: str) -> bool:
    return any(word.startswith(PATIENT_WORDS) for word in _WORD.findall(text.casefold()))


def street_address(text: str) -> str:
    """The house number and street, or the corner, without whatever else was typed. Empty if there is none."""
    text = _DATE_OR_PHONE.sub(",", text[:_LONGEST_ADDRESS])
    for part in _BETWEEN_PARTS.split(text):
        sides = (" ".join(side.split()) for side in _BETWEEN_STREETS.split(part))
        matches = (_street_pattern().search(side) for side in sides)
        streets = [match[0] for match in matches if match]
        if streets:
            return " & ".join(streets[:2])
    return ""


@cache
def _street_pattern() -> re.Pattern[str]:
    """A street, with or without a house number."""
    direction = r"(?: (?:[NS][EW]?|[EW])\b(?!\.? \w))?"
    ending = rf"(?:{'|'.join(STREET_WORDS)})\b{direction}"
    numbered = rf"\b{_HOUSE_NUMBER}(?:{_ROUTE}\b|{_NAME_WORD}{{1,4}}?{ending}|{_NAME_WORD}?broadway\b)"
    # With no house number to show where a street's name begins, the name must be short and come first.
    bare = rf"^{_ROUTE}\b|^(?:[NSEW]\.? )?{_NAME_WORD}{{1,2}}?{ending}|^broadway\b"
    return re.compile(f"{numbered}|{bare}", re.IGNORECASE)
