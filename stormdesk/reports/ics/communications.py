"""The communications log, laid out after ICS 309."""

from collections.abc import Iterable

from msgspec import Struct

from stormdesk.model.district.facts import ChannelSet
from stormdesk.model.entry import Entry
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted
from stormdesk.reports.document import Cell, Document, Text
from stormdesk.reports.ics.events import blank_form, event_words, events, filled_form, incident_and_period
from stormdesk.reports.ics.messages import Ends, ends_of
from stormdesk.reports.incidents.pages import recorded
from stormdesk.reports.sheet import Fields, Sheet

_FORM = "ICS 309"


class _Message(Struct, frozen=True):
    """An entry that records something said, and who said it to whom."""

    entry: Entry
    ends: Ends


def build(sheet: Sheet) -> Document:
    op = sheet.op
    night = events(op)
    messages = _messages(night, op)
    channels = (entry.fact.channel for entry in op.storm.events if isinstance(entry.fact, ChannelSet))
    operators = (message.entry.operator for message in messages if not message.entry.via)
    fields: Fields[_Message] = {
        "time": lambda message: [Text(sheet.dated(message.entry.at))],
        "from": lambda message: recorded(message.ends.sender),
        "to": lambda message: recorded(message.ends.receiver),
        "message": lambda message: [Text(_message_words(message.entry, op))],
    }
    count = counted(len(messages), "message")
    blocks = [
        *incident_and_period(sheet, night),
        *sheet.figures("net", {"net": _each_once(channels), "operator": _each_once(operators)}),
        *sheet.section("log", fields, sheet.counting(messages), remark=count, empty="No messages are recorded."),
        *sheet.section("prepared", {}, []),
    ]
    return filled_form(sheet, _FORM, blocks, night)


def build_blank(sheet: Sheet) -> Document:
    return blank_form(sheet, _FORM)


def _messages(entries: list[Entry], op: Operation) -> list[_Message]:
    messages = []
    for entry in entries:
        ends = ends_of(entry, op)
        if ends:
            messages.append(_Message(entry, ends))
    return messages


def _message_words(entry: Entry, op: Operation) -> str:
    words = event_words(entry, op)
    if entry.via:
        return f"{words} (CAD's record)"
    return words


def _each_once(names: Iterable[str]) -> Cell:
    return recorded(", ".join(dict.fromkeys(names)))
