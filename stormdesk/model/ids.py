"""Keys and ids that must come out the same on every laptop."""

from datetime import date
from hashlib import sha256


def key_of(text: str) -> str:
    """A unit name, call type or CAD number with letter case and spacing taken out of the comparison."""
    return " ".join(text.casefold().split())


def squeezed(name: str) -> str:
    """Only the letters and digits of a name, in lower case, so that E-1, E 1 and e1 are one call sign."""
    return "".join(filter(str.isalnum, name.casefold()))


def derived_id(*parts: str) -> str:
    """An id that depends only on these texts."""
    return sha256("\x1f".join(parts).encode(errors="replace")).hexdigest()[:20]


def imported_id(cad_id: str, day: date) -> str:
    """The id of a call with a CAD number. CAD reuses its numbers, so the local day it was received is part of it."""
    return derived_id("cad", key_of(cad_id), day.isoformat())
