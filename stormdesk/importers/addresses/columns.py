"""Deciding which column of an address file holds which field, by its header and by the values under it."""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise

from stormdesk.importers.addresses import values
from stormdesk.importers.addresses.fields import (
    ADDRESS_FIELDS,
    AFTER_THE_NAME,
    BEFORE_THE_NAME,
    RANGE_ENDS,
    SURE,
    header_score,
    is_another_thing,
    is_elsewhere,
)
from stormdesk.importers.gis.layer import LayerRow
from stormdesk.importers.gis.shapes import is_line
from stormdesk.importers.tables.cells import is_flag, value_or_blank
from stormdesk.importers.tables.columns import (
    HALF,
    MOST,
    NEARLY_ALL,
    SOME,
    ColumnSample,
    assign_columns,
    empty_column_score,
    in_field_order,
)
from stormdesk.model.calls.address_words import STATES

_BY_VALUES_ALONE = 30  # the score of a column whose header says nothing
_LONGEST_AFFIX = 7  # of a house number, such as the W1234 N of a Wisconsin grid
_VALUES_JUDGED = 200
_COLUMNS_BEFORE_THE_STREET = 3  # A house number with a meaningless header is looked for no farther off.
_PRECISE_DEGREES = re.compile(r"-?\d{1,3}[.,]\d{4,}")
_SIDE_OF_THE_STREET = re.compile(r"side|fac(?:e|ing)|flag|parity|way|flow|travel", re.IGNORECASE)

_Scorer = Callable[["_Column"], float]


class _Column:
    """A column's header, with some of its cells and some of its values."""

    def __init__(self, header: str, place: int, cells: list[str]) -> None:
        self.header = header
        self.place = place
        self.cells = cells
        filled = [cell for cell in cells if cell]
        self.filled = len(filled) / max(1, len(cells))
        self.sample = ColumnSample(header, filled[:: len(filled) // _VALUES_JUDGED + 1])

    def named(self, field: str) -> float:
        return header_score(self.header, field)

    def holds(self, test: Callable[[str], object], share: float = MOST) -> bool:
        return self.sample.share(test) >= share

    def score(self, field: str, test: Callable[[str], object], share: float = MOST) -> float:
        """The header's score, if the values bear it out. With no values, only a sure header counts."""
        named = self.named(field)
        if not self.filled:
            return empty_column_score(named) if named >= SURE else 0
        return named if self.holds(test, share) else 0


class ColumnGuess:
    """The columns of one layer, around those that a person has chosen."""

    def __init__(self, headers: Sequence[str], rows: Sequence[LayerRow], chosen: Mapping[str, str]) -> None:
        self._columns = {
            header: _Column(header, place, [value_or_blank(row.cells[place]) for row in rows])
            for place, header in enumerate(headers)
        }
        self._chosen = chosen
        self._mapping = dict(chosen)
        self.unsure: list[str] = []  # the fields that were found by their values alone

        self._find_coordinates(has_shapes=any(row.shape for row in rows))
        shapes = [row.shape for row in rows]
        if self._mapping.get("geometry"):
            shapes = list(map(values.shape_in, self._columns[self._mapping["geometry"]].sample.values))
        has_lines = sum(map(is_line, shapes)) > sum(map(bool, shapes)) * HALF
        if has_lines:
            self._find_ranges()
        self._find_address()
        self._find_parts()
        self._assign({"town": _town, "postcode": lambda column: column.score("postcode", values.is_postcode)})
        if self._column("town") and not has_lines:
            self._assign({"other_town": self._other_town})
        self._prefer_the_surer_address()
        self.mapping = in_field_order(self._mapping, ADDRESS_FIELDS)
        self.is_of_ranges = has_lines and not ({"number", "address"} & self.mapping.keys())

    def street_types_share(self) -> float:
        """How many of the streets have a type, as rivers and railways do not."""
        if "type" in self.mapping:
            return 1
        return self._columns[self.mapping["street"]].sample.share(values.has_street_type)

    def _column(self, field: str) -> _Column | None:
        return self._columns.get(self._mapping.get(field, ""))

    def _assign(self, scorers: Mapping[str, _Scorer]) -> None:
        columns = [column for column in self._columns.values() if not is_elsewhere(column.header)]
        scores = {(field, column.header): scorer(column) for field, scorer in scorers.items() for column in columns}
        self._mapping = assign_columns(scores, self._mapping)

    def _drop(self, *fields: str) -> None:
        for field in fields:
            if field not in self._chosen:
                self._mapping.pop(field, None)

    def _other_town(self, column: _Column) -> float:
        """A second column of towns, where some are not those of the first: the municipality, or the post office."""
        towns = self._columns[self._mapping["town"]].cells
        pairs = zip(towns, column.cells, strict=True)
        differs = any(other and town.casefold() not in other.casefold() for town, other in pairs)
        return _town(column) if differs and column.named("town") >= SURE else 0

    def _find_coordinates(self, has_shapes: bool) -> None:
        self._assign({"lat": lambda column: _axis(column, "lat"), "lon": lambda column: _axis(column, "lon")})
        if has_shapes:
            return
        self._assign({"geometry": _geometry})
        if not {"lat", "lon", "geometry"} & self._mapping.keys():
            precise = [column for column in self._columns.values() if column.holds(_PRECISE_DEGREES.fullmatch)]
            if len(precise) == 2:
                self._mapping |= {"lat": precise[0].header, "lon": precise[1].header}
                self.unsure += ["lat", "lon"]

    def _find_ranges(self) -> None:
        def scorer(field: str, test: Callable[[str], object]) -> _Scorer:
            return lambda column: column.score(field, test, SOME)

        self._assign({field: scorer(field, values.is_house_number) for field in RANGE_ENDS})
        self._assign({field: scorer(field, values.has_letters) for field in ("left_town", "right_town")})
        self._assign({field: scorer(field, values.is_postcode) for field in ("left_postcode", "right_postcode")})

    def _find_address(self) -> None:
        if any(map(self._column, RANGE_ENDS)):
            self._assign({"street": _street})
            return
        self._assign({"number": _number, "street": _street, "address": _address})
        street = self._column("street")
        if street and not {"number", "address"} & self._mapping.keys():
            before = list(self._columns.values())[max(0, street.place - _COLUMNS_BEFORE_THE_STREET) : street.place]
            found = [each for each in before if each.header not in self._mapping.values() and _could_be_numbers(each)]
            if len(found) == 1:
                self._mapping["number"] = found[0].header
                self.unsure.append("number")
        if street and "street" not in self._chosen and not street.named("street"):
            self.unsure.append("street")

        if self._column("number"):
            self._assign(
                {
                    "number_prefix": lambda column: column.score("number_prefix", _is_short),
                    "number_suffix": lambda column: column.score("number_suffix", _is_short),
                }
            )
        self._assign({"name": lambda column: column.score("name", values.has_letters)})
        if "addr:street" in self._columns and "name" in self._columns:  # OpenStreetMap's; a county's is a resident's
            self._mapping.setdefault("name", "name")

    def _find_parts(self) -> None:
        """The parts of a street's name that have columns of their own, unless the street's column has them too."""
        street = self._column("street")
        if street is None:
            return
        self._assign(
            {
                "pre_direction": lambda column: _direction(column, "pre_direction", street),
                "post_direction": lambda column: _direction(column, "post_direction", street),
                "type": _type,
                "pre_type": lambda column: column.score("pre_type", _could_be_a_type_before),
                "pre_modifier": lambda column: column.score("pre_modifier", values.has_letters),
                "separator": lambda column: column.score("separator", values.has_letters),
                "post_modifier": lambda column: column.score("post_modifier", values.has_letters),
            }
        )
        is_whole = street.holds(values.has_street_type, HALF)
        for field in (*BEFORE_THE_NAME, *AFTER_THE_NAME):
            part = self._column(field)
            if part and (_is_within(part, street) or (is_whole and _is_doubtful(part, field))):
                self._drop(field)

    def _prefer_the_surer_address(self) -> None:
        """A whole address is better than a number and a street of which either is missing, doubtful or incomplete."""
        street = self._column("street")
        if not self._column("address") or self._chosen.get("number") or self._chosen.get("street"):
            return
        has_types = street is not None and (street.holds(values.has_street_type, SOME) or self._column("type"))
        if self._column("number") and has_types and "street" not in self.unsure:
            return
        self._drop("number", "number_prefix", "number_suffix", "street", *BEFORE_THE_NAME, *AFTER_THE_NAME)
        self.unsure = [field for field in self.unsure if field in self._mapping]


def _axis(column: _Column, field: str) -> float:
    """Of two pairs of columns, the one in degrees needs no coordinate system."""
    numbers = [abs(number) for number in map(values.coordinate_in, column.sample.values) if number]
    if not column.named(field) or not numbers:  # The rows that could not be placed may all come first.
        return empty_column_score(column.named(field))
    is_in_degrees = sorted(numbers)[len(numbers) // 2] <= 180
    return column.named(field) + (50 if is_in_degrees else 0)


def _geometry(column: _Column) -> float:
    first_values = column.sample.values[:5]
    if not any(map(values.shape_in, first_values)):
        return 0
    return column.sample.share(values.shape_in) * column.filled


def _number(column: _Column) -> float:
    """OpenAddresses has the street in some of its numbers. A count of the rows is often headed No or Number."""
    if column.named("number") < 80 and _counts_the_rows(column):
        return 0
    if column.named("number_suffix") or column.named("number_prefix"):
        return 0
    return column.score("number", values.is_house_number) * (1 + column.filled) / 2


def _counts_the_rows(column: _Column) -> bool:
    numbers = [int(cell) for cell in column.cells if cell.isdecimal()]
    return len(numbers) > 3 and all(after == before + 1 for before, after in pairwise(numbers))


def _could_be_numbers(column: _Column) -> bool:
    if is_another_thing(column.header) or is_elsewhere(column.header) or column.named("postcode"):
        return False
    is_varied = column.sample.variety > SOME and column.filled > MOST
    return is_varied and column.holds(values.is_house_number, NEARLY_ALL) and not _counts_the_rows(column)


def _street(column: _Column) -> float:
    if not column.filled:
        return 0
    is_a_part = column.holds(values.is_direction) or column.holds(values.is_common_street_type)
    if is_a_part or column.holds(values.is_address) or column.holds(is_flag):
        return 0
    named = column.named("street")
    if not column.holds(values.has_letters, SOME) and (named < 90 or column.named("number")):
        return 0
    has_types = column.holds(values.has_street_type, HALF)
    if not named and has_types and not is_another_thing(column.header):
        named = _BY_VALUES_ALONE
    # Of two columns that are well named, the one with the whole name needs no putting together.
    bonus = 15 if named and has_types else 0
    return (named + bonus) * (1 + column.filled) / 2


def _address(column: _Column) -> float:
    if not column.holds(values.is_address, HALF):
        return 0
    named = column.named("address")
    if not named and column.holds(values.has_street_type, HALF):
        named = _BY_VALUES_ALONE
    return named * (1 + column.filled) / 2


def _direction(column: _Column, field: str, street: _Column) -> float:
    if column.named("number_suffix") or column.named("number_prefix") or _SIDE_OF_THE_STREET.search(column.header):
        return 0
    if column.named("pre_direction") or column.named("post_direction"):
        return column.score(field, values.is_direction)
    is_on_that_side = (column.place < street.place) == (field == "pre_direction")
    if column.named("direction"):
        return column.score("direction", values.is_direction) - (0 if is_on_that_side else 10)
    # A column of yes and no that happens to be all N is not a direction.
    is_beside = abs(column.place - street.place) <= 2 and len(set(column.sample.values)) > 1
    if is_beside and is_on_that_side and column.holds(values.is_direction, NEARLY_ALL):
        return _BY_VALUES_ALONE
    return 0


def _type(column: _Column) -> float:
    if column.named("pre_type") >= SURE or column.named("number_suffix"):
        return 0
    # A state's code may be CT, LA or WY, under a header such as SITE_ST, but it is the same on every row.
    kinds = {value.casefold() for value in column.sample.values}
    if len(kinds) == 1 and kinds <= STATES and not re.search("typ|suf", column.header, re.IGNORECASE):
        return 0
    if column.named("type") >= SURE:
        return column.score("type", values.is_street_type, HALF)
    if is_another_thing(column.header) or not column.holds(values.is_common_street_type):
        return 0
    return column.named("type") or _BY_VALUES_ALONE


def _could_be_a_type_before(cell: str) -> bool:
    return values.has_letters(cell) and not values.is_direction(cell)


def _town(column: _Column) -> float:
    return column.score("town", lambda cell: values.has_letters(cell) and not is_flag(cell)) * (1 + column.filled) / 2


def _is_short(cell: str) -> bool:
    return values.is_direction(cell) or (len(cell) <= _LONGEST_AFFIX and not is_flag(cell))


def _is_doubtful(part: _Column, field: str) -> bool:
    return not part.filled or max(part.named(field), part.named("direction")) < SURE


def _is_within(part: _Column, street: _Column) -> bool:
    pairs = [(piece, name) for piece, name in zip(part.cells, street.cells, strict=True) if piece and name]
    within = sum(set(values.standard_words(piece)) < set(values.standard_words(name)) for piece, name in pairs)
    return within > len(pairs) * NEARLY_ALL
