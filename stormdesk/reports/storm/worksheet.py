"""The storm-status worksheet: every call received, the response to it, its times and its notes."""

from collections import Counter

from stormdesk.model.calls.call import Call, Status
from stormdesk.model.phrases import counted, joined
from stormdesk.reports.document import Document
from stormdesk.reports.log_entries import calls_as_received
from stormdesk.reports.sheet import Sheet
from stormdesk.reports.storm.call_cells import CallCells, by_priority, call_name
from stormdesk.reports.storm.storm_record import emergencies, posts, record, remarks
from stormdesk.system.collector import bulk


@bulk()
def build(sheet: Sheet) -> Document:
    op = sheet.op
    calls = calls_as_received(op)
    events = [*op.storm.events, *emergencies(op), *remarks(op)]
    times = [call.received for call in calls] + [entry.at for entry in events] or [sheet.now]
    start = min(times)
    fields = CallCells(sheet, start, by_call=True).fields()
    blocks = [
        *posts(sheet, start),
        *record(sheet, start, events),
        *sheet.section(
            "calls", fields, sheet.counting(calls), remark=_tally(calls), empty="No calls received.", row_name=call_name
        ),
    ]
    days = " to ".join(dict.fromkeys((sheet.day(start), sheet.day(max(times)))))
    footer = joined(
        f"Printed {sheet.time(sheet.now, None)}",
        f"A time with no date is on the day of the time to its left, or else on {sheet.day(start)}",
    )
    return sheet.document(blocks, (op.setup.name, days), footer)


def _tally(calls: list[Call]) -> str:
    endings = Counter(call.status for call in calls)
    ended = [f"{endings[each]:,} {each}" for each in (Status.CLOSED, Status.CANCELED) if endings[each]]
    repeats = [counted(endings[Status.REPEAT], "repeat")] if endings[Status.REPEAT] else []
    still_open = f"{sum(call.open for call in calls):,} open"
    return joined(f"{len(calls):,} received", by_priority(calls), ", ".join([*ended, *repeats, still_open]))
