"""What every list of the set-up has in common. A row is text, as a person would type it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import ClassVar, NamedTuple

from stormdesk.commands.context import Context, Outcome
from stormdesk.model.errors import Refusal
from stormdesk.model.region.places import Point
from stormdesk.rules.board import Board
from stormdesk.rules.travel.locate import locate

Values = Mapping[str, str]
UNCHANGED = Outcome("Nothing was changed")


class Field(NamedTuple):
    key: str
    heading: str  # in the form and the spreadsheet; the importer knows it
    hint: str = ""
    choices: Callable[[Board], Iterable[str]] | None = None
    closed: bool = False  # nothing but its choices will do


def yes_or_blank(key: str, heading: str, hint: str = "") -> Field:
    return Field(key, heading, hint, lambda _: ("", "Yes", "No"), closed=True)


def flag_text(flag: bool | None) -> str:
    return "" if flag is None else "Yes" if flag else "No"


def point_text(point: Point | None) -> str:
    """With at least three decimals, which is how an import tells coordinates from other numbers."""
    return ", ".join(f"{each:.3f}" if round(each, 3) == each else f"{each:.10f}".rstrip("0") for each in point or ())


def point_from_text(text: str, old: Point | None, board: Board) -> Point | None:
    return old if text == point_text(old) else locate(text, board.op, board.router) if text else None


@contextmanager
def naming(name: str) -> Iterator[None]:
    """An importer's cause ends a sentence about a line. Here it ends one about the row in hand."""
    try:
        yield
    except Refusal as cause:
        words = f"{name}: {cause}" if name else str(cause)[:1].upper() + str(cause)[1:]
        raise Refusal(words + "." * (words[-1] not in ".?")) from None


class SetupList(ABC):
    kind: ClassVar[str]  # as `stormdesk import` names it
    title: ClassVar[str]
    noun: ClassVar[str]
    about: ClassVar[str]
    fields: ClassVar[tuple[Field, ...]]
    columns: ClassVar[tuple[tuple[str, float], ...]]  # of the list on screen: a title, and its share of the width
    can_add: ClassVar[bool] = True

    @abstractmethod
    def index(self, board: Board) -> dict[str, str]:
        """Each row's key, with the words that it is found and sorted by."""

    @abstractmethod
    def values(self, board: Board, key: str) -> dict[str, str]: ...

    @abstractmethod
    def shown(self, board: Board, key: str) -> tuple[str, ...]:
        """One text for each of `columns`."""

    @abstractmethod
    def save(self, ctx: Context, key: str, values: Values) -> Outcome:
        """With no key, it adds a row."""

    @abstractmethod
    def remove(self, ctx: Context, key: str) -> Outcome: ...

    def source(self, board: Board) -> object:
        """Something that is another object whenever the rows may have changed; None if there is no such thing."""
        return None

    def place(self, board: Board, key: str, words: str) -> object:
        """What the row is sorted by. E2 comes before E10."""
        letters = words.rstrip("0123456789") if " " not in words else words.partition(" ")[0].rstrip("0123456789")
        rest = words[len(letters) :].lstrip()
        digits = len(rest) - len(rest.lstrip("0123456789"))
        return letters, digits, rest

    def removal(self, board: Board, key: str) -> str:
        """The words on the button that removes this row; none if it cannot be removed."""
        return "Remove"

    def offered(self, board: Board, key: str) -> set[str]:
        """The fields that can be changed in this row."""
        return {field.key for field in self.fields}

    def note(self, board: Board, key: str) -> str:
        """What is worth knowing about this row, beyond its fields."""
        return ""

    def keys(self, board: Board) -> list[str]:
        index = self.index(board)
        return sorted(index, key=lambda key: (self.place(board, key, index[key]), key))

    def rows(self, board: Board, blank: bool) -> list[dict[str, str]]:
        """For a spreadsheet."""
        return [] if blank else [self.values(board, key) for key in self.keys(board)]

    def headings(self) -> tuple[Field, ...]:
        return self.fields
