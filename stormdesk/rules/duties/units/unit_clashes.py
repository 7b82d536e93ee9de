"""The clash over a unit that two stations sent to different calls."""

from collections.abc import Iterator

from stormdesk.model.calls.call import Assignment
from stormdesk.model.calls.facts import Staged
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.model.units.unit import Unit
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.clash import clash, clash_rule
from stormdesk.rules.duties.duty import Owed


@clash_rule(
    "clash-unit",
    about=scopes.UNIT,
    title="Two laptops sent one unit to two calls",
    blanks=("number", "other"),
    command="unassign",
    label="Take it off one",
)
def _sent_to_two_calls(unit: Unit, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for earlier in unit.also_on:
        if unit.current and clashes_with_current(unit, earlier, op):
            number = op.number_of(earlier.call)
            details = {"number": number, "other": op.number_of(unit.current.call)}
            owed = clash(_sending(earlier, op), _sending(unit.current, op), unit.marks, "clash-unit", **details)
            owed.values = {"call": number}
            yield owed


def clashes_with_current(unit: Unit, other: Assignment, op: Operation) -> bool:
    """Whether two stations made `other` and the unit's current assignment, and neither had seen the other's."""
    if not (op.ledger.causes.forked and unit.current) or unit.current.from_cad or other.from_cad:
        return False
    return op.ledger.causes.apart(_sending(other, op), _sending(unit.current, op))


def _sending(assignment: Assignment, op: Operation) -> Entry:
    """The entry that sent the unit."""
    steps = [
        entry
        for entry in op.entries_of(assignment.call)
        if isinstance(entry.fact, Staged) and entry.fact.assignment in assignment.ids
    ]
    return min((step for step in steps if logical_order(step) >= assignment.order), key=logical_order)
