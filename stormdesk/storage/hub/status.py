"""How things stand with the hub, as the worker last saw them."""

from datetime import datetime

from msgspec import Struct


class HubStatus(Struct, frozen=True):
    """A snapshot of the connection and the last exchange."""

    sent: int = 0  # how many of the file's entries the hub is known to have
    exchanged: datetime | None = None
    connected: bool = False
    viewer: bool = False
    others: tuple[str, ...] = ()  # the other stations that have this operation open
    trouble: str = ""
    needs_person: bool = False  # trying again will not fix the trouble
    set_aside: tuple[str, ...] = ()
    pooled: bool = False  # reached through a pooler, which hides who else is connected
