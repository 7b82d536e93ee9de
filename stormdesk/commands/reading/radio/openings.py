"""Words that open with no unit and no call: a new call, or news of a call that they name along the way."""

from stormdesk.commands.reading.radio.call_names import Named, calls_at, calls_in, is_a_count
from stormdesk.commands.reading.radio.call_signs import is_like_a_call_sign, unit_at, units_named
from stormdesk.commands.reading.radio.call_talk import tell_of_calls
from stormdesk.commands.reading.radio.evidence import names_another_trouble
from stormdesk.commands.reading.radio.heads import head_at
from stormdesk.commands.reading.radio.hedges import Hedged, hedge_in
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.locations import Kind, Location, best_location, location_at
from stormdesk.commands.reading.radio.name_words import is_plain_name, is_suffix
from stormdesk.commands.reading.radio.new_calls import (
    after_opening,
    is_new_trouble,
    location_of,
    new_call_in,
    take_calls,
)
from stormdesk.commands.reading.radio.orders import Orders, Unread
from stormdesk.commands.reading.radio.partial_head import Clause
from stormdesk.commands.reading.radio.routes import route_end
from stormdesk.commands.reading.radio.unit_talk import order_units
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief
from stormdesk.model.policy.radio import ACTIONS, ALARMS, HEDGES, UNIT_ACTIONS
from stormdesk.model.units.unit import Unit

_SPEAKS_OF = ("on", "at", "for", "re", "about", "from", "has", "handling", "with")


def order_opening(orders: Orders, clause: Clause) -> None:
    line = orders.line
    start, end = clause.tail, clause.end
    _offer_units_by_number(orders, clause)
    if orders.requests:
        return
    sign = line.skip(start, *ACTIONS)
    unknown = is_like_a_call_sign(line, sign)
    if unknown and not unit_at(line, sign)[0] and not line.has_trouble([unknown]):
        raise Refusal(f"There is no unit {line.words(sign, unknown)}.")
    _refuse_passed_on_status(line, start, end)
    place = location_of(line, after_opening(line, start), end)
    subject = calls_at(line, start)
    is_spoken_of = subject is not None and line.word(subject.end) in ("is", "has", "was") and not subject.by_number
    if subject and is_spoken_of and len(subject.calls) == 1 and (place is None or place.end <= subject.end):
        _news_of(orders, subject, start, end)
        return
    there = calls_in(line, place) if place else None
    if place and there and len(there.calls) == 1 and _says_what_it_has_become(line, start, place):
        tell_of_calls(orders, Clause(start, place.end, end), orders.numbers(there), line.words(start, end))
        return
    mentioned = _call_mentioned(line, start, end)
    is_trouble = is_new_trouble(line, start, end)
    is_called_new = is_trouble and any(line.says(at, "call") for at in range(start, after_opening(line, start)))
    if mentioned is None and not (place and place.kind >= Kind.STREET and is_suffix(line, place.end - 1)):
        mentioned = None if place and place.is_exact else _call_spoken_of(line, start, end)
    if mentioned and not (place and place.kind >= Kind.STREET and is_trouble and not there and mentioned.by_number):
        _news_of(orders, mentioned, start, end)
    elif place and there and not is_called_new and _is_news(orders, place, there, is_trouble, clause):
        _news_of(orders, there, start, end)
    elif place and (is_trouble or _is_plainly_a_call(line, place, start, end)):
        if _opens_with_an_order(line, start) and place.start != start:
            orders.ask("That may be an order, but it is not plain what for.")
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


def _says_what_it_has_become(line: Line, start: int, place: Location) -> bool:
    """As in "the smoke on Oak St is now a shed fire"."""
    is_now = [line.word(at) for at in range(place.end, place.end + 3)] in (["is", "now", "a"], ["is", "now", "an"])
    return is_now and place.start > start and not hedge_in(line, start, line.size)


def _offer_units_by_number(orders: Orders, clause: Clause) -> None:
    """ "12 clear", where E12 and T12 are both on the board."""
    line = orders.line
    units = line.units_numbered(line.number(clause.tail))
    if len(units) < 2 or not line.is_digits(clause.tail) or location_at(line, clause.tail):
        return
    head = head_at(line, clause.tail + 1, units[:1])
    if head.action in ("enroute", "onscene", "clear", "available", "quarters", "oos") and not head.units:
        head.end = clause.end
        busy_first = sorted(units, key=lambda unit: (not unit.current, bool(unit.current and unit.current.onscene)))
        busy = [unit for unit in units if unit.current]
        if len(busy) == 1 and head.action in ("enroute", "onscene") and not head.named and _is_awaited(busy[0]):
            unit = busy[0]
        else:
            unit = orders.choose(busy_first[:4], "Say which unit.")
        order_units(orders, head, [unit], line.words(head.tail, head.end))


def _is_awaited(unit: Unit) -> bool:
    return unit.current is not None and unit.current.onscene is None


def _refuse_passed_on_status(line: Line, start: int, end: int) -> None:
    """As in "chief wants E1 to respond": the action is somebody's wish, or their word."""
    for at in range(start, end):
        unit, after = unit_at(line, at)
        if unit and not line.is_digits(at) and line.find(after, min(end, after + 3), *UNIT_ACTIONS, "link"):
            kind = hedge_in(line, start, end)
            if kind and not is_new_trouble(line, start, at):
                raise Hedged(kind, line.text)


def _opens_with_an_order(line: Line, at: int) -> bool:
    is_an_order = line.means(at, "close", "cancel", "hold", "reopen", "divert", "raise", "lower", "change")
    return bool(is_an_order) and at not in line.trouble and not line.means(at, "weak", "new-call")


def _is_plainly_a_call(line: Line, place: Location, start: int, end: int) -> bool:
    """Whether words that triage has no type for are still a call, as in "PD reports a trampoline at 12 Oak St"."""
    if line.word(start) in ("new", "call"):
        return True
    opening = after_opening(line, start)
    if place.kind < Kind.STREET or line.find(opening, end, *HEDGES, *ACTIONS, "outcome"):
        return False
    is_passed_on = any(line.says(at, "source", "call") or line.word(at) == "another" for at in range(start, opening))
    return is_passed_on or (place.is_exact and any(not place.start <= at < place.end for at in line.trouble))


def _call_mentioned(line: Line, start: int, end: int) -> Named | None:
    """A call whose number comes along the way, as in "PG&E on scene at 3"."""
    for at in range(start + 1, end):
        is_led = line.word(at - 1) in ("at", "on", "for", "to", "re", "from", "handling")
        named = calls_at(line, at) if is_led or line.means(at, "call") else None
        if named is None or is_a_count(line, named) or line.says(named.end, "minutes"):
            continue
        is_last = (
            line.breaks(named.end) or line.means(named.end, "filler", "joiner", "link") or named.end in line.trouble
        )
        if named.by == "call" or (named.by == "number" and is_last and not named.unsure):
            return named
    return None


def _call_spoken_of(line: Line, start: int, end: int) -> Named | None:
    """The one call that is named by what is wrong there, as in "2nd caller on the manhole says the cover blew"."""
    for at in range(start + 1, end):
        is_led = line.word(at - 1) in _SPEAKS_OF and line.word(at) == "the"
        named = calls_at(line, at) if is_led else None
        if named and named.by == "nature":
            is_someones = not names_another_trouble(line, line.words(start, at), ())
            is_someones = is_someones and not any(line.says(each, "trouble", "counted") for each in range(start, at))
            is_elsewhere = line.word(named.end) == "at" and location_at(line, named.end + 1)
            return named if is_someones and len(named.calls) == 1 and not is_elsewhere else None
    return None


def _is_news(orders: Orders, place: Location, there: Named, is_trouble: bool, clause: Clause) -> bool:
    """Words with the address of an open call are news of it, unless they say that they are another."""
    line = orders.line
    start, end = clause.tail, clause.end
    if not is_trouble:
        return True
    is_another = any(line.says(at, "another") and not line.means(at, *ALARMS) for at in range(start, place.start))
    is_another_caller = is_another and line.find(start, place.start, "source")
    doors = (line.typed(at + 1) for at in range(place.start, place.end) if line.says(at, "apartment"))
    has_its_own_door = any(door not in call.address.casefold().split() for door in doors for call in there.calls)
    if (is_another and not is_another_caller) or has_its_own_door or "@" in line.text:
        return False
    town = line.typed(place.end - 1)
    ends_in_a_town = place.end > there.end and is_plain_name(line, place.end - 1)
    if ends_in_a_town and all(town not in call.address.casefold() for call in there.calls):
        return orders.choose((False, True), "There is an open call at such an address, which may be in another town.")
    if line.find(start, end, "update") or (place.start == start and line.find(start, end, "raise", "lower")):
        return True
    if there.by == "address" and place.kind in (Kind.HOUSE, Kind.BARE_HOUSE):
        return True
    call = new_call_in(line, start, end)
    has_a_house_after = call.address.partition(" ")[0].isdigit() and not line.is_digits(place.start)  # "Oak St 1300"
    if place.kind is Kind.STREET and has_a_house_after:
        return any(other.address.split()[0] == call.address.split()[0] for other in there.calls)
    if place.kind is Kind.STREET and any(is_suffix(line, at) for at in range(place.end + 2, end)):
        other = best_location(line, place.end, end)
        if other and other.kind is Kind.STREET and not orders.choose((False, True), "There is an open call there."):
            return False
    nature = call.nature
    is_another_trouble = names_another_trouble(line, nature, there.calls)
    has_a_verb = _has_a_verb(line, start, end)
    if there.by == "address" and place.kind is Kind.CROSSING:  # it can have two things wrong at once
        return not is_another_trouble or has_a_verb
    if len(there.calls) != 1:
        return not is_another_trouble and has_a_verb
    is_a_bare_report = place.start > start and not has_a_verb and not line.find(start, end, "source", "utility")
    if is_a_bare_report and is_another_trouble and (is_suffix(line, place.end - 1) or route_end(line, place.start)):
        return False
    has_a_type = names_another_trouble(line, nature, ())
    may_be_new = not has_a_verb and (is_another_trouble or (is_a_bare_report and has_a_type))
    if may_be_new and not line.says(there.end, "source", "request"):
        return orders.choose((False, True), "There is an open call there.")
    return True


def _has_a_verb(line: Line, start: int, end: int) -> bool:
    """ "The wires are only cable" speaks of wires that are known of."""
    return any(line.word(at) in ("is", "are", "was", "were", "its", "has", "might", "may") for at in range(start, end))


def _news_of(orders: Orders, named: Named, start: int, end: int) -> None:
    line = orders.line
    kind = hedge_in(line, start, end)
    if line.word(start) in ("negative", "neg") and line.find(start, end, "working"):
        raise Hedged("denial", line.text)
    if kind and line.find(start, end, "close", "cancel", "hold", "send", "reopen", "evacuate"):
        raise Hedged(kind, line.text)
    if line.means(start, *ACTIONS) and not line.means(start, "weak") and start not in line.trouble:
        orders.ask("That may be an order, but it is not plain what for.")
    calls = orders.numbers(named)
    may_be_a_road = named.by == "number" and line.word(named.start - 1) == "on" and not named.calls[0].working
    is_after_at = named.by == "number" and line.word(named.start - 1) == "at" and named.calls[0].serial <= 12
    if is_after_at and named.end == line.size and kind == "plan" and line.word(named.start - 2) != "be":
        orders.ask(f"{calls[0]} may be a call, or a time.")
    if may_be_a_road and is_new_trouble(line, start, named.start):
        orders.ask(f"{calls[0]} may be a call, or a highway.")
    if named.start == start:
        if named.end >= end:
            raise Unread("Say what has happened.")
        words = line.words(_start_of_news(line, named), end)
        tell_of_calls(orders, Clause(start, named.end, end), calls, words)
    else:
        orders.calls = calls
        orders.note(calls, line.words(start, end))


def _start_of_news(line: Line, named: Named) -> int:
    """A call's name may tell something too, as "fire" does in "Oak St fire is out"."""
    last = named.end - 1
    if named.by == "street" and named.start in line.trouble and line.word(named.end) == "is":
        return named.start
    if last > named.start and last in line.trouble:
        return named.start
    if last > named.start and named.by != "nature" and line.says(last, "position"):
        return last
    return named.end


def _opens_with_its_call(line: Line, named: Named) -> bool:
    if named.by == "nature":
        return line.word(named.start) == "the" or line.word(named.end - 1) in ("call", "job")
    return line.word(named.start) == "the" or line.is_unknown(named.start) or named.end > named.start + 1


def _has_an_order(line: Line, start: int, end: int) -> bool:
    return any(not line.means(at, "weak") for at in line.find(start, end, *ACTIONS))


def _offer_what_it_may_be(orders: Orders, clause: Clause, has_place: bool, is_trouble: bool) -> None:
    line = orders.line
    named = calls_at(line, clause.tail)
    if named and named.by_number and len(named.calls) == 1 and named.end < clause.end:
        if orders.choose((True, False), f"{named.calls[0].number} may be a call's number, or a count."):
            orders.note([named.calls[0].number], line.words(named.end, clause.end))
            return
    elif named and named.calls and _opens_with_its_call(line, named) and named.end < clause.end:
        _news_of(orders, named, clause.tail, clause.end)
        return
    elif named and len(named.calls) == 1 and named.end > named.start + 1 and named.end < clause.end and not has_place:
        if orders.choose((True, False), f"That may be news of call {named.calls[0].number}."):
            orders.note([named.calls[0].number], line.words(clause.tail, clause.end))
            return
    elif line.find(clause.tail, clause.end, *ALARMS, "working") and hedge_in(line, clause.tail, clause.end):
        raise Hedged(hedge_in(line, clause.tail, clause.end), line.text)
    elif is_trouble:
        orders.ask("That says what is wrong, but not where.")
    elif "@" in line.text or (has_place and not _has_an_order(line, clause.tail, clause.end)):
        orders.ask("That says where, but not plainly what is wrong.")
    elif units_named(line) or _has_an_order(line, clause.tail, clause.end):
        raise Unread(f'It is not plain which unit or call "{brief(line.text, 40)}" would change.')
    else:
        raise Unread(f'"{brief(line.text, 40)}" names no unit, no call and no place.')
    take_calls(orders, clause.tail, clause.end)
