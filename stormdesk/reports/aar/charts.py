"""Bar and step charts. Shades and hatching tell the series apart, so nothing is lost in black and white."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import count
from typing import NamedTuple
from zoneinfo import ZoneInfo

from stormdesk.model.calls.priority import Priority
from stormdesk.model.times import day_text
from stormdesk.reports.drawing import XY, Label, Path, Rectangle, Shape
from stormdesk.rules.review.load import Period, Steps, round_times

WIDTH = 530.0
LEFT, RIGHT = 46.0, WIDTH - 16
_WIDEST_BAR = 130
_NUMBERED_BAR = 15  # points: the narrowest that has its total written over it


class Series(NamedTuple):
    name: str
    fill: float
    hatched: bool = False


PRIORITIES = {
    Priority.HIGH: Series("High", 0.1),
    Priority.MEDIUM: Series("Medium", 0.62),
    Priority.LOW: Series("Low", 1),
    Priority.UNTRIAGED: Series("Not ranked", 1, hatched=True),
}


@dataclass(frozen=True)
class Plot:
    """A panel of counts."""

    top: float
    bottom: float
    highest: int

    @property
    def step(self) -> int:
        steps = (each * int(10**power) for power in count() for each in (1, 2, 5))
        return next(each for each in steps if each * max(2, (self.bottom - self.top) // 20) >= self.highest)

    @property
    def ceiling(self) -> int:
        return max(1, -(-self.highest // self.step)) * self.step

    def y(self, value: float) -> float:
        return self.bottom - (self.bottom - self.top) * value / self.ceiling

    def axes(self, title: str) -> Iterator[Shape]:
        for value in range(0, self.ceiling + 1, self.step):
            y = self.y(value)
            yield Path([(LEFT, y), (RIGHT, y)], 0.4 if value else 0.8, 0.75 if value else 0)
            yield Label(LEFT - 4, y + 3, f"{value:,}", "end")
        yield Label(9, (self.top + self.bottom) / 2, title, "middle", bold=True, angle=90)


def across(moment: datetime, period: Period) -> float:
    seconds = max(1, (period[1] - period[0]).total_seconds())
    return LEFT + (RIGHT - LEFT) * min(1, max(0, (moment - period[0]).total_seconds() / seconds))


def time_axis(period: Period, zone: ZoneInfo, y: float, least: int = 1) -> Iterator[Shape]:
    """A day is named under its first time."""
    times, step = round_times(period, zone, 11, least)
    day = None
    for each in (each for each in times if period[0] <= each <= period[1]):
        x, local = across(each, period), each.astimezone(zone)
        yield Path([(x, y), (x, y + 3)], 0.8)
        if step < 1440:
            yield Label(x, y + 12, f"{local.hour:02}:{local.minute:02}", "middle")
        if day != (day := local.date()):
            yield Label(x, y + (22 if step < 1440 else 12), day_text(day), "middle")
    yield axis_title("Local time" if step < 1440 else "Date", y + 34)


def axis_title(words: str, y: float) -> Label:
    return Label((LEFT + RIGHT) / 2, y, words, "middle", bold=True)


def bars(plot: Plot, spans: Sequence[tuple[float, float]], counts: Sequence[Counter[Priority]]) -> Iterator[Shape]:
    """One for each span of the width, stacked by priority, and their key."""
    for (left, right), counted in zip(spans, counts, strict=True):
        gap, below = max((right - left) * 0.1, (right - left - _WIDEST_BAR) / 2), 0
        for priority, series in PRIORITIES.items():
            if number := counted[priority]:
                top, height = plot.y(below + number), plot.y(0) - plot.y(number)
                yield Rectangle(left + gap, top, right - left - 2 * gap, height, series.fill, hatched=series.hatched)
                below += number
        if below and right - left >= _NUMBERED_BAR + 3 * max(0, len(str(below)) - 3):
            yield Label((left + right) / 2, plot.y(below) - 3, f"{below:,}", "middle", 7.5, backed=True)
    totals, x = sum(counts, Counter[Priority]()), LEFT
    for priority, series in PRIORITIES.items():
        if totals[priority]:
            yield Rectangle(x, 2, 14, 9, series.fill, hatched=series.hatched)
            yield Label(x + 18, 9.5, f"{series.name} ({totals[priority]:,})")
            x += 105


def step_line(plot: Plot, steps: Steps, period: Period, pick: Callable[[list[int]], int]) -> list[XY]:
    """Of the counts that fall in one point of the width, `pick` chooses which to show, so no peak is smoothed away."""
    columns: dict[int, list[int]] = {}
    for at, value in steps:
        columns.setdefault(round(across(at, period)), []).append(value)
    points = [] if LEFT in columns else [(LEFT, plot.y(0))]
    for x, values in columns.items():
        points += [(x, y) for _, y in points[-1:]] + [(x, plot.y(pick(values))), (x, plot.y(values[-1]))]
    return [*points, (RIGHT, points[-1][1])]
