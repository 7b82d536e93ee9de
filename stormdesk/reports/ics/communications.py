"""The communications log, laid out after ICS 309."""

from stormdesk.model.district.facts import ChannelSet
from stormdesk.model.entry import Entry
from stormdesk.model.phrases import counted
from stormdesk.reports.document import Document, Text, strong
from stormdesk.reports.ics.events import blank_form, days, events, footer, period, words
from stormdesk.reports.ics.messages import Ends, ends_of
from stormdesk.reports.incidents.pages import recorded
from stormdesk.reports.sheet import Fields, Sheet


def build(sheet: Sheet) -> Document:
    op, night = sheet.op, events(sheet.op)
    messages = [(entry, ends) for entry in night if (ends := ends_of(entry, op))]
    channels = (each.fact.channel for each in op.storm.events if isinstance(each.fact, ChannelSet))
    operators = (entry.operator for entry, _ in messages if not entry.via)
    log: Fields[tuple[Entry, Ends]] = {
        "time": lambda message: [Text(sheet.dated(message[0].at))],
        "from": lambda message: recorded(message[1][0]),
        "to": lambda message: recorded(message[1][1]),
        "message": lambda message: [Text(words(message[0], op) + " (CAD's record)" * bool(message[0].via))],
    }
    net = {
        "net": recorded(", ".join(dict.fromkeys(channels))),
        "operator": recorded(", ".join(dict.fromkeys(operators))),
    }
    count = counted(len(messages), "message")
    blocks = [
        *sheet.figures("incident", {"incident": [strong(op.setup.name)], "period": [Text(period(sheet, night))]}),
        *sheet.figures("net", net),
        *sheet.section("log", log, sheet.counting(messages), remark=count, empty="No messages are recorded."),
        *sheet.section("prepared", {}, []),
    ]
    return sheet.document(blocks, (op.setup.name, days(sheet, night)), footer(sheet, "ICS 309"))


def build_blank(sheet: Sheet) -> Document:
    return blank_form(sheet, "ICS 309")
