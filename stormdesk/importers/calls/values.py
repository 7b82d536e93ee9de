"""Guessing what a column of a CAD export holds from its values alone."""

import re

from stormdesk.importers.calls.statuses import state_in
from stormdesk.importers.calls.unit_lists import units_in
from stormdesk.importers.looks import is_call_sign, is_moment, is_phone, names_a_street, share_of_addresses
from stormdesk.importers.tables.cells import is_point
from stormdesk.importers.tables.columns import HALF, MOST, NEARLY_ALL, ColumnSample
from stormdesk.importers.tables.header_names import header_words, word_finder

_CAD_NUMBER = re.compile(r"[A-Za-z-]*\d[\d-]{4,}")
_NO_NUMBER = re.compile(r"0+|\?+|#+|pending|tbd|tba|unknown|unassigned|new", re.IGNORECASE)
_WEB_NAME = re.compile(r"(?:https?|tag|urn):\S*[/?=:#](?P<last>[\w.-]*\d[\w.-]*)/?")
_LATITUDE = re.compile(r"[1-6]\d\.\d{3,}")  # of North America
_LONGITUDE = re.compile(r"-(?:[6-9]\d|1[0-6]\d)\.\d{3,}")

_COLUMNS_THAT_MAY_BE_THE_ID = 2  # from the left
_LEAST_VARIETY_OF_IDS = 0.25  # a call may take a row for each of its units
_WORDS_IN_A_SENTENCE = 5
_SHARE_OF_SENTENCES_IN_NOTES = 0.4
_NOTES_SCORE = 0.51  # just enough to count, so that any other guess for the column wins
_NATURE_WEIGHT = 1.5  # the list of words for call types does not cover every type
_SERVICE_ONLY = 0.7  # for a column of "Fire" and "EMS", which a column that says more should beat
_MOST_SERVICES = 3
_VALUES_ENOUGH = 50


def scores_from_values(columns: list[ColumnSample], *, headed: bool) -> dict[tuple[str, str], float]:
    """Scores of up to 1, by field and header."""
    scores: dict[tuple[str, str], float] = {}
    for place, column in enumerate(map(thinned, columns)):
        by_field = {"point": column.share(is_point), **_prose_scores(column), **_time_scores(column)}
        if not headed:
            by_field |= _scores_with_no_header(column, place)
        for field, score in by_field.items():
            if score > HALF:
                scores[field, column.header] = score - place / 10_000  # of two that tie, the left one wins
    return scores


def thinned(column: ColumnSample) -> ColumnSample:
    """A smaller sample, for the tests that are put to every column of a table."""
    step = len(column.values) // _VALUES_ENOUGH + 1
    smaller = ColumnSample(column.header, column.cells[::step])
    return smaller if step > 1 and smaller.values else column


def _scores_with_no_header(column: ColumnSample, place: int) -> dict[str, float]:
    """Under a header, values like call signs and CAD numbers are as likely to be a box, a battalion or a ZIP code."""
    scores = {
        "unit": column.share(lambda value: is_call_signs(value) and not _CAD_NUMBER.fullmatch(value)),
        "lat": column.share(_LATITUDE.fullmatch),
        "lon": column.share(_LONGITUDE.fullmatch),
        "phone": column.share(lambda value: not value.isdigit() and is_phone(value) and "(" in value),
    }
    if column.share(lambda value: len(value) > 2 and state_in(value)) > NEARLY_ALL:
        scores["call_status"] = 1
    if place < _COLUMNS_THAT_MAY_BE_THE_ID and column.variety > _LEAST_VARIETY_OF_IDS:
        scores["id"] = column.share(lambda value: _CAD_NUMBER.fullmatch(value) and not is_moment(value))
    return scores


def _prose_scores(column: ColumnSample) -> dict[str, float]:
    if not column.is_prose or header_has(column, "not_about_call"):
        return {}
    addresses = share_of_addresses(column.values)
    natures = min(_NATURE_WEIGHT * column.share(names_a_nature), 1)
    different = set(column.values)
    if len(different) <= _MOST_SERVICES and not any(" " in value for value in different):
        natures *= _SERVICE_ONLY
    scores = {"address": addresses, "nature": natures - addresses / 2}
    sentences = column.share(lambda value: value.count(" ") + 1 >= _WORDS_IN_A_SENTENCE)
    if column.variety > HALF and addresses < HALF and sentences > _SHARE_OF_SENTENCES_IN_NOTES:
        scores["notes"] = _NOTES_SCORE
    return scores


def _time_scores(column: ColumnSample) -> dict[str, float]:
    if not could_be_call_times(column):
        return {}
    if column.has_clock:
        return {"received": column.filled}
    if column.has_date:
        return {"date": 1}
    return {}


def could_be_call_times(column: ColumnSample) -> bool:
    """Whether it holds dates or times, and its header has no word such as "updated" that rules it out."""
    return column.share(is_moment) > MOST and not header_has(column, "not_received")


def header_has(column: ColumnSample, list_name: str) -> bool:
    """Whether the header has a word from one of the lists under [words] in resources/columns.toml."""
    return bool(word_finder(list_name).search(" ".join(header_words(column.header))))


def names_a_nature(value: str) -> bool:
    return bool(word_finder("nature").search(value.replace("_", " ")))


def is_place_only(value: str) -> bool:
    """Whether it says where, and not what."""
    return names_a_street(value) and not names_a_nature(value)


def is_call_signs(value: str) -> bool:
    """Whether it lists units, most of them by call sign."""
    units = units_in(value)
    return sum(map(is_call_sign, units)) > len(units) / 2


def is_no_number(value: str) -> bool:
    """Whether it is what CAD writes for a call that has no number yet."""
    return bool(_NO_NUMBER.fullmatch(value))


def cad_number_in(cell: str) -> str:
    """A web feed names a call by a link that ends in its number. Of several agencies' numbers, it is the first."""
    link = _WEB_NAME.fullmatch(cell)
    if link:
        return link["last"]
    return cell.partition("\n")[0]
