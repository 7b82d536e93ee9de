"""The base of every kind of entry. Kind names and field names are the file format: add to them, never change them."""

from typing import TYPE_CHECKING, Annotated, ClassVar

from msgspec import Struct

from stormdesk.model.publicity import Public

if TYPE_CHECKING:
    from stormdesk.model.log_context import LogContext

Subject = tuple[str, str]  # the sort of thing an entry is about, and which one


class Fact(Struct, frozen=True, omit_defaults=True, gc=False):
    """What one entry says.

    A kind of entry is a subclass that has a `kind`, a `log_words` of its own, and a `Public` decision on every field.
    `kinds.py` refuses one that lacks any of these.
    """

    kind: ClassVar[str] = ""  # its name in a file; empty in a class that is only a base for others

    def subjects(self) -> tuple[Subject, ...]:
        """What must be folded again when this fact is added or struck."""
        return ()

    def log_words(self, log: "LogContext") -> str:
        """The fact in words, for the log."""
        raise NotImplementedError


class Unknown(Fact, frozen=True):
    """A kind from a later release. Its bytes stay in the file untouched."""

    name: Annotated[str, Public.AS_IS]

    def log_words(self, log: "LogContext") -> str:
        return f"An entry from a later release of StormDesk ({self.name})"
