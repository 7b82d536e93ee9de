"""What times, numbers, phones and units look like among a page's other words."""

import re

from stormdesk.importers.looks import is_call_sign

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}\.?,? )?"
_DATE = (
    rf"{_WEEKDAY}(?:\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d{{4}}|\d\d)(?![\d:])"
    rf"|\d\d?[- ]?{_MONTH}[- ]?(?:\d{{4}}|\d\d(?![\d:]))|{_MONTH} \d\d?(?:st|nd|rd|th)?,? \d{{4}})"
)
_SHORT_DATE = rf"{_WEEKDAY}(?:\d\d?/\d\d?|{_MONTH} \d\d?)"
_ZONE = r"(?:Z\b| ?(?:UTC|GMT|[ECMPA][SD]T|AK[SD]T|HST)\b| ?[+-](?:0\d|1[0-2]):?[03]0(?![\d:]))?"
_CLOCK = (
    r"(?:[012]?\d:[0-5]\d(?::[0-5]\d(?:\.\d{1,7})?)?(?: ?[ap]\.?m\b\.?| ?hrs?\b)?"
    rf"|[012]\d[0-5]\d ?h(?:ou)?rs?\b){_ZONE}"
)
_JOINT = r"(?:T|,? {1,3}(?:at |@ |- )?|[/@_-])"
STAMP = re.compile(
    rf"(?<![^\W_])(?<!\d[.-])(?:(?:{_DATE}|{_SHORT_DATE})(?:{_JOINT}{_CLOCK}| ?(?:@|at) ?[012]\d[0-5]\d\b(?! \w+ \w))"
    rf"|{_DATE} (?:[01]\d|2[0-3])[0-5]\d(?= ?(?:$|[;|\n]|/ ))"
    rf"|(?<!\d:\d\d:){_CLOCK}(?:,? {{1,3}}(?:on )?{_DATE}| \d\d/\d\d(?![\d/]))?|{_DATE})"
    r"(?!\d|-\d{3})",
    re.IGNORECASE,
)
PACKED_CLOCK = re.compile(r"(?:[01]\d|2[0-3])[0-5]\d(?:[0-5]\d)?")
PACKED_STAMP = re.compile(rf"20\d\d[01]\d[0-3]\d{PACKED_CLOCK.pattern}")
PHONE = re.compile(
    r"(?<![\w-])(?:\+?1[ .-]?)?(?:\(\d{3}\) ?|\d{3}[.-]|\d{3} (?=\d{3}[ -]))?[2-9]\d\d[.-]\d{4}(?![\w-])"
)
ANY_PHONE = re.compile(r"(?<!\d)(?:\+?1[ .-]?)?(?:\(\d{3}\) ?|\d{3}[ .-]?)?\d{3}[ .-]?\d{4}(?!\d)")
POINT = re.compile(r"https?://\S+|(?<![\d.])[+-]?\d\d\.\d{3,}[ ,/]{1,3}[+-]?\d{2,3}\.\d{3,}")
NUMBER = re.compile(r"(?<![\w.-])#?(?:[A-Za-z]{1,6}-?)?\d(?:[\dA-Z]|-(?=[A-Z]{0,4}-?\d)){2,24}\d\d(?![\w]|[.:]\d|-\d)")
_UNIT_WORDS = "engine|eng|ladder|truck|medic|rescue|squad|tanker|tender|brush|battalion|ambulance"
_SIGN = rf"(?:(?i:{_UNIT_WORDS}) \d{{1,4}}\b|[A-Z]{{1,6}}-?\d{{1,4}}[A-Z]?\b)"
UNITS = re.compile(rf"(?<![\w#-]){_SIGN}(?:(?:, ?| ){_SIGN})*(?![\w-])")

_FEWEST_DIGITS = 5
_PHONE_DIGITS = 10


def has_the_year(number: str, year: int) -> bool:
    """Most systems begin a call's number with the year, after any letters."""
    digits = re.sub(r"^\D+", "", number)
    if str(year) in number or str(year - 1) in number[:9]:
        return True
    return digits[:2] in (f"{year % 100:02}", f"{(year - 1) % 100:02}")


def is_call_number(text: str, year: int) -> bool:
    """Whether a word with no label can only be a call's number, and not a ZIP code, a phone or a date."""
    if not NUMBER.fullmatch(text) or PHONE.fullmatch(text) or re.fullmatch(r"\d{5}-\d{4}", text):
        return False
    digits = sum(map(str.isdigit, text))
    if not text.isdigit():
        return digits >= _FEWEST_DIGITS
    if digits == _PHONE_DIGITS or (digits == _PHONE_DIGITS + 1 and text[0] == "1"):
        return text.startswith(str(year)) or bool(re.match(rf"{year % 100:02}[01]\d", text))
    return digits > _FEWEST_DIGITS


def is_a_list_of_units(text: str) -> bool:
    """Whether it is several call signs and nothing else. One alone, such as 14E1, may be the code of a nature."""
    names = re.split(r"[ ,]+", text.strip())
    return len(names) > 1 and text.isupper() and all(map(is_call_sign, names))


def begins_with_a_unit(text: str) -> bool:
    """Whether all that comes before the next semicolon or the end of the line is a call sign."""
    name = re.split(r"[;\n]", text, maxsplit=1)[0].strip()
    return is_call_sign(name) or bool(re.fullmatch(r"[A-Z]{1,6} \d{1,4}", name))


def are_units(names: tuple[str, ...]) -> bool:
    """Whether each is a call sign, or the bare number that some agencies use for one."""
    return bool(names) and all(is_call_sign(name) or re.fullmatch(r"\d[\d-]{0,5}[A-Z]?", name) for name in names)
