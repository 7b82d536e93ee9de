"""What the window, `show` and the reports all say of a unit: whether it is listed, what it is doing, and where."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from enum import Enum, auto

from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.operation import Operation
from stormdesk.model.times import span_words
from stormdesk.model.units.unit import Unit


class Activity(Enum):
    """The chief thing that a unit is doing. Where several are true, it is the first of these."""

    OUT_OF_SERVICE = auto()
    TRANSPORTING = auto()
    ON_A_CALL = auto()
    ELSEWHERE = auto()  # CAD has it on a call that is not on this board
    AT_AN_INCIDENT = auto()
    IDLE = auto()


def activity_of(unit: Unit) -> Activity:
    if not unit.in_service:
        return Activity.OUT_OF_SERVICE
    if unit.transporting:
        return Activity.TRANSPORTING
    if unit.current:
        return Activity.ON_A_CALL
    if unit.elsewhere:
        return Activity.ELSEWHERE
    if unit.posting:
        return Activity.AT_AN_INCIDENT
    return Activity.IDLE


def is_listed(unit: Unit) -> bool:
    """Another agency's unit is listed only while it works one of our calls or incidents."""
    return unit.ours or bool(unit.current or unit.transport or unit.posting)


def current_call(unit: Unit, op: Operation) -> Call | None:
    if not unit.current:
        return None
    return op.call(unit.current.call)


def current_call_number(unit: Unit, op: Operation) -> str:
    if not unit.current:
        return ""
    return op.number_of(unit.current.call)


def call_numbers(assignments: Iterable[Assignment], op: Operation) -> list[str]:
    return [op.number_of(assignment.call) for assignment in assignments]


def for_how_long(since: datetime | None, now: datetime) -> str:
    """Such as "for 12 min". Empty for the first minute."""
    if since is None or now - since < timedelta(minutes=1):
        return ""
    return f"for {span_words(now - since)}"


def keeps_crews(op: Operation) -> bool:
    """Whether any crew is known. Paper says nothing of crews for an agency that does not record them."""
    return any(unit.crew.count is not None for unit in op.units.values())


def our_units(op: Operation) -> list[Unit]:
    return [unit for unit in op.units.values() if unit.ours]


def free_of_ours(op: Operation) -> str:
    """How many of our units are free, such as "3 of 12"."""
    ours = our_units(op)
    free = sum(unit.free for unit in ours)
    return f"{free:,} of {len(ours):,}"


def committed_first(unit: Unit) -> tuple[bool, bool, bool, str]:
    """The order on paper: ours first, and among them the busy, then the free, then those out of service."""
    padded = re.sub(r"\d+", lambda digits: digits[0].zfill(9), unit.key)  # so that E2 comes before E10
    return not unit.ours, not unit.committed, not unit.in_service, padded
