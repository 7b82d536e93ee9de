"""The choice between the two ways to read a line: as a strict command, or as radio talk.

A strict command that the board accepts keeps its meaning, unless its free text would swallow a hedge or another clause.
"""

import re
from dataclasses import replace

from msgspec import structs

from stormdesk.commands.context import Context
from stormdesk.commands.declaration import Request
from stormdesk.commands.reading.arguments import decide, find_call
from stormdesk.commands.reading.grammar import OVERRIDE, parse, split_when
from stormdesk.commands.reading.mayday_lines import as_a_mayday
from stormdesk.commands.reading.radio.guards.notes import checked_for_a_repair
from stormdesk.commands.reading.radio.hedges import Hedged
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.locations import Kind, best_location, location_at
from stormdesk.commands.reading.radio.orders import Unread, reading_of
from stormdesk.commands.reading.radio.reader import in_doubt, read_radio, tells_of_a_threat
from stormdesk.commands.reading.radio.vocabulary import ShippedWords, vocabulary_of
from stormdesk.commands.reading.readings import Interpretation, Reading
from stormdesk.commands.reading.swallowing import doubt_about, is_read_better
from stormdesk.model.calls.call import Call
from stormdesk.model.errors import Overridable, Refusal, Usage
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.operation import Operation
from stormdesk.model.units.unit import Unit

_LONGEST_TALK = 500  # characters; more than this was pasted, and not said
_LONGEST_PLAIN_ADDRESS = 3  # words
_PARTLY_NAMED = ("crew", "notified", "alarm", "par", "correct")  # their words are checked only when they are run
_GUARDED = ("close", "cancel", "transfer", "control", "reduce", "accounted", "missing", "remove")
_CASUALTY_GROUPS = ("Incident", "Patient")
_NEVER_TALK = ("log", "undo", "redo", "mayday-ack", "mayday-over", "mayday-done")


def interpret(text: str, ctx: Context, shipped: ShippedWords) -> Interpretation:
    """What a typed line means. It never raises: a line that cannot be read has a doubt."""
    strict: Request | Refusal
    try:
        strict = parse(text, ctx.op)
    except Refusal as refusal:
        strict = refusal
    try:
        when, said = split_when(text)
    except Refusal:
        return _strictly(strict)
    if not said or len(said) > _LONGEST_TALK or (isinstance(strict, Request) and _is_plain(strict, ctx.op)):
        return _strictly(strict)

    line = line_of(said, ctx, shipped)
    is_named = isinstance(strict, Request) and _names_exist(strict, ctx.op)
    mayday = as_a_mayday(line, when, strict, lambda request: is_named and not _refusal_of(request, ctx))
    if mayday:
        return mayday
    if isinstance(strict, Refusal):
        return _instead_of_a_refusal(strict, _freely(line, when), line)
    if not is_named:
        return _instead_of_a_slip(strict, _freely(line, when), line)
    if strict.command.name == "note" and location_at(line, 1) is None:
        return _strictly(strict)
    doubt = doubt_about(strict, line)
    if doubt:
        offered = () if isinstance(doubt, Hedged) and doubt.denies else (reading_of(strict),)
        return in_doubt(line, when, doubt, offered)
    free = _freely(line, when)
    if is_read_better(strict, free, line):
        return free
    refusal_of_strict = _refusal_of(strict, ctx) if _could_stand_in(free, strict, line) else None
    if refusal_of_strict is None or isinstance(refusal_of_strict, Overridable):
        return checked_for_a_repair(line, _strictly(strict))
    return structs.replace(free, doubt=refusal_of_strict) if free.doubt else free


def line_of(text: str, ctx: Context, shipped: ShippedWords) -> Line:
    return Line(text, vocabulary_of(ctx.op.policy.radio, shipped), ctx.board, ctx.now)


def prepare(ctx: Context, shipped: ShippedWords) -> None:
    """Build the vocabulary and the index of calls now, so that the first free line does not wait for them."""
    interpret("close the tree call on Oak Streat", ctx, shipped)


def _strictly(strict: Request | Refusal) -> Interpretation:
    if isinstance(strict, Refusal):
        return Interpretation(doubt=strict, free=True)
    return Interpretation((Reading((strict,)),))


def _is_plain(request: Request, op: Operation) -> bool:
    """Whether a strict command has no room in it for talk. Most have none, and are spared the vocabulary."""
    command = request.command
    if command.name in _NEVER_TALK or command.group == "Review" or "incident" in request.values:
        return True
    if command.group in _CASUALTY_GROUPS and op.incidents and command.name != "send":  # "send E1 and E2 to 3"
        return True
    if command.name == "call":
        return 0 < len(request.values.get("address", "").split()) <= _LONGEST_PLAIN_ADDRESS
    types = {command.parameters[name].type for name in request.values if name in command.parameters}
    return types <= {Call, Unit} and _names_exist(request, op)


def _names_exist(request: Request, op: Operation) -> bool:
    """Whether the board has each call, unit and incident that the request is about."""
    for name, parameter in request.command.parameters.items():
        text = request.values.get(name, "").strip()
        if parameter.type is Incident and not op.incidents:
            return False
        if parameter.type is Unit and text and op.unit_named(text) is None:
            return False
        if parameter.type is Call and text and not _is_a_call(text, op):
            return False
    return True


def _is_a_call(text: str, op: Operation) -> bool:
    if not any(map(str.isdigit, text)):  # a CAD number has a digit, so this spares a search of every call
        return False
    try:
        find_call(text, op)
    except Refusal:
        return bool(op.numbered(text))  # two calls with one number, which the command asks about
    return True


def _refusal_of(request: Request, ctx: Context) -> Refusal | None:
    try:
        decide(request, Context(ctx.board, ctx.now, ctx.now, ctx.station, ctx.next_id, ctx.operator))
    except Refusal as refusal:
        return refusal
    return None


def _freely(line: Line, when: str) -> Interpretation:
    """The line as radio talk, with any closing "override REASON" given to the commands that take one."""
    overriding = re.fullmatch(OVERRIDE, line.text)
    if overriding:
        free = read_radio(line.with_text(overriding[1]), when)
        readings = tuple(_overridden(reading, overriding[2]) for reading in free.readings)
        if readings != free.readings:
            return structs.replace(free, readings=readings)
    return read_radio(line, when)


def _overridden(reading: Reading, reason: str) -> Reading:
    requests = []
    for request in reading.requests:
        if "override" in request.command.parameters:
            request = replace(request, values=request.values | {"override": reason})
        requests.append(request)
    return Reading(tuple(requests), reading.words)


def _instead_of_a_refusal(refusal: Refusal, free: Interpretation, line: Line) -> Interpretation:
    """The strict grammar's advice is the better where a command was begun, or where nothing was made of the line."""
    lacks_its_reason = isinstance(refusal, Usage) and line.size == 2 and line.typed(0) == "cancel" and line.is_digits(1)
    if lacks_its_reason:
        return Interpretation(doubt=refusal, free=True)
    if line.size <= 2 and free.doubt and not free.threat and not isinstance(free.doubt, Hedged):
        return structs.replace(free, doubt=refusal)
    if isinstance(refusal, Usage) and not free.doubt and _is_a_command_gone_wrong(free, line):
        return structs.replace(free, doubt=Refusal(str(refusal)))
    if not free.readings and isinstance(refusal, Usage) and isinstance(free.doubt, Unread):
        return structs.replace(free, doubt=Refusal(str(refusal)))
    return free


def _is_a_command_gone_wrong(free: Interpretation, line: Line) -> bool:
    """Whether a command's word and a call's number would become part of a new call, as in "alarm 2 until morning"."""
    if free.readings[0].requests[0].command.name != "call" or not line.op.numbered(line.typed(1)):
        return False
    place = location_at(line, 1)
    return line.typed(0) != "call" and (place is None or place.kind is not Kind.HOUSE)


def _instead_of_a_slip(strict: Request, free: Interpretation, line: Line) -> Interpretation:
    """For a line in a command's form that names what the board lacks. The command's own refusal says what that is."""
    needs_an_incident = strict.command.group in _CASUALTY_GROUPS and strict.command.name not in ("send", "update")
    if needs_an_incident and free.doubt and not tells_of_a_threat(line.with_text(line.words(1, line.size))):
        return _strictly(strict)
    if free.readings or isinstance(free.doubt, Hedged):
        return free
    names = (text for name, text in strict.values.items() if strict.command.parameters[name].type in (Call, Unit))
    if all(len(text.split()) <= 2 and text.strip()[-1:].isdigit() for text in names):
        return _strictly(strict)
    return free


def _is_refused_on_its_merits(strict: Request) -> bool:
    """Whether the words fit the command, so that a refusal is the procedure's. No second reading may get around it."""
    if strict.command.name == "par":
        return strict.values.get("kind", "basic").casefold() in ("basic", "thorough", "complete")
    return strict.command.name in _GUARDED or strict.command.name.startswith("road-")


def _could_stand_in(free: Interpretation, strict: Request, line: Line) -> bool:
    """Whether talk is worth having if the command is refused. A mistyped command must not pass for a note."""
    if _is_refused_on_its_merits(strict):
        return False
    is_about_a_unit = strict.command.words[0].startswith("{")
    if not is_about_a_unit and (";" in line.text or "@" in line.text):
        return False
    if free.doubt:
        return free.threat or len(free.readings) > (0 if is_about_a_unit else 1)
    names = {request.command.name for request in free.readings[0].requests} - {"note", "news"}
    if not names:
        return is_about_a_unit and line.size > 3 and (strict.command.name == "has" or not line.is_digits(2))
    if "call" in names:
        place = best_location(line, 0, line.size)
        return place is not None and place.is_exact
    return names != {strict.command.name.removesuffix("-calls")} or strict.command.name in _PARTLY_NAMED
