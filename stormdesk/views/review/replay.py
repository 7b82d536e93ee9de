"""What the replay says of a past moment, and how it steps between events."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from datetime import datetime

from stormdesk.model.operation import Operation
from stormdesk.model.phrases import joined


def how_things_stood(op: Operation) -> str:
    """Any Mayday, whether storm status was in force, who was SPOC, and any standing orders."""
    parts = [mayday.label.upper() for mayday in op.maydays_in_force()]
    parts.append("Storm status" if op.storm.in_force else "Normal operations")
    if op.storm.spoc:
        parts.append(f"SPOC {op.storm.spoc}")
    parts += [words for words, _ in op.posture.orders]
    return joined(*parts)


def event_before(moment: datetime, times: Sequence[datetime]) -> datetime:
    """The last of the sorted times that is earlier than the moment, or else the first."""
    return times[max(0, bisect_left(times, moment) - 1)]


def event_after(moment: datetime, times: Sequence[datetime]) -> datetime:
    """The first of the sorted times that is later than the moment, or else the last."""
    return times[min(bisect_right(times, moment), len(times) - 1)]
