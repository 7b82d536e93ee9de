"""The calls that are a utility's to fix, on pages that can be handed over by themselves."""

from stormdesk.model.calls.call import Call
from stormdesk.model.phrases import counted, joined
from stormdesk.reports.document import Block, NewPage, Passage, quiet
from stormdesk.reports.sheet import Fields, Sheet, make_row, make_table
from stormdesk.reports.storm.call_cells import call_name
from stormdesk.rules.dispatch.utilities import OTHER, utility_list


def utility_pages(sheet: Sheet, fields: Fields[Call]) -> list[Block]:
    section = sheet.layout.section("utilities")
    if not section.on:
        return []
    lists = utility_list(sheet.op)
    if not lists:
        return [Passage(heading=section.heading, texts=[quiet("No open call is waiting for a utility.")])]
    blocks: list[Block] = []
    if section.new_page:
        blocks.append(NewPage(section.heading))
    for utility, calls in lists.items():
        name = _name(utility)
        if section.new_page:
            heading = name
        else:
            heading = f"{section.heading}: {name}"
        rows = [make_row(section, fields, call, call_name(call)) for call in calls]
        blocks.append(make_table(section, rows, heading, _tally(calls)))
    return blocks


def _name(utility: str) -> str:
    if utility == OTHER:
        return "Other held calls"
    return utility[:1].upper() + utility[1:]


def _tally(calls: list[Call]) -> str:
    ended = sum(not call.open for call in calls)
    still_open = counted(len(calls) - ended, "open call")
    if not ended:
        return still_open
    return joined(still_open, f"{ended:,} ended and never reported")
