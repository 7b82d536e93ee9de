"""The duty to fill a response that is short of units."""

from collections.abc import Iterator

from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import missing, needs_text
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import MAYDAY, Owed, due_after
from stormdesk.rules.duties.rule import Rule
from stormdesk.rules.duties.units.turnout import mutual_aid_asked


@Rule(
    "response",
    about=scopes.CALL,
    title="A call is short of its response",
    timed_from="it is short",
    wall_title="Response is short",
    blanks=("needs",),
    cases=(MAYDAY,),
    command="dispatch",
    label="Send them",
    other="mutual-aid",
    current_policy_only=True,
    keeps_past=False,
)
def _short_response(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A call with no unit at all needs no such duty, since it is on the stack."""
    call = procedure.call
    if not call.working or call.covered or not _is_ours_to_fill(procedure):
        return
    wants = missing(procedure)
    if not wants:
        return
    requests = [alarm.at for alarm in procedure.alarms]
    requests += [mark.at for mark in procedure.marks.of(MarkKind.SPECIAL, MarkKind.BALANCE)]
    since = max([procedure.sent[0].since, *requests])
    needs = needs_text((want.need for want in wants), procedure.policy)
    owed = Owed(since, due_after(since, policy), met=mutual_aid_asked(procedure, since), details={"needs": needs})
    if procedure.in_mayday:
        owed.case = policy.cases.get(MAYDAY)
        owed.group = MAYDAY
        owed.cannot_snooze = True
    yield owed


def _is_ours_to_fill(procedure: CallProcedure) -> bool:
    """CAD fills its own first alarms, unless this desk dispatches or somebody here has added to the response."""
    if procedure.marks.last(MarkKind.ALARM, MarkKind.SPECIAL, MarkKind.BALANCE):
        return True
    if not all(sent.from_cad for sent in procedure.sent):
        return True
    return bool(procedure.policy.dispatches) and not procedure.call.left_feed
