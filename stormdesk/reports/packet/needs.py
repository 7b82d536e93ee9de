"""What a report needs before it has anything to say. Each function says what is lacking, or gives an empty string."""

from stormdesk.model.operation import Operation
from stormdesk.reports.ics.communications import exchanges
from stormdesk.reports.ics.events import events
from stormdesk.reports.ics.keepers import keepers
from stormdesk.rules.costs.summary import summarize


def calls(op: Operation) -> str:
    if op.calls or op.storm.events:
        return ""
    return "No call and no storm status is recorded."


def runs(op: Operation) -> str:
    if any(unit.queue for unit in op.units.values()):
        return ""
    return "No unit has a run ahead of it."


def incidents(op: Operation) -> str:
    if op.incidents:
        return ""
    return "No multiple-victim incident is recorded."


def calls_or_incidents(op: Operation) -> str:
    if op.calls or op.incidents or op.storm.events:
        return ""
    return "No call, incident or storm status is recorded."


def requests(op: Operation) -> str:
    if any(incident.requests for incident in op.incidents.values()):
        return ""
    return "No resource was requested."


def activity(op: Operation) -> str:
    if any(keeper.entries for keeper in keepers(op, events(op))):
        return ""
    return "No activity of a person or a unit is recorded."


def messages(op: Operation) -> str:
    if any(exchanges(events(op), op)):
        return ""
    return "No message is recorded."


def hours(op: Operation) -> str:
    summary = summarize(op)
    if summary.equipment or summary.mutual_aid or summary.gaps:
        return ""
    return "No unit has any recorded work."
