"""The blanks, such as $number, that each sort of subject fills in the words of its duties."""

from stormdesk.model.district.mayday import Mayday
from stormdesk.model.facts import Subject
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief
from stormdesk.model.policy.policy import Policy
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.radio import SCENE_BLANKS, desk_words, hail, scene_words, spoken_call_signs

CALL_BLANKS = ("number", "nature", "address", "summary", *SCENE_BLANKS)
UNIT_BLANKS = ("unit", "hail", "hail_command", "place")
_LONGEST_SUMMARY = 90  # characters


def blanks_for(op: Operation, about: Subject, policy: Policy) -> dict[str, str]:
    """The text for each of a subject's blanks."""
    sort, name = about
    words = desk_words(op, policy)
    if sort == "call" and name in op.calls:
        return words | _call_words(CallProcedure(op.calls[name], op, policy))
    if sort == "unit" and name in op.units:
        return words | _unit_words(op.units[name], op, policy)
    if sort == "mayday" and name in op.maydays:
        return words | _mayday_words(op.maydays[name], op, policy)
    if sort == "incident" and name in op.incidents:
        return words | {"incident": op.incidents[name].label}
    return words


def _call_words(procedure: CallProcedure) -> dict[str, str]:
    call = procedure.call
    words = {"number": call.number, "nature": brief(call.nature), "summary": brief(call.summary, _LONGEST_SUMMARY)}
    return words | scene_words(procedure)


def _unit_words(unit: Unit, op: Operation, policy: Policy) -> dict[str, str]:
    latest = unit.current or unit.last
    if latest:
        procedure = CallProcedure(op.calls[latest.call], op, policy)
        command = procedure.command_name
        place = scene_words(procedure)["place"]
    else:
        command = "Command"
        place = unit.station
    return {
        "unit": unit.name,
        "hail": hail(spoken_call_signs([unit.name], op), policy),
        "hail_command": hail(command, policy),
        "place": place,
    }


def _mayday_words(mayday: Mayday, op: Operation, policy: Policy) -> dict[str, str]:
    words = dict.fromkeys(CALL_BLANKS, "")
    call = op.call(mayday.call)
    if call:
        words = _call_words(CallProcedure(op.head(call), op, policy))
    heard = [f"{name.capitalize()}: {text}" for name, text in mayday.details.items() if text]
    heard += mayday.heard
    return words | {
        "mayday": mayday.label.upper(),
        "who": spoken_call_signs([mayday.unit], op) or mayday.details["identification"] or "a firefighter",
        "heard": " ".join(f"{text.rstrip('. ')}." for text in heard),
        "command": words["command"] or "Command",
        "hail": words["hail"] or hail("Command", policy),
    }
