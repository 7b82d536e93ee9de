"""The figures of a night that its report draws on. Each is worked out when first wanted."""

from functools import cached_property

from stormdesk.model.review.facts import State
from stormdesk.model.review.finding import Finding
from stormdesk.rules.review.load import Steps, free_units, stack_depth
from stormdesk.rules.review.night import Night
from stormdesk.rules.review.waits import End, Wait, waits
from stormdesk.rules.review.workload import Work, workloads


class NightFigures:
    def __init__(self, night: Night) -> None:
        self.night, self.op, self.period = night, night.op, night.period

    @cached_property
    def waits(self) -> list[Wait]:
        return waits(self.op, self.period[1]) if self.period else []

    @cached_property
    def unknown_waits(self) -> int:
        return sum(each.end is End.NOT_RECORDED for each in self.waits)

    @cached_property
    def stack(self) -> Steps:
        """Of the calls whose wait is known. Nothing if those are the fewer, since it would understate the night."""
        if 2 * self.unknown_waits > len(self.waits):
            return []
        return stack_depth(each.call for each in self.waits if each.end is not End.NOT_RECORDED)

    @cached_property
    def free(self) -> tuple[Steps, int]:
        return free_units(self.op, self.period[0]) if self.period else ([], 0)

    @cached_property
    def workloads(self) -> list[Work]:
        return workloads(self.op)

    @cached_property
    def findings(self) -> list[Finding]:
        """All but those that the author dismissed."""
        return [each for each in self.night.findings if each.state is not State.DISMISSED]
