"""The second reading of a line, for one that the grammar of clauses could not account for, or would only note.

It takes the units, the call and the action from anywhere in the line. It acts only if there is one action, that action
fits the state of the unit or the call, and no hedge governs it. The other words are kept as its note or outcome.
"""

from stormdesk.commands.reading.radio.call_names import Named, calls_at
from stormdesk.commands.reading.radio.call_talk import order_calls
from stormdesk.commands.reading.radio.heads import Clause
from stormdesk.commands.reading.radio.hedges import CONDITION, QUESTION, hedge_in, opening_hedge, trailing_hedge
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.locations import Kind, best_location
from stormdesk.commands.reading.radio.orders import Orders
from stormdesk.commands.reading.radio.parts import Parts, Said, names_another_call, names_another_unit
from stormdesk.commands.reading.radio.unit_talk import order_units
from stormdesk.model.calls.call import Call
from stormdesk.model.policy.radio import ACTIONS, ALARMS, HEDGES, MILESTONES, PARTIES, RANKS, UNIT_TYPES
from stormdesk.model.units.unit import Unit, UnitStatus

_CUES = (*ACTIONS, *MILESTONES, "errand", "medevac", "mutual-aid", "in-place-of", "address", "request", "no-call")
_STATUSES = ("available", "quarters", "oos", "clear", "onscene", "enroute", "ok")
_ENDINGS = ("close", "closed", "cancel", "hold", "reopen")
_REPORTS = ("working", "control", "accounted", *ALARMS)
_REFERS_BACK = ("it", "that", "this", "call", "the", "them", "both", "one", "out", "now", "please")
_IMPERATIVES = ("close", "cancel", "hold", "reopen", "disregard", "called", "put", "dont", "doesnt", "we", "you")
_PRONOUNS = ("theyre", "they", "hes", "shes", "crew", "and", "now", "them", "em")


def order_gathered(orders: Orders) -> None:
    """Orders what the line's parts come to, or nothing."""
    line = orders.line
    if (
        "?" in line.text
        or not line.find(0, line.size, *_CUES, "update", "denial")
        or line.find(0, line.size, "taken-back")
    ):
        return
    parts = Parts(line)
    if opening_hedge(line, 0) == QUESTION and not _opens_with_an_order(parts):
        return
    if line.find(0, line.size, CONDITION) or any(line.says(at, "not-now") for at in range(line.size)):
        return
    if parts.units:
        readers = [_order_new_address, _order_substitute, _order_taking_off, _order_sending, _order_crew, _order_status]
    else:
        readers = [_order_address, _order_ending, _order_rank]
    for read in (*readers, _order_report, _order_milestone, _order_request, _order_special):
        read(orders, parts)
        if orders.requests:
            return


def _opens_with_an_order(parts: Parts) -> bool:
    """As "have E1 check" and "need E1 at" do."""
    line = parts.line
    at = 1 if line.word(0) in ("i", "we") else 0
    is_an_order = line.word(at) in ("have", "need", "want", "get")
    return is_an_order and bool(parts.signs) and parts.signs[0][1] == at + 1


def _whole(line: Line, said: Said) -> Clause:
    """A clause with no free text of its own, since the words are gathered from both sides of the action."""
    return Clause(0, line.size, line.size, said.meaning, said.start, units_first=True)


# Units


def _order_substitute(orders: Orders, parts: Parts) -> None:
    """As in "E2 in place of E1 on the gas leak"."""
    said = parts.said("in-place-of")
    if len(said) != 1 or len(parts.signs) != 2 or hedge_in(orders.line, 0, orders.line.size):
        return
    (free, _, _), (busy, start, _) = parts.signs
    is_its_call = all(named.calls and orders.call_of(busy) in _numbers_of(named.calls) for named in parts.calls)
    if start == said[0].end and busy.current and not free.current and is_its_call:
        orders.add("substitute", unit=free.name, other=busy.name)


def _order_taking_off(orders: Orders, parts: Parts) -> None:
    """As in "take E1 off the gas leak", and then perhaps "and send them to the fire"."""
    line = orders.line
    unit, start, end = parts.signs[0]
    is_taken = line.says(0, "unassign", "send", "divert") == start and line.word(end) in ("off", "from")
    if not is_taken or len(parts.units) > 1 or not unit.current or hedge_in(line, 0, line.size):
        return
    own = orders.call_of(unit)
    others = [named for named in parts.calls if own not in _numbers_of(named.calls)]
    if not others and not line.find(end + 1, line.size, "send", "divert", "oos") and parts.calls:
        orders.add("unassign", unit=unit.name, call=own)
        orders.note([own], line.words(parts.calls[0].end, line.size))
    elif len(others) == 1 and others[0].start > end + 2 and line.find(end + 1, others[0].start, "send", "divert"):
        orders.add("divert", unit=unit.name, call=orders.numbers(others[0])[0])


def _order_sending(orders: Orders, parts: Parts) -> None:
    """As in "need E1 over at the barn" and "E1 do Oak St next"."""
    line = orders.line
    is_instead = len(parts.calls) in (1, 2) and line.word(parts.calls[0].end) == "instead"
    if (len(parts.calls) != 1 and not is_instead) or parts.said("unassign", "cancel", "oos", "clear", "hold"):
        return
    named = parts.calls[0]
    first, last = parts.signs[0][1], parts.signs[-1][2]
    is_ordered = _opens_with_an_order(parts)
    if named.start < last or not (is_ordered or line.skip(0, "filler") >= first):
        return
    between = line.skip(last, "filler")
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
        for number in numbers:
            orders.add("divert" if is_instead and unit.current else "assign", unit=unit.name, call=number)
    if not is_queued and not is_instead:
        orders.note(numbers, line.words(named.end, line.size))


def _order_new_address(orders: Orders, parts: Parts) -> None:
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


def _order_crew(orders: Orders, parts: Parts) -> None:
    """As in "crew of 2 on B5" and "4 aboard E1"."""
    line = orders.line
    unit, start, end = parts.signs[0]
    counts = [at for at in range(start) if line.number(at) is not None]
    if len(parts.units) > 1 or end < line.size or len(counts) != 1 or not line.find(0, start, "crew", "aboard"):
        return
    if all(at in counts or line.says(at, "crew", "aboard", "link", "filler") for at in range(start)):
        orders.add("crew", unit=unit.name, who=str(line.number(counts[0])))


def _order_status(orders: Orders, parts: Parts) -> None:
    """As in "U7 water shut off, clear". The status must end the line, and be said of the unit."""
    line = orders.line
    found = parts.said(*_STATUSES)
    if not found or len(parts.units) > 1 or line.skip(found[-1].end, "filler") < line.size:
        return
    said = found[-1]
    unit = parts.units[0]
    is_elsewhere = any(orders.call_of(unit) not in _numbers_of(named.calls) for named in parts.calls)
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
    order_units(orders, _whole(line, said), [unit], words)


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


# Calls


def _numbers_of(calls: tuple[Call, ...]) -> list[str]:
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


def _order_ending(orders: Orders, parts: Parts) -> None:
    """As in "Oak St is only a cable, close it", and "17 is unfounded"."""
    line = orders.line
    found = [said for said in parts.said(*_ENDINGS) if _is_an_order(parts, said)]
    if not found:
        found = [said for said in parts.said("no-call") if not parts.rest(said) and said.start > 0]
    if len({said.meaning.removesuffix("d") for said in found}) != 1 or parts.is_hedged(found[-1], _why_of(found[-1])):
        return
    said = found[-1]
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
        order_calls(orders, _whole(line, said), calls, words)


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
        order_calls(orders, _whole(line, said), _numbers_of(tuple(calls)), line.words(said.end, line.size))
    return bool(orders.requests)


def _is_all_of(named: Named, line: Line) -> bool:
    return named.end == line.size and not named.one_of


def _why_of(said: Said) -> tuple[str, ...]:
    """A call is held because it is waiting for something, so words of waiting are no hedge there."""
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
    is_a_command = line.word(said.start) in _IMPERATIVES or said.meaning == "reopen"
    is_for_a_party = goes_on and line.says(line.skip(after + 1, "filler"), *PARTIES)
    if is_a_command and (is_for_a_party or after > said.end or said.end > said.start + 1):
        return True
    follows_an_outcome = is_a_command and any(line.says(at, "outcome") == said.start for at in range(said.start))
    is_set_off = line.breaks(said.start) or follows_an_outcome or line.word(said.start - 1) in ("and", "so", "then")
    return is_set_off and said.start > 0 and line.word(said.start) not in ("clear", "cleared")


def _order_rank(orders: Orders, parts: Parts) -> None:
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
            order_calls(orders, _whole(line, said), calls, parts.rest(whole))
            return


def _order_report(orders: Orders, parts: Parts) -> None:
    """As in "Oak St has extended to the attic, go 2nd alarm"."""
    line = orders.line
    found = parts.said(*_REPORTS)
    if len(found) != 1 or line.means(found[0].start, "weak") or (found[0].meaning == "accounted" and parts.units):
        return
    said = found[0]
    lead = said.start
    while not line.breaks(lead) and line.word(lead - 1) in ("a", "the", "to", "go", "going", "its", "now", "is"):
        lead -= 1
    is_set_off = line.breaks(lead) or line.says(lead - 1, "raise", "joiner", "own-word") or line.word(lead) == "go"
    is_set_off = is_set_off or any(named.end == lead for named in parts.calls)
    is_set_off = is_set_off or line.says(said.start, "raise")
    is_of_the_fire = said.meaning == "control" and line.word(lead - 1) == "fire"
    if not (is_set_off or is_of_the_fire) or parts.is_hedged(Said(said.meaning, lead, said.end)):
        return
    calls = _the_call(orders, parts)
    if calls and "going" not in map(line.word, range(lead, said.start)):
        order_calls(orders, _whole(line, said), calls, parts.rest(Said(said.meaning, lead, said.end)))


def _order_milestone(orders: Orders, parts: Parts) -> None:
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


def _order_request(orders: Orders, parts: Parts) -> None:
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


def _order_special(orders: Orders, parts: Parts) -> None:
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
    count = 1 if is_one else line.number(at)
    at += 2 if line.word(at + 1) in ("more", "additional") else 1
    types = sorted(line.meanings_of(line.word(at).removesuffix("s")).intersection(UNIT_TYPES))
    if not count or not types:
        return []
    others = _needs_at(line, at + 2, is_first=False) if line.word(at + 1) == "and" else []
    return [f"{count} {types[0]}", *others]


def _order_address(orders: Orders, parts: Parts) -> None:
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
