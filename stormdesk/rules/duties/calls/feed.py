"""The duty to settle a call that is gone from the CAD feed, but still open here."""

from collections.abc import Iterator

from stormdesk.model.calls.call import Call
from stormdesk.model.journal_facts import LEFT_FEED
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import Owed, due_after
from stormdesk.rules.duties.rule import Rule

_CLOSED_TOGETHER = "together"  # the group of the calls that one action can close


def why_not_closed(call: Call, op: Operation) -> str:
    """Why a call that is gone from the feed must be closed by a person, on its own. Empty if it need not be."""
    if call.id in op.mayday_calls():
        return "a Mayday is in force at it"
    return call.kept


@Rule(
    LEFT_FEED,
    about=scopes.WAITING_CALL,
    title="Settle a call that is gone from the CAD feed",
    timed_from="it leaves the feed",
    wall_title="Gone from the CAD feed",
    blanks=("state", "states"),
    command="close",
    asks=True,
    keeps_past=False,
)
def _left_feed(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    call = procedure.call
    if not (call.left_feed and call.open):
        return
    owed = Owed(call.left_feed, due_after(call.left_feed, policy))
    if why_not_closed(call, op):
        owed.details = {"state": "is yours to settle", "states": "are yours to settle"}
    else:
        owed.details = {"state": "open here", "states": "open here"}
        owed.group = _CLOSED_TOGETHER
        owed.command = "close-gone"
        owed.values = {"calls": call.number}
    yield owed
