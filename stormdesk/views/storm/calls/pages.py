"""The dispatch pages that a call came from, and the offer to look at them."""

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Paged
from stormdesk.model.operation import Operation
from stormdesk.views.actions import PAGE, Jump


def pages_of(call: Call, op: Operation) -> list[Paged]:
    """In the order in which they were taken."""
    return [entry.fact for entry in op.entries_of(call.id) if isinstance(entry.fact, Paged)]


def page_offers(call: Call, op: Operation, words: str) -> tuple[Jump, ...]:
    """None unless the call came from a page."""
    if not pages_of(call, op):
        return ()
    return (Jump(words, PAGE, call.id),)
