"""What each sort of subject puts into the words of its duties."""

from stormdesk.model.district.mayday import Mayday
from stormdesk.model.facts import Subject
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief
from stormdesk.model.policy.policy import Policy
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.radio import SCENE_BLANKS, desk_words, hail, scene_words, signs

CALL_BLANKS = ("number", "nature", "address", "summary", *SCENE_BLANKS)
UNIT_BLANKS = ("unit", "hail", "hail_command", "place")


def blanks_for(op: Operation, about: Subject, policy: Policy) -> dict[str, str]:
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


def _call_words(scene: CallProcedure) -> dict[str, str]:
    call = scene.call
    return {"number": call.number, "nature": brief(call.nature), "summary": brief(call.summary, 90)} | scene_words(
        scene
    )


def _unit_words(unit: Unit, op: Operation, policy: Policy) -> dict[str, str]:
    latest = unit.current or unit.last
    scene = CallProcedure(op.calls[latest.call], op, policy) if latest else None
    return {
        "unit": unit.name,
        "hail": hail(signs([unit.name], op), policy),
        "hail_command": hail(scene.command_name if scene else "Command", policy),
        "place": scene_words(scene)["place"] if scene else unit.station,
    }


def _mayday_words(distress: Mayday, op: Operation, policy: Policy) -> dict[str, str]:
    call, details = op.call(distress.call), distress.details
    words = _call_words(CallProcedure(op.head(call), op, policy)) if call else dict.fromkeys(CALL_BLANKS, "")
    heard = [*(f"{name.capitalize()}: {text}" for name, text in details.items() if text), *distress.heard]
    return words | {
        "mayday": distress.label.upper(),
        "who": signs([distress.unit], op) or details["identification"] or "A firefighter",
        "heard": " ".join(f"{text.rstrip('. ')}." for text in heard),
        "hail": words["hail"] or hail("Command", policy),
    }
