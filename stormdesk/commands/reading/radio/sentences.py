"""From a whole line to its requests: which kind of line it is, and then each of its clauses in turn."""

from stormdesk.commands.reading.radio.call_names import MOST_COUNTED, Named, calls_in
from stormdesk.commands.reading.radio.call_signs import units_named
from stormdesk.commands.reading.radio.call_talk import order_calls, tell_of_calls
from stormdesk.commands.reading.radio.clauses import clauses_from
from stormdesk.commands.reading.radio.doubts import (
    STATUSES,
    ask_whose,
    refuse_a_name_that_fits_none,
    refuse_opening_hedge,
    refuse_unread_action,
    weigh_hedges,
)
from stormdesk.commands.reading.radio.guards.leftovers import check_leftovers
from stormdesk.commands.reading.radio.heads import head_at
from stormdesk.commands.reading.radio.hedges import CONDITION, hedge_in
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.locations import Kind, best_location
from stormdesk.commands.reading.radio.new_calls import is_new_trouble, take_calls
from stormdesk.commands.reading.radio.notices import order_set_phrase
from stormdesk.commands.reading.radio.openings import order_opening
from stormdesk.commands.reading.radio.orders import Orders, Unread
from stormdesk.commands.reading.radio.partial_head import Clause
from stormdesk.commands.reading.radio.unit_talk import order_units
from stormdesk.commands.reading.radio.unsaid import order_unsaid_status
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief
from stormdesk.model.policy.radio import ACTIONS, ALARMS, CALL_ACTIONS, HEDGES, UNIT_ACTIONS
from stormdesk.model.units.unit import Unit

# What a unit can report of its call without naming the call.
_OF_ITS_CALL = ("working", "control", "evacuate", "road-close", "road-open", "safe", "urgent", *ALARMS)
_IDLE = (
    "the scene",
    "to scene",
    "to the scene",
    "to the call",
    "there",
    "here",
    "that",
    "it",
)  # free text that adds nothing
_AT_HOME = ("door", "house", "residence", "callback", "phone")  # where no answer is not a unit's
_FINDS_IT = ("flagged", "came")  # a free unit that was flagged down, or came across something, is there
_OF_THE_NEXT = ("closest", "nearest", "nearby", "one", "ones", "in", "the", "area", "stack", "line", "up", "on", "list")


def order_line(orders: Orders) -> None:
    line = orders.line
    refuse_opening_hedge(line)
    if "?" not in line.text and order_set_phrase(orders):
        return
    first = head_at(line, 0, [])
    if not _stands_as_a_clause(orders, first):
        is_only_a_time = first.when and not first.has_subject and not first.action
        first = Clause(0, first.tail, when=first.when) if is_only_a_time else Clause(0, 0)
    clauses = clauses_from(line, first)
    bracketed = orders.when
    for clause in clauses:
        weigh_hedges(orders, clause, clauses)
        orders.when = clause.when or (bracketed if clause.has_subject and not first.when else orders.when)
        if clause is first and _leads_up_to(line, clauses):
            _note_on_the_next(orders, clauses)
        elif clause is first and not clause.has_subject:
            order_opening(orders, clause)
        else:
            ask_whose(orders, clause, clauses)
            _order_clause(orders, clause, clauses)
    check_leftovers(orders, clauses)


def _leads_up_to(line: Line, clauses: list[Clause]) -> bool:
    """Whether a line's first words only give the reason for an order, as in "owner shut it off, close 3"."""
    first, *others = clauses
    if first.has_subject or not others or others[0].named is None:
        return False
    if not line.breaks(others[0].start) and others[0].action not in CALL_ACTIONS:
        return False
    if line.find(first.tail, first.end, CONDITION, "sequence", "plan", "later", "unsure", "send"):
        return False
    if first.end - 1 in line.find(first.tail, first.end, *HEDGES) or line.word(first.end - 1) == "to":
        return False
    place = best_location(line, first.tail, first.end)
    there = calls_in(line, place) if place else None
    return place is None or place.kind < Kind.STREET or (there is not None and there.calls == others[0].named.calls)


def _note_on_the_next(orders: Orders, clauses: list[Clause]) -> None:
    first, second = clauses[:2]
    assert second.named
    words = orders.line.words(first.tail, first.end)
    if orders.is_a_threat(words) and second.action in ("close", "closed", "cancel", "hold", "low"):
        orders.ask(f'"{brief(words, 30)}" may tell of a threat to life.')
    if second.action == "cancel" and second.tail >= second.end:
        second.reason = f"by {words}" if orders.line.says(first.tail, "source") == first.end else words
    elif not second.named.one_of:
        orders.note(orders.numbers(second.named), words)


def _stands_as_a_clause(orders: Orders, head: Clause) -> bool:
    """Whether the line opens with a unit or a call. The other kind opens with what is wrong, or where."""
    if head.units:
        return True
    if head.named is None:
        return False
    if head.action == "send" and head.verb < head.named.start and not units_named(orders.line):  # "add a tree down"
        return False
    if head.action or head.modifiers:
        is_a_fire = all("fire" in call.call_type for call in head.named.calls)
        is_a_nature = head.action == "working" and head.named.by == "street" and not is_a_fire
        return not is_a_nature or not orders.choose((False, True), "There is a call on that street.")
    return head.named.by_number and not head.link and not _is_a_new_calls_number(orders, head.named)


def _is_a_new_calls_number(orders: Orders, named: Named) -> bool:
    """Whether a line's first number is a house's, though a call has that number too."""
    line = orders.line
    place = best_location(line, 0, line.size)
    if line.breaks(named.end) or place is None or not is_new_trouble(line, 0, line.size):
        return False
    if place.start >= named.end:
        there = calls_in(line, place)
        is_elsewhere = place.kind >= Kind.STREET and not (there and named.calls[0] in there.calls)
        if is_elsewhere and line.means(named.end, "counted") and not line.find(0, line.size, "update"):
            return named.calls[0].serial < MOST_COUNTED or orders.choose((True, False), "That may be a new call.")
        may_be_new = named.end in line.trouble or (place.is_exact and not line.find(0, place.start, "update", "filler"))
        return is_elsewhere and may_be_new and orders.choose((True, False), "That may be a new call.")
    if place.end not in line.trouble and not line.breaks(place.end):
        return False
    return orders.choose((True, False), f"{line.typed(place.start)} may be a house's number, or a call's.")


def _free_text(line: Line, clause: Clause) -> str:
    start = line.skip(clause.tail, "joiner")
    if line.word(start) == "with" and clause.acts:
        start += 1
    if line.skip(start, "filler", "call", "queued") >= clause.end or line.words(start, clause.end).casefold() in _IDLE:
        return ""
    return line.words(start, clause.end)


def _order_clause(orders: Orders, clause: Clause, clauses: list[Clause]) -> None:
    line = orders.line
    units = clause.units
    is_about_a_call = clause.named and (clause.action in CALL_ACTIONS or clause.named.start < clause.verb)
    if not units and not is_about_a_call:
        units = orders.units
    is_sent_on = bool(units) and clause.named is not None and clause.link in ("to", "next")
    orders.units = units
    found = _new_call_after(orders, clause)
    if found:
        clause.end, end = clause.tail, clause.end
    words = _free_text(line, clause) or clause.reason
    if units and _asks_for_the_next(orders, clause, units):
        return
    if not clause.acts and not is_sent_on:
        if not found:
            _order_news(orders, clause, clauses, words)
    elif _is_about_units(clause, bool(units)):
        order_units(orders, clause, units, words)
    elif clause.action in UNIT_ACTIONS:
        _order_without_a_unit(orders, clause, words)
    else:
        order_calls(orders, clause, _calls_meant(orders, clause), words)
    if found:
        numbers = take_calls(orders, line.skip(clause.tail, "joiner"), end)
        if line.word(clause.tail) in _FINDS_IT and clause is clauses[-1] and not any(map(orders.call_of, units)):
            for unit in units:
                orders.add("assign", unit=unit.name, call=numbers[0])
                orders.add("onscene", unit=unit.name)


def _asks_for_the_next(orders: Orders, clause: Clause, units: list[Unit]) -> bool:
    """As in "E1 take the next call" and "give E1 the next 5". If so, it is ordered."""
    line = orders.line
    said = [at for at in range(clause.start, clause.end) if line.word(at) == "next"]
    if not said or clause.action not in ("", "send") or line.skip(clause.tail, "link", "filler") < said[0]:
        return False
    count = line.number(said[0] + 1)
    if count and line.word(said[0] - 1) == "the" and _is_only_calls(line, said[0] + 2, clause.end):
        values = {"count": str(count)}
    elif not clause.named and _is_only_calls(line, said[0] + 1, clause.end):
        values = {}
    else:
        return False
    for unit in units:
        orders.add("batch" if values else "next", unit=unit.name, **values)
    return True


def _is_only_calls(line: Line, start: int, end: int) -> bool:
    return all(line.says(at, "call") or line.word(at) in _OF_THE_NEXT for at in range(start, end))


def _is_about_units(clause: Clause, has_units: bool) -> bool:
    if clause.action in ("cancel", "par", "accounted"):
        return bool(clause.units) or (has_units and clause.action != "cancel")
    return has_units and (not clause.action or clause.action in UNIT_ACTIONS)


def _calls_meant(orders: Orders, clause: Clause) -> list[str]:
    if clause.named and clause.units and not clause.units_first and clause.action in ("hold", "close", "reopen"):
        raise Refusal(f"That is said of a call, and {clause.units[0].name} is a unit.")  # "hold E1 for 3"
    if clause.named:
        if clause.named.unsure and clause.named.end == clause.tail and clause.action != "close":
            orders.ask(f'"{orders.line.words(clause.named.start, clause.tail + 1)}" may be an address.')
        return orders.numbers(clause.named)
    if not clause.units:
        refuse_a_name_that_fits_none(orders.line, clause)
        calls = orders.calls
    elif clause.action in _OF_ITS_CALL:
        calls = [orders.call_of(unit) for unit in clause.units]
    else:
        raise Refusal(f"That is said of a call, and {clause.units[0].name} is a unit. Give the call's number.")
    if not calls or not all(calls):
        raise Refusal("Say which call.")
    return list(dict.fromkeys(calls))


def _order_without_a_unit(orders: Orders, clause: Clause, words: str) -> None:
    """ "3 on scene" may be about the unit on call 3, or about a unit with that number."""
    line = orders.line
    where = line.word(line.skip(clause.tail, "link", "filler"))
    if clause.named and clause.action == "no-answer" and where in _AT_HOME:
        orders.note(orders.numbers(clause.named), line.words(clause.verb, clause.end))
        return
    if clause.named is None or clause.action not in STATUSES:
        raise Refusal("Say which unit.")
    call = clause.named.calls[0] if clause.named.calls else None
    units = [line.op.unit_named(each.unit) for each in call.working] if call else []
    if clause.named.by == "number":
        units += line.units_numbered(line.number(clause.named.start))
    candidates = list({unit.key: unit for unit in units if unit}.values())[:4]
    if not candidates:
        raise Refusal("Say which unit.")
    clause.named = None
    order_units(orders, clause, [orders.choose(candidates, "Say which unit.")], words)


def _new_call_after(orders: Orders, clause: Clause) -> bool:
    """Whether a unit's free text is a call of its own, as in "E1 reports wires down at 14 Elm St"."""
    line = orders.line
    if not orders.units or "note" in clause.modifiers or clause.action in ("transporting", "at-hospital", "oos"):
        return False
    is_going_there = not clause.named and clause.action in ("send", "divert", "heading", "enroute", "onscene")
    if is_going_there and not (line.breaks(clause.tail) and all(map(orders.call_of, orders.units))):
        return False
    if not clause.acts and line.word(clause.tail) == "to":
        return False
    place = best_location(line, clause.tail, clause.end)
    if place is None or place.kind < Kind.STREET or not is_new_trouble(line, clause.tail, clause.end):
        return False
    if place.kind is Kind.BARE_HOUSE and len(line.typed(place.start)) == 1 and orders.call_of(orders.units[0]):
        return False  # a size-up is full of small counts
    if calls_in(line, place) or hedge_in(line, clause.tail, place.start) not in ("", "hearsay", "unsure"):
        return False
    if place.is_exact and not (clause.acts and clause.action not in ("clear", "available")):
        return True
    return not orders.call_of(orders.units[0]) or orders.choose((True, False), "That may be a new call.")


def _order_news(orders: Orders, clause: Clause, clauses: list[Clause], words: str) -> None:
    """A clause with a subject and no action is a note, unless it seems to be a status that was not understood."""
    line = orders.line
    is_only = len(clauses) == 1
    is_a_note = "note" in clause.modifiers
    is_sent = clause.units and line.word(clause.tail) == "to" and not line.means(clause.tail + 1, *ACTIONS)
    if is_sent and not is_a_note:
        order_units(orders, clause, clause.units, words)
        return
    is_at = line.word(clause.tail) in ("at", "@") and line.find(clause.tail, clause.end, "hospital")
    if is_at and not is_a_note and clause.units and all(unit.transporting for unit in clause.units):
        for unit in clause.units:
            orders.add("at-hospital", unit=unit.name, to=line.words(clause.tail + 1, clause.end))
        return
    if not is_a_note and clause.units and not clause.named and order_unsaid_status(orders, clause):
        return
    if not is_a_note and (is_only or clause is clauses[0]):
        refuse_unread_action(orders, clause, is_only)
    if clause.named:
        calls = orders.numbers(clause.named)
    else:
        calls = [orders.call_of(unit) for unit in clause.units]
    if is_a_note and not any(calls):  # a unit that has just cleared is noted on the call that it left
        calls = [line.op.number_of(unit.last.call) for unit in clause.units if unit.last]
    if not words and is_only:
        raise Unread("Say what has happened.")
    is_an_outcome = line.says(clause.tail, "outcome") == clause.end and not line.says(clause.tail, "no-call")
    if clause.named and not is_a_note and is_only and is_an_outcome:
        is_over = line.word(clause.tail) not in ("no", "not") and not any(call.working for call in clause.named.calls)
        if is_over and orders.choose((True, False), "That may end the call, or only be news of it."):
            for number in calls:
                orders.add("close", call=number, outcome=words)
            return
    if clause.named:
        tell_of_calls(orders, clause, calls, words)
    elif any(calls):
        orders.calls = calls
        orders.report([] if is_a_note else clause.units, calls, words)
    elif is_only or orders.is_a_threat(words):
        raise Refusal(f"{clause.units[0].name} is not on a call, so there is none to put that on.")
