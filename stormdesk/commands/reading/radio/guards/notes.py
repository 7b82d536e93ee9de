"""A line that came to no more than a note, though it may hold an order or a status, or only name its call."""

from dataclasses import replace

from msgspec import structs

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.commands.reading.radio.call_names import calls_at
from stormdesk.commands.reading.radio.call_talk import NO_REASON
from stormdesk.commands.reading.radio.hedges import hedge_in
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.name_words import is_suffix
from stormdesk.commands.reading.radio.orders import reading_of
from stormdesk.commands.reading.readings import Interpretation, Reading
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.errors import Refusal
from stormdesk.model.units.unit import UnitStatus

_ORDER_WORDS = ("cancel", "disregard", "cxl", "close", "hold", "send", "clear")
_BEFORE_A_DESCRIPTION = ("is", "are", "was", "were", "all", "too", "very", "getting", "not", "will", "stay", "keep")


def checked_as_a_note(line: Line, read: Interpretation) -> Interpretation:
    """The reading as it is, or else a choice between the note and what else the line may mean."""
    note = _only_note(line, read)
    if note is None:
        return read
    at = _unused_order(line)
    if at is None or (not line.means(at, "cancel") and _tells_of_a_threat(line, note)):  # a threat must not wait
        return checked_for_a_repair(line, read)
    readings = read.readings
    if line.means(at, "cancel"):
        values = {"call": note.values["call"], "reason": note.values.get("text", NO_REASON)}
        readings += (reading_of(Request(COMMANDS["cancel"], values, note.when)),)
    return _asked(line, note, readings, f'"{line.typed(at)}" may be an order, and a note would not carry it out.')


def checked_for_a_repair(line: Line, read: Interpretation) -> Interpretation:
    """In "15 got the tire changed, in service", the number may be that of a unit that is out of service."""
    note = _only_note(line, read)
    if note is None or not line.is_digits(0):
        return read
    units = [unit for unit in line.units_numbered(line.number(0)) if unit.status is UnitStatus.OOS]
    said = [at for at in line.find(1, line.size, "available") if not line.means(at, "weak")]
    if not units or not said or hedge_in(line, said[-1] - 2, said[-1]):
        return read
    repairs = (reading_of(Request(COMMANDS["available"], {"unit": unit.name}, note.when)) for unit in units)
    why = f"{line.typed(0)} may be a call, or {units[0].name}, which is out of service."
    return _asked(line, note, (*repairs, reading_of(note)), why)


def _only_note(line: Line, read: Interpretation) -> Request | None:
    if read.doubt or line.means(0, "note"):
        return None
    requests = read.readings[0].requests
    return requests[0] if all(request.command.name in ("note", "news") for request in requests) else None


def _unused_order(line: Line) -> int | None:
    """Nothing is ordered by "the road is clear", "close to the house" or "an hour to clear"."""
    for at in range(line.size):
        if line.word(at) not in _ORDER_WORDS or is_suffix(line, at + 1) or at in line.in_names:
            continue
        is_described = line.word(at - 1) in _BEFORE_A_DESCRIPTION and not line.breaks(at)
        is_near = line.word(at) == "close" and line.word(at + 1) in ("to", "by")
        is_work = line.word(at) == "clear" and line.word(at - 1) == "to"
        if line.means(at, "cancel") or not (is_described or is_near or is_work):
            return at
    return None


def _tells_of_a_threat(line: Line, note: Request) -> bool:
    verdicts = (line.board.triage.read_note(call.nature, line.text) for call in line.op.numbered(note.values["call"]))
    return any(verdict and verdict.priority is Priority.HIGH for verdict in verdicts)


def _asked(line: Line, note: Request, readings: tuple[Reading, ...], why: str) -> Interpretation:
    """A threat in the words stays on the Due list until a person has chosen."""
    is_a_threat = _tells_of_a_threat(line, note)
    if is_a_threat:
        readings = tuple(sorted(readings, key=lambda reading: note not in reading.requests))
    return Interpretation(readings, Refusal(why), free=True, call=note.values["call"], threat=is_a_threat)


def without_ranking_names(line: Line, read: Interpretation) -> Interpretation:
    """A note has its call's number in place of a street's name that would rank it, as "Lystra Church" would."""
    readings = []
    for reading in read.readings:
        requests = tuple(_renamed(line, request) for request in reading.requests)
        readings.append(Reading(requests, reading.words))
    return structs.replace(read, readings=tuple(readings))


def _renamed(line: Line, request: Request) -> Request:
    calls = line.op.numbered(request.values["call"]) if request.command.name == "note" else []
    if len(calls) != 1:
        return request
    return replace(request, values=request.values | {"text": _note_for(line, calls[0], request.values["text"])})


def _note_for(line: Line, call: Call, text: str) -> str:
    """Words that read as a threat to life are never altered."""
    verdict = line.board.triage.read_note(call.nature, text)
    if verdict is None or verdict.priority is Priority.HIGH or not verdict.priority.outranks(call.priority):
        return text
    said = line.with_text(text)
    address = set(call.address.casefold().split())
    for at in range(said.size):
        is_its_street = said.typed(at) in address and said.typed(at - 1) not in ("the", "a")
        named = calls_at(said, at, among=call) if is_its_street else None
        if named is None or named.by not in ("street", "address") or call not in named.calls:
            continue
        last = max(each for each in range(at, named.end) if said.typed(each) in address)
        if not address.issuperset(map(said.typed, range(at, last))):
            continue
        renamed = f"{text[: said.tokens[at].start]}call {call.number}{text[said.tokens[last].end :]}"
        if line.board.triage.read_note(call.nature, renamed) is None:
            return renamed
    return text
