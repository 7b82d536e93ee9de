"""The calls that must not be held or closed unnoticed among many others."""

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.phrases import some


def reason_for_care(call: Call) -> str:
    """Such as "High, E1 on it". Empty for a call that may be swept up with the rest."""
    if not call.open:
        return ""
    reasons = []
    if call.priority is Priority.HIGH:
        reasons.append("High")
    elif call.priority is Priority.UNTRIAGED:
        reasons.append("not ranked")
    elif call.prompt:
        reasons.append("to be re-triaged")
    if call.working:
        reasons.append(f"{some([assignment.unit for assignment in call.working], 2)} on it")
    elif not call.waiting:
        reasons.append("being worked")
    return ", ".join(reasons)
