"""What a clause about calls comes to: closing, holding, ranking, correcting, or only a note."""

from datetime import datetime

from stormdesk.commands.reading.radio.evidence import names_another_trouble
from stormdesk.commands.reading.radio.locations import Kind, location_at
from stormdesk.commands.reading.radio.orders import Orders
from stormdesk.commands.reading.radio.partial_head import Clause
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.errors import Refusal
from stormdesk.model.policy.radio import ALARMS, RANKS
from stormdesk.rules.dispatch.call_procedure import CallProcedure

NO_REASON = "no reason given"
_BECOMES = ("is", "now", "actually", "really", "became", "becomes", "was", "has", "turned", "should")
_OF_TRAFFIC = ("between", "from", "at", "both", "to", "nb", "sb", "eb", "wb", "northbound", "southbound")


def order_calls(orders: Orders, clause: Clause, calls: list[str], words: str) -> None:
    """`words` is the clause's free text."""
    action = clause.action
    if action == "duplicate" and clause.named and not clause.other and clause.link in ("of", "as"):
        if not orders.calls:
            raise Refusal(f"Say which call repeats {calls[0]}.")
        clause.other = clause.named
        calls = orders.calls
    orders.calls = calls
    if action in ("close", "closed"):
        action = _closing_meant(orders, clause)
    if action == "duplicate":
        _join(orders, clause, calls, words)
    elif action in ("road-close", "road-open"):
        _road(orders, clause, calls, action)
    elif action == "safe":
        orders.note(calls, orders.line.words(clause.verb, clause.end))
    else:
        for number in calls:
            _order(orders, clause, number, action, words)


def _closing_meant(orders: Orders, clause: Clause) -> str:
    """ "Oak St is closed" may be said of the call there, or of the road."""
    line = orders.line
    named = clause.named
    if named is None or named.by_number or named.by == "nature" or line.word(named.end - 1) in ("call", "job", "one"):
        return "close"
    is_a_house = line.is_digits(named.start) or line.means(named.start, "call")
    if is_a_house or line.word(clause.verb + 1) == "out" or not line.word(clause.verb).startswith(("clos", "clear")):
        return "close"
    is_an_order = clause.verb < named.start and line.word(clause.tail) not in _OF_TRAFFIC
    has_an_outcome = line.find(clause.tail, clause.end, "outcome")
    is_at_a_house = all(call.address[:1].isdigit() for call in named.calls)
    if has_an_outcome or (is_an_order and is_at_a_house and not line.op.roads.loaded):
        return "close"
    of_the_road = "road-close" if line.word(clause.verb).startswith("clos") else "road-open"
    return orders.choose(("close", of_the_road), "That may be said of the call, or of the road.")


def _order(orders: Orders, clause: Clause, number: str, action: str, words: str) -> None:
    if action == "close":
        orders.add("close", call=number, outcome=words)
    elif action == "cancel":
        orders.add("cancel", call=number, reason=words or NO_REASON)
    elif action == "hold":
        _hold(orders, number, words)
    elif action in ("reopen", "evacuate"):
        orders.add(action, call=number, reason=words)
    elif action == "urgent":
        orders.add("urgent", call=number, message=words or orders.line.text)
    elif action in RANKS:
        orders.add("priority", call=number, priority=action, reason=words)
        if orders.is_a_threat(words):
            orders.note([number], words)
    elif action == "working" and _is_working(orders, number):
        orders.note([number], orders.line.words(clause.verb, clause.end))
    else:
        _mark(orders, number, action)
        orders.note([number], words)


def _mark(orders: Orders, number: str, action: str) -> None:
    if action in ALARMS:
        call = _call(orders, number)
        if call and ("alarm" in call.call_type or not call.working):  # "second alarm there this week"
            orders.ask("That may strike an alarm, or only count them.")
        orders.add("alarm", call=number, level=action[-1])
    elif action == "accounted":
        orders.add("par", call=number, kind="complete")
    else:
        orders.add(action, call=number)


def _hold(orders: Orders, number: str, words: str) -> None:
    """In "E1 clear, hold for the utility" the hold goes first, or the call would close as its unit left."""
    notes = (each.values for each in orders.requests if each.command.name == "note")
    noted = (note["text"] for note in notes if note["call"] == number)
    orders.add("hold", call=number, reason=words or next(noted, NO_REASON))
    clearing = [at for at, request in enumerate(orders.requests) if request.command.name in ("clear", "available")]
    if clearing and not orders.new_calls:
        orders.requests.insert(clearing[0], orders.requests.pop())


def _call(orders: Orders, number: str) -> Call | None:
    """None for a call that this very line makes."""
    return next(iter(orders.line.op.numbered(number)), None)


def _is_working(orders: Orders, number: str) -> bool:
    call = _call(orders, number)
    if call is None or orders.has("working", call=number):
        return call is not None
    procedure = CallProcedure(orders.line.op.head(call), orders.line.op)
    return bool(procedure.level) and not procedure.controlled


def _join(orders: Orders, clause: Clause, calls: list[str], words: str) -> None:
    line = orders.line
    if clause.other:
        first = orders.numbers(clause.other)[0]
    elif len(calls) > 1:
        first = min(calls, key=lambda number: _age(line.op.numbered(number)[0]))
    else:
        call = _call(orders, calls[0])
        earlier = line.board.repeats.earlier(call) if call else []
        if len(earlier) != 1 or words:
            raise Refusal(f"Say which call it repeats, as in: {calls[0]} same as 3")
        first = earlier[0].number
    for number in calls:
        if number != first or clause.other:
            orders.add("same", call=number, first=first)
    orders.calls = [first]
    orders.note([first], words)


def _age(call: Call) -> tuple[datetime, int]:
    return call.received, call.serial


def _road(orders: Orders, clause: Clause, calls: list[str], action: str) -> None:
    """Word of a road is a note on the call there, unless the map can close or open that road."""
    line = orders.line
    said = line.words(clause.verb if line.word(clause.verb) == "road" else clause.start, clause.end)
    for number in calls:
        call = _call(orders, number)
        closures = [road.said for road in line.op.roads.closures.values() if call and road.said.call == call.id]
        if action == "road-open" and closures:
            orders.add("road-open", closure=str(closures[0].number))
        elif action == "road-close" and call and call.point and line.op.roads.loaded and not closures:
            orders.add("road-close", where=number, why=line.words(clause.tail, clause.end))
        else:
            orders.note([number], said)
            continue
        if orders.is_a_threat(said):
            orders.note([number], said)


def tell_of_calls(orders: Orders, clause: Clause, calls: list[str], words: str) -> None:
    """A clause with no action: a correction, or else news."""
    line = orders.line
    orders.calls = calls
    at = line.skip(clause.tail, "filler", "link", "address", "nature", "change", "raise", "lower", "update")
    if line.word(at) == "should" and line.word(at + 1) == "be":
        at = line.skip(at + 2, "filler", "link")
    lead = {line.word(before) for before in range(clause.tail, at)}
    modifiers = clause.modifiers
    what = line.words(at, clause.end)
    place = location_at(line, at)
    corrects = "change" in modifiers or not lead.isdisjoint(("actually", "should")) or "address" in modifiers
    is_moved = corrects or lead >= {"is", "at"}
    if len(calls) == 1 and what and "note" not in modifiers:
        if place and is_moved and (place.kind >= Kind.STREET or "address" in modifiers):
            _correct_address(orders, calls[0], at, clause.end)
            return
        if "nature" in modifiers and not lead.isdisjoint(("is", "to", "should")):
            orders.add("correct", call=calls[0], field="nature", value=what)
            return
        is_a_type = names_another_trouble(line, line.words(at, line.next_break(at)), ())
        if not place and is_a_type and _says_what_it_is(clause, lead, line.word(clause.tail)):
            if line.says(at, "high", "medium", "low") and ("raise" in modifiers or "lower" in modifiers):
                orders.ask(f'"{line.typed(at)}" may be a priority, or a part of what call {calls[0]} is.')
            how = "is" if lead <= {"is", "a", "an"} else "is now"
            if how == "is" and not modifiers and not _is_graver(orders, calls[0], what):
                orders.note(calls, words)
                return
            if corrects or "lower" in modifiers:
                how = "changed to"
            article = line.word(at - 1) if line.word(at - 1) in ("a", "an") else ""
            orders.add("news", call=calls[0], news=" ".join(filter(None, (how, article, what))))
            return
    orders.note(calls, words)


def _is_graver(orders: Orders, number: str, nature: str) -> bool:
    """A bare "is a" only describes a call, unless it makes the call worse."""
    call = _call(orders, number)
    if call is None or not call.call_type:
        return True
    verdict = orders.line.board.triage.rank(nature)
    is_as_grave = verdict.priority is call.priority is Priority.HIGH and verdict.call_type.endswith("fire")
    return verdict.call_type != call.call_type and (is_as_grave or verdict.priority.outranks(call.priority))


def _says_what_it_is(clause: Clause, lead: set[str], first_word: str) -> bool:
    if not {"raise", "lower", "change"}.isdisjoint(clause.modifiers):
        return not lead.isdisjoint(("to", "a", "an"))
    return first_word in _BECOMES and not lead.isdisjoint(("a", "an")) and "has" not in lead and "also" not in lead


def _correct_address(orders: Orders, number: str, start: int, end: int) -> None:
    """As in "14 Oak St, not 12". The command weighs any other words that follow the address."""
    line = orders.line
    wrong = next((at for at in range(start, end) if line.word(at) == "not"), end)
    orders.add("correct", call=number, field="address", value=line.words(start, wrong))
    if orders.is_a_threat(line.words(wrong, end)):
        orders.note([number], line.words(wrong, end))
