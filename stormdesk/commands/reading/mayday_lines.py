"""Lines with a Mayday in them, however it is spelled or said: which report one, and which only talk of one."""

from collections.abc import Callable
from dataclasses import replace

from msgspec import structs

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.commands.reading.grammar import RECORD_KEEPING_COMMANDS, parse
from stormdesk.commands.reading.radio import maydays
from stormdesk.commands.reading.radio.call_signs import units_named
from stormdesk.commands.reading.radio.hedges import CONDITION, QUESTION, Hedged, opening_hedge
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.orders import reading_of
from stormdesk.commands.reading.radio.reader import in_doubt, read_radio
from stormdesk.commands.reading.readings import Interpretation, Reading
from stormdesk.model.district.mayday import DETAILS
from stormdesk.model.errors import Refusal
from stormdesk.rules.dispatch import spoken_mayday

# Commands whose form a report of a Mayday may fit by chance.
_ROOM_FOR_TALK = ("news", "has", "lacks", "crew", "clear", "transporting", "covers", "unit")
_CALLED_OFF = ("canceled", "cancelled", "cleared", "resolved", "terminated", "false", "accidental", "mistake")
_ASKS = ("did", "was", "is", "any", "are", "who", "what", "whats", "how", "where", "does", "do", "should", "can", "has")
_NOT_CALLED = "That does not seem to call a Mayday."

Stands = Callable[[Request], bool]  # whether the board would accept a strict command


def as_a_mayday(line: Line, when: str, strict: Request | Refusal, stands: Stands) -> Interpretation | None:
    """What a line about a Mayday means, or None for any other."""
    text = maydays.respelled(line)
    is_respelled = text.casefold() != line.text.casefold()
    if not spoken_mayday.mentions_mayday(text) and not _declares(strict):
        is_sure = maydays.tells_of_one_of_ours(line)
        if not (is_sure or maydays.may_tell_of_one_of_ours(line)) or _is_a_command(strict, stands):
            return None
        request = Request(COMMANDS["mayday"], {"heard": text}, when)
        if is_sure:
            return _declaring(line, request, is_free=True)
        offered = in_doubt(line, when, Refusal("That may tell of a firefighter in trouble."), ())
        return structs.replace(offered, readings=(_whose(line, request),), threat=True)
    if is_respelled:
        line = line.with_text(text)
        meant = _parsed(text, when, line)
        if _is_a_command(strict, stands) and not _declares(meant):
            return None
        strict = meant
    if isinstance(strict, Request) and _only_keeps_a_record(strict, line):
        return Interpretation((Reading((strict,)),), free=is_respelled)
    if isinstance(strict, Request) and _is_a_command(strict, stands) and strict.command.name != "mayday":
        return Interpretation((Reading((_with_its_mayday(strict, line),)),), free=is_respelled)
    if maydays.is_only_a_street(line):
        return read_radio(line, when)
    if isinstance(strict, Request) and strict.always_declares_mayday and stands(strict) and not maydays.is_denied(line):
        return _declaring(line, strict, is_respelled)
    if isinstance(strict, Request) and strict.command.name == "mayday" and line.word(0).startswith("may"):
        return _declaring(line, strict, is_respelled)
    request = Request(COMMANDS["mayday"], {"heard": maydays.heard_in(line)}, when)
    if maydays.is_denied(line) or not spoken_mayday.calls_mayday(text.replace("?", " ")):
        return _denied(line, request, strict)
    return _declaring(line, request, is_free=is_respelled or request != strict)


def _parsed(text: str, when: str, line: Line) -> Request | Refusal:
    try:
        return replace(parse(text, line.op), when=when)
    except Refusal as refusal:
        return refusal


def _declares(strict: Request | Refusal) -> bool:
    return isinstance(strict, Request) and (strict.command.name == "mayday" or strict.mayday_heard is not None)


def _only_keeps_a_record(strict: Request, line: Line) -> bool:
    """If such a command is refused, its words are still no report, unless they say whose Mayday it is."""
    is_a_step = strict.command.group == "Mayday" and strict.command.name != "mayday"
    has_a_call_sign = any(not line.is_digits(start) for _, start, _ in units_named(line))
    return is_a_step or (strict.command.name in RECORD_KEEPING_COMMANDS and not has_a_call_sign)


def _is_a_command(strict: Request | Refusal, stands: Stands) -> bool:
    if isinstance(strict, Refusal) or strict.command.name in _ROOM_FOR_TALK:
        return False
    return stands(replace(strict, mayday_heard=None))


def _with_its_mayday(strict: Request, line: Line) -> Request:
    """A command whose free text calls a Mayday declares it too, if it says whose it is or what is wrong."""
    if strict.mayday_heard is None:
        return strict
    if (maydays.is_only_talked_of(line) or maydays.is_denied(line)) and not maydays.tells_of_distress(line):
        return replace(strict, mayday_heard=None, always_declares_mayday=False)
    has_a_subject = "unit" in strict.values or "call" in strict.values
    if has_a_subject and not maydays.is_only_a_street(line) and (units_named(line) or maydays.tells_of_distress(line)):
        return replace(strict, always_declares_mayday=True)
    return strict


def _denied(line: Line, request: Request, strict: Request | Refusal) -> Interpretation:
    """A line that denies a Mayday declares none. If it still tells of distress, it is asked about."""
    if isinstance(strict, Request) and strict.command.name == "news":
        return Interpretation((Reading((replace(strict, mayday_heard=None),)),))
    if maydays.tells_of_distress(line) and not line.op.maydays_in_force():
        return Interpretation((_whose(line, request),), Refusal(_NOT_CALLED), free=True, threat=True)
    advice = "That does not declare a Mayday. Write: mayday, or mayday over, or log and your words."
    return Interpretation(doubt=Refusal(advice), free=True)


def _declaring(line: Line, strict: Request, is_free: bool) -> Interpretation:
    """A Mayday is declared unless the words give a reason to doubt it. Even then, one key declares it."""
    reading = _whose(line, strict)
    is_in_distress = maydays.tells_of_distress(line)
    is_shouted = line.word(0).startswith("mayday") and (is_in_distress or bool(line.op.maydays_in_force()))
    if _is_asked(line):
        return Interpretation((reading,), Hedged(QUESTION, line.text), free=True, threat=True)
    if _is_supposed(line):
        return Interpretation((reading,), Hedged(CONDITION, line.text), free=True, threat=is_in_distress)
    if not is_shouted and (maydays.is_only_talked_of(line) or _is_called_off(line)):
        return Interpretation((reading,), Refusal(_NOT_CALLED), free=True, threat=is_in_distress)
    if not is_in_distress and _is_only_referred_to(line):
        return Interpretation((reading,), Refusal("That may call a Mayday, or only speak of one."), True, threat=True)
    return Interpretation((Reading(reading.requests),), free=is_free or reading.requests != (strict,))


def _said_at(line: Line) -> int:
    return next((at for at in range(line.size) if line.typed(at).startswith("mayday")), 0)


def _is_asked(line: Line) -> bool:
    """A question that comes after the report, as in "E1 mayday, where is the RIT?", takes nothing from it."""
    said = _said_at(line)
    if line.word(0).startswith("mayday"):
        return line.size == 1 and "?" in line.text
    is_in_first_part = line.next_break(0) > said
    if line.word(0) in _ASKS and is_in_first_part and opening_hedge(line, 0) == QUESTION:
        return True
    end = line.next_break(said)
    if end < line.size:
        return "?" in line.tokens[end].pause
    return line.text.rstrip().endswith("?")


def _is_supposed(line: Line) -> bool:
    """As in "send R1 if anyone calls a mayday". In "the floor gave when they went in, mayday" it is no condition."""
    said = _said_at(line)
    start = max((at for at in range(said + 1) if line.breaks(at)), default=0)
    conditions = line.find(start, max(said, 1), CONDITION)
    return any(at == 0 or line.word(at) in ("if", "unless", "in") for at in conditions)


def _is_called_off(line: Line) -> bool:
    after = _said_at(line) + 1
    while line.word(after) == "was" or line.means(after, "filler"):
        after += 1
    if line.word(after) not in _CALLED_OFF:
        return False
    return not line.has_trouble(range(line.phrase(after)[1] + 1, line.size))


def _is_only_referred_to(line: Line) -> bool:
    """As in "good work on the mayday" and "E1 may have to call a mayday", when none is in force."""
    said = _said_at(line)
    if line.op.maydays_in_force() or line.breaks(said):
        return False
    start = max(at for at in range(said + 1) if at == 0 or at == said - 5 or line.breaks(at))
    is_planned = any(line.word(at) not in ("ill", "should") for at in line.find(start, said, "plan"))
    is_definite = line.word(said - 1) in ("the", "that", "our", "about") and not units_named(line)
    return is_planned or is_definite or _may_be_another_agencys(line, said)


def _may_be_another_agencys(line: Line, said: int) -> bool:
    """As in "Orange County has a mayday", and "they had a mayday"."""
    words = [line.word(at) for at in range(said)]
    is_a_place = not {"county", "township", "city", "department", "fd"}.isdisjoint(words[1:])
    return (is_a_place or words[-2:] == ["had", "a"]) and not units_named(line) and "we" not in words


def _whose(line: Line, request: Request) -> Reading:
    """The Mayday with its unit, and with its call where the words name one that the unit is not on."""
    if request.mayday_heard:
        return reading_of(replace(request, mayday_heard=maydays.with_its_caller(line.with_text(request.mayday_heard))))
    heard = line.with_text(request.values.get("heard", ""))
    has_a_heading = heard.typed(0) in (*DETAILS, "where", "who", "id", "air")
    if not heard.size or has_a_heading:
        return reading_of(request)
    declaring = reading_of(replace(request, values=request.values | {"heard": maydays.with_its_caller(heard)}))
    units = [unit for unit, _, _ in units_named(heard)]
    named = maydays.call_of_the_mayday(heard)
    if not units or named is None or any(unit.current for unit in units) or line.op.maydays_in_force():
        return declaring
    placing = Request(COMMANDS["mayday-call"], {"call": named.calls[0].number}, request.when)
    return Reading((*declaring.requests, placing), declaring.words)
