"""Words that open with no unit and no call: a new call, or news of a call that they name along the way."""

from stormdesk.commands.reading.radio.call_names import Named, calls_at, calls_in, is_a_count
from stormdesk.commands.reading.radio.call_signs import is_like_a_call_sign, unit_at
from stormdesk.commands.reading.radio.call_talk import tell_of_calls
from stormdesk.commands.reading.radio.heads import Clause
from stormdesk.commands.reading.radio.hedges import Hedged, hedge_in
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.locations import Kind
from stormdesk.commands.reading.radio.new_calls import after_opening, is_new_trouble, location_of, take_calls
from stormdesk.commands.reading.radio.orders import Orders, Unread
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief
from stormdesk.model.policy.radio import ACTIONS, UNIT_ACTIONS


def order_opening(orders: Orders, clause: Clause) -> None:
    line = orders.line
    start, end = clause.tail, clause.end
    sign = line.skip(start, *ACTIONS)
    unknown = is_like_a_call_sign(line, sign)
    if unknown and not unit_at(line, sign)[0] and not line.has_trouble([unknown]):
        raise Refusal(f"There is no unit {line.words(sign, unknown)}.")
    _refuse_passed_on_status(line, start, end)
    place = location_of(line, after_opening(line, start), end)
    there = calls_in(line, place) if place else None
    mentioned = _call_mentioned(line, start, end)
    is_trouble = is_new_trouble(line, start, end)
    is_called_new = is_trouble and line.find(start, after_opening(line, start), "call")
    if mentioned and not (place and place.kind >= Kind.STREET and is_trouble and not there):
        _news_of(orders, mentioned, start, end)
    elif place and there and not is_called_new and _is_news(orders, place.start == start, there, is_trouble, clause):
        _news_of(orders, there, start, end)
    elif place and (is_trouble or line.word(start) in ("new", "call")):
        take_calls(orders, start, end)
    elif line.means(start, "road-close") and place:
        orders.add("road-close", where=line.words(place.start, place.end), why=line.words(place.end, end))
    elif line.means(start, "road-open") and place:
        orders.add("road-open", closure=line.words(place.start, place.end))
    elif place and line.means(line.skip(place.end, "filler"), "road-close", "closed") and line.op.roads.loaded:
        orders.add("road-close", where=line.words(place.start, place.end))
    elif is_trouble and line.word(start) == "new":
        take_calls(orders, start, end)
    else:
        _offer_what_it_may_be(
            orders, clause, has_place=bool(place and place.kind >= Kind.STREET), is_trouble=is_trouble
        )


def _refuse_passed_on_status(line: Line, start: int, end: int) -> None:
    """As in "chief wants E1 to respond": the action is somebody's wish, or their word."""
    for at in range(start, end):
        unit, after = unit_at(line, at)
        if unit and not line.is_digits(at) and line.find(after, min(end, after + 3), *UNIT_ACTIONS, "link"):
            kind = hedge_in(line, start, end)
            if kind and not is_new_trouble(line, start, at):
                raise Hedged(kind, line.text)


def _call_mentioned(line: Line, start: int, end: int) -> Named | None:
    """A call whose number comes along the way, as in "PG&E on scene at 3"."""
    for at in range(start + 1, end):
        is_led = line.word(at - 1) in ("at", "on", "for", "to", "re", "from")
        named = calls_at(line, at) if is_led or line.means(at, "call") else None
        if named is None or is_a_count(line, named) or line.says(named.end, "minutes"):
            continue
        is_last = (
            line.breaks(named.end) or line.means(named.end, "filler", "joiner", "link") or named.end in line.trouble
        )
        if named.by == "call" or (named.by == "number" and is_last and not named.unsure):
            return named
    return None


def _is_news(orders: Orders, place_is_first: bool, there: Named, is_trouble: bool, clause: Clause) -> bool:
    """Whether words with the address of an open call are news of it. A second report is a call, and is flagged."""
    line = orders.line
    if not is_trouble or line.find(clause.tail, clause.end, "update"):
        return True
    if not place_is_first:
        return False
    if there.by == "address":
        rest = line.words(there.end, clause.end)
        return not line.board.triage.rank(rest).call_type or line.word(there.end) in ("is", "has", "needs")
    return len(there.calls) == 1 and orders.choose((False, True), "There is a call on that street.")


def _news_of(orders: Orders, named: Named, start: int, end: int) -> None:
    line = orders.line
    kind = hedge_in(line, start, end)
    if kind and line.find(start, end, "close", "cancel", "hold", "send", "reopen", "evacuate"):
        raise Hedged(kind, line.text)
    if line.means(start, *ACTIONS) and not line.means(start, "weak") and start not in line.trouble:
        orders.ask("That may be an order, but it is not plain what for.")
    calls = orders.numbers(named)
    if named.by == "number" and line.word(named.start - 1) == "on" and is_new_trouble(line, start, named.start):
        orders.ask(f"{calls[0]} may be a call, or a highway.")
    if named.start == start:
        if named.end >= end:
            raise Unread("Say what has happened.")
        tell_of_calls(orders, Clause(start, named.end, end), calls, line.words(named.end, end))
    else:
        orders.calls = calls
        orders.note(calls, line.words(start, end))


def _offer_what_it_may_be(orders: Orders, clause: Clause, has_place: bool, is_trouble: bool) -> None:
    line = orders.line
    named = calls_at(line, clause.tail)
    if named and named.by_number and len(named.calls) == 1 and named.end < clause.end:
        if orders.choose((True, False), f"{named.calls[0].number} may be a call's number, or a count."):
            orders.note([named.calls[0].number], line.words(named.end, clause.end))
            return
    elif named and named.calls and line.word(clause.tail) == "the" and named.end < clause.end:
        _news_of(orders, named, clause.tail, clause.end)
        return
    elif is_trouble:
        orders.ask("That says what is wrong, but not where.")
    elif "@" in line.text or (has_place and not line.find(clause.tail, clause.end, *ACTIONS)):
        orders.ask("That says where, but not plainly what is wrong.")
    else:
        raise Unread(f'"{brief(line.text, 40)}" names no unit, no call and no place.')
    take_calls(orders, clause.tail, clause.end)
