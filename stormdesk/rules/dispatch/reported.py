"""The words of a call that are neither its nature nor its notes: its place, information and answers."""

from datetime import datetime

from stormdesk.model.calls.addresses import after_street
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.marks.facts import MarkKind
from stormdesk.rules.triage.ranking import Triage

_CONTACT_QUESTIONS = ("address", "caller", "phone")  # their answers say nothing of what is wrong


def place_of(call: Call) -> str:
    """The call's place name and address, as triage reads them."""
    if call.place:
        return f"{call.place}; {call.address}"
    return call.address


def threat_in_address(nature: str, address: str, triage: Triage) -> str:
    """A life threat typed after the street, where a comma stood for the semicolon. Empty if there is none."""
    rest = after_street(address)
    if not rest:
        return ""
    verdict = triage.read_note(nature, rest)
    if verdict and verdict.priority is Priority.HIGH:
        return rest
    return ""


def other_reports(call: Call, triage: Triage) -> list[tuple[datetime, str]]:
    """The time and text of the call's information and answers, and of any threat typed as part of its address."""
    reports = []
    if call.typed and call.priority is Priority.HIGH:
        threat = threat_in_address(call.nature, call.address, triage)
        if threat:
            reports.append((call.received, threat))
    if not call.marks:
        return reports
    for mark in call.marks.of(MarkKind.INFO, MarkKind.SAFETY, MarkKind.ANSWER):
        if mark.what != MarkKind.ANSWER:
            reports.append((mark.at, mark.text))
        elif mark.ref not in _CONTACT_QUESTIONS:
            reports.append((mark.at, triage.answered(mark.ref, mark.text)))
    return reports
