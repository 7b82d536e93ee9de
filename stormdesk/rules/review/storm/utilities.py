"""The calls that were a utility's or the road crews' to put right, and how long they took."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import zip_longest

from msgspec import Struct

from stormdesk.model.calls.call import Call, Status
from stormdesk.model.operation import Operation
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.parties import PartyNotice, is_utility, notices


class Hazard(Struct, frozen=True, gc=False):
    """One call that was one utility's to put right."""

    call: Call
    utility: str
    told_after: timedelta | None  # None if the record does not show the utility told
    eta: str
    held: timedelta  # so far, if it is still held when the record ends
    on_scene: timedelta  # of our own units, in all


def utility_named_by(call: Call, op: Operation) -> str:
    """The utility that the call's type belongs to, if any."""
    call_type = op.policy.triage.types.get(call.call_type)
    return call_type.utility if call_type else ""


def utility_name(utility: str, op: Operation) -> str:
    """Such as "the electric utility"."""
    party = op.policy.notifications.get(utility)
    if party:
        return party.name
    if utility == "roads":
        return "the road crews"
    return utility


def hazards_by_utility(op: Operation, end: datetime) -> dict[str, list[Hazard]]:
    """The utility with the most calls is first. A repeat is no hazard of its own."""
    by_utility = defaultdict(list)
    for call in op.calls.values():
        if call.status is not Status.REPEAT:
            for hazard in _hazards_of(call, op, end):
                by_utility[hazard.utility].append(hazard)
    return dict(sorted(by_utility.items(), key=lambda item: (-len(item[1]), item[0])))


def _hazards_of(call: Call, op: Operation, end: datetime) -> Iterator[Hazard]:
    told: dict[str, PartyNotice] = {}
    if call.marks or call.repeats:
        every = notices(CallProcedure(call, op))
        told = {notice.key: notice for notice in every if notice.told and is_utility(notice.key, op.policy)}
    for utility in filter(None, dict.fromkeys([utility_named_by(call, op), *told])):
        notice = told.get(utility)
        told_after = None
        if notice and notice.told:
            told_after = max(notice.told.at - notice.since, timedelta())
        eta = notice.eta.text if notice and notice.eta else ""
        yield Hazard(call, utility, told_after, eta, _time_held(call, end), _time_on_scene(call))


def _time_held(call: Call, end: datetime) -> timedelta:
    held = timedelta()
    for phase, next_phase in zip_longest(call.phases, call.phases[1:]):
        if phase.status is Status.HELD:
            until = next_phase.at if next_phase else end
            held += max(min(until, end) - phase.at, timedelta())
    return held


def _time_on_scene(call: Call) -> timedelta:
    runs = (assignment.as_measured for assignment in call.assignments)
    stays = (run.cleared - run.onscene for run in runs if run.onscene and run.cleared)
    return sum((stay for stay in stays if stay > timedelta()), timedelta())
