"""Guessing what a column of a CAD export holds from its values alone."""

import re

from stormdesk.importers.tables.cells import is_point
from stormdesk.importers.tables.columns import HALF, MOST, ColumnSample
from stormdesk.importers.tables.grid import is_stamp
from stormdesk.importers.tables.header_names import header_words, word_finder

_CALL_SIGNS = re.compile(r"(?:\W*[A-Za-z]{1,4}\d{1,4}[A-Z]?\b)+")
_CAD_NUMBER = re.compile(r"[A-Za-z-]*\d[\d-]{4,}")
_CODE = re.compile(r"\d+(-\d+)?|[a-zA-Z]+\W?\d+|\d+\W?[a-zA-Z]+\d*|\d\d-\d+-\d+")
_HOUSE_AND_STREET = re.compile(r"\d+[A-Za-z]? +(?:[^\W\d]|\d+[a-zA-Z]{2} )")

_COLUMNS_THAT_MAY_BE_THE_ID = 2  # from the left
_LEAST_VARIETY_OF_IDS = 0.25  # a call may take a row for each of its units
_WORDS_IN_A_SENTENCE = 5
_SHARE_OF_SENTENCES_IN_NOTES = 0.4
_NOTES_SCORE = 0.51  # just enough to count, so that any other guess for the column wins
_NATURE_WEIGHT = 1.5  # the list of words for call types does not cover every type


def scores_from_values(columns: list[ColumnSample], *, has_times: bool, headed: bool) -> dict[tuple[str, str], float]:
    """Scores of up to 1, by field and header. `has_times` means that some header has already named a time."""
    scores: dict[tuple[str, str], float] = {}
    for place, column in enumerate(columns):
        by_field = {"point": column.share(is_point), **_prose_scores(column), **_time_scores(column, has_times, headed)}
        # Under a header, values like call signs and CAD numbers are as likely to be a box, a battalion or a ZIP code.
        if not headed:
            by_field["unit"] = column.share(is_call_signs)
            if place < _COLUMNS_THAT_MAY_BE_THE_ID and column.variety > _LEAST_VARIETY_OF_IDS:
                by_field["id"] = column.share(lambda value: _CAD_NUMBER.fullmatch(value) and not is_moment(value))
        for field, score in by_field.items():
            if score > HALF:
                scores[field, column.header] = score - place / 1000  # of two that tie, the left one wins
    return scores


def _prose_scores(column: ColumnSample) -> dict[str, float]:
    if not column.is_prose or header_has(column, "not_about_call"):
        return {}
    addresses = column.share(is_address)
    natures = min(_NATURE_WEIGHT * column.share(word_finder("nature").search), 1)
    scores = {"address": addresses, "nature": natures - addresses / 2}
    sentences = column.share(lambda value: value.count(" ") + 1 >= _WORDS_IN_A_SENTENCE)
    if column.variety > HALF and addresses < HALF and sentences > _SHARE_OF_SENTENCES_IN_NOTES:
        scores["notes"] = _NOTES_SCORE
    return scores


def _time_scores(column: ColumnSample, has_times: bool, headed: bool) -> dict[str, float]:
    if not could_be_call_times(column):
        return {}
    if column.has_clock:
        if has_times:
            return {}
        return {"received": column.filled}
    if column.has_date and (has_times or not headed):
        return {"date": 1}
    return {}


def could_be_call_times(column: ColumnSample) -> bool:
    """Whether it holds dates or times, and its header has no word such as "updated" that rules it out."""
    return column.share(is_moment) > MOST and not header_has(column, "not_received")


def header_has(column: ColumnSample, list_name: str) -> bool:
    """Whether the header has a word from one of the lists under [words] in resources/columns.toml."""
    return bool(word_finder(list_name).search(" ".join(header_words(column.header))))


def is_moment(value: str) -> bool:
    """Whether it is a date or time that could not also be a code such as 26-04-11 or MAR12."""
    return is_stamp(value) and not _CODE.fullmatch(value)


def is_address(value: str) -> bool:
    """Whether it has a house number, or a word such as "Road" after its start."""
    return bool(_HOUSE_AND_STREET.match(value) or word_finder("street").search(value, pos=2))


def is_call_signs(value: str) -> bool:
    return bool(_CALL_SIGNS.fullmatch(value))
