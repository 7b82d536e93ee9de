"""What a column of a CAD export holds, judged by its values alone."""

import re

from stormdesk.importers.tables.cells import is_point
from stormdesk.importers.tables.columns import ColumnSample
from stormdesk.importers.tables.grid import is_stamp
from stormdesk.importers.tables.header_names import header_words, word_finder

_CALL_SIGNS = re.compile(r"(?:\W*[A-Za-z]{1,4}\d{1,4}[A-Z]?\b)+")
_CAD_NUMBER = re.compile(r"[A-Za-z-]*\d[\d-]{4,}")
_CODE = re.compile(r"\d+(-\d+)?|[a-zA-Z]+\W?\d+|\d+\W?[a-zA-Z]+\d*|\d\d-\d+-\d+")
_HOUSE = re.compile(r"\d+[A-Za-z]? +(?:[^\W\d]|\d+[a-zA-Z]{2} )")


def guessed_from_values(columns: list[ColumnSample], timed: bool, headed: bool) -> dict[tuple[str, str], float]:
    """Scores for columns that no name accounts for. `timed` says whether a name has given some time already."""
    scores: dict[tuple[str, str], float] = {}
    for place, column in enumerate(columns):
        shares = {"point": column.share(is_point), **_words(column), **_times(column, timed, headed)}
        if not headed:
            # Under a header, values like these are as likely to be a box, a battalion or a postcode.
            shares["unit"] = column.share(is_call_signs)
            if place < 2 and column.variety > 0.25:
                shares["id"] = column.share(lambda value: _CAD_NUMBER.fullmatch(value) and not is_moment(value))
        scores |= {(field, column.header): share - place / 1000 for field, share in shares.items() if share > 0.5}
    return scores


def _words(column: ColumnSample) -> dict[str, float]:
    if not column.is_prose or says(column, "not_about_call"):
        return {}
    address = column.share(is_address)
    nature = min(1.5 * column.share(word_finder("nature").search), 1) - address / 2
    sentences = column.variety > 0.5 and address < 0.5 and column.share(lambda value: value.count(" ") >= 4) > 0.4
    return {"address": address, "nature": nature, "notes": 0.51 * sentences}


def _times(column: ColumnSample, timed: bool, headed: bool) -> dict[str, float]:
    if column.share(is_moment) <= 0.6 or says(column, "not_received"):
        return {}
    if column.has_clock:
        return {} if timed else {"received": column.filled}
    return {"date": column.has_date and (timed or not headed)}


def says(column: ColumnSample, kind: str) -> bool:
    """Whether the header has one of a list of words."""
    return bool(word_finder(kind).search(" ".join(header_words(column.header))))


def is_moment(value: str) -> bool:
    """A date or time that could not also be a code such as 26-04-11 or MAR12."""
    return is_stamp(value) and not _CODE.fullmatch(value)


def is_address(value: str) -> bool:
    return bool(_HOUSE.match(value) or word_finder("street").search(value, 2))


def is_call_signs(value: str) -> bool:
    return bool(_CALL_SIGNS.fullmatch(value))
