"""The columns that say where messages go, which lists of hospitals, contacts and units all take."""

import re

from stormdesk.importers.reading import Doubts
from stormdesk.importers.tables.cells import as_identifier
from stormdesk.importers.tables.columns import MOST, ColumnSample, empty_column_score
from stormdesk.importers.tables.header_names import LIKELY, SURE, name_score, vocabulary
from stormdesk.model.phrases import brief
from stormdesk.model.region.reach import is_email, textable

RECIPIENT_FIELDS = {"email": "E-mail", "mobile": "Mobile"}

_LEAD = 30  # over a phone, whose names are also among the words of "Mobile phone"
_BY_VALUES_ALONE = 40
_DIGITS = r"\+?\(?\d[\d ().–-]{5,}\d"
_EXTENSION = r"(?i)\b(?:x|ext|extension)\b|\dx|x\d|#"


def recipient_score(field: str, column: ColumnSample, *, headed: bool) -> float:
    """An address shows what it is. Only a header can tell a mobile from any other number."""
    named = 0.0
    if headed:
        named = name_score(column.header, vocabulary().recipients[field])
    if not column.values:
        return empty_column_score(named) if named >= LIKELY else 0
    if field == "mobile":
        has_numbers = column.share(lambda value: re.search(r"\d{3}", value))
        if named >= SURE and has_numbers:
            return named + _LEAD
        return named if column.share(_first_mobile) > MOST else 0
    with_addresses = column.share(_first_email)
    if named >= SURE or (named and with_addresses):
        return named + _LEAD * with_addresses
    if column.share(is_email) > MOST:
        return _BY_VALUES_ALONE
    return 0


def email_in(cell: str, line: int, doubts: Doubts) -> str:
    """The cell's one address, without any name beside it."""
    found = _first_email(cell)
    if cell and not found:
        doubts.add("An e-mail address is not understood, and was left out", line, brief(cell, 40))
    elif cell.count("@") > 1:
        doubts.add("A cell has several e-mail addresses, and only the first was kept", line, brief(cell, 40))
    return found


def mobile_in(cell: str, line: int, doubts: Doubts) -> str:
    """The cell's one number, as it is written."""
    found = _first_mobile(cell)
    if cell and not found:
        warning = "A mobile is not one whole number with its area code, so it cannot be texted"
        doubts.add(warning, line, brief(cell, 40))
    elif len(re.findall(_DIGITS, cell)) > 1:
        doubts.add("A cell has several mobile numbers, and only one was kept", line, brief(cell, 40))
    return found


def _first_email(cell: str) -> str:
    """Only the first thing with an @ can be the address, so a mistyped one is never replaced by a later one."""
    words = re.split(r"[\s,;<>()\[\]\"]+|(?i:mailto:)", cell)
    with_a_sign = [word.strip("'").rstrip(".") for word in words if "@" in word]
    # "jane doe@example.org" is a slip, and its second half may be somebody else's address.
    is_split = re.fullmatch(r"[^\s@:]+[\s,]+[^\s@<(]+@\S+", cell)
    if is_split or not with_a_sign or not is_email(with_a_sign[0]):
        return ""
    return with_a_sign[0]


def _first_mobile(cell: str) -> str:
    if re.search(_EXTENSION, cell):
        return ""
    text = cell if " " in cell or cell.startswith("+") else as_identifier(cell)
    return next(filter(textable, re.findall(_DIGITS, text)), "")
