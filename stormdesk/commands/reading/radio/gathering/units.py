"""What a line's parts say of a unit."""

from stormdesk.commands.reading.radio.gathering.calls import numbers_of, whole_clause
from stormdesk.commands.reading.radio.hedges import hedge_in, trailing_hedge
from stormdesk.commands.reading.radio.locations import best_location
from stormdesk.commands.reading.radio.movements import is_wanted_now
from stormdesk.commands.reading.radio.orders import Orders
from stormdesk.commands.reading.radio.parts import Parts, Said, names_another_unit
from stormdesk.commands.reading.radio.unit_talk import order_units
from stormdesk.model.policy.radio import UNIT_TYPES
from stormdesk.model.units.unit import Unit, UnitStatus

_STATUSES = ("available", "quarters", "oos", "clear", "onscene", "enroute", "ok")
_PRONOUNS = ("theyre", "they", "hes", "shes", "crew", "and", "now", "them", "em")


def opens_with_an_order(parts: Parts) -> bool:
    """As "have E1 check" and "need E1 at" do."""
    line = parts.line
    at = 1 if line.word(0) in ("i", "we") else 0
    is_an_order = line.word(at) in ("have", "need", "want", "get")
    return is_an_order and bool(parts.signs) and parts.signs[0][1] == at + 1


def order_substitute(orders: Orders, parts: Parts) -> None:
    """As in "E2 in place of E1 on the gas leak"."""
    said = parts.said("in-place-of")
    if len(said) != 1 or len(parts.signs) != 2 or hedge_in(orders.line, 0, orders.line.size):
        return
    (free, _, _), (busy, start, _) = parts.signs
    is_its_call = all(named.calls and orders.call_of(busy) in numbers_of(named.calls) for named in parts.calls)
    if start == said[0].end and busy.current and not free.current and is_its_call:
        orders.add("substitute", unit=free.name, other=busy.name)


def order_taking_off(orders: Orders, parts: Parts) -> None:
    """As in "take E1 off the gas leak", and then perhaps "and send them to the fire"."""
    line = orders.line
    unit, start, end = parts.signs[0]
    is_taken = line.says(0, "unassign", "send", "divert") == start and line.word(end) in ("off", "from")
    if not is_taken or len(parts.units) > 1 or not unit.current or hedge_in(line, 0, line.size):
        return
    own = orders.call_of(unit)
    others = [named for named in parts.calls if own not in numbers_of(named.calls)]
    if not others and not line.find(end + 1, line.size, "send", "divert", "oos") and parts.calls:
        orders.add("unassign", unit=unit.name, call=own)
        orders.note([own], line.words(parts.calls[0].end, line.size))
    elif len(others) == 1 and others[0].start > end + 2 and line.find(end + 1, others[0].start, "send", "divert"):
        orders.add("divert", unit=unit.name, call=orders.numbers(others[0])[0])


def order_sending(orders: Orders, parts: Parts) -> None:
    """As in "need E1 over at the barn" and "E1 do Oak St next"."""
    line = orders.line
    is_instead = len(parts.calls) in (1, 2) and line.word(parts.calls[0].end) == "instead"
    if (len(parts.calls) != 1 and not is_instead) or parts.said("unassign", "cancel", "oos", "clear", "hold"):
        return
    named = parts.calls[0]
    first, last = parts.signs[0][1], parts.signs[-1][2]
    is_ordered = opens_with_an_order(parts)
    if named.start < last or not (is_ordered or line.skip(0, "filler") >= first):
        return
    between = line.skip(last, "filler", "queued")
    if line.word(between) == "can" and line.word(between + 1) in ("take", "handle", "go", "get"):
        last = between = between + 1
        first = last
    verb = line.means(between, "send", "heading", "enroute") or line.says(between, "errand")
    gap = line.skip(verb or between, "link", "filler", "send")
    gap = line.skip(gap + 1, "link") if line.word(gap) in ("over", "out") else gap
    is_bare = line.word(0) == "have" or not is_ordered
    is_leaving = any(line.word(at) in ("from", "off", "back") for at in range(last, named.start))
    if is_leaving or gap < named.start or (is_bare and not verb) or hedge_in(line, first, last):
        return
    is_queued = line.says(named.end, "queued") == line.size or line.word(named.end) == "next"
    if not is_queued and trailing_hedge(line, "send", named.end, line.size):
        return
    if not is_queued and hedge_in(line, named.end, line.size) not in ("", "request", "denial"):
        return
    numbers = orders.numbers(named)
    if any(orders.call_of(unit) in numbers for unit in parts.units):
        return
    for unit in parts.units:
        diverts = bool(unit.current) and (is_instead or is_wanted_now(orders, unit))
        for number in numbers:
            orders.add("divert" if diverts and number == numbers[0] else "assign", unit=unit.name, call=number)
    if not is_queued and not is_instead:
        orders.note(numbers, line.words(named.end, line.size))


def order_new_address(orders: Orders, parts: Parts) -> None:
    """As in "E1 wrong address, its 181 Market St"."""
    line = orders.line
    is_corrected = any(line.word(at) in ("wrong", "correct", "corrected", "actually") for at in range(line.size))
    is_of_an_address = any(line.word(at) in ("address", "addr", "addy") for at in range(line.size))
    number = orders.call_of(parts.units[0])
    place = best_location(line, 0, line.size)
    if not (is_corrected and is_of_an_address and number and place and place.is_exact) or len(parts.units) > 1:
        return
    if parts.calls or line.word(place.start - 1) == "not":
        return
    if hedge_in(line, 0, place.start) not in ("", "hearsay"):
        orders.ask("That may correct the address.")
    orders.add("correct", call=number, field="address", value=line.words(place.start, place.end))
    orders.note([number], line.words(place.end, line.size))


def order_crew(orders: Orders, parts: Parts) -> None:
    """As in "crew of 2 on B5" and "4 aboard E1"."""
    line = orders.line
    unit, start, end = parts.signs[0]
    counts = [at for at in range(start) if line.number(at) is not None]
    if len(parts.units) > 1 or end < line.size or len(counts) != 1 or not line.find(0, start, "crew", "aboard"):
        return
    if all(at in counts or line.says(at, "crew", "aboard", "link", "filler") for at in range(start)):
        orders.add("crew", unit=unit.name, who=str(line.number(counts[0])))


def order_status(orders: Orders, parts: Parts) -> None:
    """As in "U7 water shut off, clear". The status must end the line, and be said of the unit."""
    line = orders.line
    found = parts.said(*_STATUSES)
    if not found or len(parts.units) > 1 or line.skip(found[-1].end, "filler") < line.size:
        return
    said = found[-1]
    unit = parts.units[0]
    is_elsewhere = any(orders.call_of(unit) not in numbers_of(named.calls) for named in parts.calls)
    is_elsewhere = is_elsewhere or names_another_unit(line, range(said.start), [unit])
    if is_elsewhere or not _is_said_of_the_unit(parts, said) or not _fits(unit, said.meaning):
        return
    is_checked = said.meaning == "ok" and line.word(0) in ("checked", "check")
    if parts.is_hedged(said) or (parts.signs[0][1] > 0 and not is_checked and hedge_in(line, 0, said.start)):
        return
    before = said.start
    while line.says(before - 1, "filler", "joiner") or line.word(before - 1) in _PRONOUNS:
        before -= 1
    words = "" if is_checked else parts.rest(Said(said.meaning, before, said.end))
    order_units(orders, whole_clause(line, said), [unit], words)


def _is_said_of_the_unit(parts: Parts, said: Said) -> bool:
    """It is not in "the elevator is back in service", or in "road clear"."""
    line = parts.line
    start = said.start
    while not line.breaks(start) and line.word(start - 1) in ("back", "is", "are", "all", "going", "went"):
        start -= 1
    is_set_off = line.breaks(start) or line.word(start - 1) in _PRONOUNS
    follows_an_outcome = any(line.says(at, "outcome") == start for at in range(start))
    is_sure_here = is_set_off and line.word(said.start) in ("returning", "done", "cleared", "finished")
    is_weak = line.means(said.start, "weak") and said.meaning != "ok" and not is_sure_here
    has_another_subject = any(line.says(at, "utility", "police", *UNIT_TYPES) for at in _part_before(parts, start))
    if is_weak or (has_another_subject and not is_set_off):
        return False
    if said.meaning == "ok":
        return line.word(start - 1) in ("theyre", "they", "crew")
    if said.meaning == "oos" and not parts.units[0].current and line.find(0, start, "breakdown", "oos"):
        return True
    return is_set_off or follows_an_outcome or parts.units[0].status is UnitStatus.OOS


def _part_before(parts: Parts, end: int) -> range:
    return range(max(parts.start_of_part(max(end - 1, 0)), parts.signs[0][2]), end)


def _fits(unit: Unit, status: str) -> bool:
    if status in ("available", "quarters"):
        return unit.current is not None or unit.status is UnitStatus.OOS
    if status in ("enroute", "onscene"):
        return unit.current is not None and unit.current.onscene is None
    if status == "clear":
        return unit.current is not None and unit.current.onscene is not None
    return unit.status is not UnitStatus.OOS
