"""The hand-over sheet: what the relieving chief takes on."""

from datetime import datetime, timedelta

from stormdesk.model.calls.call import Call, Status
from stormdesk.model.phrases import joined
from stormdesk.model.times import span_words
from stormdesk.reports.document import Block, Document, Text, alert, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.reports.storm.call_cells import CallCells, by_priority, call_and_address, call_name
from stormdesk.reports.storm.in_force import maydays, orders, past_maydays, working_incidents
from stormdesk.reports.storm.storm_record import posts, record, remarks
from stormdesk.reports.storm.surroundings import closed_roads, running_incidents
from stormdesk.reports.storm.unit_positions import positions
from stormdesk.reports.storm.unit_table import units
from stormdesk.reports.storm.utility_list import utility_pages
from stormdesk.rules.dispatch.stack import stack_key
from stormdesk.rules.duties.lines import DueLine
from stormdesk.views.storm.calls.words import ending_words
from stormdesk.views.storm.due.rows import rounded_up

_DUE_AHEAD = timedelta(minutes=15)
_MOST_OF_A_RULE = 6


def build(sheet: Sheet) -> Document:
    op = sheet.op
    now = sheet.now
    calls = sorted((call for call in op.calls.values() if call.open), key=stack_key)
    fields = CallCells(sheet, now).fields()
    blocks = [
        *maydays(sheet),
        *past_maydays(sheet),
        *positions(sheet),
        *working_incidents(sheet, calls),
        *orders(sheet),
        *posts(sheet, now),
        *_due(sheet),
        *_owed_on_ended_calls(sheet),
        *running_incidents(sheet),
        *closed_roads(sheet),
        *_open_calls(sheet, fields, calls),
        *units(sheet),
        *record(sheet, now, remarks(op)),
        *sheet.section("signatures", {}, []),
        *utility_pages(sheet, fields),
    ]
    footer = joined(f"Times are on {sheet.day(now)} unless dated", "Ages are hours:minutes")
    return sheet.document(blocks, (op.setup.name, f"As of {sheet.time(now, None)}"), footer)


def _open_calls(sheet: Sheet, fields: Fields[Call], calls: list[Call]) -> list[Block]:
    """Three tables: the calls that are waiting, those being worked, and those that CAD has finished."""
    waiting = [call for call in calls if call.waiting and not call.finished]
    working = [call for call in calls if not (call.waiting or call.finished)]
    finished = [call for call in calls if call.finished]
    counted = sheet.counting(waiting)
    return [
        *sheet.section("waiting", fields, counted, remark=_tally(waiting), empty="None.", row_name=call_name),
        *sheet.section("working", fields, working, remark=_tally(working), empty="None.", row_name=call_name),
        *sheet.section("finished", fields, finished, remark=_tally(finished), row_name=call_name),
    ]


def _tally(calls: list[Call]) -> str:
    held = sum(call.status is Status.HELD for call in calls)
    return joined(by_priority(calls), f"{held:,} held" if held else "")


def _owed_on_ended_calls(sheet: Sheet) -> list[Block]:
    """These calls are in no other table, and the Due table may have their duties snoozed or sharing a line."""
    ended = (call for call in sheet.op.calls.values() if not call.open)
    calls = sorted((call for call in ended if _still_owed(call, sheet)), key=stack_key)
    fields: Fields[Call] = {
        "call": call_and_address,
        "ended": lambda call: [Text(ending_words(call, sheet.clock(call.ended)))],
        "owed": lambda call: [Text(words) for words in _still_owed(call, sheet)],
    }
    return sheet.section("outliving", fields, calls, row_name=call_name)


def _still_owed(call: Call, sheet: Sheet) -> list[str]:
    duties = sheet.due.of(("call", call.id))
    return [duty.words for duty in duties if duty.expires is None or duty.expires > sheet.now]


def _due(sheet: Sheet) -> list[Block]:
    fields: Fields[DueLine] = {
        "due": lambda line: [Text(sheet.clock(line.first.due))],
        "late": lambda line: [_lateness(line, sheet.now)],
        "what": lambda line: [strong(line.text) if line.life_safety else Text(line.text)],
    }
    lines = sheet.due.lines(sheet.now, _DUE_AHEAD, _MOST_OF_A_RULE)
    return sheet.section("due", fields, lines, empty="Nothing is due.")


def _lateness(line: DueLine, now: datetime) -> Text:
    due = line.first.due
    if due > now:
        return quiet(f"in {span_words(rounded_up(due - now))}")
    emphasis = alert if line.life_safety else strong
    if now - due < timedelta(minutes=1):
        return emphasis("now")
    return emphasis(f"{span_words(now - due)} late")
