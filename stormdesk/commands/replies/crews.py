"""What a crew's text changes. It is read as radio talk, and only what it says of its own unit and call is done."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta

from msgspec.structs import replace

from stormdesk.commands.context import Context
from stormdesk.commands.declaration import Request
from stormdesk.commands.reading.compound import decide_all
from stormdesk.commands.reading.interpreting import interpret, line_of
from stormdesk.commands.reading.radio.call_signs import units_named
from stormdesk.commands.reading.radio.reader import tells_of_a_threat
from stormdesk.commands.reading.radio.vocabulary import ShippedWords
from stormdesk.commands.reading.readings import Interpretation
from stormdesk.commands.replies.answers import read_agency
from stormdesk.commands.replies.effect import Effect
from stormdesk.commands.replies.senders import ROUNDING
from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.calls.facts import Noted
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import derived_id, key_of
from stormdesk.model.journal_facts import Unread
from stormdesk.model.marks.facts import MaydayMarked
from stormdesk.model.messages.facts import ANSWERED, ASSIGNMENT, HEARD, RUN, UNCLEAR
from stormdesk.model.messages.message import Message
from stormdesk.model.units.facts import UnitHeard
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.crew_messages import is_elsewhere, place_words, stops_of
from stormdesk.rules.dispatch.spoken_mayday import mentions_mayday
from stormdesk.rules.duties.calls import new_address
from stormdesk.rules.duties.calls.cad_word import CHECK_ADDRESS
from stormdesk.rules.duties.registry import duties_of
from stormdesk.rules.messages import outdated

_LONGEST_TALK = 400  # characters
_PLAIN_OUTCOME = re.compile(  # Any other words may ask for something.
    r"(?:nothing(?: found| there| showing)?|no (?:hazards?|damage|injuries|fire|problem)(?: found)?|unfounded|nf|goa"
    r"|gone on arrival|false alarm|all set|(?:tree |limb |debris |road |hazard )?(?:removed|cleared|cut up|open))?\W*",
    re.IGNORECASE,
)
_CRY_FOR_HELP = re.compile(r"\b(?:help|sos)\b|^\W*911\b", re.IGNORECASE)
_TO_THE_NEXT = re.compile(
    r"\b(?:omw|otw|on (?:my|our|the) way|en ?route|heading|headed|going|moving(?: on)?|responding|rolling|off|on)"
    r" ?to (?:the |our |my )?next(?: one| call| stop| job)?\W*$",
    re.IGNORECASE,
)
_MAY_CROSS = timedelta(minutes=10)  # for this long after a call, a text may still be about it
_QUICKEST_DRIVE = timedelta(minutes=1)
_LEAVING = ("clear", "available", "quarters", "oos")
_STATUSES = ("enroute", "onscene", "ok", "transporting", "at-hospital", "unit-has-call", "crew", *_LEAVING)
_NOTES = ("note", "news")
_NOT_ITS_OWN = "a text can only give its own unit's status, or a note on its own call"


def crew_effect(
    ctx: Context, unit: Unit, words: str, messages: Sequence[Message], reply_id: str, shipped: ShippedWords
) -> Effect:
    """`ctx` is for the entries that follow the reply's own."""
    said = _as_said(ctx, unit, words, shipped)
    read = interpret(said, ctx, shipped)
    requests = () if read.doubt else read.readings[0].requests
    is_a_threat = read.threat or may_be_a_threat(ctx, said, shipped)
    cries_for_help = bool(_CRY_FOR_HELP.search(words))
    maydays = [request for request in requests if request.command.name == "mayday"]
    try:
        if maydays:
            return _carried_out(ctx, maydays, reply_id, to_read=True)
        if cries_for_help:
            raise Refusal("it asks for help")
        if not is_a_threat and _only_acknowledges(words, unit, requests):
            return Effect(HEARD, facts=(UnitHeard(unit.name),))
        _check(ctx, unit, words, read, messages, is_a_threat)
        to_read = is_a_threat or any(map(_says_more, requests)) or "?" in words
        return _carried_out(ctx, requests, reply_id, to_read)
    except Refusal as refusal:
        threats = (Unread(said, threat=True),) if is_a_threat or cries_for_help else ()
        return Effect(UNCLEAR, f"nothing was changed: {str(refusal).rstrip('.')}", threats, to_read=True)


def may_be_a_threat(ctx: Context, words: str, shipped: ShippedWords) -> bool:
    parts = (words[start : start + _LONGEST_TALK] for start in range(0, len(words), _LONGEST_TALK // 2))
    return mentions_mayday(words) or any(tells_of_a_threat(line_of(part, ctx, shipped)) for part in parts)


def _as_said(ctx: Context, unit: Unit, words: str, shipped: ShippedWords) -> str:
    """The words on one line, after the unit's name, as the desk would type them."""
    line = re.sub(r"[\s,]*\n\s*", ", ", words.strip())
    # From a crew that the board still has at a call, it would leave open what became of that one.
    if unit.current is None or not unit.current.responded or line.casefold().startswith("clear"):
        line = _TO_THE_NEXT.sub("enroute", line)
    named = units_named(line_of(line[:_LONGEST_TALK], ctx, shipped))
    if any(start == 0 for _, start, _ in named):
        return line
    return f"{unit.name} {line}"


def _only_acknowledges(words: str, unit: Unit, requests: Sequence[Request]) -> bool:
    answer = read_agency(words, unit.name)
    return answer.heard and not answer.why and all(request.command.name in ("ok", *_NOTES) for request in requests)


def _check(
    ctx: Context, unit: Unit, words: str, read: Interpretation, messages: Sequence[Message], is_a_threat: bool
) -> None:
    if read.doubt:
        raise Refusal("it was not understood")
    for request in read.readings[0].requests:
        name = request.command.name
        if not _is_its_own(ctx, unit, request):
            raise Refusal(_NOT_ITS_OWN)
        if request.when:
            raise Refusal("it gives a time of its own")
        if is_a_threat and name in _LEAVING:
            raise Refusal("it may tell of a threat to life")
        if unit.in_mayday and name not in _NOTES:
            raise Refusal("the unit has called a Mayday")
        if name not in ("ok", "crew"):
            _check_which_call(ctx, unit, words, name, messages)


def _is_its_own(ctx: Context, unit: Unit, request: Request) -> bool:
    values = request.values
    if request.mayday_heard is not None or values.get("override"):
        return False
    if request.command.name in _STATUSES:
        return ctx.op.unit_named(values.get("unit", "")) == unit
    if request.command.name in _NOTES and unit.current:
        return [call.id for call in ctx.op.numbered(values.get("call", ""))] == [unit.current.call]
    return False


def _check_which_call(ctx: Context, unit: Unit, words: str, command: str, messages: Sequence[Message]) -> None:
    """Texts are slow to write and to arrive, and meanwhile the desk may have given the unit another call by radio."""
    changed = _last_change(unit)
    if changed and ctx.at + ROUNDING < changed:
        raise Refusal(f"it was sent before {unit.name}'s status changed, at {ctx.time(changed)}")
    if unit.also_on:
        raise Refusal(f"{unit.name} is on more than one call")
    texts = [each for each in messages if each.said.purpose in (ASSIGNMENT, RUN) and each.may_have_arrived]
    text = texts[-1] if texts else None
    stops = stops_of(unit, ctx.op)
    if not stops:
        return
    call = ctx.op.calls[stops[0].call]
    if command in _LEAVING and _has_a_doubted_address(ctx, call):
        raise Refusal(f"the address of call {call.number} is in doubt")
    if _gives_the_address(words, call):
        return
    _check_the_address(ctx, unit, stops[0], command, text)
    if text:
        _check_its_text(ctx, unit, command, text)
    _check_the_last_call(ctx, unit, command, text)


def _has_a_doubted_address(ctx: Context, call: Call) -> bool:
    duties = duties_of(("call", call.id), ctx.op, ctx.board.casualties)
    return any(duty.kind == CHECK_ADDRESS and not (duty.met or duty.lapsed) for duty in duties)


def _gives_the_address(words: str, call: Call) -> bool:
    """Whether the words have the house number and the first word of the street's name, as in "at 11 larch"."""
    address = re.match(r"\d+\w* (?:[nsew]{1,2} |north |south |east |west )?\w+", key_of(call.address))
    return address is not None and f" {address[0]} " in f" {key_of(words)} "


def _check_the_address(ctx: Context, unit: Unit, stop: Assignment, command: str, text: Message | None) -> None:
    """A crew that finds nothing at the old address has not dealt with the call."""
    call = ctx.op.calls[stop.call]
    if command not in ("onscene", *_LEAVING) or not new_address.is_untold(stop, call, ctx.op, ctx.at + ROUNDING):
        return
    place = text.said.place_of(call.id) if text else ""
    has_it_by_text = place and not is_elsewhere(place, place_words(call))
    # Until it has answered that text, its "clear" may have crossed with it.
    if not (text and has_it_by_text and (command == "onscene" or text.state == ANSWERED)):
        raise Refusal(f"{unit.name} may be at the old address of call {call.number}, which is now at {call.address}")


def _check_its_text(ctx: Context, unit: Unit, command: str, text: Message) -> None:
    """The crew goes by its last text, so it may not be at the call that the board has it on."""
    for difference in outdated.untold(text, unit, ctx.op, ctx.at + ROUNDING):
        is_the_same_call = difference.kind in (outdated.ADDRESS, outdated.TROUBLE)
        is_harmless = is_the_same_call and command in ("enroute", *_NOTES)
        if difference.kind == outdated.TROUBLE and command == "onscene":
            is_harmless = True
        if difference.bears_on_next and not is_harmless:
            raise Refusal(f"{unit.name} has not been told that {difference.words}")


def _check_the_last_call(ctx: Context, unit: Unit, command: str, text: Message | None) -> None:
    current, last = unit.current, unit.last
    if not (current and last and last.ended) or current.onscene or last.call == current.call:
        return
    is_recent = ctx.at - last.ended < _MAY_CROSS
    texted = text.said.about if text else ()
    was_texted = last.call in texted and current.call not in texted
    has_moved_on = not last.ending and current.call in texted  # It cleared the last itself, and knows of this one.
    is_in_doubt = False
    if command in _LEAVING:
        is_in_doubt = is_recent or was_texted
    elif command == "onscene" and is_recent and not (current.enroute or has_moved_on):
        is_in_doubt = not last.onscene or ctx.at - current.since < _QUICKEST_DRIVE
    if is_in_doubt:
        numbers = ctx.op.number_of(last.call), ctx.op.number_of(current.call)
        raise Refusal(f"it may be about call {numbers[0]}, and not call {numbers[1]}")


def _last_change(unit: Unit) -> datetime | None:
    if unit.current:
        return unit.current.since
    if unit.posting:
        return unit.posting.began
    return unit.last.ended if unit.last else None


def _says_more(request: Request) -> bool:
    is_plain = _PLAIN_OUTCOME.fullmatch(request.values.get("outcome", ""))
    return not is_plain or request.command.name in (*_NOTES, "oos")


def _carried_out(ctx: Context, requests: Sequence[Request], reply_id: str, to_read: bool) -> Effect:
    outcome = ctx.warned(decide_all(requests, ctx))
    made: dict[str, str] = {}
    facts = tuple(_with_shared_ids(draft.fact, ctx, reply_id, made) for draft in outcome.drafts)
    # Nobody is at the bar to see a warning or to answer a question.
    needs_a_person = any(caution.duty is None for caution in outcome.cautions)
    return Effect(ANSWERED, outcome.message, facts, to_read or needs_a_person)


def _with_shared_ids(fact: Fact, ctx: Context, reply_id: str, made: dict[str, str]) -> Fact:
    """Two stations that fetch one text give its note or its Mayday the same id, so that a merge leaves one of it."""

    def shared(own_id: str) -> str:
        return made.setdefault(own_id, derived_id(reply_id, str(len(made))))

    if isinstance(fact, Noted):
        return replace(fact, note=shared(fact.note))
    if isinstance(fact, MaydayMarked) and fact.mayday not in ctx.op.maydays:
        return replace(fact, mayday=shared(fact.mayday))
    return fact
