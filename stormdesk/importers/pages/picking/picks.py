"""Which piece of a page has been picked for which field, and which pieces are still to be had."""

from collections.abc import Iterator

from stormdesk.importers.pages.natures import Natures
from stormdesk.importers.pages.runs import EDGES, Piece
from stormdesk.importers.tables.cells import value_or_blank

LONGEST_VALUE = 200  # characters


class Picks:
    """The fields of one call, and the pieces that they came from."""

    def __init__(self, pieces: list[Piece], natures: Natures, year: int) -> None:
        self.pieces = [piece for piece in pieces if value_or_blank(piece.value)]
        self.natures = natures
        self.year = year
        self.values: dict[str, str] = {}
        self.sources: dict[str, Piece] = {}
        self.leftovers: dict[Piece, str] = {}  # what is still to be kept of each piece that has been used
        self.other_numbers: tuple[str, ...] = ()  # that CAD also has for the call
        self.news: set[str] = set()  # what the page says of an earlier one
        self.without_news: dict[Piece, str] = {}  # the rest of each piece that says so
        self.doubts: list[str] = []  # what a person should check
        self._order = {piece: place for place, piece in enumerate(self.pieces)}

    def take(self, field: str, piece: Piece, value: str, leftover: str = "") -> None:
        self.values[field] = value
        self.sources[field] = piece
        self.leftovers[piece] = leftover.strip(EDGES + ":")

    def unused(self) -> Iterator[Piece]:
        return (piece for piece in self.pieces if piece not in self.leftovers)

    def labeled(self, *fields: str) -> list[Piece]:
        """The unused pieces with labels for these fields, in the order of the fields."""
        return sorted((piece for piece in self.unused() if piece.field in fields), key=lambda p: fields.index(p.field))

    def looking_like(self, *looks: str) -> list[Piece]:
        return [piece for piece in self.unused() if piece.is_free and piece.look in looks]

    def words_of(self, piece: Piece) -> str:
        """Its value, less any word such as "Update"."""
        return self.without_news.get(piece, piece.value)

    def before(self, piece: Piece) -> list[Piece]:
        return self.pieces[: self._order[piece]]

    def next_to(self, piece: Piece, step: int) -> Piece | None:
        place = self._order[piece] + step
        if 0 <= place < len(self.pieces):
            return self.pieces[place]
        return None

    def is_labeled(self, field: str) -> bool:
        """Whether the field was found by a label of its own."""
        return field in self.sources and not self.sources[field].is_free
