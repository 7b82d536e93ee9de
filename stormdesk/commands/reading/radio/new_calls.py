"""A new call in any word order: which words say where, which say what, and which are a note."""

import re

from msgspec import Struct

from stormdesk.commands.reading.radio.call_signs import units_at
from stormdesk.commands.reading.radio.evidence import doubt_about_a_call
from stormdesk.commands.reading.radio.guards.cuts import cuts_of
from stormdesk.commands.reading.radio.line import Line, once_a_position
from stormdesk.commands.reading.radio.locations import Kind, Location, best_location, is_within_a_house, location_at
from stormdesk.commands.reading.radio.name_words import is_suffix
from stormdesk.commands.reading.radio.orders import Orders
from stormdesk.model.calls.priority import Priority
from stormdesk.model.policy.radio import UNIT_TYPES

_LEADS_TO_ADDRESS = (
    *("at", "@", "on", "near", "by", "in", "of", "to", "the", "along"),
    *("corner", "intersection", "address", "is", "area", "vicinity", "somewhere", "number", "#"),
)
_NO_NAME = r"(?i)\b(?:says|said|has|needs|trapped|stuck|hurt|injured|inside|down|fell|\w+ing)\b"
_ONTO = ("on", "onto", "into", "through", "thru", "across")  # "cedar on a garage" says what, in words triage lacks
_TAKE_A_PARTICLE = ("caved", "caving", "locked", "coming", "pouring", "snowed")
_BESIDE = ("behind", "front", "rear", "opposite", "from", "ifo", "outside")
_MEASURES = ("ft", "feet", "yards", "yds", "gal", "gallon", "gallons", "ppm", "people", "homes", "hrs", "block", "blk")
PHONE = r"(?:\(?\d{3}\)?[-. ]?)?\d{3}[-.]\d{4}"
_CALLER = rf"(?i)\b(?:(?:caller|rp)(?: is)?:? ((?:[a-z][a-z.'-]* ){{0,3}})|callback |cb )({PHONE})"
_BEGINS_A_NOTE = ("denial", "hearsay", "request")


class NewCall(Struct, frozen=True):
    """The texts of a call."""

    nature: str
    address: str
    note: str
    caller: str = ""


@once_a_position
def after_opening(line: Line, start: int) -> int:
    """The position after words such as "new call", "we have a report of" and "the county is giving us"."""
    at = start
    while not _begins_a_name(line, at):
        end = _source_end(line, at) or line.means(at, "new-call", "filler", "own-word")
        if at > start and line.word(at) in ("for", "of", "about"):
            end = at + 1
        if not end:
            break
        at = end
    return at


def _source_end(line: Line, at: int) -> int:
    """The end of "CHP has" or "the alarm company is reporting"."""
    end = line.says(at, "source", "utility", "electric", "gas")
    if line.word(at) in ("power", "gas", "electric") and end == at + 1:
        return 0
    if not end and line.is_unknown(at):
        end = line.says(at + 1, "source", "police") or at + 1
        if (
            line.word(end) in ("has", "have", "with", "got")
            and end == at + 1
            and not (line.text[:2].isupper() or "for us" in line.text)
        ):
            return 0
    if end and line.breaks(end) and line.says(at, "source"):
        return end
    return line.says(end, "passes-on") if end else 0


def _caller_in(line: Line, start: int, end: int) -> str:
    said = next((at for at in range(start, end) if line.says(at, "source")), None)
    if said is None or line.word(said) in ("caller", "callers", "rp", "reporting", "dispatch"):
        return ""
    return line.words(said, line.says(said, "source"))


def _begins_a_name(line: Line, at: int) -> bool:
    if line.typed(at) == "still" and line.says(at + 1, "water", "name-word") and is_suffix(line, at + 2):
        return True
    is_followed = line.says(at + 1, "street") or line.is_capitalized(at + 1) or is_suffix(line, at + 2)
    if at in line.in_names or (line.says(at, "name-opener") and is_followed and not line.means(at + 1, "call")):
        return at + 1 not in line.trouble or not line.means(at, "new-call")
    is_an_opening = _source_end(line, at) or line.means(at, "filler") or line.phrase(at)[1] > at + 1
    return at in line.trouble and at > 0 and not is_an_opening and not line.means(at, "new-call")


def new_call_in(line: Line, start: int, end: int, place: Location | None = None) -> NewCall:
    """`place` is the address, if it has been settled."""
    opening = start
    start = after_opening(line, start)
    caller = _caller_in(line, opening, start)
    place = place or location_of(line, start, end)
    if place is None:
        cut = min(end, _end_of_nature(line, start, end))
        return NewCall(line.words(start, cut), "", line.words(cut, end), caller)
    before = _before_address(line, start, place)
    is_beside = any(line.word(at) in (*_BESIDE, "next") for at in range(before, place.start))
    after = place.end
    beside = line.words(before, after) if is_beside else ""
    address = line.words(place.start, after).rstrip("?")
    if place.kind is Kind.CROSSING and "between" not in address.casefold():
        address = re.sub(r"(?i)\s+and\s+", " & ", address, count=1)
    is_numbered = place.kind is Kind.STREET and is_suffix(line, after - 1) and not line.breaks(after)
    if is_numbered and line.is_digits(after) and len(line.typed(after)) > 2 and line.word(after + 1) not in _MEASURES:
        address = f"{line.typed(after)} {address}"  # "Oak St 1300"
        after += 1
    if line.says(start, "source") == before:  # "resident at 12 Oak St has"
        caller = _caller_in(line, start, before)
        start = before
    if _is_only_a_subject(line, start, before, after, end):
        cut = _end_of_nature(line, after, end)
        nature = f"{line.words(start, before)} {line.words(after, cut)}"
        return NewCall(nature, address, _notes(beside, line.words(cut, end)), caller)
    says_what = line.has_trouble(range(start, before)) or any(line.word(at) in _ONTO for at in range(start + 1, before))
    says_what = says_what and not _only_asks_for_a_unit(line, start, before)
    says_what = says_what and line.word(before - 1) not in ("called", "calling")
    if line.word(after) == "for" and line.find(start, before, "request") and line.has_trouble(range(after, end)):
        says_what = False  # "PD needs us at 12 Oak St for a tree on a car"
    if before == start or (not says_what and line.has_trouble(range(after, end))):
        if line.word(after) in ("for", "with", "has", "re", "and"):
            after += 1
        after = after_opening(line, after)
        cut = _end_of_nature(line, after, end)
        note = _notes(line.words(start, before), beside, line.words(cut, end))
        return NewCall(line.words(after, cut), address, note, caller)
    cut = _end_of_nature(line, start, before)
    note = _notes(line.words(cut, before), beside, line.words(after, end))
    return NewCall(line.words(start, cut), address, note, caller)


def _only_asks_for_a_unit(line: Line, start: int, end: int) -> bool:
    """As "need a squad" does."""
    kind = line.skip(line.means(start, "request"), "filler")
    return kind > start and line.says(kind, *UNIT_TYPES) == end


def _is_only_a_subject(line: Line, start: int, before: int, after: int, end: int) -> bool:
    """Whether the address comes between who and what, as in "a woman at 12 Oak St has fallen"."""
    if before == start or line.breaks(after) or not line.has_trouble(range(after, end)):
        return False
    is_a_noun = line.says(before - 1, "singular") or line.word(before - 1) == "lady"
    return bool(is_a_noun) and before - start <= 2 and (before == start + 1 or line.word(start) in ("elderly", "large"))


def _before_address(line: Line, start: int, place: Location) -> int:
    """Where the words that lead up to an address begin, as "in front of" does."""
    before = place.start
    if line.word(before - 1) == "and" and line.is_digits(before - 2) and _listed_houses(line, start, place.end):
        before -= 2
    while before > start and line.word(before - 1) in (*_LEADS_TO_ADDRESS, *_BESIDE):
        is_all_that_is_wrong = line.word(before - 1) in ("in", "on") and line.word(before - 2) in _TAKE_A_PARTICLE
        if is_all_that_is_wrong:
            break
        before -= 1
    if (line.word(before - 2), line.word(before - 1)) == ("for", "us"):
        before -= 2
    is_idle = line.word(before) == "at" and before - 1 not in line.trouble and not line.says(before - 2, "trouble")
    if line.word(before - 1) == "over" and is_idle:  # "over at"
        before -= 1
    if before - 1 > start and (line.word(before - 1), line.word(before)) in (("across", "from"), ("next", "to")):
        before -= 1
    return before


def location_of(line: Line, start: int, end: int) -> Location | None:
    """Where the words say. What a person has marked with @ is the address, whatever it looks like."""
    place = _place_outside_the_trouble(line, start, end)
    mark = next((at for at in range(start, end - 1) if line.word(at) == "@"), None)
    if mark is None or (place and place.start <= mark + 1 and place.kind >= Kind.STREET):
        return place
    marked = best_location(line, mark + 1, end)
    if marked and (marked.is_exact or line.has_trouble(range(marked.end, end))):
        return Location(marked.kind, mark + 1, marked.end)
    return Location(Kind.LANDMARK, mark + 1, min(end, line.next_break(mark + 1)))


def _place_outside_the_trouble(line: Line, start: int, end: int) -> Location | None:
    """The creek of "person in the creek" is what is wrong, so only another place can be the address."""
    place = best_location(line, start, end)
    for phrase in line.trouble_phrases:
        if place and phrase.start < place.start and place.end <= phrase.stop:
            return best_location(line, place.end, end) or best_location(line, start, phrase.start)
    return place


def _end_of_nature(line: Line, start: int, end: int) -> int:
    """The nature runs to the first punctuation, or word such as "nobody", that comes after word of trouble."""
    for at in range(start + 1, end):
        is_a_break = line.breaks(at) or (line.means(at, *_BEGINS_A_NOTE) and at not in line.trouble)
        is_a_break = is_a_break or line.word(at) in ("caller", "callback")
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
        if is_within_a_house(line, at):
            continue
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
    place = _settled_place(orders, start, cut)
    call = new_call_in(line, start, cut, place)
    opening = after_opening(line, start)
    is_called_new = any(line.says(at, "call") or line.word(at) in ("new", "another") for at in range(start, opening))
    if place and not is_called_new and "@" not in line.text:
        is_passed_on = bool(orders.units) or any(line.says(at, "source") for at in range(start, opening))
        doubt = doubt_about_a_call(line, range(start, cut), place, (call.nature, call.note), is_passed_on)
        if doubt:
            orders.ask(doubt)
    if any(line.word(at) == "send" and line.units_numbered(line.number(at + 1)) for at in range(opening, cut)):
        orders.ask("It is not plain which unit is to be sent, so this takes the call and sends none.")
    addresses = _listed_houses(line, start, cut)
    numbers = []
    for address in addresses or [call.address]:
        note = "" if addresses else call.note
        note, caller, phone = _without_its_caller(note)
        orders.add("call", nature=call.nature, address=address, note=note, caller=caller or call.caller, phone=phone)
        orders.new_calls += 1
        numbers.append(str(line.op.ledger.highest_number + orders.new_calls))
    if cut < end:
        numbers += take_calls(orders, line.skip(cut, "joiner"), end)
    orders.calls = numbers
    _offer_to_send(orders, range(start, end), numbers[0])
    return numbers


def _offer_to_send(orders: Orders, words: range, number: str) -> None:
    """Free units that end a new call's words, with no verb, are most likely being sent to it."""
    line = orders.line
    for at in words:
        units, end = units_at(line, at)
        if units and end == words.stop and not line.is_digits(at) and not line.means(at - 1, "link", "denial"):
            if line.word(at - 1) != "per" and not any(map(orders.call_of, units)):
                orders.ask("That may send the units at its end.")
                for unit in units:
                    orders.add("assign", unit=unit.name, call=number)
            return


def _without_its_caller(note: str) -> tuple[str, str, str]:
    """The rest of a note that has "caller NAME PHONE" in it, the name and the phone."""
    said = re.search(_CALLER, note)
    if said is None or re.search(_NO_NAME, said[1] or ""):
        return note, "", ""
    rest = _notes(note[: said.start()].strip(" ,;-"), note[said.end() :].strip(" ,;-"))
    return rest, (said[1] or "").removesuffix("at ").strip(), said[2]


def _listed_houses(line: Line, start: int, end: int) -> list[str]:
    """The addresses of "trees down at 4 Elm St and 9 Oak St" or "at 4 and 6 Elm St", if the words end with them."""
    place = best_location(line, start, end)
    if place is None or place.kind is not Kind.HOUSE or not line.has_trouble(range(start, place.start)):
        return []
    addresses = [line.words(place.start, place.end)]
    if line.word(place.start - 1) == "and" and line.is_digits(place.start - 2):
        addresses.insert(0, f"{line.typed(place.start - 2)} {line.words(place.start + 1, place.end)}")
    at = place.end
    while at < end:
        other = location_at(line, line.skip(at, "joiner"))
        if other is None or other.kind is not Kind.HOUSE:
            return []
        addresses.append(line.words(other.start, other.end))
        at = other.end
    return addresses if len(addresses) > 1 else []


def _settled_place(orders: Orders, start: int, end: int) -> Location | None:
    """The address. It is asked about if a word beside it may be part of the street's name."""
    line = orders.line
    start = after_opening(line, start)
    place = location_of(line, start, end)
    if place is None:
        return None
    cuts = cuts_of(line, range(start, end), place)
    if len(cuts) == 1:
        return cuts[0]
    words = line.words(*sorted(cut.end for cut in cuts)) or line.words(*sorted(cut.start for cut in cuts))
    return orders.choose(cuts, f'"{words}" may be part of the address.')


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
