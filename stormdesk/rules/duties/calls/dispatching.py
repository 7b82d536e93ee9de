"""A decorator for rules about dispatch's own work, which a desk that only follows CAD does not do for CAD's calls."""

from collections.abc import Iterator

from msgspec.structs import replace

from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.dispatch.cad_share import began_following, is_cads_alone
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.duties.duty import Owed, earliest
from stormdesk.rules.duties.rule import Find


def dispatch_work(find: Find[CallProcedure]) -> Find[CallProcedure]:
    """On a call that is CAD's alone, the duty also lapses when CAD drops the call or the desk stops dispatching."""

    def find_if_ours(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
        call = procedure.call
        if not is_cads_alone(call):
            yield from find(procedure, policy, op)
        elif procedure.policy.dispatches is not False and not procedure.came_finished:
            for owed in find(procedure, policy, op):
                yield replace(owed, lapsed=earliest(owed.lapsed, began_following(op, owed.raised), call.left_feed))

    return find_if_ours
