"""Lines that are read whole, with their parts in any order: a utility told, a phone number, a unit relieved."""

import re

from stormdesk.commands.reading.radio.call_names import Named, calls_at
from stormdesk.commands.reading.radio.call_signs import unit_at, units_named
from stormdesk.commands.reading.radio.hedges import hedge_in
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.new_calls import PHONE
from stormdesk.commands.reading.radio.orders import Orders
from stormdesk.model.policy.radio import PARTIES

_PHONE = rf"(?<![\w-]){PHONE}$|\b\d{{10}}$"
_PHONE_WORDS = ("callback", "call", "back", "cb", "phone", "cell", "tel", "number", "#", "caller", "callers", "new")
_GIVES = ("says", "said", "gives", "giving", "gave", "advises", "estimates")
_NO_ETA = ("no eta", "no eta yet", "no eta given", "eta unknown", "unknown eta", "unk eta")
_ROUGHLY = ("about", "approx", "is", "of")


def order_set_phrase(orders: Orders) -> bool:
    """Whether the whole line is one of these, in which case it is ordered. A word left over makes it something else."""
    readers = (_order_notice, _order_phone, _order_swap, _order_change_of_command, _order_staging)
    return any(read(orders) for read in readers)


def _order_notice(orders: Orders) -> bool:
    """As in "PG&E notified for 3, ETA 45"."""
    line = orders.line
    if not line.find(0, line.size, *PARTIES):
        return False
    party = eta = ""
    is_told = is_eta_said = False
    named: Named | None = None
    at = 0
    while at < line.size:
        said = next((name for name in PARTIES if line.means(at, name)), "")
        if said and not party:
            party = said
            at = line.means(at, said)
        elif line.means(at, "notified"):
            is_told = True
            at = line.means(at, "notified")
        elif line.word(at) == "eta" and not eta and _eta_end(line, at):
            eta = line.words(line.skip(at + 1, "filler"), _eta_end(line, at))
            at = _eta_end(line, at)
        elif party and not eta and line.word(_eta_end(line, at - 1)) == "out" and _eta_end(line, at - 1) > at + 1:
            eta = line.words(line.skip(at, "filler"), _eta_end(line, at - 1))  # "is 20 min out"
            at = _eta_end(line, at - 1) + 1
        elif party and not eta and line.word(at) in _GIVES and line.says(_eta_end(line, at) - 1, "minutes"):
            eta = line.words(at + 1, _eta_end(line, at))
            at = _eta_end(line, at)
        elif is_told and line.words(at, line.size).casefold() in _NO_ETA:
            at = line.size
        elif line.word(at) == "eta" and not is_eta_said:  # "ETA for 3 is 45 min"
            is_eta_said = True
            at += 1
        elif is_eta_said and named and not eta and _eta_end(line, at - 1) == line.size:
            eta = line.words(line.skip(at, "filler"), line.size)
            at = line.size
        elif not named and not line.means(at, "link") and calls_at(line, at):
            named = calls_at(line, at)
            at = named.end if named else at
        elif line.means(at, "filler", "link", "joiner"):
            at = line.phrase(at)[1]
        else:
            return False
    if not (party and named and (is_told or eta)):
        return False
    for number in orders.numbers(named):
        orders.add("notified", calls=number, party=_party_for(line, party, number), eta=eta)
    return True


def _eta_end(line: Line, at: int) -> int:
    number = at + 2 if line.word(at + 1) in _ROUGHLY else at + 1
    if not line.typed(number)[:1].isdigit() and line.number(number) is None:
        return 0
    return line.says(number + 1, "minutes") or number + 1


def _party_for(line: Line, party: str, number: str) -> str:
    """One company may supply both power and gas."""
    if party != "utility":
        return party
    call_type = line.op.policy.triage.types.get(line.op.numbered(number)[0].call_type)
    return call_type.utility if call_type and call_type.utility else "electric"


def _order_phone(orders: Orders) -> bool:
    """As in "callback for 3 is 555-0142"."""
    phone = re.search(_PHONE, orders.line.text)
    if phone is None:
        return False
    line = orders.line.with_text(orders.line.text[: phone.start()])
    named: Named | None = None
    is_said = False
    at = 0
    while at < line.size:
        if line.word(at) in _PHONE_WORDS and (line.word(at) != "call" or line.word(at + 1) == "back"):
            is_said = is_said or line.word(at) not in ("number", "#", "caller", "callers", "new")
            at += 1
        elif not named and not line.means(at, "link") and calls_at(line, at):
            named = calls_at(line, at)
            at = named.end if named else at
        elif line.means(at, "filler", "link", "change"):
            at = line.phrase(at)[1]
        else:
            return False
    if not is_said or named is None:
        return False
    for number in orders.numbers(named):
        orders.add("correct", call=number, field="phone", value=phone[0])
    return True


def _order_swap(orders: Orders) -> bool:
    """As in "replace E1 with E2", where one is free and the other is on a call."""
    line = orders.line
    said = line.says(0, "swap")
    if not said:
        return False
    first, at = unit_at(line, said)
    second, end = unit_at(line, line.skip(at, "link", "joiner"))
    if first is None or second is None or bool(first.current) == bool(second.current):
        return False
    busy, free = (first, second) if first.current else (second, first)
    number = orders.call_of(busy)
    named = calls_at(line, line.skip(end, "link"))
    names_its_call = named is not None and named.end == line.size and [call.number for call in named.calls] == [number]
    if end < line.size and not names_its_call:
        return False
    orders.add("assign", unit=free.name, call=number)
    orders.add("unassign", unit=busy.name, call=number)
    return True


def _order_change_of_command(orders: Orders) -> bool:
    """As in "E1 passing command to BC1"."""
    line = orders.line
    if not line.find(0, line.size, "hands-over") or "command" not in map(line.word, range(line.size)):
        return False
    units = units_named(line)
    in_units = {at for _, start, end in units for at in range(start, end)}
    taker = next((unit for unit, start, _ in units if line.word(start - 1) == "to"), None)
    number = orders.call_of(taker) if taker else ""
    for at in range(line.size):
        is_known = line.says(at, "hands-over", "filler", "link") or line.word(at) in ("command", "over", number)
        if at not in in_units and not is_known:
            return False
    if taker and number:
        orders.add("command", call=number, name=taker.name)
    return bool(number)


def _order_staging(orders: Orders) -> bool:
    """As in "staging for 7 is the church lot"."""
    line = orders.line
    named = calls_at(line, 2) if (line.word(0), line.word(1)) == ("staging", "for") else None
    if named is None or line.word(named.end) not in ("is", "at") or hedge_in(line, 0, line.size):
        return False
    at = line.skip(named.end, "filler", "link")
    if line.word(at - 1) not in ("the", "at") or at >= line.size:  # "is full"
        return False
    orders.add("staging", call=orders.numbers(named)[0], place=line.words(at, line.size))
    return True
