"""Clashes over a call: two stations decided about it, and neither had seen the other's decision."""

from collections.abc import Iterator
from datetime import timedelta

from stormdesk.model.calls.addresses import place_of, same_place
from stormdesk.model.calls.call import Call, Status
from stormdesk.model.calls.facts import (
    Canceled,
    Closed,
    Corrected,
    Covered,
    Flagged,
    Held,
    Joined,
    Noted,
    Parted,
    Ranked,
    Restacked,
    Stage,
    Staged,
    Taken,
)
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import CallMarked, MarkKind
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.clash import clash, clash_rule, quoting
from stormdesk.rules.duties.duty import Owed

_UPDATES = (Noted, Ranked, Flagged, Held, Joined, Corrected, Covered)
_COMMAND_TO_SETTLE = {Status.CLOSED: "reopen", Status.CANCELED: "reopen", Status.REPEAT: "separate"}
_TYPED_TWICE_WITHIN = timedelta(hours=2)


def _typed_entries(call: Call, op: Operation) -> list[Entry]:
    """The entries that people made about a call, in order."""
    return sorted((entry for entry in op.entries_of(call.id) if not entry.via), key=logical_order)


@clash_rule(
    "clash-priority",
    about=scopes.CALL_CLASH,
    title="Two laptops gave a call two priorities",
    blanks=("higher", "lower"),
    command="priority",
    label="Rank it",
)
def _two_priorities(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    if len(procedure.call.rivals) != 2:
        return
    higher, lower = map(op.ledger.find, procedure.call.rivals)
    if higher and lower and isinstance(higher.fact, Ranked) and isinstance(lower.fact, Ranked):
        details = {"higher": higher.fact.verdict.priority.label, "lower": lower.fact.verdict.priority.label}
        yield clash(higher, lower, procedure.marks, "clash-priority", **details)


@clash_rule(
    "clash-closed",
    about=scopes.CALL_CLASH,
    title="One laptop ended a call that another updated",
    blanks=("update", "status"),
    command="reopen",
    label="Reopen",
    accept_label="It stands",
    outlasts=True,
)
def _ended_and_updated(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """It is settled by closing, canceling or reopening the call with both in view, or by saying that it stands."""
    call = procedure.call
    causes = op.ledger.causes
    entries = _typed_entries(call, op)
    pair = _latest_ending_and_unseen_update(entries, call, op)
    if pair is None:
        return
    ending, update = pair
    decisions = [entry for entry in entries if _is_decision(entry, op)]
    if any(causes.saw(decision, ending) and causes.saw(decision, update) for decision in decisions):
        return
    words = quoting(update, op).words_of(update)
    details = {"update": brief(words, 80), "status": "open" if call.open else str(call.status)}
    owed = clash(ending, update, procedure.marks, "clash-closed", **details)
    owed.command = _COMMAND_TO_SETTLE.get(call.status, "close")
    yield owed


def _latest_ending_and_unseen_update(entries: list[Entry], call: Call, op: Operation) -> tuple[Entry, Entry] | None:
    for ending in reversed(entries):
        if _is_ending(ending, call):
            for update in reversed(entries):
                if _is_update(update, call) and op.ledger.causes.apart(ending, update):
                    return ending, update
    return None


def _is_decision(entry: Entry, op: Operation) -> bool:
    """A unit's clearing may put its call back on the stack, but nobody has then weighed the clash."""
    if isinstance(entry.fact, Restacked):
        return not any(isinstance(other.fact, Staged) for other in op.ledger.action(entry.action_id))
    return isinstance(entry.fact, Closed | Canceled | Parted)


def _is_ending(entry: Entry, call: Call) -> bool:
    fact = entry.fact
    if isinstance(fact, Staged):
        return fact.stage is Stage.CLEARED and call.status is Status.CLOSED
    if isinstance(fact, Joined):
        return fact.call == call.id and call.status is Status.REPEAT
    return isinstance(fact, Closed | Canceled)


def _is_update(entry: Entry, call: Call) -> bool:
    """For a repeat, only what does not carry over to the call that it was joined to counts."""
    fact = entry.fact
    if isinstance(fact, Staged):
        return fact.stage in (Stage.QUEUED, Stage.DISPATCHED)
    if isinstance(fact, CallMarked):
        return fact.what not in (MarkKind.DONE, MarkKind.NOTIFIED)
    if call.status is Status.REPEAT:
        return isinstance(fact, Ranked)
    return isinstance(fact, _UPDATES)


@clash_rule(
    "clash-detail",
    about=scopes.CALL_CLASH,
    title="Two laptops gave a call two natures or addresses",
    blanks=("one", "other"),
    command="correct",
    label="Correct it",
    accept_label="The first stands",
)
def _two_corrections(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """The later correction holds, and may have put a lesser nature or a wrong address in place of the other."""
    entries = _typed_entries(procedure.call, op)
    for field in ("nature", "address"):
        corrections = [
            (entry, str(entry.fact.value))
            for entry in entries
            if isinstance(entry.fact, Corrected) and entry.fact.field == field
        ]
        for entry, value in corrections[:-1]:
            last, standing = corrections[-1]
            if key_of(value) == key_of(standing) or (field == "address" and _same_address(value, standing)):
                continue
            if not any(op.ledger.causes.saw(later, entry) for later, _ in corrections):
                details = {"one": brief(standing, 40), "other": brief(value, 40)}
                owed = clash(last, entry, procedure.marks, "clash-detail", **details)
                owed.values = {"field": field, "value": value}
                yield owed
                break


def _same_address(one: str, other: str) -> bool:
    return same_place(place_of(one), place_of(other)) or key_of(one) == key_of(other)


@clash_rule(
    "clash-repeat",
    about=scopes.CALL_CLASH,
    title="Two laptops may have typed one call",
    blanks=("other",),
    command="same",
    label="Join",
    accept_label="Two calls",
)
def _typed_twice(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """The later call has the duty. The two calls' times prove little, since the two clocks may differ."""
    call = procedure.call
    if not call.typed:
        return
    for other_id in sorted(op.typed_near(call)):
        other = op.calls[other_id]
        if not _may_be_same_call(call, other, op):
            continue
        first = _taking_entry(other, op)
        second = _taking_entry(call, op)
        has_the_duty = logical_order(first) < logical_order(second) or not other.open
        if has_the_duty and op.ledger.causes.apart(first, second):
            owed = clash(first, second, procedure.marks, "clash-repeat", other=other.number)
            owed.values = {"first": other.number}
            yield owed
            return


def _may_be_same_call(call: Call, other: Call, op: Operation) -> bool:
    settled = other.id in call.separate_from or op.head(other) is op.head(call)
    close_in_time = other.open or abs(other.received - call.received) < _TYPED_TWICE_WITHIN
    return other is not call and not settled and close_in_time and _same_address(other.address, call.address)


def _taking_entry(call: Call, op: Operation) -> Entry:
    return min((entry for entry in op.entries_of(call.id) if isinstance(entry.fact, Taken)), key=logical_order)
