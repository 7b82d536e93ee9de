"""The words of the hints: a drill's steps, and what a first operation has still to set up."""

from collections.abc import Collection

from stormdesk.model.calls.facts import Ranked, Stage, Staged, Taken
from stormdesk.model.calls.priority import Priority
from stormdesk.model.facts import Fact
from stormdesk.model.journal_facts import Undone
from stormdesk.model.operation import Operation

_STEPS = {
    "rank": "Click the call marked ? RANK at the top of the stack, then press High, Medium or Low.",
    "send": "Click a waiting call and press Send, or drag a green unit onto it.",
    "report": "When a unit reports, click it and press En route, On scene or Clear. Or type:  E2 clear",
    "take": "Take a call of your own: press New call, or type:  call tree down @ 12 Oak St",
    "undo": "Nothing asks “Are you sure?”. Press Undo to take back your last action, and Redo to restore it.",
}
_STEP_BY_KIND: dict[type[Fact], str] = {Ranked: "rank", Taken: "take", Undone: "undo"}
_BUS_CRASH = "A bus has crashed. Select that call, then More > Incident from a call, and work the Casualties view."
_ALERT = "In the Casualties view, press Alert. A drill sends nothing, and simulated replies fill in the beds."
_ALL_DONE = "Calls will keep coming. Watch the Due list, and print the Worksheet whenever you like. F1 is help."


def step_done_by(fact: Fact) -> str:
    """The drill's step that an entry shows to be done. Empty if it is none of them."""
    if isinstance(fact, Staged):
        return "send" if fact.stage in (Stage.DISPATCHED, Stage.QUEUED) else "report"
    return _STEP_BY_KIND.get(type(fact), "")


def drill_hint(op: Operation, done: Collection[str]) -> str:
    """The first step not yet done, unless the bus crash is waiting to be made an incident or alerted."""
    if not op.incidents and any(call.open and "bus crash" in call.nature for call in op.calls.values()):
        return _BUS_CRASH
    if _is_worth_alerting(op):
        return _ALERT
    for number, (step, words) in enumerate(_STEPS.items(), 1):
        if step not in done and (step != "rank" or _has_a_call_to_rank(op)):
            return f"Step {number} of {len(_STEPS)}. {words}"
    return _ALL_DONE


def _has_a_call_to_rank(op: Operation) -> bool:
    return any(call.open and call.priority is Priority.UNTRIAGED for call in op.calls.values())


def _is_worth_alerting(op: Operation) -> bool:
    """Whether an incident's call-down has still to be begun, and some hospital can be sent a message."""
    running = (incident for incident in op.incidents.values() if incident.major_since and not incident.stood_down)
    if all(incident.attempts or incident.id in op.incident_threads for incident in running):
        return False
    return any(hospital.mobile or hospital.email for hospital in op.hospitals.values())


def empty_lists(op: Operation) -> list[str]:
    """The lists that have still to be set up."""
    lists = {"units": op.units, "contacts": op.contacts, "hospitals": op.hospitals}
    return [name for name, items in lists.items() if not items]


def set_up_hint(op: Operation) -> str:
    """What is left to set up. Empty once there is a call, since the board then needs the room."""
    lists = empty_lists(op)
    if op.calls or not lists:
        return ""
    return f"You can take calls now. Still to set up, when there is time: {', '.join(lists)}."
