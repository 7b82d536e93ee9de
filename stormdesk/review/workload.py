"""What each unit did, and for how long."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation


@dataclass
class Work:
    unit: str
    calls: set[str] = field(default_factory=set)
    spells: list[tuple[datetime, datetime]] = field(default_factory=list)  # the runs that have a start and an end
    untimed: int = 0  # the other runs

    @property
    def committed(self) -> timedelta:
        """Time on two calls at once counts once."""
        total, reached = timedelta(), None
        for start, end in sorted(self.spells):
            total += max(end - max(start, reached or start), timedelta())
            reached = max(end, reached or end)
        return total

    @property
    def longest(self) -> timedelta:
        return max((end - start for start, end in self.spells), default=timedelta())


def workloads(op: Operation) -> list[Work]:
    """Of each unit that was sent somewhere, the busiest first."""
    works: dict[str, Work] = {}
    for call in op.calls.values():
        for each in call.assignments:
            if each.begun and each.unit and not each.moved:
                work = works.setdefault(key_of(each.unit), Work(each.unit))
                work.calls.add(call.id)
                start = each.dispatched or each.enroute
                if start and each.cleared and start <= each.cleared:
                    work.spells.append((start, each.cleared))
                else:
                    work.untimed += 1
    return sorted(works.values(), key=lambda each: (-each.committed, -len(each.calls), each.unit))
