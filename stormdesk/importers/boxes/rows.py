"""Reading one row of a sheet of boxes."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from stormdesk.importers.boxes.columns import BOX_FIELDS, ORDINALS, BoxColumns, high_hazard_in
from stormdesk.importers.boxes.coverage import is_description, is_outline, outline_in, places_in, stretch_of
from stormdesk.importers.boxes.times import ALWAYS, SHIFT, When, span_text, whens_in
from stormdesk.importers.calls.unit_lists import units_in
from stormdesk.importers.reading import Doubts
from stormdesk.importers.tables.cells import as_identifier, is_rounded, one_line, value_or_blank, yes_or_no
from stormdesk.importers.tables.columns import column_places
from stormdesk.importers.tables.grid import TextRow
from stormdesk.importers.tables.header_names import header_words, word_finder
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief
from stormdesk.model.region.boxes import Fit, read_listed_address
from stormdesk.model.region.places import Point

_BOX_LABEL = re.compile(r"^(?:box\b|box(?=\d))?\s*(?:no\.|#)?\s*", re.IGNORECASE)
_NUMBER_MADE_A_DATE = re.compile(r"(?:19|20)\d\d-\d\d-\d\d|\d\d?-[A-Z][a-z]{2}$")
_COUNT_WORDS = {"a": 1, "an": 1, "one": 1, "two": 2, "three": 3, "four": 4, "five": 5}
_EXTRA_UNITS = re.compile(  # "2 engines", "an engine", "engine x 2"
    rf"(?:(?P<count>\d\d?) ?(?:x )?|(?P<count_word>{'|'.join(_COUNT_WORDS)}) )?"
    r"(?P<type>[^\W\d][^\d]*?)"
    r"(?: ?[x×] ?(?P<times>\d\d?))?"
)
_BETWEEN_EXTRAS = re.compile(r"[,;/+&\n]|\band\b|(?<=[^\W\dx])\s+(?=\d+ ?[^\W\d])")
_LONGEST_NUMBER = 24
_LONGEST_UNIT = 40
_MOST_WORDS_IN_A_UNIT = 4
_LONGEST_ABBREVIATION = 3


@dataclass
class BoxRow:
    """What one row says of its box."""

    line: int
    name: str = ""
    cross: str = ""
    addresses: list[str] = field(default_factory=list)
    outline: tuple[Point, ...] = ()
    high_hazard: bool = False
    extra: dict[str, int] = field(default_factory=dict)  # by the sheet's own word for each type
    order: int | None = None  # of its units on the card, where a card runs down the sheet
    cards: dict[When, list[str]] = field(default_factory=dict)
    timed: bool = False  # it says when its units are due, if only "always"

    @property
    def is_empty(self) -> bool:
        return self == BoxRow(self.line, order=self.order, timed=self.timed)


def box_number_in(cell: str) -> str:
    number = as_identifier(_BOX_LABEL.sub("", one_line(cell)))
    if is_rounded(number) or _NUMBER_MADE_A_DATE.match(number):
        raise Refusal(f'a spreadsheet has turned its box number into "{number}". Format the column as text')
    if not value_or_blank(cell) or not number or len(number) > _LONGEST_NUMBER:
        raise Refusal(f'"{brief(cell)}" is not a box number')
    return number


class BoxRowReader:
    """The reader of one sheet's rows. It refuses a row that it cannot read, with the cause."""

    def __init__(self, columns: BoxColumns, doubts: Doubts) -> None:
        headers = columns.table.headers
        self._places = column_places(columns.table, columns.used)
        self._unit_headers = {headers.index(header): " ".join(header_words(header)) for header in columns.unit_columns}
        self._doubts = doubts

    def read(self, row: TextRow) -> BoxRow:
        cells = dict.fromkeys(BOX_FIELDS, "")
        cells |= {name: value_or_blank(row.cells[place]) for name, place in self._places.items()}
        if is_outline(cells["addresses"]) and not cells["outline"]:
            cells["outline"] = cells["addresses"]
            cells["addresses"] = ""
        span = span_text(cells["from_time"], cells["to_time"])
        when = " ".join(filter(None, (cells["days"], cells["hours"], span)))
        return BoxRow(
            line=row.line,
            name=one_line(cells["name"]),
            cross=one_line(cells["cross"]),
            outline=outline_in(cells["outline"]) if cells["outline"] else (),
            extra=_extra_units_in(cells["extra"]),
            order=_order_in(cells["order"]),
            cards=self._cards(row, when),
            addresses=self._addresses(cells, row.line),
            high_hazard=self._high_hazard(cells["high_hazard"], row.line),
            timed=bool(when),
        )

    def _addresses(self, cells: Mapping[str, str], line: int) -> list[str]:
        written = _written_places(cells)
        if not written and not cells["outline"]:
            return places_in(cells["town"])
        places = []
        for place in written:
            if is_description(place):
                what = "Coverage that is not an address, range, street or town"
                self._doubts.leave_out(what, line, brief(place, 40))
            else:
                places.append(_in_town(place, one_line(cells["town"])))
        return places

    def _high_hazard(self, cell: str, line: int) -> bool:
        answer = high_hazard_in(cell)
        if cell and answer is None:
            self._doubts.add("A kind of box that is not understood was taken as ordinary", line, brief(cell, 30))
        return bool(answer)

    def _cards(self, row: TextRow, when_text: str) -> dict[When, list[str]]:
        cards: dict[When, list[str]] = defaultdict(list)
        for place, header in self._unit_headers.items():
            units = self._units_in(row.cells[place], header, row.line)
            if not units:
                continue
            shift = SHIFT.search(header)  # "Day units", "Night units"
            whens, hours_are_assumed = whens_in(f"{when_text} {shift[0]}" if shift else when_text)
            if hours_are_assumed:
                self._doubts.add("Day was taken as 0600-1800 and night as 1800-0600", row.line)
            for when in whens:
                cards[when] += units
        if when_text and not cards:
            whens, _ = whens_in(when_text)
            if whens != [ALWAYS]:
                what = "Hours or days with no units beside them"
                self._doubts.leave_out(what, row.line, brief(when_text, 30), plural=True)
        return cards

    def _units_in(self, cell: str, header: str, line: int) -> list[str]:
        """The 5 of "Engine 1, 5", or under "First engine", is Engine 5. A longer number is a call sign in itself."""
        prefix = _type_prefix_in(header)
        names = []
        for name in units_in(re.sub(r"\s(?:then|or)\s|→", ",", cell, flags=re.IGNORECASE)):
            is_too_long = len(name) > _LONGEST_UNIT or len(name.split()) > _MOST_WORDS_IN_A_UNIT
            if is_too_long or name.casefold() in ("x", "yes"):
                raise Refusal(f'"{brief(name)}" is not the name of a unit')
            if word_finder("unit_type").match(name):
                name = re.sub(r"^([^\W\d]{4,})s (?=\d)", r"\1 ", name)  # "Engines 1" is Engine 1
            call_sign = re.fullmatch(r"(?P<prefix>\D+)\d+", name)
            if call_sign:
                prefix = call_sign["prefix"]
            elif prefix and re.fullmatch(r"\d\d?", name):
                name = prefix + name
                self._doubts.add("A bare number was given the type written before or above it", line, name)
            names.append(name)
        return names


def _type_prefix_in(header: str) -> str:
    """For a header such as "first engines", the start of a call sign: "Engine "."""
    found = word_finder("unit_type").search(header)
    if not found or len(found[0]) <= _LONGEST_ABBREVIATION:
        return ""
    return found[0].removesuffix("s").title() + " "


def _written_places(cells: Mapping[str, str]) -> list[str]:
    """The row's addresses and streets. Its house numbers and side go with the streets, or else with the addresses."""
    addresses = places_in(cells["addresses"])
    streets = places_in(cells["street"])
    low = cells["from_number"]
    high = cells["to_number"]
    side = cells["side"]
    if streets and (low or high or side):
        return addresses + [stretch_of(street, low, high, side) for street in streets]
    if low or high:
        return [stretch_of(street, low, high, side) for street in addresses or [""]]
    return addresses + streets


def _in_town(place: str, town: str) -> str:
    """The place with the row's town, unless it names a town or is one."""
    if not town or "," in place:
        return place
    kind = read_listed_address(place).kind
    if kind is Fit.WORDS:
        return place
    if kind is Fit.EVERYWHERE:
        return town
    return f"{place}, {town}"


def _order_in(cell: str) -> int | None:
    if not cell:
        return None
    numbers = []
    for word in header_words(as_identifier(cell)):
        if word.isdecimal():
            numbers.append(int(word))
        elif word in ORDINALS:
            numbers.append(ORDINALS.index(word) + 1)
    if len(numbers) != 1:
        raise Refusal(f'its order is "{brief(cell)}", not a number')
    return numbers[0]


def _extra_units_in(cell: str) -> dict[str, int]:
    """The count of each type in a cell such as "add 2 engines and a truck"."""
    if yes_or_no(cell) is False:
        return {}
    text = re.sub(r"\b(?:add|plus|extra|additional|more)\b", " ", cell.casefold().lstrip("'="))
    counts: Counter[str] = Counter()
    for piece in _BETWEEN_EXTRAS.split(text):
        piece = " ".join(piece.split())
        if not piece:
            continue
        found = _EXTRA_UNITS.fullmatch(piece)
        is_a_bare_yes = yes_or_no(piece) and len(piece) > 1  # a single "t" is a truck
        if not found or is_a_bare_yes:
            raise Refusal(f'its extra units are "{brief(cell)}", not numbers and types such as "1 engine, 1 truck"')
        counts[found["type"]] += int(found["count"] or found["times"] or _COUNT_WORDS.get(found["count_word"], 1))
    return {kind: count for kind, count in counts.items() if count}
