"""The storm-status worksheet: every call received, the response to it, its times and its notes."""

from collections import Counter

from stormdesk.model.calls.call import Call, Status
from stormdesk.model.phrases import counted, joined
from stormdesk.reports.document import Document
from stormdesk.reports.log_entries import calls_as_received
from stormdesk.reports.sheet import Sheet
from stormdesk.reports.storm.call_cells import CallCells, by_priority, call_name
from stormdesk.reports.storm.storm_record import emergencies, posts, record, remarks
from stormdesk.system.collector import collector_paused
from stormdesk.views.storm.calls.words import status_word


@collector_paused()
def build(sheet: Sheet) -> Document:
    op = sheet.op
    calls = calls_as_received(op)
    events = [*op.storm.events, *emergencies(op), *remarks(op)]
    times = [call.received for call in calls] + [entry.at for entry in events]
    start = min(times, default=sheet.now)
    end = max(times, default=sheet.now)
    fields = CallCells(sheet, start, by_call=True).fields()
    blocks = [
        *posts(sheet, start),
        *record(sheet, start, events),
        *sheet.section(
            "calls", fields, sheet.counting(calls), remark=_tally(calls), empty="No calls received.", row_name=call_name
        ),
    ]
    days = sheet.day(start)
    if sheet.day(end) != days:
        days += f" to {sheet.day(end)}"
    footer = joined(
        f"Printed {sheet.time(sheet.now, None)}",
        f"A time with no date is on the day of the time to its left, or else on {sheet.day(start)}",
    )
    return sheet.document(blocks, (op.setup.name, days), footer)


def _tally(calls: list[Call]) -> str:
    """How many calls were received, how many of each priority, and what has become of them."""
    counts = Counter(call.status for call in calls)
    endings = []
    for status in (Status.CLOSED, Status.CANCELED):
        if counts[status]:
            endings.append(f"{counts[status]:,} {status_word(status)}")
    if counts[Status.REPEAT]:
        endings.append(counted(counts[Status.REPEAT], "repeat"))
    endings.append(f"{sum(call.open for call in calls):,} open")
    return joined(f"{len(calls):,} received", by_priority(calls), ", ".join(endings))
