"""What a list of calls can show, even with no unit's times. A gap in the record is not called a failure."""

from collections.abc import Iterator

from stormdesk.model.calls.call import Call, Status
from stormdesk.model.calls.priority import Priority
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted, some
from stormdesk.model.review.finding import Evidence, Finding
from stormdesk.model.times import clock_text
from stormdesk.rules.board import Board
from stormdesk.rules.review.finding import call_text, drafted, gravity, was_or_were
from stormdesk.rules.review.storm.places import at_one_address, whereabouts
from stormdesk.rules.review.storm.surge import surge_of
from stormdesk.rules.review.storm.utilities import utility_named_by
from stormdesk.rules.review.waits import wait_is_known

_FEWEST_CALLS = 20  # Fewer show no pattern.
_FEWEST_CASES = 3

# These rank against the policy's weights for duties. They are low, since each is a question and no proven lapse.
_NO_UNIT_WEIGHT = 44
_SURGE_WEIGHT = 42
_NO_TIMES_WEIGHT = 34
_REPORTED_AGAIN_WEIGHT = 26
_UTILITIES_WEIGHT = 22


def storm_findings(board: Board) -> Iterator[Finding]:
    op = board.op
    calls = [call for call in op.calls.values() if call.status is not Status.REPEAT]
    if len(calls) < _FEWEST_CALLS:
        return
    untimed = [call for call in calls if not wait_is_known(call, op)]
    yield from _high_with_no_unit(calls, untimed)
    yield from _surge_with_no_storm_status(op)
    yield from _no_times(calls, untimed)
    yield from _reported_again(board)
    yield from _utilities_not_recorded(untimed, op)


def _finding(key: str, text: str, rule: str, evidence: list[Evidence], weight: float, capability: str) -> Finding:
    weight = gravity(weight, len(evidence))
    return drafted(key, text, capability=capability, rule=rule, evidence=evidence, weight=weight)


def _cases(calls: list[Call], words: str) -> list[Evidence]:
    gravest_first = sorted(calls, key=lambda call: (call.priority.order, call.received, call.serial))
    return [Evidence(call.received, f"{call_text(call)}: {words}", call.id) for call in gravest_first]


def _in_all(calls: list[Call], lack: str) -> list[Evidence]:
    """One line for a gap that runs through the record, since no one call shows it better than another."""
    first = min(calls, key=lambda call: (call.received, call.serial))
    high = sum(call.priority is Priority.HIGH for call in calls)
    words = f"From call {first.number} on, {counted(len(calls), 'call')} with {lack}"
    if high:
        words += f", {high:,} of them High"
    return [Evidence(first.received, words, first.id)]


def _units_of(call: Call) -> set[str]:
    return {assignment.unit for assignment in call.assignments if assignment.begun and assignment.unit}


def _high_with_no_unit(calls: list[Call], untimed: list[Call]) -> Iterator[Finding]:
    """A blank means something only in a record that names the units of most calls."""
    if 2 * sum(bool(_units_of(call)) for call in calls) < len(calls):
        return
    cases = [call for call in untimed if call.priority is Priority.HIGH and not _units_of(call)]
    if cases:
        high = sum(call.priority is Priority.HIGH for call in calls)
        text = (
            f"The record names no unit for {len(cases):,} of {counted(high, 'High call')}, though it names one for "
            "most calls. It does not show whether anybody went."
        )
        rule = "The record names the unit that went to each High call"
        yield _finding("high-no-unit", text, rule, _cases(cases, "no unit is named"), _NO_UNIT_WEIGHT, "dispatch")


def _surge_with_no_storm_status(op: Operation) -> Iterator[Finding]:
    surge = surge_of(op)
    if surge is None or op.storm.events or op.posture.fallbacks:
        return
    text = (
        f"Calls rose to {surge.peak:,} in an hour, against {surge.usual:,} in a typical hour of this record. "
        "The record does not show that storm status or a reduced response was ordered."
    )
    until = clock_text(surge.end, op.zone, surge.start)
    words = f"From then until {until}: {counted(surge.calls, 'call')}, {surge.high:,} of them High"
    rule = "A surge to three times the typical hour's calls is met with storm status or Fallback"
    yield _finding("surge", text, rule, [Evidence(surge.start, words)], _SURGE_WEIGHT, "dispatch")


def _no_times(calls: list[Call], untimed: list[Call]) -> Iterator[Finding]:
    if 2 * len(untimed) <= len(calls):
        return
    share = "any of the"
    if len(untimed) < len(calls):
        share = f"{len(untimed):,} of the"
    text = (
        f"The record does not say when a unit was sent to {share} {len(calls):,} calls, "
        "so it cannot show how long those callers waited."
    )
    rule = "The record has the time at which a unit was sent to each call"
    yield _finding("no-times", text, rule, _in_all(untimed, "no dispatch time"), _NO_TIMES_WEIGHT, "dispatch")


def _reported_again(board: Board) -> Iterator[Finding]:
    """Hazards at one address that nobody joined, or told apart."""
    op = board.op
    hazards = [
        each
        for each in whereabouts(board)
        if utility_named_by(each.call, op) and not (each.call.repeat_of or each.call.separate_from)
    ]
    groups = at_one_address(hazards)
    if len(groups) < _FEWEST_CASES:
        return
    groups.sort(key=lambda calls: (-len(calls), calls[0].received, calls[0].serial))
    text = (
        f"At {len(groups):,} addresses, hazards such as wires or trees were entered more than once: "
        f"{sum(map(len, groups)):,} separate calls in all."
    )
    sent_again = sum(sum(bool(_units_of(call)) for call in calls) > 1 for calls in groups)
    if sent_again:
        text += f" At {sent_again:,} of them, a unit is named on more than one of the calls."
    evidence = [
        Evidence(calls[0].received, f"Calls {some([call.number for call in calls])}: one address", calls[0].id)
        for calls in groups
    ]
    rule = "A further report of a hazard is joined to the first, or marked as separate"
    yield _finding("reported-again", text, rule, evidence, _REPORTED_AGAIN_WEIGHT, "dispatch")


def _utilities_not_recorded(untimed: list[Call], op: Operation) -> Iterator[Finding]:
    """The calls that a person worked on are judged by their duties."""
    cases = [call for call in untimed if utility_named_by(call, op) in op.policy.notifications and not call.marks]
    if len(cases) >= _FEWEST_CASES:
        text = (
            f"{counted(len(cases), 'call')} {was_or_were(len(cases))} for a utility to put right, and the record does "
            "not show when, or whether, the utility was told."
        )
        rule = "The record shows when each utility was told of its hazards"
        evidence = _in_all(cases, "no notification on record")
        yield _finding("utilities-unrecorded", text, rule, evidence, _UTILITIES_WEIGHT, "notifications")
