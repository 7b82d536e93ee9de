"""The communications log, laid out after ICS 309."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property

from msgspec import Struct

from stormdesk.model.district.facts import ChannelSet
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.messages.facts import ReplyReceived
from stormdesk.model.messages.message import Message
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted
from stormdesk.reports.document import Cell, Document, Text
from stormdesk.reports.ics.events import blank_form, events, filled_form, incident_and_period
from stormdesk.reports.ics.loads import load_of
from stormdesk.reports.ics.messages import Ends, ends_of
from stormdesk.reports.ics.repeats import Repeats
from stormdesk.reports.ics.spoken import Speech
from stormdesk.reports.ics.written import received_words, sendings, sent_words
from stormdesk.reports.incidents.pages import recorded
from stormdesk.reports.sheet import Fields, Sheet

_FORM = "ICS 309"
_OF_SCRIPTS = "A script is what the call-down list showed at that time. It is not a recording."
_OF_SENDING = "A text or an e-mail is listed when it was queued. “Sent” does not mean that anybody read it."
_OF_A_DRILL = "In a drill, every sending and every reply is simulated."


class Exchange(Struct, frozen=True):
    """An entry that records something said or written, and who said it to whom."""

    entry: Entry
    ends: Ends
    messages: list[Message] = []  # the texts and e-mails that the entry's action queued for the receiver
    load: list[Entry] = []  # an entry for each patient, if it tells of a load


def build(sheet: Sheet) -> Document:
    op = sheet.op
    night = events(op)
    log = sorted(exchanges(night, op), key=lambda exchange: (exchange.entry.at, logical_order(exchange.entry)))
    channels = (entry.fact.channel for entry in op.storm.events if isinstance(entry.fact, ChannelSet))
    entries = (exchange.entry for exchange in log)
    operators = (entry.operator for entry in entries if not (entry.via or op.ledger.reply_behind(entry)))
    wording = _Wording(sheet)
    fields: Fields[Exchange] = {
        "time": lambda exchange: [Text(sheet.dated(exchange.entry.at))],
        "from": lambda exchange: recorded(exchange.ends.sender),
        "to": lambda exchange: recorded(exchange.ends.receiver),
        "message": wording.of,
    }
    count = counted(len(log), "message")
    empty = "No messages are recorded."
    blocks = [
        *incident_and_period(sheet, night),
        *sheet.figures("net", {"net": _each_once(channels), "operator": _each_once(operators)}),
        *sheet.section("log", fields, sheet.counting(log), remark=count, empty=empty, caption=_caption(op)),
        *sheet.section("prepared", {}, []),
    ]
    return filled_form(sheet, _FORM, blocks, night)


def build_blank(sheet: Sheet) -> Document:
    return blank_form(sheet, _FORM)


def exchanges(night: list[Entry], op: Operation) -> Iterator[Exchange]:
    replies = set()  # Two stations may each have fetched one reply.
    loads: dict[Hashable, list[Entry]] = defaultdict(list)
    for entry in night:
        fact = entry.fact
        if isinstance(fact, ReplyReceived) and fact.reply not in replies:
            replies.add(fact.reply)
            yield Exchange(entry, Ends(fact.name or fact.address, entry.station))
        ends = ends_of(entry, op)
        load = load_of(entry, op)
        if ends and load:
            loads[load].append(entry)
        elif ends:
            yield Exchange(entry, ends)
    for entries in loads.values():
        yield Exchange(entries[0], ends_of(entries[0], op) or Ends("", ""), load=entries)
    for entry, messages in sendings(op):
        yield Exchange(entry, Ends(entry.operator, messages[0].said.name), messages)


class _Wording:
    """Words each exchange in turn. It must be given them in order, since later ones refer to earlier."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._repeats = Repeats()

    @cached_property
    def _speech(self) -> Speech:
        return Speech(self._sheet, self._repeats)

    def of(self, exchange: Exchange) -> Cell:
        entry = exchange.entry
        if exchange.messages:
            return sent_words(self._sheet, exchange.messages, self._repeats)
        if isinstance(entry.fact, ReplyReceived):
            return received_words(entry, entry.fact, self._sheet.op)
        if exchange.load:
            return self._speech.of_a_load(exchange.load)
        return self._speech.words(entry)


def _caption(op: Operation) -> str:
    notes = []
    if any(incident.attempts for incident in op.incidents.values()):
        notes.append(_OF_SCRIPTS)
    if op.messages:
        notes.append(_OF_SENDING)
    if op.messages and op.setup.drill:
        notes.append(_OF_A_DRILL)
    return " ".join(notes)


def _each_once(names: Iterable[str]) -> Cell:
    return recorded(", ".join(dict.fromkeys(names)))
