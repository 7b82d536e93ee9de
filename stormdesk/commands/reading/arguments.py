"""A request's text, turned into the calls, units and priorities it names, and run."""

import re
from collections.abc import Callable
from dataclasses import replace

from rapidfuzz import fuzz, process
from rapidfuzz.distance import Prefix

from stormdesk.commands.calls.threats import weighed
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import DECLARED, Answers, Parameter, Request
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
from stormdesk.rules.dispatch import spoken_mayday

RANKS = (Priority.HIGH, Priority.MEDIUM, Priority.LOW)
_LOOKUPS: dict[type, Callable[[str, Board], object]] = {
    Incident: lookups.find_incident,
    Patient: lookups.find_patient,
    Hospital: lookups.find_hospital,
    Category: lookups.find_category,
}
_STEM = 5  # letters
_NOT_TEXT = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]")


def decide(request: Request, ctx: Context) -> Outcome:
    """What the request would write. Nothing is written here."""
    if request.or_mayday is None:
        return _decide(request, ctx)
    declaration = next(each for each in DECLARED if each.name == "mayday")
    try:
        outcome = _decide(request, ctx)
    except Refusal:
        return _decide(Request(declaration, {"heard": request.or_mayday}, request.when), ctx)
    if not request.and_mayday:
        return outcome
    subject = request.values.get("unit") or request.values.get("call", "")
    heard = spoken_mayday.heard_in(
        " ".join(text for name, text in request.values.items() if name not in ("unit", "call"))
    )
    declared = declaration.run(ctx, heard=f"{subject}: {heard}")
    return replace(outcome, message=joined(declared.message, outcome.message), drafts=declared.drafts + outcome.drafts)


def _decide(request: Request, ctx: Context) -> Outcome:
    if request.when.strip():
        ctx.at = ctx.past_time(request.when)
    arguments: dict[str, object] = {}
    for name, parameter in request.command.parameters.items():
        if parameter.type is Answers:
            arguments[name] = _answers(name, request.values, ctx.op)
        elif text := _clean(request.values.get(name, "")):
            arguments[name] = _value(parameter, text, ctx.board)
        elif parameter.type is Incident:
            arguments[name] = lookups.find_incident("", ctx.board)
        elif parameter.required:
            raise Refusal(f"{parameter.label} is needed. Write: {request.command.usage}")
    outcome = request.command.run(ctx, **arguments)
    for name, words in arguments.items():
        if request.command.parameters[name].arg.weighed and isinstance(call := arguments.get("call"), Call):
            outcome = weighed(ctx, outcome, call, str(words))
    return replace(outcome, message=joined(outcome.message, f"at {ctx.time(ctx.at)}")) if ctx.back_dated else outcome


def choices(parameter: Parameter, board: Board) -> list[str]:
    """The values to offer for an argument."""
    if parameter.arg.choices:
        return list(parameter.arg.choices(board))
    if parameter.type is Unit:
        return sorted((unit.name for unit in board.op.units.values()), key=natural)
    if parameter.type is Hospital:
        return [each.label for each in lookups.ringed_hospitals(board)]
    if parameter.type is Incident:
        return [each.label for each in board.op.incidents.values()]
    return list(Category) if parameter.type is Category else list(RANKS) if parameter.type is Priority else []


def natural(name: str) -> list[tuple[int, str]]:
    """Sorts E2 before E10."""
    return [(len(part) if part.isdigit() else 0, part) for part in re.split(r"(\d+)", name.casefold())]


def _clean(text: str) -> str:
    return _NOT_TEXT.sub("\ufffd", text).strip()


def _answers(name: str, values: dict[str, str], op: Operation) -> Answers:
    """From a form's field for each question, or from one line."""
    answers = Answers(
        {key.partition(".")[2]: _clean(text) for key, text in values.items() if key.startswith(f"{name}.")}
    )
    for place, part in enumerate(_clean(values[name]).split(";") if values.get(name) else ()):
        key, colon, text = part.partition(":")
        question = _question(key_of(key), op) if colon else ""
        answers[question or f"#{place}"] = (text if question else part).strip()
    return answers


def _question(key: str, op: Operation) -> str:
    """The question that a key names, in any form of its word: "injuries" for injured, or "weapon" for weapons."""
    if key in op.policy.questions:
        return key
    alike = [each for each in op.policy.questions if " " not in key and Prefix.similarity(each, key) >= _STEM]
    return alike[0] if len(alike) == 1 else ""


def _value(parameter: Parameter, text: str, board: Board) -> object:
    op = board.op
    if parameter.type in _LOOKUPS:
        return _LOOKUPS[parameter.type](text, board)
    if parameter.type is Call:
        return find_call(text, op)
    if parameter.type is Unit:
        return find_unit(text, op)
    if parameter.type is Priority:
        if rank := next(
            (rank for rank in RANKS if rank.startswith(text.casefold())), op.policy.priority_numbers.get(text)
        ):
            return rank
        raise Refusal(f'"{brief(text, 20)}" is not a priority. Write high, medium or low.')
    if parameter.type is int:
        if re.fullmatch(r"[+-]?[0-9]{1,8}", text):
            return int(text)
        raise Refusal(f'{parameter.label} must be a whole number, not "{brief(text, 20)}".')
    return text


def find_call(text: str, op: Operation) -> Call:
    calls = op.numbered(text) or [call for call in op.calls.values() if call.cad_id.casefold() == text.casefold()]
    if not calls:
        raise Refusal(f"There is no call {brief(text, 20)}.")
    if len(calls) > 1:
        raise Refusal(f"{text} may mean call {' or '.join(call.number for call in calls)}. Say which.")
    return calls[0]


def find_unit(text: str, op: Operation) -> Unit:
    if unit := op.unit_named(text):
        return unit
    close = process.extractOne(key_of(text), list(op.units), scorer=fuzz.ratio, score_cutoff=75)
    name = brief(text, 20)
    hint = f"Did you mean {op.units[close[0]].name}? " if close else ""
    raise Refusal(f"There is no unit {name}. {hint}To add it, write: unit {name} engine")
