"""What the two logs share: the night's events, their words, and the period that they cover."""

from collections.abc import Sequence

from msgspec.structs import replace

from stormdesk.model.calls.facts import CallFact, Corrected, InFeed, Matched, Stage, Staged, Taken
from stormdesk.model.entry import IMPORT, Entry
from stormdesk.model.narration import narrate
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import joined
from stormdesk.model.policy.facts import SetupFact
from stormdesk.model.region.facts import ListFact
from stormdesk.model.review.facts import ReviewFact
from stormdesk.model.units.facts import UnitEquipped, UnitListed, UnitRemoved
from stormdesk.reports.document import Document
from stormdesk.reports.incidents.pages import NOT_RECORDED
from stormdesk.reports.log_entries import standing_log
from stormdesk.reports.sheet import Sheet

_HOUSEKEEPING = (
    *(SetupFact, ListFact, ReviewFact, UnitListed, UnitRemoved, UnitEquipped),
    *(InFeed, Corrected, Matched),
)
_WITH_THE_CALL = (Stage.DISPATCHED, Stage.LISTED)


def events(op: Operation) -> list[Entry]:
    """What an import had no time for is dated when it was read, which is not when it happened."""
    return [
        entry
        for entry in standing_log(op)
        if not isinstance(entry.fact, _HOUSEKEEPING) and not (entry.via == IMPORT and entry.at == entry.recorded)
    ]


def words(entry: Entry, op: Operation) -> str:
    """With the call as it was corrected."""
    fact = entry.fact
    call = op.call(fact.call) if isinstance(fact, CallFact) else None
    if call and isinstance(fact, Taken):
        return narrate(replace(entry, fact=replace(fact, nature=call.nature, address=call.address)), op)
    if call and isinstance(fact, Staged) and fact.stage in _WITH_THE_CALL:
        return f"{narrate(entry, op)} ({call.summary})"
    return narrate(entry, op)


def period(sheet: Sheet, entries: Sequence[Entry]) -> str:
    if not entries:
        return NOT_RECORDED
    return f"{sheet.time(entries[0].at, None)} to {sheet.time(entries[-1].at, None)}"


def days(sheet: Sheet, entries: Sequence[Entry]) -> str:
    return " to ".join(dict.fromkeys(sheet.day(each.at) for each in (*entries[:1], *entries[-1:])))


def footer(sheet: Sheet, form: str) -> str:
    return joined(f"Laid out after {form}", f"Printed {sheet.time(sheet.now, None)}")


def blank_form(sheet: Sheet, form: str) -> Document:
    blocks = [block for name in sheet.layout.sections for block in sheet.section(name, {}, [])]
    return sheet.document(blocks, ("", ""), f"Laid out after {form} · Use 24-hour times, with the date")
