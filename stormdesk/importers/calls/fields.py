"""The fields of a call that an export's columns can be mapped to."""

from functools import lru_cache

from stormdesk.importers.tables.header_names import LIKELY, name_score, vocabulary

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
    "unit": "Unit",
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
}
TIMES = ("received", "dispatched", "enroute", "onscene", "cleared", "closed")  # in the order that they happen
LATER_TIMES = TIMES[1:]
RECEIVED, DISPATCHED, ENROUTE, ONSCENE, CLEARED, CLOSED = range(len(TIMES))  # their places in a row's list of times


def header_score(field: str, header: str) -> float:
    """How well the header names this field of a call."""
    return name_score(header, vocabulary().calls[field])


@lru_cache(maxsize=256)
def time_named_by(status: str) -> str:
    """The time that a row of a unit status log records: "enroute" for ENRT. It is "" for any other status."""
    best = max(LATER_TIMES, key=lambda field: header_score(field, status))
    if header_score(best, status) >= LIKELY:
        return best
    return ""
