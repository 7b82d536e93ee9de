"""`SetupList`, which every agency list implements, and helpers for its fields. A row is text, as a person types it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from string import digits
from typing import Any, ClassVar

from msgspec import Struct

from stormdesk.app.setup.catalog import ListKind
from stormdesk.commands.context import Context, Outcome
from stormdesk.importers.lists.plan import ListImporter
from stormdesk.importers.tables.header_names import FieldNames
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.operation import Operation
from stormdesk.model.region.places import Point
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.sorted_ids import SortKey
from stormdesk.views.rows import Columns

Values = Mapping[str, str]  # a row's text, by the key of each field
UNCHANGED = Outcome("Nothing was changed")


class Field(Struct, frozen=True):
    """One input of a list's form, which is also one column of its spreadsheet."""

    key: str
    heading: str  # the list's importer must know this as a column's header
    hint: str = ""
    choices: Callable[[Board], Iterable[str]] | None = None
    closed: bool = False  # only one of its choices may be given


RECIPIENT_INPUTS = (
    Field("mobile", "Mobile", "One number that takes texts"),
    Field("email", "E-mail", "One address"),
)


def choice_field(key: str, heading: str, choices: tuple[str, ...], hint: str = "") -> Field:
    return Field(key, heading, hint, choices=lambda _: choices, closed=True)


def point_text(point: Point | None) -> str:
    if point is None:
        return ""
    return ", ".join(map(_degrees_text, point))


def _degrees_text(degrees: float) -> str:
    """With at least three decimals, which is how an import tells coordinates from other numbers."""
    if round(degrees, 3) == degrees:
        return f"{degrees:.3f}"
    return f"{degrees:.10f}".rstrip("0")


def point_from_text(text: str, old: Point | None, board: Board) -> Point | None:
    """The place that was typed. If the text is unchanged, it is exactly the old point."""
    if text == point_text(old):
        return old
    if not text:
        return None
    return board.places.locate(text)


def capitalized(text: str) -> str:
    """Unlike `str.capitalize`, this leaves the other letters as they are."""
    return text[:1].upper() + text[1:]


@contextmanager
def refusing_in_sentences(row_name: str = "") -> Iterator[None]:
    """Turns an importer's refusal, which is worded to follow "line 7:", into a whole sentence about this row."""
    try:
        yield
    except Refusal as cause:
        sentence = f"{row_name}: {cause}" if row_name else capitalized(str(cause))
        if not sentence.endswith((".", "?")):
            sentence += "."
        raise Refusal(sentence) from None


def natural_order(words: str) -> tuple[str, int, str]:
    """A sort key that puts E2 before E10."""
    letters = words.partition(" ")[0].rstrip(digits)
    rest = words[len(letters) :].lstrip()
    digit_count = len(rest) - len(rest.lstrip(digits))
    return letters, digit_count, rest


class SetupList(ABC):
    """One agency list: how it is imported, shown, edited, saved as a spreadsheet and carried to the next operation."""

    about: ClassVar[str]  # the line above the list in Set-up
    fields: ClassVar[tuple[Field, ...]]
    columns: ClassVar[Columns]
    can_add: ClassVar[bool] = True
    importer: ClassVar[ListImporter]
    preview_columns: ClassVar[Columns]
    grid_fields: ClassVar[tuple[str, ...]] = ()  # the importer's fields that a blank grid has; with none it has no grid

    def __init__(self, kind: ListKind) -> None:
        self.kind = kind

    # The Set-up window

    @abstractmethod
    def index(self, board: Board) -> dict[str, str]:
        """Each row's key, with the words that it is found and sorted by."""

    @abstractmethod
    def values(self, board: Board, key: str) -> dict[str, str]:
        """The row's text for each of `fields`."""

    @abstractmethod
    def shown(self, board: Board, key: str) -> tuple[str, ...]:
        """The row's text for each of `columns`."""

    @abstractmethod
    def save(self, ctx: Context, key: str, values: Values) -> Outcome:
        """Changes the row, or adds one if the key is empty."""

    @abstractmethod
    def remove(self, ctx: Context, key: str) -> Outcome: ...

    def version(self, board: Board) -> object:
        """An object that differs whenever the rows may have changed. With None, they are read again every time."""
        return None

    def sort_key(self, board: Board, key: str, words: str) -> object:
        """`words` are the row's words in `index`."""
        return natural_order(words)

    def remove_caption(self, board: Board, key: str) -> str:
        """The words on the button that removes this row; empty if it cannot be removed."""
        return "Remove"

    def editable_fields(self, board: Board, key: str) -> set[str]:
        return {field.key for field in self.fields}

    def note(self, board: Board, key: str) -> str:
        """What is worth knowing about this row, beyond its fields."""
        return ""

    def keys(self, board: Board) -> list[str]:
        """The rows' keys, in the order shown."""
        return [key for _, key in self.in_order(board, self.index(board))]

    def in_order(self, board: Board, index: Mapping[str, str]) -> list[SortKey]:
        """Each row of the index, as its place in the order and its key."""
        return sorted((self.sort_key(board, key, words), key) for key, words in index.items())

    # Spreadsheets and imports

    def header_names(self) -> Mapping[str, FieldNames]:
        """The headings by which the first row that is pasted in the grid is told from a row of the list."""
        return {}

    def spreadsheet_fields(self) -> tuple[Field, ...]:
        return self.fields

    def spreadsheet_rows(self, board: Board) -> list[dict[str, str]]:
        return [self.values(board, key) for key in self.keys(board)]

    def blank_spreadsheet_rows(self, board: Board) -> list[dict[str, str]]:
        return []

    @abstractmethod
    def preview_rows(self, board: Board, record: Any) -> list[tuple[str, ...]]:
        """How a record that is about to be imported is shown, under `preview_columns`."""

    # The next operation, and set-up files

    @abstractmethod
    def carried(self, op: Operation) -> list[Fact]:
        """The facts that would give this list to a new operation."""

    def lacking(self, op: Operation, source: Operation) -> list[Fact]:
        """The facts that would give `op` what it lacks of this list in `source`."""
        held = self.carried(op)
        return [fact for fact in self.carried(source) if fact not in held]

    @abstractmethod
    def carried_count(self, op: Operation) -> tuple[int, str]:
        """How many rows are carried, and the noun that they are counted by."""
