"""The entries by which CAD ends a call."""

from collections.abc import Iterator
from datetime import datetime

from msgspec.structs import replace

from stormdesk.importers.updates.lateness import cad_closings, is_measured, latest_time
from stormdesk.model.calls.facts import Closed, Restacked, Staged
from stormdesk.model.entry import Draft, Entry, logical_order
from stormdesk.model.journal_facts import Retimed
from stormdesk.model.records import CANCELED, CallRecord


def closing_drafts(
    record: CallRecord, call_id: str, cad_entries: list[Entry], learned: datetime, *, history: bool
) -> Iterator[Draft]:
    """`learned` is when the record was read, for an ending that comes with no time."""
    closings = cad_closings(cad_entries)
    reopenings = [entry for entry in cad_entries if isinstance(entry.fact, Restacked)]
    if record.page and reopenings:  # a call that was reopened is closed anew, and its first closing keeps its time
        reopened = max(map(logical_order, reopenings))
        closings = [closing for closing in closings if logical_order(closing[0]) > reopened]
    steps = [entry.at for entry in cad_entries if isinstance(entry.fact, Staged | Restacked)]
    fact = Closed(call_id, record.outcome, history, canceled=record.outcome == CANCELED)
    if record.closed:
        times = [record.received, record.closed]
        for response in record.responses:
            times += filter(None, (response.dispatched, response.enroute))
        if record.page:  # an earlier page's units are dated by the mail's clock, which may be ahead of CAD's
            times += steps
        yield from _closing_at(max(times), fact, closings, learned)
    elif history and not any(closing.history for _, closing in closings):
        # History has no time of closing, so the call is closed after the last thing that is known of it.
        yield Draft(replace(fact, timed=False), max([latest_time(record), *steps]))
    elif record.ended and not closings:
        yield Draft(replace(fact, timed=False), max([latest_time(record), learned, *steps]))


def _closing_at(at: datetime, fact: Closed, closings: list[tuple[Entry, Closed]], now: datetime) -> Iterator[Draft]:
    timed = [entry for entry, closing in closings if closing.timed]
    if not timed:
        yield Draft(fact, at)
    yield from (Draft(Retimed(entry.id, at), now) for entry in timed if entry.at != at)


def keeping_closed(unit_drafts: list[Draft], cad_entries: list[Entry]) -> Iterator[Draft]:
    """A unit that is named with no time, after CAD has closed the call, is dated by guess and must not reopen it."""
    guessed = [at for fact, at in unit_drafts if isinstance(fact, Staged) and not is_measured(fact)]
    closings = cad_closings(cad_entries)
    if not guessed or not closings:
        return
    entry, closing = max(closings, key=lambda closing: closing[0].at)
    if max(guessed) >= entry.at:
        yield Draft(closing, max(guessed))
