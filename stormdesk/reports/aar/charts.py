"""Bar and step charts. Shades and hatching tell the series apart, so nothing is lost in black and white."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from zoneinfo import ZoneInfo

from msgspec import Struct

from stormdesk.model.calls.priority import Priority
from stormdesk.model.times import day_text
from stormdesk.reports.drawing import BLACK, WHITE, XY, Label, Path, Rectangle, Shape
from stormdesk.rules.review.load import Period, Steps, round_times

# These are in points. LEFT and RIGHT are the edges of the plotted area.
WIDTH = 530.0
LEFT = 46.0
RIGHT = WIDTH - 16
_WIDEST_BAR = 130
_NARROWEST_NUMBERED_BAR = 15  # a narrower one does not have its total written over it
_LEAST_GRID_GAP = 20

_MOST_TICKS = 11
_MINUTES_A_DAY = 1440


class Series(Struct, frozen=True):
    """The name and the look of one priority's part of a bar."""

    name: str
    fill: float
    hatched: bool = False


PRIORITIES = {
    Priority.HIGH: Series("High", 0.1),
    Priority.MEDIUM: Series("Medium", 0.62),
    Priority.LOW: Series("Low", WHITE),
    Priority.UNTRIAGED: Series("Not ranked", WHITE, hatched=True),
}


class Plot:
    """A panel that plots counts from zero up to a round number that is at least `highest`."""

    def __init__(self, top: float, bottom: float, highest: int) -> None:
        self.top = top
        self.bottom = bottom
        self._step = _grid_step(highest, most_steps=max(2, (bottom - top) // _LEAST_GRID_GAP))
        self._ceiling = max(1, math.ceil(highest / self._step)) * self._step

    def y(self, value: float) -> float:
        return self.bottom - (self.bottom - self.top) * value / self._ceiling

    def axes(self, title: str) -> Iterator[Shape]:
        for value in range(0, self._ceiling + 1, self._step):
            y = self.y(value)
            if value == 0:
                yield Path([(LEFT, y), (RIGHT, y)], weight=0.8, gray=BLACK)
            else:
                yield Path([(LEFT, y), (RIGHT, y)], weight=0.4, gray=0.75)
            yield Label(LEFT - 4, y + 3, f"{value:,}", "end")
        yield Label(9, (self.top + self.bottom) / 2, title, "middle", bold=True, angle=90)


def _grid_step(highest: int, most_steps: float) -> int:
    """The least of 1, 2, 5, 10, 20 and so on that reaches `highest` in no more than that many steps."""
    power = 1
    while True:
        for step in (power, 2 * power, 5 * power):
            if step * most_steps >= highest:
                return step
        power *= 10


def x_of(moment: datetime, period: Period) -> float:
    """Where the moment falls on a time axis that covers the period."""
    start, end = period
    fraction = (moment - start).total_seconds() / max(1, (end - start).total_seconds())
    return LEFT + (RIGHT - LEFT) * min(1, max(0, fraction))


def time_axis(period: Period, zone: ZoneInfo, y: float, least_minutes: int = 1) -> Iterator[Shape]:
    """Ticks at round times, with each day named under its first tick."""
    start, end = period
    times, step_minutes = round_times(period, zone, _MOST_TICKS, least_minutes)
    shows_times = step_minutes < _MINUTES_A_DAY
    day_baseline = y + 22 if shows_times else y + 12
    last_day = None
    for time in times:
        if not start <= time <= end:
            continue
        x = x_of(time, period)
        local = time.astimezone(zone)
        yield Path([(x, y), (x, y + 3)], weight=0.8)
        if shows_times:
            yield Label(x, y + 12, f"{local.hour:02}:{local.minute:02}", "middle")
        if local.date() != last_day:
            last_day = local.date()
            yield Label(x, day_baseline, day_text(last_day), "middle")
    yield axis_title("Local time" if shows_times else "Date", y + 34)


def axis_title(words: str, y: float) -> Label:
    return Label((LEFT + RIGHT) / 2, y, words, "middle", bold=True)


def bars(plot: Plot, slots: Sequence[tuple[float, float]], counts: Sequence[Counter[Priority]]) -> Iterator[Shape]:
    """A bar between the left and right edges of each slot, stacked by priority, and the key to them all."""
    for (left, right), by_priority in zip(slots, counts, strict=True):
        yield from _bar(plot, left, right, by_priority)
    yield from _key(sum(counts, Counter[Priority]()))


def _bar(plot: Plot, left: float, right: float, counts: Counter[Priority]) -> Iterator[Shape]:
    room = right - left
    gap = max(room * 0.1, (room - _WIDEST_BAR) / 2)
    total = 0
    for priority, series in PRIORITIES.items():
        count = counts[priority]
        if count:
            total += count
            height = plot.y(0) - plot.y(count)
            yield Rectangle(left + gap, plot.y(total), room - 2 * gap, height, series.fill, hatched=series.hatched)
    extra_digits = max(0, len(str(total)) - 3)
    if total and room >= _NARROWEST_NUMBERED_BAR + 3 * extra_digits:
        yield Label((left + right) / 2, plot.y(total) - 3, f"{total:,}", "middle", size=7.5, backed=True)


def _key(totals: Counter[Priority]) -> Iterator[Shape]:
    x = LEFT
    for priority, series in PRIORITIES.items():
        if totals[priority]:
            yield Rectangle(x, 2, 14, 9, series.fill, hatched=series.hatched)
            yield Label(x + 18, 9.5, f"{series.name} ({totals[priority]:,})")
            x += 105


def step_line(plot: Plot, steps: Steps, period: Period, extreme: Callable[[list[int]], int]) -> list[XY]:
    """The line of a count over time.

    Where several counts fall within one point of the width, it goes through their `extreme` (`min` or `max`), so that
    no peak is smoothed away.
    """
    counts_at: dict[int, list[int]] = {}
    for moment, count in steps:
        counts_at.setdefault(round(x_of(moment, period)), []).append(count)
    line: list[XY] = []
    y = plot.y(0)
    if LEFT not in counts_at:
        line.append((LEFT, y))
    for x, counts in counts_at.items():
        if line:
            line.append((x, y))
        y = plot.y(counts[-1])
        line += [(x, plot.y(extreme(counts))), (x, y)]
    line.append((RIGHT, y))
    return line
