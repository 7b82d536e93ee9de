"""The after-action report's three charts."""

from bisect import bisect_right
from collections import Counter
from datetime import timedelta
from itertools import pairwise

from stormdesk.model.calls.priority import Priority
from stormdesk.model.phrases import counted
from stormdesk.reports.aar.charts import LEFT, RIGHT, WIDTH, Plot, axis_title, bars, step_line, time_axis, x_of
from stormdesk.reports.aar.parts import FEWEST_TO_CHART
from stormdesk.reports.aar.storm import weather
from stormdesk.reports.document import Block, Figure
from stormdesk.reports.drawing import Drawing, Label, Path, Shape
from stormdesk.reports.sheet import Sheet
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.load import arrivals, busiest_hour, peak
from stormdesk.rules.review.waits import WaitEnd

_LONGEST_BY_QUARTERS = timedelta(hours=4)  # Calls that span no more are charted by the quarter hour.
_HOURS_HEIGHT = 188
_WAIT_BANDS = (1, 2, 5, 15, 30, 60, 120)  # the minutes at which one bar of the waits chart ends and the next begins


def figure(sheet: Sheet, section: str, drawing: Drawing, shows: str, caption: str) -> list[Block]:
    """The drawing as a section of the report. `shows` says what it is, for a reader who cannot see it."""

    def make(heading: str) -> list[Block]:
        return [Figure(heading=heading, drawing=drawing, caption=caption, description=f"{shows} {caption}")]

    return sheet.part(section, make)


def calls_by_hour(sheet: Sheet, account: NightFigures) -> list[Block]:
    times = [call.received for call in sheet.op.calls.values()]
    if len(times) < FEWEST_TO_CHART:
        return []
    is_short = max(times) - min(times) <= _LONGEST_BY_QUARTERS
    histogram = arrivals(sheet.op, least=15 if is_short else 60)
    busiest = busiest_hour(sheet.op)
    if not histogram or not busiest or len(histogram.counts) < 2:
        return []
    period = histogram.edges[0], histogram.edges[-1]
    bar_length = _bar_length(histogram.minutes)
    plot = Plot(top=30, bottom=150, highest=max(counts.total() for counts in histogram.counts))
    slots = list(pairwise(x_of(edge, period) for edge in histogram.edges))
    alerts = weather.bands(account.weather.spells if account.weather else [], period)
    shapes = [
        *plot.axes(f"Calls per {bar_length.removeprefix('1 ')}"),
        *bars(plot, slots, histogram.counts),
        *time_axis(period, sheet.op.zone, plot.bottom, least_minutes=histogram.minutes),
        *weather.band_shapes(alerts, period, top=_HOURS_HEIGHT),
    ]
    hour, calls = busiest
    caption = f"By final priority, with repeats. The busiest hour, from {sheet.dated(hour)}, had {calls:,}."
    if histogram.minutes > 60:
        caption += f" The operation is long, so each bar is {bar_length}."
    if alerts:
        caption += " The bands below show when each weather alert was in force."
    drawing = Drawing(WIDTH, _HOURS_HEIGHT + len(alerts) * weather.BAND_HEIGHT, shapes)
    return figure(sheet, "hours", drawing, "A bar chart of calls over time.", caption)


def _bar_length(minutes: int) -> str:
    hours = minutes // 60
    if hours >= 24:
        return counted(hours // 24, "day")
    if hours:
        return counted(hours, "hour")
    return counted(minutes, "minute")


def stack_and_units(sheet: Sheet, account: NightFigures) -> list[Block]:
    """Two panels on one time axis, since a large roster would flatten the stack on a shared scale."""
    period = account.period
    deepest = peak(account.stack)
    if not period or not deepest or deepest.calls < 2 or period[0] == period[1]:
        return []
    deepest_at, depth = deepest
    plot = Plot(top=8, bottom=78, highest=depth)
    line = step_line(plot, account.stack, period, max)
    area = Path([(LEFT, plot.bottom), *line, (RIGHT, plot.bottom)], weight=0, fill=0.75)
    shapes: list[Shape] = [*plot.axes("Stacked or held"), area, Path(line, weight=0.8)]
    caption = f"The stack was deepest at {sheet.dated(deepest_at)}, with {counted(depth, 'call')}."
    if account.unknown_waits:
        caption += f" It leaves out {counted(account.unknown_waits, 'call')} whose wait is not recorded."

    free, roster_size = account.free
    if free:
        plot = Plot(top=96, bottom=166, highest=roster_size)
        shapes += [*plot.axes("Free units"), Path(step_line(plot, free, period, min), weight=1.2)]
        fewest = min(count for _, count in free)
        caption += (
            f" At the lowest, {fewest:,} of {roster_size:,} units were free. A unit counts as free"
            " when the record has it in service, and on no call, transport or incident; staffing is not recorded."
        )
    else:
        caption += " How many units were free is not recorded."

    shapes += time_axis(period, sheet.op.zone, plot.bottom)
    shows = "Step charts of waiting calls and free units over time."
    return figure(sheet, "stack", Drawing(WIDTH, plot.bottom + 38, shapes), shows, caption)


def waits_chart(sheet: Sheet, account: NightFigures) -> list[Block]:
    waits = [wait for wait in account.waits if wait.end is WaitEnd.SENT]
    if len(waits) < FEWEST_TO_CHART:
        return []
    names = _band_names()
    counts = [Counter[Priority]() for _ in names]
    for wait in waits:
        band = bisect_right(_WAIT_BANDS, wait.length.total_seconds() / 60)
        counts[band][wait.call.priority] += 1

    plot = Plot(top=30, bottom=140, highest=max(by_priority.total() for by_priority in counts))
    edges = [LEFT + (RIGHT - LEFT) * index / len(names) for index in range(len(names) + 1)]
    slots = list(pairwise(edges))
    shapes = [*plot.axes("Calls"), *bars(plot, slots, counts)]
    for (left, right), name in zip(slots, names, strict=True):
        shapes.append(Label((left + right) / 2, plot.bottom + 12, name, "middle"))
    shapes.append(axis_title("Minutes from receipt until a unit was sent", plot.bottom + 26))
    caption = f"The {counted(len(waits), 'call')} with a recorded wait that ended in a response."
    return figure(sheet, "waits_chart", Drawing(WIDTH, 170, shapes), "A bar chart of calls by wait.", caption)


def _band_names() -> list[str]:
    between = [f"{low} to {high}" for low, high in pairwise(_WAIT_BANDS)]
    return [f"Under {_WAIT_BANDS[0]}", *between, f"{_WAIT_BANDS[-1]} or more"]
