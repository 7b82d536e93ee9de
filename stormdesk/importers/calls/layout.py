"""Where in a row each field of a call is: its mapped column, and the other columns that go with it."""

import re
from collections.abc import Collection, Mapping
from functools import cached_property

from msgspec import Struct

from stormdesk.importers.calls.fields import TIMES, header_score, own_words
from stormdesk.importers.calls.statuses import StateReader, flag_meanings, list_state, state_reader
from stormdesk.importers.calls.values import could_be_call_times, names_a_nature, thinned
from stormdesk.importers.calls.vendors import bookkeeping_columns, type_decoder
from stormdesk.importers.looks import share_of_addresses
from stormdesk.importers.tables.cells import yes_or_no
from stormdesk.importers.tables.columns import HALF, SOME, ColumnSample, column_places, column_samples
from stormdesk.importers.tables.grid import LIST_COLUMN, Table
from stormdesk.importers.tables.header_names import LIKELY, POSSIBLE, SURE, header_words, squashed

_PLURAL_UNIT_WORDS = {"units", "resources", "vehicles", "appliances", "responders", "companies", "list"}
_UTC_WORDS = {"utc", "gmt", "zulu"}
_WHEN_PUBLISHED = ("pubdate", "published")
_A_KIND = re.compile(r"(?:type|category|reason)$")
_OF_SOMETHING_ELSE = re.compile(r"property|premise|vehicle|unit|apparatus|location|destination|provider|station|agency")
_MOST_BROAD_TYPES = 6
_BEFORE_STREET = re.compile(r"(?:street|st)?(?:prefix|pre|predir|predirection|predirectional|direction|dir)|edirpre")
_AFTER_STREET = re.compile(r"(?:street|st)(?:type|suffix|suf)|suffix|postdir|postdirectional|efeatyp|edirsuf")
_SHARE_OF_DIGITS_ONLY = 0.9


class TimeColumn(Struct, frozen=True):
    """The column of one of a call's times, and how to read it."""

    place: int
    date_place: int | None  # of the "Dispatch Date" that goes with a "Dispatch Time"
    is_utc: bool
    is_hhmmss: bool  # six digits, from which a spreadsheet drops the leading zeros


class CallColumns:
    """The places in a row that each field is read from.

    A column that a person chose is read alone. A guessed one is read with the others like it, such as "Notes 2".
    """

    def __init__(self, table: Table, mapping: Mapping[str, str], chosen: Collection[str]) -> None:
        self.headers = table.headers
        self._mapping = mapping
        self._chosen = chosen
        self.samples = column_samples(table)
        passed_over = {*mapping.values(), *bookkeeping_columns(table.headers)}
        self._unused = [header for header in table.headers if header not in passed_over]
        self.places = column_places(table, mapping)
        self.natures = self._places_of("nature", self._more_natures())
        self.decode_type = type_decoder(mapping.get("nature", ""), table.headers)
        self.addresses = self._places_of("address", self._more_addresses())
        self.notes = self._places_of("notes", self._more_prose_for("notes", POSSIBLE))
        if "notes" not in chosen:
            self.notes += self._finer_natures()
        self.units = self._places_of("unit", self._more_unit_columns())
        self.street_parts = self._street_parts()
        self.times = [self._time_column(field) for field in TIMES]
        self.call_states = self._call_states()
        self.read_unit_state = state_reader(mapping.get("unit_status", ""))

    @cached_property
    def unused(self) -> list[ColumnSample]:
        """The columns that no field was found for."""
        return [thinned(self.samples[header]) for header in self._unused]

    @property
    def states_closing(self) -> bool:
        """Whether a column has the time that a call was closed, though it may stand in for the time cleared."""
        return "closed" in self._mapping or header_score("closed", self._mapping.get("cleared", "")) > 0

    @property
    def lists_all_units(self) -> bool:
        """Whether the headers say that one row names all of a call's units."""
        if any(header.startswith("unit.") for header in self.headers):  # nested JSON, with a row for each unit
            return False
        is_plural = _PLURAL_UNIT_WORDS.intersection(header_words(self._mapping.get("unit", "")))
        return bool(is_plural) or len(self.units) > 1

    @cached_property
    def unused_times(self) -> list[str]:
        """The headers of the columns that hold times, and that no field was found for."""
        timed = (column.header for column in self.unused if column.has_clock and could_be_call_times(column))
        return [header for header in timed if squashed(header) not in _WHEN_PUBLISHED]

    def _places_of(self, field: str, more_headers: list[str]) -> list[int]:
        if field not in self.places:
            return []
        if field in self._chosen:
            return [self.places[field]]
        return [self.places[field], *map(self.headers.index, more_headers)]

    def _more_prose_for(self, field: str, least_score: int) -> list[str]:
        headers = []
        for header in self._unused:
            unnumbered = re.sub(r"\W*\d+$", "", header)
            if header_score(field, unnumbered) >= least_score and self.samples[header].is_prose:
                headers.append(header)
        return headers

    def _more_unit_columns(self) -> list[str]:
        """Those that differ from the units' header only by a number, as "Unit 2" does from "Unit 1"."""
        stem = _without_number(self._mapping.get("unit", ""))
        if not header_score("unit", stem):  # "Column 6" has nothing in common with "Column 7"
            return []
        return [header for header in self._unused if _without_number(header) == stem]

    def _more_natures(self) -> list[str]:
        """A header that only hints at a call type counts if the values bear it out."""
        named = self._more_prose_for("nature", LIKELY)
        hinted = (header for header in self._more_prose_for("nature", POSSIBLE) if header not in named)
        return [*named, *filter(self._is_in_words, hinted)]

    def _is_in_words(self, header: str) -> bool:
        return self.samples[header].share(names_a_nature) > HALF

    def _more_addresses(self) -> list[str]:
        """For a row whose own address is blank."""
        headers = self._more_prose_for("address", SURE)
        return [header for header in headers if share_of_addresses(self.samples[header].values) > SOME]

    def _call_states(self) -> list[tuple[int, StateReader]]:
        """The places that say whether a call is over, each with its reader. "Closed" and "Canceled" may be apart."""
        more = [header for header in self._unused if flag_meanings(header) and self._says_states(header)]
        places = self._places_of("call_status", more)
        states = [(place, state_reader(self.headers[place])) for place in places]
        if LIST_COLUMN in self._unused and "call_status" not in self._chosen:
            states.append((self.headers.index(LIST_COLUMN), list_state))
        return states

    def _says_states(self, header: str) -> bool:
        return self.samples[header].share(lambda value: yes_or_no(value) is not None) > HALF

    def _finer_natures(self) -> list[int]:
        """Beside a type of "EMS", another column may say "Cardiac arrest". That one has more different values.

        Beside a code, any column that puts the type into words says more.
        """
        if not self.natures:
            return []
        main, *others = self.natures
        finer = [place for place in others if self._count_different(place) > self._count_different(main)]
        if not finer and not self._is_in_words(self.headers[main]):
            worded = [place for place in others if self._is_in_words(self.headers[place])]
            finer = sorted(worded, key=self._count_letters)[-1:]
        if self._count_different(main) <= _MOST_BROAD_TYPES:
            finer += [self.headers.index(header) for header in self._unused if self._has_subtypes(header)]
        return [place for place in dict.fromkeys(finer) if place not in self.notes]

    def _has_subtypes(self, header: str) -> bool:
        """Some exports have a column of types for each broad one, which is blank for the other calls."""
        name = squashed(header)
        if not _A_KIND.search(name) or _OF_SOMETHING_ELSE.search(name):
            return False
        broad_types = set(map(squashed, self.samples[self._mapping["nature"]].values)) - {""}
        if name.startswith(tuple(broad_types)):
            return self.samples[header].is_prose
        return self.samples[header].filled < 1 and self._is_in_words(header)

    def _count_letters(self, place: int) -> int:
        return sum(map(len, self.samples[self.headers[place]].values))

    def _count_different(self, place: int) -> int:
        return len(set(self.samples[self.headers[place]].values))

    def _street_parts(self) -> list[int]:
        """The places of a street that is kept as a direction, a name and a suffix; empty if it is not."""
        name = self._mapping.get("address", "")
        if not _own_name(name).startswith(("st", "efeanme")) or "address" in _own_name(name):
            return []
        before = [header for header in self._unused if _BEFORE_STREET.fullmatch(_own_name(header))]
        after = [header for header in self._unused if _AFTER_STREET.fullmatch(_own_name(header))]
        if not before and not after:
            return []
        return [self.headers.index(header) for header in (*before[:1], name, *after)]

    def _time_column(self, field: str) -> TimeColumn | None:
        if field not in self.places:
            return None
        column = self.samples[self._mapping[field]]
        return TimeColumn(
            place=self.places[field],
            date_place=None if column.has_date else self._date_place(field),
            is_utc=bool(_UTC_WORDS.intersection(header_words(column.header))),
            is_hhmmss=column.share(str.isdigit) > _SHARE_OF_DIGITS_ONLY and max(map(len, column.values)) == 6,
        )

    def _date_place(self, field: str) -> int | None:
        """The place of an unused column of dates whose header names the same time."""
        if field == "received" and "date" in self.places:
            return None
        fields = [field]
        if field == "cleared" and "closed" not in self.places:  # the time cleared may be standing in for it
            fields.append("closed")
        for header in self._unused:
            if any(header_score(name, header) >= LIKELY for name in fields) and self.samples[header].has_date:
                return self.headers.index(header)
        return None


def _own_name(header: str) -> str:
    return "".join(own_words(header))


def _without_number(header: str) -> str:
    return squashed(header).rstrip("0123456789")
