"""Deciding which column of a list of hospitals holds which field. Its header and its values must agree."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from stormdesk.importers.calls.coordinates import projected_number
from stormdesk.importers.hospitals.designations import (
    emergency_in,
    flag_in,
    is_an_age_group,
    is_status,
    trauma_levels_in,
)
from stormdesk.importers.hospitals.glossary import glossary, glossary_finder, plain_words
from stormdesk.importers.hospitals.standing import is_a_kind_of_site
from stormdesk.importers.hospitals.values import count_in, is_dialable, is_written_as_a_phone, ring_in, town_in
from stormdesk.importers.lists.places import has_a_place, is_degrees
from stormdesk.importers.lists.recipients import RECIPIENT_FIELDS, recipient_score
from stormdesk.importers.looks import is_address, is_phone
from stormdesk.importers.tables.cells import point_in, yes_or_no
from stormdesk.importers.tables.columns import (
    HALF,
    MOST,
    NEARLY_ALL,
    SOME,
    ColumnSample,
    checked_mapping,
    column_samples,
    empty_column_score,
    in_field_order,
)
from stormdesk.importers.tables.grid import Table, TextRow
from stormdesk.importers.tables.header_names import LIKELY, SURE, header_words, name_score, squashed, vocabulary
from stormdesk.importers.tables.list_columns import is_words, known_value, with_header
from stormdesk.importers.weighing import best_columns
from stormdesk.model.calls.address_words import STATE_NAMES
from stormdesk.model.region.reach import is_email

HOSPITAL_FIELDS = {
    "id": "Id",
    "name": "Hospital",
    "town": "Town",
    "state": "State",
    "address": "Address",
    "phone": "Phone",
    "ed_phone": "Emergency department's phone",
    **RECIPIENT_FIELDS,
    "lat": "Latitude",
    "lon": "Longitude",
    "point": "Coordinates",
    "type": "Type",
    "subtype": "Second type",
    "status": "Open or closed",
    "emergency": "Has an emergency department",
    "trauma": "Trauma level",
    "child_trauma": "Pediatric trauma level",
    "children_only": "Children only",
    "burns": "Burn center",
    "helipad": "Helipad",
    "beds": "Licensed beds",
    "ring": "Ring",
    "immediate": "Pre-set Immediate",
    "delayed": "Pre-set Delayed",
    "minor": "Pre-set Minor",
}
FIRST_WAVE = ("immediate", "delayed", "minor")

_HINTED = 36  # the score of a header that has a field's word among others
_BY_VALUES_ALONE = 26  # just enough to beat an empty column, however it is named
_HOSPITAL_WORD = re.compile(r"(?i)\b(?:h[oô]sp|hôpital|medical|med c|health|infirmary|memorial|clinic|regional)")
_MAP_LAYER = re.compile(r"(?i)^(?:object_?id|fid|global_?id|@id|osm_?id|geometry|the_geom|shape)")
_ACUTE_CARE = re.compile("(?:is)?acute(?:care)?")
_ACUTE_OR_NOT: dict[bool | None, str] = {True: "acute care", False: "non-acute"}
_MOST_HAND_MADE_ROWS = 150
_MOST_HAND_MADE_COLUMNS = 24
_LEAST_LIKE_NAMES = 0.4  # of a column whose header says nothing
_LONGEST_STATE_CODE = 3
_FEWEST_THAT_SHOW_VARIETY = 5
# The fields that are missed if they are left empty, each with the least score of a header that plainly names it.
_WORTH_A_WARNING = {
    **dict.fromkeys(("phone", "ed_phone", "emergency", "trauma", "child_trauma", "burns", "ring"), SURE),
    **dict.fromkeys(("lat", "lon", *FIRST_WAVE), SURE),
    **dict.fromkeys(("type", "status", "beds"), LIKELY),
}


def _is_a_level(value: str) -> bool:
    return trauma_levels_in(value) is not None or flag_in(value) is not None


def _is_a_flag(value: str) -> bool:
    return flag_in(value) is not None


def _is_a_count(value: str) -> bool:
    return count_in(value) is not None


def _is_of_burn_care(value: str) -> bool:
    return _is_a_flag(value) or _is_a_count(value) or bool(glossary_finder("burn_unit").search(plain_words(value)))


def _is_plainly_a_hospital(value: str) -> bool:
    return value.casefold().removesuffix("s") == "hospital"


def _is_a_state(value: str) -> bool:
    letters = plain_words(value).replace(" ", "")
    return letters in STATE_NAMES or (letters.isalpha() and len(letters) <= _LONGEST_STATE_CODE)


_VALUE_TESTS: dict[str, Callable[[str], object]] = {
    "town": lambda value: is_words(town_in(value)) and not re.search(r"\d", town_in(value)),
    "state": _is_a_state,
    "address": lambda value: is_address(value) and not point_in(value),
    "phone": is_dialable,
    "ed_phone": is_dialable,
    "lat": lambda value: is_degrees(value) or projected_number(value),
    "lon": lambda value: is_degrees(value) or projected_number(value),
    "point": has_a_place,
    "status": is_status,
    "emergency": lambda value: emergency_in(value) is not None and not is_phone(value),
    "trauma": _is_a_level,
    "child_trauma": lambda value: _is_a_level(value) or "only" in plain_words(value),
    "children_only": _is_a_flag,
    "burns": _is_of_burn_care,
    "helipad": _is_a_flag,
    "beds": _is_a_count,
    "ring": ring_in,
    **dict.fromkeys(FIRST_WAVE, _is_a_count),
}


def prepared(table: Table) -> Table:
    """The table with its header found, and with a yes or no under "Acute care" written as the type that it means."""
    table = with_header(table, glossary().hospitals | vocabulary().recipients)
    acute = [place for place, header in enumerate(table.headers) if _ACUTE_CARE.fullmatch(squashed(header))]
    if not acute:
        return table
    rows = []
    for row in table.rows:
        cells = list(row.cells)
        cells[acute[0]] = _ACUTE_OR_NOT.get(yes_or_no(cells[acute[0]]), "")
        rows.append(TextRow(row.line, cells))
    return replace(table, rows=rows)


def may_be_hand_made(table: Table) -> bool:
    """Whether the table is as small and plain as an agency's own sheet, and not a register or a map's layer."""
    is_small = len(table.rows) <= _MOST_HAND_MADE_ROWS and len(table.headers) <= _MOST_HAND_MADE_COLUMNS
    return is_small and not any(map(_MAP_LAYER.match, table.headers))


class HospitalColumns:
    """The columns of one table. `mapping` overrides the guess field by field; "" switches a field off."""

    def __init__(self, table: Table, mapping: Mapping[str, str] | None) -> None:
        self._table = table
        self._chosen = checked_mapping(mapping, HOSPITAL_FIELDS, table.headers)
        self.samples = {
            header: ColumnSample(header, list(map(known_value, sample.cells)))
            for header, sample in column_samples(table).items()
        }
        scores = {
            (field, header): self._score(field, column)
            for field in HOSPITAL_FIELDS
            for header, column in self.samples.items()
        }
        used = best_columns(scores, self._chosen)
        for field in self._senseless(used):
            if field not in self._chosen:
                used.pop(field, None)
        if not (used.get("lat") and used.get("lon")):  # one is of no use without the other
            used |= {"lat": "", "lon": ""}
        self.used = in_field_order(used, HOSPITAL_FIELDS)

    def warnings(self) -> Iterator[str]:
        """Each field that was left empty, though a column is plainly named for it."""
        for field, label in HOSPITAL_FIELDS.items():
            if field in self.used or field in self._chosen or field not in _WORTH_A_WARNING:
                continue
            for header, column in self.samples.items():
                is_unused = bool(column.values) and header not in self.used.values()
                if is_unused and self._named(field, header) >= _WORTH_A_WARNING[field]:
                    yield (
                        f'The column "{header}" was not read as "{label}", since its values, such as '
                        f'"{column.values[0][:30]}", do not look like it. If it is, map it.'
                    )
                    break

    def _named(self, field: str, header: str) -> float:
        """How well a header names a field."""
        if not self._table.headed:
            return 0
        hints = glossary().hints.get("type" if field == "subtype" else field)
        spaced = " ".join(header_words(header))
        score = name_score(header, glossary().hospitals[field])
        if score >= LIKELY or hints is None:
            return score
        if hints.never and re.search(hints.never, spaced):
            return 0
        if re.search(hints.has, spaced):
            return max(score, _HINTED) - len(spaced) / 100  # Of two, the one with fewer other words is likelier.
        return score

    def _score(self, field: str, column: ColumnSample) -> float:
        if field in RECIPIENT_FIELDS:
            return recipient_score(field, column, headed=self._table.headed)
        named = self._named(field, column.header)
        if not column.values:
            return 0 if field == "subtype" else empty_column_score(named)
        if field == "name":
            return self._name_score(column, named)
        if field in ("type", "subtype"):
            return _type_score(field, column, named)
        if field == "id":
            repeats = len(column.values) >= _FEWEST_THAT_SHOW_VARIETY and column.variety < HALF
            return 0 if repeats and named < SURE else named
        if not named:
            return _score_by_values(field, column)
        share = column.share(_VALUE_TESTS[field])
        if share <= (SOME if named >= LIKELY else MOST):
            return 0
        if field in ("lat", "lon") and column.share(is_degrees) <= SOME:
            return _BY_VALUES_ALONE  # Any pair in degrees is better than one in feet.
        # Of two columns that are named alike, the one with more sound values wins.
        return named + 5 * share * column.filled

    def _name_score(self, column: ColumnSample, named: float) -> float:
        """Names have words such as "Hospital" in them. So does a column of types, but that repeats itself."""
        if column.share(is_words) <= HALF or column.share(lambda value: value[0].isdigit() or "://" in value) > HALF:
            return 0
        if column.share(is_email) > HALF:
            return 0
        is_another_name = re.search(glossary().hints["name"].never, " ".join(header_words(column.header)))
        if not named and self._table.headed and is_another_name:
            return 0
        like_names = column.share(_HOSPITAL_WORD.search) * column.variety
        if not named and like_names <= _LEAST_LIKE_NAMES:
            return 0
        return (named + 60 * like_names + 5 * column.variety) * (1 + column.filled) / 2

    def _senseless(self, used: Mapping[str, str]) -> Iterator[str]:
        """The guesses that would change the plan on too little. A register's "Zone" is no ring."""
        first_wave = [field for field in FIRST_WAVE if used.get(field)]
        if len(first_wave) == 1 and self._named(first_wave[0], used[first_wave[0]]) < SURE:
            yield from first_wave
        is_loose_ring = used.get("ring") and "ring" not in header_words(used["ring"])
        if is_loose_ring and not may_be_hand_made(self._table):
            yield "ring"
        for field in ("status", "emergency"):  # An unused column of zeros would shut every hospital.
            values = self.samples[used[field]].values if used.get(field) else []
            if set(values) == {"0"} and "closed" not in used[field].casefold():
                yield field


def _score_by_values(field: str, column: ColumnSample) -> float:
    if field == "children_only" and "burn" not in column.header.casefold() and column.filled >= NEARLY_ALL:
        return _BY_VALUES_ALONE if column.share(is_an_age_group) >= NEARLY_ALL else 0
    if field == "phone" and not re.search(glossary().hints["phone"].never, " ".join(header_words(column.header))):
        return _BY_VALUES_ALONE if column.share(is_written_as_a_phone) > MOST else 0
    return 0


def _type_score(field: str, column: ColumnSample, named: float) -> float:
    """A list may have types of owner, license and address too. The one wanted says what sort of place each is."""
    known = column.share(is_a_kind_of_site)
    if not named:
        repeats = len(column.values) >= _FEWEST_THAT_SHOW_VARIETY and column.variety < SOME
        is_a_name = re.search(glossary().hints["type"].never, " ".join(header_words(column.header)))
        if is_a_name or not repeats or known < NEARLY_ALL:
            return 0
    elif known < SOME and not column.share(_is_plainly_a_hospital):  # A county lists every kind of building.
        return 0
    tells_sites_apart = len(set(column.values)) > 1
    if field == "subtype":  # Its own name must not draw the only column of types away from the first field.
        named = min(named, _HINTED)
    score = _BY_VALUES_ALONE + named / 4 + 20 * known * column.filled + 10 * tells_sites_apart
    return score if field == "type" else score / 2
