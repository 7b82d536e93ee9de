"""The layouts that a person has taught, and which of them a page has."""

from collections.abc import Mapping

from msgspec import Struct

from stormdesk.importers.pages.labels import Label
from stormdesk.importers.pages.locations import CROSSING, HOUSE, KINDS
from stormdesk.importers.pages.natures import SURE
from stormdesk.importers.pages.picking.picks import Picks
from stormdesk.importers.pages.pointing import pointed_at
from stormdesk.importers.pages.runs import Piece
from stormdesk.importers.pages.vocabulary import UNKNOWN, label_key
from stormdesk.model.ids import derived_id
from stormdesk.model.policy.facts import PAGE_LAYOUT, MappingSaved

TAUGHT_FIELDS = {
    "nature": "Nature",
    "address": "Address",
    "cad_id": "CAD number",
    "received": "Time received",
    "place": "Place name",
    "cad_priority": "CAD priority",
    "units": "Units",
    "caller": "Caller",
    "phone": "Phone",
}
_LEAST_LIKENESS = 0.7
_STEADY_LOOKS = ("time", "number")
_MOST_PLACES = 12  # after so many, the delimiters are probably a narrative's


class Shape(Struct, frozen=True):
    """What stays the same from one of a site's pages to the next."""

    delimiter: str
    marks: frozenset[str]  # its labels, and where its times and numbers stand
    sender: str = ""

    def likeness(self, other: "Shape") -> float:
        """From 0 to 1. A pasted page has no sender, and so may be from any."""
        if self.delimiter != other.delimiter or (self.sender and other.sender and self.sender != other.sender):
            return 0
        every = self.marks | other.marks
        if every:
            return len(self.marks & other.marks) / len(every)
        return 1


def shape_of(body: list[Piece], labels: list[Label], delimiter: str, sender: str) -> Shape:
    marks = {f"label {label_key(label.text)}" for label in labels if label.opens or label.field != UNKNOWN}
    for piece in body:
        if piece.place.isdigit() and int(piece.place) <= _MOST_PLACES and piece.look in _STEADY_LOOKS:
            marks.add(f"{piece.look} {piece.place}")
    return Shape(delimiter, frozenset(marks), sender)


def saved_layout(shape: Shape, keys: Mapping[str, str], layout: str = "") -> MappingSaved:
    """`keys` has a pointer for each field that was pointed at. `layout` is the one that this replaces."""
    described = {"delimiter": shape.delimiter, "marks": "\n".join(sorted(shape.marks)), "sender": shape.sender}
    return MappingSaved(layout or PAGE_LAYOUT + derived_id(*described.values()), {**described, **keys})


def remembered_layout(shape: Shape, picks: Picks, mappings: Mapping[str, MappingSaved]) -> tuple[str, dict[str, str]]:
    """The id and the keys of the layout that was taught for pages like this one. Both are empty if there is none."""
    alike = []
    for layout, saved in mappings.items():
        if layout.startswith(PAGE_LAYOUT) and saved.mapping:
            marks = frozenset(filter(None, saved.mapping.get("marks", "").split("\n")))
            taught = Shape(saved.mapping.get("delimiter", ""), marks, saved.mapping.get("sender", ""))
            alike.append((shape.likeness(taught), taught.sender == shape.sender, layout))
    for likeness, _, layout in sorted(alike, reverse=True):
        keys = {field: key for field, key in mappings[layout].mapping.items() if field in TAUGHT_FIELDS}
        if likeness >= _LEAST_LIKENESS and _fits(keys, picks):
            return layout, keys
    return "", {}


def _fits(keys: Mapping[str, str], picks: Picks) -> bool:
    """A page of the same shape may yet be another site's, and then its fields do not look as they should."""
    pointed = {field: pointed_at(picks.pieces, field, key) for field, key in keys.items() if key}
    if any(pointed.get(field) == [] for field in ("nature", "address")):
        return False
    found = {field: parts[0][0] for field, parts in pointed.items() if len(parts) == 1 and "@" not in keys[field]}
    nature = found.get("nature")
    address = found.get("address")
    number = found.get("cad_id")
    if nature and nature.look in (HOUSE, CROSSING, "time", "phone"):
        return False
    is_strange = address is not None and address.is_free and address.look not in KINDS
    if address and is_strange and (address.look or picks.natures.likelihood(address.value) == SURE):
        return False
    return number is None or (any(map(str.isdigit, number.value)) and number.look not in KINDS)
