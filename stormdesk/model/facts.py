"""What an entry can say. Kind names and field names are the file format: add to them, never change them."""

from typing import ClassVar

from msgspec import Struct

Subject = tuple[str, str]  # the sort of thing an entry is about, and which one


class Fact(Struct, frozen=True, omit_defaults=True, gc=False):
    kind: ClassVar[str] = ""

    def subjects(self) -> tuple[Subject, ...]:
        """What must be folded again when this fact is added or struck."""
        return ()


class Unknown(Fact, frozen=True):
    """A kind from a later release. Its bytes stay in the file untouched."""

    name: str
