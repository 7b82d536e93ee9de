"""Running a request: its text becomes the calls, units and priorities that it names, and the command decides."""

import re
from collections.abc import Callable
from dataclasses import replace

from stormdesk.commands import COMMANDS
from stormdesk.commands.calls.threats import with_any_threat
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Answers, Parameter, Request
from stormdesk.commands.incidents import lookups
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, joined
from stormdesk.model.region.hospital import Category, Hospital
from stormdesk.model.units.unit import Unit
from stormdesk.rules.board import Board
from stormdesk.rules.casualty.lookups import find_patient
from stormdesk.rules.dispatch import spoken_mayday
from stormdesk.rules.dispatch.sorted_ids import natural_sort_key
from stormdesk.rules.dispatch.stack import RANKS

_LOOKUPS: dict[type, Callable[[str, Board], object]] = {
    Incident: lookups.find_incident,
    Patient: find_patient,
    Hospital: lookups.find_hospital,
    Category: lookups.find_category,
}
_STEM_LETTERS = 5
_NOT_TEXT = r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]"  # control characters and lone surrogates


def decide(request: Request, ctx: Context) -> Outcome:
    """What the request would write. Nothing is written here."""
    if request.mayday_heard is None:
        return _run(request, ctx)
    mayday = COMMANDS["mayday"]
    try:
        outcome = _run(request, ctx)
    except Refusal:
        return _run(Request(mayday, {"heard": request.mayday_heard}, request.when), ctx)
    if not request.always_declares_mayday:
        return outcome
    subject = request.values.get("unit") or request.values.get("call", "")
    other_text = " ".join(text for name, text in request.values.items() if name not in ("unit", "call"))
    declared = mayday.run(ctx, heard=f"{subject}: {spoken_mayday.heard_in(other_text)}")
    return replace(outcome, message=joined(declared.message, outcome.message), drafts=declared.drafts + outcome.drafts)


def _run(request: Request, ctx: Context) -> Outcome:
    if request.when.strip():
        ctx.at = ctx.past_time(request.when)
    arguments = _arguments(request, ctx.board)
    outcome = request.command.run(ctx, **arguments)
    call = arguments.get("call")
    if isinstance(call, Call):
        for name, value in arguments.items():
            if request.command.parameters[name].arg.weighed:
                outcome = with_any_threat(ctx, outcome, call, str(value))
    if ctx.back_dated:
        outcome = replace(outcome, message=joined(outcome.message, f"at {ctx.time(ctx.at)}"))
    return outcome


def _arguments(request: Request, board: Board) -> dict[str, object]:
    arguments: dict[str, object] = {}
    for name, parameter in request.command.parameters.items():
        text = cleaned(request.values.get(name, ""))
        if parameter.type is Answers:
            arguments[name] = _answers(name, request.values, board.op)
        elif text:
            arguments[name] = _value(parameter, text, board)
        elif parameter.type is Incident:
            arguments[name] = lookups.find_incident("", board)
        elif parameter.required:
            raise Refusal(f"{parameter.label} is needed. Write: {request.command.usage}")
    return arguments


def choices(parameter: Parameter, board: Board) -> list[str]:
    """The values to offer for an argument."""
    if parameter.arg.choices:
        return list(parameter.arg.choices(board))
    if parameter.type is Unit:
        return sorted((unit.name for unit in board.op.units.values()), key=natural_sort_key)
    if parameter.type is Hospital:
        return [hospital.label for hospital in lookups.ringed_hospitals(board)]
    if parameter.type is Incident:
        return [incident.label for incident in board.op.incidents.values()]
    if parameter.type is Category:
        return list(Category)
    if parameter.type is Priority:
        return list(RANKS)
    return []


def cleaned(text: str) -> str:
    """Typed text as it can be stored."""
    return re.sub(_NOT_TEXT, "\ufffd", text).strip()


def _answers(name: str, values: dict[str, str], op: Operation) -> Answers:
    """The answers from a form, which has a field NAME.QUESTION for each, or from one line with ; between them."""
    answers = Answers()
    for field, text in values.items():
        if field.startswith(f"{name}."):
            answers[field.partition(".")[2]] = cleaned(text)
    if not values.get(name):
        return answers
    for place, part in enumerate(cleaned(values[name]).split(";")):
        key, colon, text = part.partition(":")
        question = ""
        if colon:
            question = _question(key_of(key), op)
        if question:
            answers[question] = text.strip()
        else:
            answers[f"#{place}"] = part.strip()
    return answers


def _question(key: str, op: Operation) -> str:
    """The question that a key names, in any form of its word: "injuries" for injured, or "weapon" for weapons."""
    if key in op.policy.questions:
        return key
    if " " in key or len(key) < _STEM_LETTERS:
        return ""
    alike = [question for question in op.policy.questions if question.startswith(key[:_STEM_LETTERS])]
    if len(alike) == 1:
        return alike[0]
    return ""


def _value(parameter: Parameter, text: str, board: Board) -> object:
    if parameter.type in _LOOKUPS:
        return _LOOKUPS[parameter.type](text, board)
    if parameter.type is Call:
        return find_call(text, board.op)
    if parameter.type is Unit:
        return find_unit(text, board.op)
    if parameter.type is Priority:
        return _find_priority(text, board.op)
    if parameter.type is int:
        if not re.fullmatch(r"[+-]?[0-9]{1,8}", text):
            raise Refusal(f'{parameter.label} must be a whole number, not "{brief(text, 20)}".')
        return int(text)
    return text


def _find_priority(text: str, op: Operation) -> Priority:
    """By the start of its name, or by the agency's number for it."""
    for rank in RANKS:
        if rank.startswith(text.casefold()):
            return rank
    if text in op.policy.priority_numbers:
        return op.policy.priority_numbers[text]
    raise Refusal(f'"{brief(text, 20)}" is not a priority. Write high, medium or low.')


def find_call(text: str, op: Operation) -> Call:
    """By its number on the board, or else by its CAD number."""
    calls = op.numbered(text) or [call for call in op.calls.values() if call.cad_id.casefold() == text.casefold()]
    if not calls:
        raise Refusal(f"There is no call {brief(text, 20)}.")
    if len(calls) > 1:
        raise Refusal(f"{text} may mean call {' or '.join(call.number for call in calls)}. Say which.")
    return calls[0]


def find_unit(text: str, op: Operation) -> Unit:
    unit = op.unit_named(text)
    if unit:
        return unit
    from rapidfuzz import fuzz, process  # slow to import, and wanted only for a mistake

    name = brief(text, 20)
    sentences = [f"There is no unit {name}."]
    close = process.extractOne(key_of(text), list(op.units), scorer=fuzz.ratio, score_cutoff=75)
    if close:
        sentences.append(f"Did you mean {op.units[close[0]].name}?")
    sentences.append(f"To add it, write: unit {name} engine")
    raise Refusal(" ".join(sentences))
