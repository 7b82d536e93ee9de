"""The words of a call that are neither its nature nor its notes."""

from datetime import datetime

from stormdesk.model.calls.addresses import after_street
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.marks.facts import MarkKind
from stormdesk.rules.triage import Triage

_NAMES = ("address", "caller", "phone")  # questions whose answers say nothing of what is wrong


def place_of(call: Call) -> str:
    """As triage reads it."""
    return f"{call.place}; {call.address}" if call.place else call.address


def threat_in_address(nature: str, address: str, triage: Triage) -> str:
    """A life threat typed after the street, where a comma stood for the semicolon."""
    rest = after_street(address)
    shown = triage.read_note(nature, rest) if rest else None
    return rest if shown and shown.priority is Priority.HIGH else ""


def told_of(call: Call, triage: Triage) -> list[tuple[datetime, str]]:
    """Its information and answers, each with its time, and any threat that was typed as part of its address."""
    told = []
    if call.typed and call.priority is Priority.HIGH:
        threat = threat_in_address(call.nature, call.address, triage)
        told += [(call.received, threat)] if threat else []
    for mark in call.marks.of(MarkKind.INFO, MarkKind.SAFETY, MarkKind.ANSWER):
        if mark.what != MarkKind.ANSWER:
            told.append((mark.at, mark.text))
        elif mark.ref not in _NAMES:
            told.append((mark.at, triage.answered(mark.ref, mark.text)))
    return told
