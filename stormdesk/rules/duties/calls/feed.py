"""Calls that are gone from the CAD feed, but still open here."""

from collections.abc import Iterator

from stormdesk.model.calls.call import Call
from stormdesk.model.journal_facts import LEFT_FEED
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.duties.duty import Owed, Rule, after

_TOGETHER = "together"  # the group of those that one action closes


def why_not_closed(call: Call, op: Operation) -> str:
    """Why a call that is gone from the feed must be closed by a person, on its own; nothing if it need not be."""
    if call.id in op.mayday_calls():
        return "a Mayday is in force at it"
    return call.kept


def _left_feed(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    call = scene.call
    if not (call.left_feed and call.open):
        return
    since, due = call.left_feed, after(call.left_feed, policy)
    if why_not_closed(call, op):
        yield Owed(since, due, details=(("state", "is yours to settle"), ("states", "are yours to settle")))
    else:
        details = ("state", "open here"), ("states", "open here")
        yield Owed(since, due, details=details, group=_TOGETHER, command="close-gone", values={"calls": call.number})


RULES = (Rule(LEFT_FEED, _left_feed, "close", ("state", "states"), asks=True),)
