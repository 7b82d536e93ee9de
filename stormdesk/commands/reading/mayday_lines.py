"""Maydays that the strict grammar would miss: misspelled, said without the word, or by a unit's spoken name."""

from dataclasses import replace

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.commands.reading.grammar import parse
from stormdesk.commands.reading.radio.hedges import CONDITION, QUESTION, Hedged, opening_hedge
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.maydays import is_only_a_street, respelled, tells_of_one_of_ours, with_its_caller
from stormdesk.commands.reading.radio.orders import reading_of
from stormdesk.commands.reading.radio.reader import read_radio
from stormdesk.commands.reading.radio.readings import Interpretation, Reading
from stormdesk.model.district.mayday import DETAILS
from stormdesk.model.errors import Refusal
from stormdesk.rules.dispatch import spoken_mayday

_ROOM_FOR_TALK = ("news", "has", "crew", "clear", "transporting")  # commands that a report of a firefighter may fit
_NO_MAYDAY = ("drill", "training", "test", "canceled", "cancelled")


def as_a_mayday(line: Line, when: str, strict: Request | Refusal, is_named: bool) -> Interpretation | None:
    """What a line about a Mayday means, or None for any other. If `is_named`, the board has what `strict` names."""
    is_a_command = isinstance(strict, Request) and is_named and strict.command.name not in _ROOM_FOR_TALK
    text = respelled(line)
    is_respelled = text.casefold() != line.text.casefold()
    if is_respelled:
        line = line.with_text(text)
        meant = _parsed(text, when, line)
        if is_a_command and not _declares(meant):
            return None
        strict = meant
    if not spoken_mayday.mentions_mayday(text) and not _declares(strict):
        if is_a_command or not tells_of_one_of_ours(line):
            return None
        strict = Request(COMMANDS["mayday"], {"heard": text}, when)
        return _declaring(line, strict, is_free=True)
    if is_only_a_street(line) and not (is_a_command and not _declares(strict)):
        return read_radio(line, when)
    if isinstance(strict, Refusal):
        return _not_declared(line, when, strict)
    if strict.mayday_heard is not None and strict.command.name in _ROOM_FOR_TALK and not strict.always_declares_mayday:
        return _declaring(line, _mayday_in(text, when), is_free=True)
    if _declares(strict):
        return _declaring(line, strict, is_free=is_respelled)
    if not is_named and spoken_mayday.calls_mayday(text) and strict.command.name not in ("note", "mayday-call"):
        return _declaring(line, _mayday_in(text, when), is_free=True)
    return Interpretation((Reading((strict,)),), free=is_respelled)


def _parsed(text: str, when: str, line: Line) -> Request | Refusal:
    try:
        return replace(parse(text, line.op), when=when)
    except Refusal as refusal:
        return refusal


def _declares(strict: Request | Refusal) -> bool:
    return isinstance(strict, Request) and (strict.command.name == "mayday" or strict.mayday_heard is not None)


def _mayday_in(text: str, when: str) -> Request:
    return Request(COMMANDS["mayday"], {"heard": spoken_mayday.heard_in(text)}, when)


def _not_declared(line: Line, when: str, refusal: Refusal) -> Interpretation:
    """A question about a Mayday declares none, but one key does."""
    is_asked = line.text.rstrip().endswith("?") and spoken_mayday.calls_mayday(line.text.rstrip("? "))
    if not is_asked:
        return Interpretation(doubt=refusal, free=True)
    declaring = _whose(line, _mayday_in(line.text.rstrip("? "), when))
    return Interpretation((reading_of(declaring),), Hedged(QUESTION, line.text), free=True, threat=True)


def _declaring(line: Line, strict: Request, is_free: bool) -> Interpretation:
    request = _whose(line, strict)
    kind = opening_hedge(line, 0)
    is_asked = kind == QUESTION and line.word(0) in ("did", "was", "is", "any", "are", "who")
    if is_asked or (line.text.rstrip().endswith("?") and is_free and line.word(0) != "mayday"):
        return Interpretation((reading_of(request),), Hedged(QUESTION, line.text), free=True, threat=True)
    if kind == CONDITION:
        return Interpretation((reading_of(request),), Hedged(CONDITION, line.text), free=True)
    if _is_called_off(line):
        return Interpretation((reading_of(request),), Refusal("That does not seem to call a Mayday."), free=True)
    return Interpretation((Reading((request,)),), free=is_free or request != strict)


def _is_called_off(line: Line) -> bool:
    """As in "mayday drill at 1900". Any word of trouble makes it real."""
    if line.word(0) != "mayday" or line.word(1) not in _NO_MAYDAY or line.op.maydays_in_force():
        return False
    return not line.has_trouble(range(2, line.size)) and not line.find(2, line.size, "distress")


def _whose(line: Line, request: Request) -> Request:
    if request.mayday_heard:
        return replace(request, mayday_heard=with_its_caller(line.with_text(request.mayday_heard)))
    heard = line.with_text(request.values.get("heard", ""))
    has_a_heading = heard.typed(0) in (*DETAILS, "where", "who", "id", "air")
    if not heard.size or has_a_heading:
        return request
    return replace(request, values=request.values | {"heard": with_its_caller(heard)})
