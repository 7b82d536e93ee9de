"""The entries for a call that CAD says a unit is going to or is at, where it does not say which."""

from collections.abc import Iterator
from datetime import datetime

from stormdesk.model.calls.call import Call, Status
from stormdesk.model.calls.facts import Covered, Restacked
from stormdesk.model.entry import Draft, Entry, logical_order
from stormdesk.model.records import CallRecord


def first_covering(record: CallRecord) -> Iterator[Draft]:
    if _has_an_unnamed_unit(record):
        yield Draft(Covered(record.id), record.received)


def covering_drafts(
    record: CallRecord, call: Call, call_id: str, entries: list[Entry], learned: datetime
) -> Iterator[Draft]:
    """Only a change in CAD's status counts, so that what a person has decided about the call stands."""
    marks = sorted((entry for entry in entries if isinstance(entry.fact, Covered | Restacked)), key=logical_order)
    at = max([learned, *(entry.at for entry in marks)])
    cads_marks = [entry.fact for entry in marks if entry.via]
    cad_said_so = bool(cads_marks) and isinstance(cads_marks[-1], Covered)
    if _has_an_unnamed_unit(record):
        if call.status is Status.STACKED and not cad_said_so:
            yield Draft(Covered(call_id), at)
    elif cad_said_so and marks[-1].via and call.open and call.covered and not record.is_over:
        yield Draft(Restacked(call_id), at)


def _has_an_unnamed_unit(record: CallRecord) -> bool:
    names_one = any(response.unit and not response.is_over for response in record.responses)
    return record.under_way and not names_one and not record.is_over
