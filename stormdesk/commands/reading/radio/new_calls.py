"""A new call in any word order: which words say where, which say what, and which are a note."""

import re

from msgspec import Struct

from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.locations import Kind, Location, best_location
from stormdesk.commands.reading.radio.orders import Orders
from stormdesk.model.calls.priority import Priority

_LEADS_TO_ADDRESS = ("at", "@", "on", "near", "by", "in", "of", "to", "the", "corner", "intersection", "address", "is")
_BESIDE = ("behind", "front", "rear", "opposite")
_BEGINS_A_NOTE = ("denial", "hearsay", "request")


class NewCall(Struct, frozen=True):
    """The three texts of a call."""

    nature: str
    address: str
    note: str


def after_opening(line: Line, start: int) -> int:
    """The position after words such as "new call" and "we have a report of"."""
    at = start
    while line.means(at, "new-call", "filler", "own-word") and not _begins_a_name(line, at):
        at = line.phrase(at)[1]
    if at > start and line.word(at) in ("for", "of"):
        at = line.skip(at + 1, "filler")
    return at


def _begins_a_name(line: Line, at: int) -> bool:
    return bool(line.says(at, "name-opener") and line.says(at + 1, "street")) or (at in line.trouble and at > 0)


def new_call_in(line: Line, start: int, end: int) -> NewCall:
    start = after_opening(line, start)
    place = location_of(line, start, end)
    if place is None:
        cut = min(end, _end_of_nature(line, start, end))
        return NewCall(line.words(start, cut), "", line.words(cut, end))
    before = place.start
    while before > start and line.word(before - 1) in (*_LEADS_TO_ADDRESS, *_BESIDE):
        before -= 1
    is_beside = any(line.word(at) in _BESIDE for at in range(before, place.start))
    beside = line.words(before, place.end) if is_beside else ""
    after = place.end
    address = line.words(place.start, place.end)
    if place.kind is Kind.CROSSING and "between" not in address.casefold():
        address = re.sub(r"(?i)\s+and\s+", " & ", address, count=1)
    if before == start or (not line.has_trouble(range(start, before)) and line.has_trouble(range(after, end))):
        if line.word(after) in ("for", "with", "has", "re"):
            after += 1
        after = after_opening(line, after)
        cut = _end_of_nature(line, after, end)
        return NewCall(line.words(after, cut), address, _notes(line.words(start, before), beside, line.words(cut, end)))
    cut = _end_of_nature(line, start, before)
    return NewCall(line.words(start, cut), address, _notes(line.words(cut, before), beside, line.words(after, end)))


def location_of(line: Line, start: int, end: int) -> Location | None:
    """Where the words say. What a person has marked with @ is the address, whatever it looks like."""
    place = best_location(line, start, end)
    mark = next((at for at in range(start, end - 1) if line.word(at) == "@"), None)
    if mark is None or (place and place.start <= mark + 1 and place.kind >= Kind.STREET):
        return place
    marked = best_location(line, mark + 1, end)
    if marked and (marked.is_exact or line.has_trouble(range(marked.end, end))):
        return Location(marked.kind, mark + 1, marked.end)
    return Location(Kind.LANDMARK, mark + 1, min(end, line.next_break(mark + 1)))


def _end_of_nature(line: Line, start: int, end: int) -> int:
    """The nature runs to the first punctuation, or word such as "nobody", that comes after word of trouble."""
    for at in range(start + 1, end):
        is_a_break = line.breaks(at) or (line.means(at, *_BEGINS_A_NOTE) and at not in line.trouble)
        if is_a_break and line.has_trouble(range(start, at)):
            return at
    return end


def _notes(*texts: str) -> str:
    return "; ".join(filter(None, texts))


def is_new_trouble(line: Line, start: int, end: int) -> bool:
    """Whether the words tell of something wrong, and not of its being put right."""
    call = new_call_in(line, start, end)
    if not call.nature:
        return False
    verdict = line.board.triage.rank(call.nature, [call.note] if call.note else [])
    if verdict.priority is Priority.HIGH and not _is_put_right(line, start, end):
        return True
    is_denied = line.means(after_opening(line, start), "denial")
    has_trouble_word = not is_denied and any(line.says(at, "trouble") for at in range(start, end))
    return bool(verdict.call_type or has_trouble_word) and not _is_put_right(line, start, end)


def _is_put_right(line: Line, start: int, end: int) -> bool:
    """ "No injuries" and "not needed" may be said of any new call, but "removed" and "restored" may not."""
    endings = line.find(start, end, "outcome", "safe", "control", "road-open", "closed")
    for at in endings:
        is_a_denial = line.word(at) in ("no", "not", "nothing")
        is_denied = line.means(at - 1, "denial", "request", "plan") or line.means(at - 2, "denial", "request", "plan")
        if (
            not is_a_denial
            and not is_denied
            and line.word(at) not in ("closed", "open", "accidental", "cable", "phone")
        ):
            return True
    return False


def take_calls(orders: Orders, start: int, end: int) -> list[str]:
    """Orders the new call, or each of several, and gives their numbers."""
    line = orders.line
    cut = _second_call_at(line, start, end)
    call = new_call_in(line, start, cut)
    orders.add("call", nature=call.nature, address=call.address, note=call.note)
    orders.new_calls += 1
    numbers = [str(line.op.ledger.highest_number + orders.new_calls)]
    if cut < end:
        numbers += take_calls(orders, line.skip(cut, "joiner"), end)
    orders.calls = numbers
    return numbers


def _second_call_at(line: Line, start: int, end: int) -> int:
    for at in range(start + 2, end - 1):
        is_a_break = line.breaks(at) or line.means(at, "joiner")
        if is_a_break and _is_a_whole_call(line, start, at) and _is_a_whole_call(line, at, end):
            return at
    return end


def _is_a_whole_call(line: Line, start: int, end: int) -> bool:
    place = best_location(line, start, end)
    if place is None or place.kind < Kind.CROSSING:
        return False
    call = new_call_in(line, line.skip(start, "joiner"), end)
    is_a_remark = line.find(start, place.start, "not-a-name") and line.word(start) in ("caller", "resident", "owner")
    return bool(line.board.triage.rank(call.nature).call_type) and not is_a_remark
