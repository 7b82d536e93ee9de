"""The figures that the after-action report draws on."""

from functools import cached_property

from stormdesk.model.review.facts import FindingState
from stormdesk.model.review.finding import Finding
from stormdesk.rules.review.free_units import free_units
from stormdesk.rules.review.load import Steps, stack_depth
from stormdesk.rules.review.night import Night
from stormdesk.rules.review.storm.places import CallPlaces
from stormdesk.rules.review.storm.surge import Surge, surge_of
from stormdesk.rules.review.storm.utilities import Hazard, hazards_by_utility
from stormdesk.rules.review.storm.weather import WeatherRecord, weather_record
from stormdesk.rules.review.waits import Wait, WaitEnd, later_waits, waits
from stormdesk.rules.review.workload import Workload, workloads

_FEWEST_FOR_A_STORM = 3  # calls, beside those of the casualty incidents


class NightFigures:
    """A night's waits, load and findings. Each is worked out when it is first wanted."""

    def __init__(self, night: Night) -> None:
        self.night = night
        self.op = night.op
        self.period = night.period

    @cached_property
    def has_storm(self) -> bool:
        """Whether the calls are a story of their own. A casualty incident's own call, or a stray one or two, is not."""
        if not self.op.incidents:
            return bool(self.op.calls)
        return self.other_calls >= _FEWEST_FOR_A_STORM

    @cached_property
    def other_calls(self) -> int:
        """How many calls were neither a casualty incident's own nor repeats."""
        scenes = {incident.call for incident in self.op.incidents.values()}
        return sum(call.id not in scenes and not call.repeat_of for call in self.op.calls.values())

    @cached_property
    def waits(self) -> list[Wait]:
        if self.period is None:
            return []
        _, end = self.period
        return waits(self.op, end)

    @cached_property
    def later_waits(self) -> list[Wait]:
        if self.period is None:
            return []
        _, end = self.period
        return later_waits(self.waits, self.op, end)

    @cached_property
    def unknown_waits(self) -> int:
        return sum(wait.end is WaitEnd.NOT_RECORDED for wait in self.waits)

    @cached_property
    def longest_waits(self) -> list[Wait]:
        """Every wait whose length is known, however it ended, the longest first."""
        known = [wait for wait in self.waits if wait.length or wait.end in (WaitEnd.SENT, WaitEnd.WAITING)]
        return sorted([*known, *(wait for wait in self.later_waits if wait.length)], key=lambda wait: -wait.length)

    @cached_property
    def places(self) -> CallPlaces:
        return CallPlaces(self.night.board)

    @cached_property
    def surge(self) -> Surge | None:
        return surge_of(self.op)

    @cached_property
    def weather(self) -> WeatherRecord | None:
        return weather_record(self.op, self.period) if self.period else None

    @cached_property
    def hazards(self) -> dict[str, list[Hazard]]:
        """By the utility whose they were."""
        if self.period is None:
            return {}
        _, end = self.period
        return hazards_by_utility(self.op, end)

    @cached_property
    def hazard_calls(self) -> int:
        """A call for two utilities counts once."""
        return len({hazard.call.id for hazards in self.hazards.values() for hazard in hazards})

    @cached_property
    def stack(self) -> Steps:
        """The stack's depth, by the calls whose wait is known. Empty if most are not, since it would understate."""
        if 2 * self.unknown_waits > len(self.waits):
            return []
        return stack_depth(wait.call for wait in self.waits if wait.end is not WaitEnd.NOT_RECORDED)

    @cached_property
    def free(self) -> tuple[Steps, int]:
        """How many units were free over time, and how many there were in all."""
        if self.period is None:
            return [], 0
        start, _ = self.period
        return free_units(self.op, start)

    @cached_property
    def workloads(self) -> list[Workload]:
        return workloads(self.op)

    @cached_property
    def findings(self) -> list[Finding]:
        """All but those that the author dismissed."""
        return [finding for finding in self.night.findings if finding.state is not FindingState.DISMISSED]
