"""What one row of a sheet of boxes says."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from stormdesk.importers.boxes.columns import BOX_FIELDS, ORDINALS, BoxColumns, high_hazard_in
from stormdesk.importers.boxes.coverage import is_description, is_outline, outline_in, places_in, stretch_of
from stormdesk.importers.boxes.times import SHIFT, When, span_text, whens_in
from stormdesk.importers.calls.unit_lists import units_in
from stormdesk.importers.reading import Doubts
from stormdesk.importers.tables.cells import as_identifier, is_rounded, one_line, value_or_blank, yes_or_no
from stormdesk.importers.tables.grid import TextRow
from stormdesk.importers.tables.header_names import header_words, word_finder
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief
from stormdesk.model.region.boxes import Fit, claim_of
from stormdesk.model.region.places import Point

_COUNTS = {"a": 1, "an": 1, "one": 1, "two": 2, "three": 3, "four": 4, "five": 5}
_EXTRA = re.compile(rf"(?:(\d\d?) ?(?:x )?|({'|'.join(_COUNTS)}) )?([^\W\d][^\d]*?)(?: ?[x×] ?(\d\d?))?")
_LONGEST_NUMBER, _LONGEST_UNIT = 24, 40


@dataclass
class BoxRow:
    line: int
    name: str = ""
    cross: str = ""
    addresses: list[str] = field(default_factory=list)
    outline: tuple[Point, ...] = ()
    high_hazard: bool = False
    extra: dict[str, int] = field(default_factory=dict)  # by the sheet's own word for each type
    order: int | None = None
    cards: dict[When, list[str]] = field(default_factory=dict)
    timed: bool = False  # it says when its units are due, if only "always"


def number_in(cell: str) -> str:
    number = as_identifier(re.sub(r"^(?:box\b|box(?=\d))?\s*(?:no\.|#)?\s*", "", one_line(cell), flags=re.IGNORECASE))
    if is_rounded(number) or re.match(r"(?:19|20)\d\d-\d\d-\d\d|\d\d?-[A-Z][a-z]{2}$", number):
        raise Refusal(f'a spreadsheet has turned its box number into "{number}". Format the column as text')
    if not value_or_blank(cell) or not number or len(number) > _LONGEST_NUMBER:
        raise Refusal(f'"{brief(cell)}" is not a box number')
    return number


class BoxRowReader:
    """Refuses a row that it cannot read, with the cause."""

    def __init__(self, layout: BoxColumns, doubts: Doubts) -> None:
        headers = layout.table.headers
        self._at = {name: headers.index(header) for name, header in layout.used.items()}
        self._units = [(headers.index(header), " ".join(header_words(header))) for header in layout.unit_columns]
        self._doubts = doubts

    def read(self, row: TextRow) -> BoxRow:
        said = dict.fromkeys(BOX_FIELDS, "") | {
            name: value_or_blank(row.cells[place]) for name, place in self._at.items()
        }
        if is_outline(said["addresses"]) and not said["outline"]:
            said["outline"], said["addresses"] = said["addresses"], ""
        when = " ".join(filter(None, (said["days"], said["hours"], span_text(said["from_time"], said["to_time"]))))
        return BoxRow(
            line=row.line,
            name=one_line(said["name"]),
            cross=one_line(said["cross"]),
            outline=outline_in(said["outline"]) if said["outline"] else (),
            extra=_extra(said["extra"]),
            order=_order(said["order"]),
            cards=self._cards(row, when),
            addresses=self._addresses(said, row.line),
            high_hazard=self._high_hazard(said["high_hazard"], row.line),
            timed=bool(when),
        )

    def _addresses(self, said: Mapping[str, str], line: int) -> list[str]:
        listed, streets = places_in(said["addresses"]), places_in(said["street"])
        if any(numbers := (said["from_number"], said["to_number"], said["side"])) and (streets or any(numbers[:2])):
            streets, listed = (streets, listed) if streets else (listed, [])
            streets = [stretch_of(street, *numbers) for street in streets or [""]]
        places = []
        for place in listed + streets:
            if is_description(place):
                self._doubts.add(
                    "Coverage that is not an address, range, street or town was left out", line, brief(place, 40)
                )
            else:
                places.append(_in_town(place, one_line(said["town"])))
        return places if listed or streets or said["outline"] else places_in(said["town"])

    def _high_hazard(self, cell: str, line: int) -> bool:
        if cell and high_hazard_in(cell) is None:
            self._doubts.add("A kind of box that is not understood was taken as ordinary", line, brief(cell, 30))
        return bool(high_hazard_in(cell))

    def _cards(self, row: TextRow, when: str) -> dict[When, list[str]]:
        cards: dict[When, list[str]] = defaultdict(list)
        for place, header in self._units:
            if units := self._named(row.cells[place], header, row.line):
                shift = SHIFT.search(header)  # "Day units", "Night units"
                whens, assumed = whens_in(f"{when} {shift[0]}" if shift else when)
                if assumed:
                    self._doubts.add("Day was taken as 0600-1800 and night as 1800-0600", row.line)
                for each in whens:
                    cards[each] += units
        if when and not cards and whens_in(when)[0] != [When()]:
            self._doubts.add("Hours or days with no units beside them were left out", row.line, brief(when, 30))
        return cards

    def _named(self, cell: str, header: str, line: int) -> list[str]:
        """The 5 of "Engine 1, 5", or under "First engine", is Engine 5. A longer number is a call sign in itself."""
        kind = word_finder("unit_type").search(header)
        word, names = f"{kind[0].removesuffix('s').title()} " if kind and len(kind[0]) > 3 else "", []
        for name in units_in(re.sub(r"\s(?:then|or)\s|→", ",", cell, flags=re.IGNORECASE)):
            if len(name) > _LONGEST_UNIT or len(name.split()) > 4 or name.casefold() in ("x", "yes"):
                raise Refusal(f'"{brief(name)}" is not the name of a unit')
            name = re.sub(r"^([^\W\d]{4,})s (?=\d)", r"\1 ", name) if word_finder("unit_type").match(name) else name
            if word and re.fullmatch(r"\d\d?", name):
                name = word + name
                self._doubts.add("A bare number was given the type written before or above it", line, name)
            elif sign := re.fullmatch(r"(\D+)\d+", name):
                word = sign[1]
            names.append(name)
        return names


def _in_town(place: str, town: str) -> str:
    if not town or "," in place or claim_of(place).kind is Fit.WORDS:
        return place
    return town if claim_of(place).kind is Fit.EVERYWHERE else f"{place}, {town}"


def _order(cell: str) -> int | None:
    words = header_words(as_identifier(cell))
    places = [int(w) if w.isdecimal() else ORDINALS.index(w) + 1 for w in words if w.isdecimal() or w in ORDINALS]
    if cell and len(places) != 1:
        raise Refusal(f'its order is "{brief(cell)}", not a number')
    return places[0] if places else None


def _extra(cell: str) -> dict[str, int]:
    extra: dict[str, int] = {}
    text = (
        ""
        if yes_or_no(cell) is False
        else re.sub(r"\b(?:add|plus|extra|additional|more)\b", " ", cell.casefold().lstrip("'="))
    )
    for piece in re.split(r"[,;/+&\n]|\band\b|(?<=[^\W\dx])\s+(?=\d+ ?[^\W\d])", text):
        if piece := " ".join(piece.split()):
            if not (found := _EXTRA.fullmatch(piece)) or (yes_or_no(piece) and len(piece) > 1):
                raise Refusal(f'its extra units are "{brief(cell)}", not numbers and types such as "1 engine, 1 truck"')
            extra[found[3]] = extra.get(found[3], 0) + int(found[1] or found[4] or _COUNTS.get(found[2], 1))
    return {word: count for word, count in extra.items() if count}
