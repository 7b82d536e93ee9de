"""Dispatch's own work, which a desk that only follows CAD is not asked to do for CAD's calls."""

from collections.abc import Callable, Iterator

from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.dispatch.cad_share import began_following, came_finished, is_cads_alone
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.duties.duty import Owed, earliest

Find = Callable[[CallProcedure, DutyPolicy, Operation], Iterator[Owed]]


def dispatch_work(find: Find) -> Find:
    """On a call that is CAD's alone, it also lapses when CAD drops the call or the desk stops dispatching."""

    def find_if_ours(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
        if not is_cads_alone(scene.call):
            yield from find(scene, policy, op)
        elif scene.policy.dispatches is not False and not came_finished(scene.call, op):
            for owed in find(scene, policy, op):
                stopped = earliest(began_following(op, owed.raised), scene.call.left_feed)
                yield owed._replace(lapsed=earliest(owed.lapsed, stopped))

    return find_if_ours
