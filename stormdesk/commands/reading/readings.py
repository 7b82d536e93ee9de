"""What the reading of a line gives: the ways to take it, and what to do with it if there are none."""

from msgspec import Struct

from stormdesk.commands.declaration import Request
from stormdesk.model.errors import Refusal


class Reading(Struct, frozen=True):
    """One way to take a line. Its requests are one action, and each is decided on the board that the last one left."""

    requests: tuple[Request, ...]
    words: str = ""  # what it does, in few enough words for a button; empty for a strict command


class Interpretation(Struct, frozen=True):
    """All that was made of a line. Without a doubt, it has exactly one reading."""

    readings: tuple[Reading, ...] = ()
    doubt: Refusal | None = None  # why nothing is done until a person chooses; any readings are the choices
    free: bool = False  # it was not a strict command, so the log should keep the words as typed
    call: str = ""  # with a doubt: the number of the call that a note of the line would best go on
    unit: str = ""  # with a doubt: the name of the unit that the line is about
    threat: bool = False  # with a doubt: the words tell of a threat to life, and the first reading raises it
