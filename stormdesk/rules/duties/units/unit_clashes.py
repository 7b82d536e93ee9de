"""The clashes over a unit that two stations sent to different calls, or gave different crews."""

from collections.abc import Iterator

from stormdesk.model.calls.call import Assignment
from stormdesk.model.calls.facts import Staged
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.model.units.crew import Crew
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


@clash_rule(
    "clash-crew",
    about=scopes.UNIT,
    title="Two laptops gave one unit two crews",
    blanks=("one", "other"),
    command="crew",
    label="Say which",
    accept_label="Let it stand",
)
def _given_two_crews(unit: Unit, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """The later stands. Of the other station's crews, only its last is still in question."""
    if len(unit.crews) < 2 or not op.ledger.causes.forked:
        return
    entries = {entry.id: entry for entry in op.about(("unit", unit.key))}
    standing = entries[unit.crew.entry]
    unseen = [crew for crew in unit.crews[:-1] if op.ledger.causes.apart(entries[crew.entry], standing)]
    for rival in {entries[crew.entry].station: crew for crew in unseen}.values():
        if _disagree(rival, unit.crew):
            details = {"one": _crew_words(rival), "other": _crew_words(unit.crew)}
            yield clash(entries[rival.entry], standing, unit.marks, "clash-crew", **details)


def _disagree(earlier: Crew, later: Crew) -> bool:
    """Names that the later one only adds are no disagreement, but any that it would lose are."""
    if earlier.count is None:
        return False
    return earlier.count != later.count or not set(map(key_of, earlier.names)) <= set(map(key_of, later.names))


def _crew_words(crew: Crew) -> str:
    return f"{crew.words} ({crew.roster})" if crew.names else crew.words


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
