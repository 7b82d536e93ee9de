"""The policy keys that were released with British spellings.

A policy file may use either spelling. The released one is what an operation stores and what JSON output has.
"""

import re

from msgspec import Struct

from stormdesk.model.errors import Refusal
from stormdesk.system.tomlfile import Tables

_ANY = "*"


class _Key(Struct, frozen=True):
    """One key with two spellings."""

    table: tuple[str, ...]  # the path to the table that holds it
    us: str
    released: str


_KEYS = (
    _Key((), "canceling", "cancelling"),
    _Key(("repeats",), "meters", "metres"),
    _Key(("rings",), "trauma_centers", "trauma_centres"),
    _Key(("plan",), "center_minutes", "centre_minutes"),
    _Key(("natures", _ANY), "canceled_by", "cancelled_by"),
)


def with_released_keys(tables: Tables, source: object) -> Tables:
    """A policy file's tables as they are stored. A table that has both spellings of a key is refused."""
    for key in _KEYS:
        tables = _renamed(tables, key.table, key.us, key.released, where=f"{source}: ")
    return tables


def with_us_keys(tables: Tables) -> Tables:
    """A stored policy's tables as a person reads them."""
    for key in _KEYS:
        tables = _renamed(tables, key.table, key.released, key.us, where="")
    return tables


def naming_us_keys(text: str) -> str:
    """A message about stored tables, with its keys as a person reads them."""
    for key in _KEYS:
        text = re.sub(rf"\b{key.released}\b", key.us, text)
    return text


def _renamed(table: Tables, path: tuple[str, ...], old: str, new: str, where: str) -> Tables:
    """A copy, in which the tables at `path` have the key `new` in the place of `old`."""
    if not path:
        if old in table and new in table:
            raise Refusal(f"{where}{old} and {new} are two spellings of one key. Keep only {old}.")
        return {new if name == old else name: value for name, value in table.items()}
    copy = dict(table)
    for name, value in table.items():
        if path[0] in (name, _ANY) and isinstance(value, dict):
            copy[name] = _renamed(value, path[1:], old, new, f"{where}{name}.")
    return copy
