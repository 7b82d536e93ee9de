"""The checks that keep a clause from being carried out: its hedges, its leftover words and whose it is."""

from stormdesk.commands.reading.radio.call_signs import is_like_a_call_sign, unit_at, units_named
from stormdesk.commands.reading.radio.hedges import CONDITION, QUESTION, Hedged, hedge_in, opening_hedge, trailing_hedge
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.locations import Kind, location_at
from stormdesk.commands.reading.radio.new_calls import is_new_trouble
from stormdesk.commands.reading.radio.orders import Orders, Unread
from stormdesk.commands.reading.radio.partial_head import Clause
from stormdesk.commands.reading.radio.parts import names_another_call, names_another_unit
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief
from stormdesk.model.policy.radio import RANKS, UNIT_ACTIONS

STATUSES = ("enroute", "onscene", "clear", "available", "quarters", "oos", "transporting")
_ASKS_OF_A_UNIT = ("did", "is", "was", "has", "does", "can", "will", "whether")
_LEAVING = ("clear", "available", "quarters", "closed")
_FOLLOWS_A_SUBJECT = ("time", "status", "sounds", "seems", "isnt", "wasnt", "means", "button", "message", "report")
_NOT_OURS = ("caller", "neighbor", "resident", "rumor", "facebook", "bystander", "mdt", "avl", "gps")
_NEAR_ITS_SUBJECT = 5  # words


def refuse_opening_hedge(line: Line) -> None:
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
    may_be_a_call = may_be_a_call or (line.word(at), line.word(at + 1)) == ("check", "on")
    if line.word(at) == "check" and line.says(line.skip(at + 1, "filler"), "trouble"):  # "check the welfare"
        may_be_a_call = True
    if not may_be_a_call or any(unit_at(line, later)[0] for later in range(at, min(line.size, at + 4))):
        raise Hedged(kind, line.text)


def weigh_hedges(orders: Orders, clause: Clause, clauses: list[Clause]) -> None:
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
    is_before_a_call = at < end and not line.breaks(at) and line.op.numbered(line.typed(at))
    if is_before_a_call and clause.action == "hold" and not line.says(at + 1, "counted", "minutes"):
        orders.ask(f"{line.typed(at)} may be the call that is meant.")
    if at >= end or clause.action not in (*STATUSES, "close", "closed", "cancel", "control", "accounted"):
        return
    words = brief(line.words(at, end), 30)
    is_a_subject = not line.breaks(at) and line.word(at) in _FOLLOWS_A_SUBJECT
    teller = line.word(line.skip(at + 1, "filler"))
    is_passed_on = line.word(at) == "according" or (line.word(at) == "per" and teller in _NOT_OURS)
    names_its_call = clause.action in ("close", "cancel") and not line.breaks(at) and line.op.numbered(line.typed(at))
    if names_its_call and not line.says(at + 1, "counted", "minutes"):
        orders.ask(f"{line.typed(at)} may be the call that is meant.")
    if is_a_subject or (is_passed_on and clause.action in UNIT_ACTIONS) or line.word(at) == "except":
        orders.ask(f'"{words}" may change what that means.')
    stays = line.word(line.skip(at, "joiner")) in ("still", "staying", "remaining")
    if stays and clause.action in _LEAVING and not line.find(at, end, "utility", "police"):
        orders.ask(f'"{words}" may say that it is not over.')


def _asks_only_in_passing(line: Line) -> bool:
    """As in "tree on a car 12 Oak St, anyone inside?", where the call itself is stated."""
    last_break = max((at for at in range(line.size) if line.breaks(at)), default=0)
    return not line.text.rstrip().endswith("?") or (last_break > 0 and is_new_trouble(line, 0, last_break))


def ask_whose(orders: Orders, clause: Clause, clauses: list[Clause]) -> None:
    """An action with no subject of its own is the last one's, but only if no other has been named since."""
    line = orders.line
    if line.word(clause.start - 1) in _ASKS_OF_A_UNIT and clause.units_first and clause.units:  # "and did E1 clear"
        raise Hedged(QUESTION, line.text)
    is_only_a_repeat = clause.action == "duplicate" and not clause.other and clause.link in ("of", "as")
    if (clause.has_subject and not is_only_a_repeat) or not clause.action or clause is clauses[0]:
        return
    earlier = clauses[: clauses.index(clause)]
    since = next((each.tail for each in reversed(earlier) if each.has_subject), 0)
    words = range(since, clause.start + 1 if is_only_a_repeat else clause.end)
    if clause.action in UNIT_ACTIONS and orders.units:
        is_unsure = names_another_unit(line, range(since, clause.start), orders.units)
    else:
        is_unsure = names_another_call(line, words, [*orders.calls, *map(orders.call_of, orders.units)])
        is_unsure = is_unsure or (
            bool(line.means(clause.verb, "clear")) and names_another_unit(line, words, orders.units)
        )
    if is_unsure:
        orders.ask(f'It is not plain what "{brief(line.words(clause.start, clause.end), 30)}" is said of.')


def refuse_a_name_that_fits_none(line: Line, clause: Clause) -> None:
    """In "E1 clear, close Jefferson" the words mean some call, and it need not be the last clause's."""
    at = line.skip(clause.tail, "link") if line.word(clause.tail) in ("on", "at") else clause.tail
    if line.breaks(clause.tail) or at >= clause.end:
        return
    place = location_at(line, at)
    is_a_street = place is not None and place.kind >= Kind.STREET
    is_a_name = line.is_digits(at) or line.is_unknown(at) or line.says(at, "street") or line.word(at) == "the"
    if is_a_street or (is_a_name and clause.action in ("close", "cancel", "hold", "reopen")):
        raise Refusal(f'No open call fits "{brief(line.words(at, clause.end), 40)}". Give its number.')


def refuse_unread_action(orders: Orders, clause: Clause, is_only: bool) -> None:
    line = orders.line
    unknown = is_like_a_call_sign(line, line.skip(clause.tail, "joiner", "link"))
    if unknown:
        raise Refusal(f"There is no unit {line.words(line.skip(clause.tail, 'joiner', 'link'), unknown)}.")
    near = min(clause.end, clause.tail + _NEAR_ITS_SUBJECT)
    said = line.find(clause.tail, near, *(STATUSES if clause.units else ("close", "closed", "cancel", "hold", *RANKS)))
    if not is_only:
        return
    kind = hedge_in(line, clause.tail, said[0]) if said else ""
    is_its_own_word = kind == "hearsay" and clause.units and line.says(clause.tail, "own-word")
    if is_its_own_word and len(units_named(line)) == 1 and line.skip(clause.tail + 1, "filler") < said[0]:
        return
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
