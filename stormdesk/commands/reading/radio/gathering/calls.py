"""What a line's parts say of a call."""

from stormdesk.commands.reading.radio.call_names import Named, calls_at
from stormdesk.commands.reading.radio.call_talk import order_calls
from stormdesk.commands.reading.radio.hedges import hedge_in
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.locations import Kind, best_location
from stormdesk.commands.reading.radio.orders import Orders
from stormdesk.commands.reading.radio.partial_head import Clause
from stormdesk.commands.reading.radio.parts import Parts, Said, names_another_call
from stormdesk.model.calls.call import Call
from stormdesk.model.policy.radio import ALARMS, HEDGES, MILESTONES, PARTIES, RANKS, UNIT_TYPES

_ENDINGS = ("close", "closed", "cancel", "hold", "reopen")
_REPORTS = ("working", "control", "accounted", *ALARMS)
_WITHDRAWS = ("pull", "sound", "abandon", "withdraw")  # "evacuate" may be said of the residents
_FURTHER = ("more", "additional", "second", "2nd", "third", "3rd", "extra")
_REFERS_BACK = ("it", "that", "this", "call", "the", "them", "both", "one", "out", "now", "please")
_IMPERATIVES = ("close", "cancel", "hold", "reopen", "disregard", "called", "put", "dont", "doesnt", "we", "you")


def whole_clause(line: Line, said: Said) -> Clause:
    """A clause with no free text of its own, since the words are gathered from both sides of the action."""
    return Clause(0, line.size, line.size, said.meaning, said.start, units_first=True)


def numbers_of(calls: tuple[Call, ...]) -> list[str]:
    return [call.number for call in calls]


def _the_call(orders: Orders, parts: Parts) -> list[str]:
    """The call that the line names, or else the one that its one unit is on. Empty if there are several."""
    if not parts.calls:
        number = orders.call_of(parts.units[0]) if len(parts.units) == 1 else ""
        return [number] if number else []
    surest = max(parts.calls, key=lambda named: (named.by != "nature", not named.one_of))
    if any(
        named.by != "nature" and set(map(id, surest.calls)).isdisjoint(map(id, named.calls)) for named in parts.calls
    ):
        return []
    place = best_location(orders.line, 0, orders.line.size)
    is_a_name = place and any(named.start <= place.start + 1 and place.start < named.end for named in parts.calls)
    if place and place.kind >= Kind.CROSSING and not is_a_name:
        return []
    numbers = orders.numbers(surest)
    has_another = names_another_call(orders.line, range(orders.line.size), numbers)
    if has_another or any(orders.call_of(unit) not in numbers for unit in parts.units):
        return []
    return numbers


def order_ending(orders: Orders, parts: Parts) -> None:
    """As in "Oak St is only a cable, close it", and "17 is unfounded"."""
    line = orders.line
    found = [said for said in parts.said(*_ENDINGS) if _is_an_order(parts, said)]
    if not found:
        found = [said for said in parts.said("no-call") if not parts.rest(said) and said.start > 0]
    if len({said.meaning.removesuffix("d") for said in found}) != 1:
        return
    said = found[-1]
    if parts.is_hedged(said, _why_of(line, said)):
        return
    calls = _the_call(orders, parts)
    if not calls and said.meaning == "hold" and _order_holding_both(orders, said):
        return
    after = said.end
    while line.word(after) in _REFERS_BACK and not line.breaks(after) and after not in (n.start for n in parts.calls):
        after += 1
    words = parts.rest(Said(said.meaning, said.start, after))
    if line.word(said.start) in ("dont", "doesnt", "no"):
        words = parts.rest()
    if said.meaning == "no-call" and any(line.op.numbered(number)[0].working for number in calls):
        orders.ask("That may end the call, or only be news of it.")
    if said.meaning == "no-call":
        words = line.words(said.start, said.end)
        said = Said("close", said.start, said.end)
    if calls and said.meaning != "reopen" and orders.is_a_threat(words) and _has_distress(line):
        orders.ask("Those words may tell of a threat to life.")
    if calls:
        order_calls(orders, whole_clause(line, said), calls, words)


def _order_holding_both(orders: Orders, said: Said) -> bool:
    """As in "Oak and Elm hold for the utility", where each has a call and their crossing has none."""
    line = orders.line
    joined = [at for at in range(said.start) if line.word(at) == "and"]
    if len(joined) != 1:
        return False
    sides = [line.with_text(line.words(*ends)) for ends in ((0, joined[0]), (joined[0] + 1, said.start))]
    found = [calls_at(side, 0) for side in sides]
    calls = [named.calls[0] for named, side in zip(found, sides, strict=True) if named and _is_all_of(named, side)]
    if len(calls) == len(sides):
        order_calls(orders, whole_clause(line, said), numbers_of(tuple(calls)), line.words(said.end, line.size))
    return bool(orders.requests)


def _is_all_of(named: Named, line: Line) -> bool:
    return named.end == line.size and not named.one_of


def _why_of(line: Line, said: Said) -> tuple[str, ...]:
    """The words that are no hedge here. A call is held to wait for something, and canceled on its caller's word."""
    if said.meaning == "cancel" and any(line.says(at, "source") for at in range(said.start)):
        return ("hearsay",)
    return ("request",) if said.meaning == "hold" else ()


def _has_distress(line: Line) -> bool:
    return any(line.says(at, "distress") and line.word(at) != "down" for at in range(line.size))


def _is_an_order(parts: Parts, said: Said) -> bool:
    """Whether the phrase is said of the call, and not of a road, a valve or a unit."""
    line = parts.line
    if any(named.start == said.end for named in parts.calls):
        return said.start == 0 and said.meaning != "closed"
    after = said.end
    while line.word(after) in _REFERS_BACK and not line.breaks(after):
        after += 1
    goes_on = line.word(after) in ("for", "until", "til", "till", "per") and said.meaning in ("hold", "cancel")
    if not line.breaks(after) and not goes_on:
        return False
    is_allowed = line.word(said.start) in ("can", "ok", "go") and said.start > 0 and line.breaks(after)
    if line.word(said.start) in ("cancel", "disregard", "we", "you") and said.start > 0 and after == line.size:
        return not line.find(0, said.start, *UNIT_TYPES)
    is_a_command = is_allowed or line.word(said.start) in _IMPERATIVES or said.meaning == "reopen"
    is_for_a_party = goes_on and line.says(line.skip(after + 1, "filler"), *PARTIES)
    if is_a_command and (is_for_a_party or after > said.end or said.end > said.start + 1):
        return True
    follows_an_outcome = is_a_command and any(line.says(at, "outcome") == said.start for at in range(said.start))
    is_set_off = line.breaks(said.start) or follows_an_outcome or line.word(said.start - 1) in ("and", "so", "then")
    return is_set_off and said.start > 0 and line.word(said.start) not in ("clear", "cleared")


def order_rank(orders: Orders, parts: Parts) -> None:
    """As in "Oak St can wait, make it low"."""
    line = orders.line
    for said in parts.said(*RANKS):
        verb = next((at for at in range(said.start)[-4:] if line.says(at, "raise", "lower", "change")), None)
        is_alone = line.breaks(said.start) or said.end > said.start + 1
        if not line.breaks(line.skip(said.end, "filler")) or (verb is None and not is_alone):
            continue
        whole = Said(said.meaning, said.start if verb is None else verb, said.end)
        calls = [] if parts.is_hedged(whole) else _the_call(orders, parts)
        if calls:
            order_calls(orders, whole_clause(line, said), calls, parts.rest(whole))
            return


def order_report(orders: Orders, parts: Parts) -> None:
    """As in "Oak St has extended to the attic, go 2nd alarm"."""
    line = orders.line
    withdrawals = [said for said in parts.said("evacuate") if line.word(said.start) in _WITHDRAWS]
    found = withdrawals or parts.said(*_REPORTS)
    if len(found) != 1 or line.means(found[0].start, "weak") or (found[0].meaning == "accounted" and parts.units):
        return
    said = found[0]
    lead = said.start
    while not line.breaks(lead) and line.word(lead - 1) in ("a", "the", "to", "go", "going", "its", "now", "is"):
        lead -= 1
    is_set_off = line.breaks(lead) or line.says(lead - 1, "raise", "joiner", "own-word") or line.word(lead) == "go"
    is_set_off = is_set_off or any(named.end == lead for named in parts.calls)
    is_set_off = is_set_off or line.says(said.start, "raise") or line.says(lead - 2, "raise") == lead
    if line.word(lead - 1) in ("it", "that", "this") and line.word(lead - 2) in ("make", "upgrade", "declare", "call"):
        lead -= 2
        is_set_off = True
    is_of_the_fire = said.meaning == "control" and line.word(lead - 1) == "fire"
    if not (is_set_off or is_of_the_fire) or parts.is_hedged(Said(said.meaning, lead, said.end)):
        return
    calls = _the_call(orders, parts)
    if calls and "going" not in map(line.word, range(lead, said.start)):
        order_calls(orders, whole_clause(line, said), calls, parts.rest(Said(said.meaning, lead, said.end)))


def order_milestone(orders: Orders, parts: Parts) -> None:
    """The words are noted too, since they say what was found."""
    line = orders.line
    found = [said for said in parts.said(*MILESTONES) if line.op.policy.milestones.get(said.meaning)]
    if not found or any(map(parts.is_hedged, found)):
        return
    calls = _the_call(orders, parts)
    if len(calls) == 1 and line.op.numbered(calls[0])[0].working:
        for said in found:
            orders.add("milestone", call=calls[0], name=said.meaning)
        orders.note(calls, parts.after_subject())


def order_request(orders: Orders, parts: Parts) -> None:
    """Asking for a helicopter or for mutual aid is itself the thing to record."""
    line = orders.line
    found = parts.said("medevac", "mutual-aid")
    is_asked_for = line.find(0, line.size, "request", "send") or line.word(0) in ("get", "call", "called", "launch")
    if len(found) != 1 or not is_asked_for or parts.said("cancel"):
        return
    kinds = {hedge_in(line, at, at + 1) for at in line.find(0, line.size, *HEDGES)}
    calls = _the_call(orders, parts) if kinds <= {"", "request"} and "waiting" not in line.text.casefold() else []
    if len(calls) == 1:
        orders.add(found[0].meaning, call=calls[0])
        orders.note(calls, parts.after_subject())


def order_special(orders: Orders, parts: Parts) -> None:
    """As in "need 2 more engines at 3"."""
    line = orders.line
    asked = [said for said in parts.said("request") if line.word(said.start).startswith(("need", "request", "want"))]
    if len(asked) != 1 or parts.is_hedged(Said("send", asked[0].start, asked[0].end)):
        return
    needs = _needs_at(line, asked[0].end)
    calls = _the_call(orders, parts) if needs and not hedge_in(line, asked[0].end, line.size) else []
    if len(calls) == 1:
        orders.add("special", call=calls[0], needs=" and ".join(needs))
        orders.note(calls, parts.after_subject())


def _needs_at(line: Line, at: int, is_first: bool = True) -> list[str]:
    """The units that are asked for by type. "A truck" alone is too often a tow truck or the utility's."""
    is_one = line.word(at) == "another" or (line.word(at) in ("a", "an") and not is_first)
    is_one = is_one or (line.word(at) in ("a", "an") and line.word(at + 1) in _FURTHER)
    count = 1 if is_one else line.number(at)
    at += 2 if line.word(at + 1) in _FURTHER else 1
    types = sorted(line.meanings_of(line.word(at).removesuffix("s")).intersection(UNIT_TYPES))
    if not count or not types:
        return []
    others = _needs_at(line, at + 2, is_first=False) if line.word(at + 1) == "and" else []
    return [f"{count} {types[0]}", *others]


def order_address(orders: Orders, parts: Parts) -> None:
    """As in "Oak St address is actually 651 not 615", where only the house's number is given."""
    line = orders.line
    is_said = parts.said("address") or any(line.word(at) in ("really", "actually", "not") for at in range(line.size))
    if not is_said or len({call.id for named in parts.calls for call in named.calls}) != 1:
        return
    named = parts.calls[0]
    old, _, street = named.calls[0].address.partition(" ")
    numbers = [at for at in range(line.size) if line.is_digits(at) and not named.start <= at < named.end]
    right = [at for at in numbers if line.word(at - 1) != "not" and line.typed(at) != old]
    if not old.isdigit() or len(right) != 1 or hedge_in(line, 0, right[0]) not in ("", "plan", "denial"):
        return
    is_the_same_street = street.casefold().startswith(line.typed(right[0] + 1) or " ")
    is_not_the_old = (line.word(right[0] + 1), line.typed(right[0] + 2)) == ("not", old)
    if is_the_same_street or is_not_the_old or (parts.said("address") and line.breaks(right[0] + 1)):
        orders.add("correct", call=named.calls[0].number, field="address", value=f"{line.typed(right[0])} {street}")
