"""The layouts that a person has taught, and which of them a page has."""

from collections.abc import Mapping

from msgspec import Struct

from stormdesk.importers.pages.pieces import Piece
from stormdesk.importers.pages.vocabulary import NARRATIVE, label_key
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
        return len(self.marks & other.marks) / len(every) if every else 1


def shape_of(pieces: list[Piece], labels: list[str], delimiter: str, sender: str) -> Shape:
    body = [piece for piece in pieces if not piece.key.startswith("subject")]
    marks = {f"label {label_key(label)}" for label in labels}
    for piece in body:
        place = piece.key.partition("/")[0]
        if place.isdigit() and int(place) <= _MOST_PLACES and piece.look in _STEADY_LOOKS and piece.field != NARRATIVE:
            marks.add(f"{piece.look} {place}")
    return Shape(delimiter, frozenset(marks), sender)


def saved_layout(shape: Shape, keys: Mapping[str, str], layout: str = "") -> MappingSaved:
    """`keys` has the key of a piece for each field that was pointed at. `layout` is the one that this replaces."""
    described = {"delimiter": shape.delimiter, "marks": "\n".join(sorted(shape.marks)), "sender": shape.sender}
    return MappingSaved(layout or PAGE_LAYOUT + derived_id(*described.values()), {**described, **keys})


def layouts_like(shape: Shape, mappings: Mapping[str, MappingSaved]) -> list[MappingSaved]:
    """Those that were taught for pages of this shape, the likest first."""
    alike = []
    for layout, saved in mappings.items():
        if layout.startswith(PAGE_LAYOUT) and saved.mapping:
            marks = frozenset(filter(None, saved.mapping.get("marks", "").split("\n")))
            taught = Shape(saved.mapping.get("delimiter", ""), marks, saved.mapping.get("sender", ""))
            alike.append((shape.likeness(taught), taught.sender == shape.sender, layout))
    return [mappings[layout] for likeness, _, layout in sorted(alike, reverse=True) if likeness >= _LEAST_LIKENESS]


def keys_of(saved: MappingSaved) -> dict[str, str]:
    return {field: key for field, key in saved.mapping.items() if field in TAUGHT_FIELDS}
