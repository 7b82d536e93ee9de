"""The journal, and its calls, in the order that things happened."""

from stormdesk.model.calls.call import Call
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.operation import Operation


def whole_log(op: Operation) -> list[Entry]:
    """Every entry, undone ones and corrections too, at its corrected time."""
    return sorted(map(op.ledger.corrected, op.ledger.entries), key=lambda entry: (entry.at, logical_order(entry)))


def standing_log(op: Operation) -> list[Entry]:
    """The log without what was undone, and without the corrections themselves."""
    return [entry for entry in whole_log(op) if entry.fact.subjects() and not op.ledger.undone_by(entry)]


def calls_as_received(op: Operation) -> list[Call]:
    return sorted(op.calls.values(), key=lambda call: (call.received, call.serial, call.number))
