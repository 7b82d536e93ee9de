"""Which incident a call belongs to."""

from stormdesk.model.calls.addresses import place_of, same_place
from stormdesk.model.calls.call import Call
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.operation import Operation


def incident_of(call: Call, op: Operation) -> Incident | None:
    """The incident opened for the call or a repeat of it, or else one at its address that had not yet stood down."""
    if not op.incidents:
        return None
    reports = op.reports(op.head(call))
    report_ids = {report.id for report in reports}
    for incident in op.incidents.values():
        if op.canonical(incident.call) in report_ids:
            return incident
    for incident in op.incidents.values():
        was_over = incident.stood_down is not None and incident.stood_down < call.received
        if not was_over and any(is_at(incident.place, report) for report in reports):
            return incident
    return None


def is_at(place: str, call: Call) -> bool:
    if not place or not call.address:
        return False
    return key_of(place) == key_of(call.address) or same_place(place_of(place), place_of(call.address))
