"""The fields of a call that an export's columns can be mapped to."""

import re
from functools import cache, lru_cache

from msgspec import Struct

from stormdesk.importers.tables.header_names import LIKELY, header_words, name_score, vocabulary
from stormdesk.system.bundled import bundled
from stormdesk.system.tomlfile import read_toml, typed

CALL_FIELDS = {
    "id": "CAD number",
    "date": "Date",
    "received": "Received",
    "nature": "Call type",
    "address": "Address",
    "place": "Place name",
    "lat": "Latitude",
    "lon": "Longitude",
    "priority": "CAD priority",
    "notes": "Notes",
    "caller": "Caller",
    "phone": "Phone",
    "call_status": "Call status",
    "unit": "Unit",
    "unit_status": "Unit status",
    "dispatched": "Dispatched",
    "enroute": "En route",
    "onscene": "On scene",
    "cleared": "Cleared",
    "closed": "Call closed",
    "unit_type": "Unit type",
    "status": "Unit status (in a log)",
    "point": "Coordinates",
    "house": "House number",
    "cross": "Cross street",
    "year": "Year",
    "month": "Month",
    "day": "Day",
    "hour": "Hour",
    "minute": "Minute",
    "key": "CAD's own key",
}
TIMES = ("received", "dispatched", "enroute", "onscene", "cleared", "closed")  # in the order that they happen
LATER_TIMES = TIMES[1:]
RECEIVED, DISPATCHED, ENROUTE, ONSCENE, CLEARED, CLOSED = range(len(TIMES))  # their places in a row's list of times

_REWORDING_COST = 1
_NESTING_COST = 3
_ELEMENT_CODE = re.compile(r"^\W*[ed][A-Z][a-z]+[._]\d\d\W*|\W*\b[ed][A-Z][a-z]+[._]\d\d\W*$")  # NEMSIS's eTimes.03


class CadWords(Struct, frozen=True):
    """The contents of resources/cad-words.toml."""

    abbreviations: dict[str, str]
    statuses: dict[str, tuple[str, ...]]
    flags: dict[str, dict[str, str]]
    pulsepoint: dict[str, str]
    nfirs: dict[str, str]


@cache
def cad_words() -> CadWords:
    path = bundled("resources", "cad-words.toml")
    return typed(read_toml(path), CadWords, path)


def header_score(field: str, header: str) -> float:
    """How well the header names this field of a call."""
    names = vocabulary().calls[field]
    return max(0, *(name_score(wording, names) - cost for wording, cost in _wordings(header).items()))


@lru_cache(maxsize=4096)
def _wordings(header: str) -> dict[str, int]:
    """The ways to read a header, each with what it costs: as it is, spelled out, and as the end of a nested key."""
    wordings = {header: 0}
    plain = _ELEMENT_CODE.sub("", header)
    wordings.setdefault(plain, _REWORDING_COST)
    *parents, name = plain.split(".")
    if parents:
        wordings.setdefault(f"{parents[-1]} {name}", _NESTING_COST)
    if cad_words().abbreviations.keys() & set(header_words(name)):
        spelled_out = " ".join(cad_words().abbreviations.get(word, word) for word in header_words(name))
        wordings.setdefault(".".join((*parents, spelled_out)), _REWORDING_COST)
    return wordings


def own_words(header: str) -> list[str]:
    """The words of a header, without those of the keys that it is nested in."""
    return header_words(_ELEMENT_CODE.sub("", header).rpartition(".")[2])


@lru_cache(maxsize=256)
def time_named_by(status: str) -> str:
    """The time that a row of a unit status log records: "enroute" for ENRT. It is "" for any other status."""
    best = max(LATER_TIMES, key=lambda field: header_score(field, status))
    if header_score(best, status) >= LIKELY:
        return best
    return ""
