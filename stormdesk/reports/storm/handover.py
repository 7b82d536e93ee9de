"""The hand-over sheet: what the relieving chief takes on."""

from datetime import timedelta

from stormdesk.model.calls.call import Call, Status
from stormdesk.model.phrases import joined
from stormdesk.model.times import span_words
from stormdesk.reports.document import Block, Cell, Document, Text, alert, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.reports.storm.call_cells import CallCells, by_priority, call_name
from stormdesk.reports.storm.in_force import maydays, orders, past_maydays, working_incidents
from stormdesk.reports.storm.storm_record import posts, record, remarks
from stormdesk.reports.storm.surroundings import closed_roads, running_incidents
from stormdesk.reports.storm.unit_positions import positions
from stormdesk.reports.storm.unit_table import units
from stormdesk.reports.storm.utility_list import utility_pages
from stormdesk.rules.dispatch.stack import stack_key
from stormdesk.rules.duties.due import DueLine

_DUE_AHEAD = timedelta(minutes=15)
_MOST_OF_A_RULE = 6


def build(sheet: Sheet) -> Document:
    op, now = sheet.op, sheet.now
    calls = sorted((call for call in op.calls.values() if call.open), key=stack_key)
    finished = [call for call in calls if call.finished]
    waiting = [call for call in calls if call.waiting and not call.finished]
    working = [call for call in calls if not (call.waiting or call.finished)]
    fields = CallCells(sheet, now).fields()
    blocks = [
        *maydays(sheet),
        *past_maydays(sheet),
        *positions(sheet),
        *working_incidents(sheet, calls),
        *orders(sheet),
        *posts(sheet, now),
        *_due(sheet),
        *_outliving(sheet),
        *running_incidents(sheet),
        *closed_roads(sheet),
        *sheet.section(
            "waiting", fields, sheet.counting(waiting), remark=_tally(waiting), empty="None.", row_name=call_name
        ),
        *sheet.section("working", fields, working, remark=_tally(working), empty="None.", row_name=call_name),
        *sheet.section("finished", fields, finished, remark=_tally(finished), row_name=call_name),
        *units(sheet),
        *record(sheet, now, remarks(op)),
        *sheet.section("signatures", {}, []),
        *utility_pages(sheet, fields),
    ]
    footer = joined(f"Times are on {sheet.day(now)} unless dated", "Ages are hours:minutes")
    return sheet.document(blocks, (op.setup.name, f"As of {sheet.time(now, None)}"), footer)


def _tally(calls: list[Call]) -> str:
    held = sum(call.status is Status.HELD for call in calls)
    return joined(by_priority(calls), f"{held:,} held" if held else "")


def _outliving(sheet: Sheet) -> list[Block]:
    """Due may fold these into a line, or have them snoozed, and their calls are in no other list."""
    owed = {}
    for call in (each for each in sheet.op.calls.values() if not each.open):
        duties = sheet.due.of(("call", call.id))
        if standing := [each.words for each in duties if not (each.expires and each.expires <= sheet.now)]:
            owed[call.id] = standing
    fields: Fields[Call] = {
        "call": lambda call: [strong(joined(call_name(call), call.nature)), Text(call.address)],
        "ended": lambda call: [Text(f"{call.status.capitalize()} {sheet.clock(call.ended)}")],
        "owed": lambda call: [Text(words) for words in owed[call.id]],
    }
    calls = sorted((sheet.op.calls[each] for each in owed), key=stack_key)
    return sheet.section("outliving", fields, calls, row_name=call_name)


def _due(sheet: Sheet) -> list[Block]:
    def late(line: DueLine) -> Cell:
        if line.first.due > sheet.now:
            return [quiet(f"in {span_words(line.first.due - sheet.now + timedelta(seconds=59))}")]
        span = sheet.now - line.first.due
        words = "now" if span < timedelta(minutes=1) else f"{span_words(span)} late"
        return [alert(words) if line.life_safety else strong(words)]

    fields: Fields[DueLine] = {
        "due": lambda line: [Text(sheet.time(line.first.due, sheet.now))],
        "late": late,
        "what": lambda line: [strong(line.text) if line.life_safety else Text(line.text)],
    }
    lines = sheet.due.lines(sheet.now, _DUE_AHEAD, _MOST_OF_A_RULE)
    return sheet.section("due", fields, lines, empty="Nothing is due.")
