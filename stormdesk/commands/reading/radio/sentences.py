"""From a whole line to its requests: which kind of line it is, and then each of its clauses in turn."""

from stormdesk.commands.reading.radio.call_names import MOST_COUNTED, Named, calls_in
from stormdesk.commands.reading.radio.call_signs import is_like_a_call_sign, unit_at, units_named
from stormdesk.commands.reading.radio.call_talk import order_calls, tell_of_calls
from stormdesk.commands.reading.radio.clauses import clauses_from
from stormdesk.commands.reading.radio.heads import Clause, head_at
from stormdesk.commands.reading.radio.hedges import CONDITION, QUESTION, Hedged, hedge_in, opening_hedge, trailing_hedge
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.locations import Kind, best_location, location_at
from stormdesk.commands.reading.radio.new_calls import is_new_trouble, take_calls
from stormdesk.commands.reading.radio.notices import order_set_phrase
from stormdesk.commands.reading.radio.openings import order_opening
from stormdesk.commands.reading.radio.orders import Orders, Unread
from stormdesk.commands.reading.radio.unit_talk import order_units
from stormdesk.commands.reading.radio.unsaid import order_unsaid_status
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief
from stormdesk.model.policy.radio import ACTIONS, ALARMS, CALL_ACTIONS, HEDGES, RANKS, UNIT_ACTIONS
from stormdesk.model.units.unit import Unit

# What a unit can report of its call without naming the call.
_OF_ITS_CALL = ("working", "control", "evacuate", "road-close", "road-open", "safe", "urgent", *ALARMS)
_STATUSES = ("enroute", "onscene", "clear", "available", "quarters", "oos", "transporting")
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
_LEAVING = ("clear", "available", "quarters", "closed")
_FOLLOWS_A_SUBJECT = ("time", "status", "sounds", "seems", "isnt", "wasnt", "means", "button", "message", "report")
_NOT_OURS = ("caller", "neighbor", "resident", "rumor", "facebook", "bystander", "mdt", "avl", "gps")
_OF_THE_NEXT = ("closest", "nearest", "nearby", "one", "ones", "in", "the", "area", "stack", "line", "up", "on", "list")
_NEAR_ITS_SUBJECT = 5  # words


def order_line(orders: Orders) -> None:
    line = orders.line
    _refuse_opening_hedge(line)
    if "?" not in line.text and order_set_phrase(orders):
        return
    first = head_at(line, 0, [])
    if not _stands_as_a_clause(orders, first):
        is_only_a_time = first.when and not first.has_subject and not first.action
        first = Clause(0, first.tail, when=first.when) if is_only_a_time else Clause(0, 0)
    clauses = clauses_from(line, first)
    bracketed = orders.when
    for clause in clauses:
        _weigh_hedges(orders, clause, clauses)
        orders.when = clause.when or (bracketed if clause.has_subject and not first.when else orders.when)
        if clause is first and _leads_up_to(line, clauses):
            _note_on_the_next(orders, clauses)
        elif clause is first and not clause.has_subject:
            order_opening(orders, clause)
        else:
            _order_clause(orders, clause, clauses)


def _leads_up_to(line: Line, clauses: list[Clause]) -> bool:
    """Whether a line's first words only give the reason for an order, as in "owner shut it off, close 3"."""
    first, *others = clauses
    if first.has_subject or not others or others[0].named is None:
        return False
    if not line.breaks(others[0].start) and others[0].action not in CALL_ACTIONS:
        return False
    if line.find(first.tail, first.end, CONDITION, "sequence", "plan", "later", "unsure", "send"):
        return False
    if line.means(first.end - 1, *HEDGES) or line.word(first.end - 1) == "to":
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


def _refuse_opening_hedge(line: Line) -> None:
    at = 0
    if line.word(0) == "so" and line.word(1) in ("is", "has") and not unit_at(line, 2)[0]:  # the sheriff's office
        return
    while line.means(at, "filler") and not line.says(at, QUESTION):
        at = line.phrase(at)[1]
    kind = opening_hedge(line, at)
    unit, after = unit_at(line, at + 1)
    is_an_order = line.word(at) == "have" and line.means(after, "send")
    opens_a_call = line.means(at, "new-call") and unit is None
    if not kind or is_an_order or opens_a_call or unit_at(line, at)[0]:
        return
    # "No power at 12 Oak St", "possible gas leak" and "need an ambulance" are how calls come in.
    may_be_a_call = kind in ("denial", "unsure", "request", "hearsay") and line.word(at) not in ("dont", "do", "check")
    if not may_be_a_call or any(unit_at(line, later)[0] for later in range(at, min(line.size, at + 4))):
        raise Hedged(kind, line.text)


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


def _weigh_hedges(orders: Orders, clause: Clause, clauses: list[Clause]) -> None:
    line = orders.line
    words = line.words(clause.start, clause.end)
    if clause.is_future:
        raise Hedged("later", words)
    is_new = not clause.has_subject and clause is clauses[0]
    if "?" in line.text and not (is_new and _asks_only_in_passing(line)):
        asked = line.text.index("?")
        head_end = line.next_break(clauses[0].tail - 1)
        if head_end >= line.size or asked < line.tokens[head_end].start or not clauses[0].acts:
            raise Hedged(QUESTION, line.text)
        orders.ask(Hedged(QUESTION, line.text))
    if clause is not clauses[-1] and line.find(clause.tail, clause.end, CONDITION):
        raise Hedged(CONDITION, line.text)
    if not clause.acts:
        return
    _ask_about_leftovers(orders, clause)
    kind = trailing_hedge(line, clause.action or "send", clause.tail, clause.end)
    if kind:
        raise Hedged(kind, words)


def _ask_about_leftovers(orders: Orders, clause: Clause) -> None:
    """Words after a status may show that it is only being talked about, or may say the opposite."""
    line = orders.line
    at, end = clause.tail, clause.end
    if at >= end or clause.action not in (*_STATUSES, "close", "closed", "cancel", "control", "accounted"):
        return
    words = brief(line.words(at, end), 30)
    is_a_subject = not line.breaks(at) and line.word(at) in _FOLLOWS_A_SUBJECT
    teller = line.word(line.skip(at + 1, "filler"))
    is_passed_on = line.word(at) == "according" or (line.word(at) == "per" and teller in _NOT_OURS)
    if is_a_subject or (is_passed_on and clause.action in UNIT_ACTIONS) or line.word(at) == "except":
        orders.ask(f'"{words}" may change what that means.')
    stays = line.word(line.skip(at, "joiner")) in ("still", "staying", "remaining")
    if stays and clause.action in _LEAVING and not line.find(at, end, "utility", "police"):
        orders.ask(f'"{words}" may say that it is not over.')


def _asks_only_in_passing(line: Line) -> bool:
    """As in "tree on a car 12 Oak St, anyone inside?", where the call itself is stated."""
    last_break = max((at for at in range(line.size) if line.breaks(at)), default=0)
    return not line.text.rstrip().endswith("?") or (last_break > 0 and is_new_trouble(line, 0, last_break))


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
        take_calls(orders, line.skip(clause.tail, "joiner"), end)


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
        _refuse_a_name_that_fits_none(orders.line, clause)
        calls = orders.calls
    elif clause.action in _OF_ITS_CALL:
        calls = [orders.call_of(unit) for unit in clause.units]
    else:
        raise Refusal(f"That is said of a call, and {clause.units[0].name} is a unit. Give the call's number.")
    if not calls or not all(calls):
        raise Refusal("Say which call.")
    return list(dict.fromkeys(calls))


def _refuse_a_name_that_fits_none(line: Line, clause: Clause) -> None:
    """In "E1 clear, close Jefferson" the words mean some call, and it need not be the last clause's."""
    at = line.skip(clause.tail, "link") if line.word(clause.tail) in ("on", "at") else clause.tail
    if line.breaks(clause.tail) or at >= clause.end:
        return
    place = location_at(line, at)
    is_a_street = place is not None and place.kind >= Kind.STREET
    is_a_name = line.is_digits(at) or line.is_unknown(at) or line.says(at, "street") or line.word(at) == "the"
    if is_a_street or (is_a_name and clause.action in ("close", "cancel", "hold", "reopen")):
        raise Refusal(f'No open call fits "{brief(line.words(at, clause.end), 40)}". Give its number.')


def _order_without_a_unit(orders: Orders, clause: Clause, words: str) -> None:
    """ "3 on scene" may be about the unit on call 3, or about a unit with that number."""
    line = orders.line
    if clause.named is None or clause.action not in _STATUSES:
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
        _refuse_unread_action(orders, clause, is_only)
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


def _refuse_unread_action(orders: Orders, clause: Clause, is_only: bool) -> None:
    line = orders.line
    unknown = is_like_a_call_sign(line, line.skip(clause.tail, "joiner", "link"))
    if unknown:
        raise Refusal(f"There is no unit {line.words(line.skip(clause.tail, 'joiner', 'link'), unknown)}.")
    near = min(clause.end, clause.tail + _NEAR_ITS_SUBJECT)
    said = line.find(clause.tail, near, *(_STATUSES if clause.units else ("close", "closed", "cancel", "hold", *RANKS)))
    if not is_only:
        return
    kind = hedge_in(line, clause.tail, said[0]) if said else ""
    if kind and not (clause.named and line.means(said[0], "weak")):
        raise Hedged(kind, line.text)
    if clause.named:
        return
    if not orders.call_of(clause.units[0]) and hedge_in(line, clause.tail, near) in ("denial", "plan"):
        raise Hedged(hedge_in(line, clause.tail, near), line.text)
    is_one_word = clause.end - clause.tail < 2 and not line.has_trouble(range(clause.tail, clause.end))
    if is_one_word and not line.word(clause.tail).endswith(("ing", "ed")):
        raise Unread(f'"{brief(line.words(clause.tail, clause.end), 30)}" is not a status.')
    strong = [at for at in said if not line.means(at, "weak") and not line.has_trouble(range(clause.tail, at))]
    is_anothers = strong and any(
        line.says(at, "utility", "police", "not-a-name") for at in range(clause.tail, strong[0])
    )
    if strong and not is_anothers:
        raise Refusal(f'"{brief(line.text, 50)}" may be a status or only news, so it changes nothing.')
