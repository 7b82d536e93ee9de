"""The report's three charts."""

from bisect import bisect_right
from collections import Counter
from itertools import pairwise

from stormdesk.model.calls.priority import Priority
from stormdesk.model.phrases import counted
from stormdesk.reports.aar.charts import LEFT, RIGHT, WIDTH, Plot, across, axis_title, bars, step_line, time_axis
from stormdesk.reports.document import Block, Figure
from stormdesk.reports.drawing import Drawing, Label, Path, Shape
from stormdesk.reports.sheet import Sheet
from stormdesk.rules.review.account import NightFigures
from stormdesk.rules.review.load import arrivals, busiest_hour, peak
from stormdesk.rules.review.waits import End

_BANDS = (1, 2, 5, 15, 30, 60, 120)  # minutes


def figure(sheet: Sheet, name: str, drawing: Drawing, shows: str, caption: str) -> list[Block]:
    description = f"{shows} {caption}"
    return sheet.part(name, lambda h: [Figure(heading=h, drawing=drawing, caption=caption, description=description)])


def calls_by_hour(sheet: Sheet, account: NightFigures) -> list[Block]:
    found, hour = arrivals(sheet.op), busiest_hour(sheet.op)
    if not found or not hour:
        return []
    period, hours = (found.edges[0], found.edges[-1]), found.minutes // 60
    each = counted(hours // 24, "day") if hours >= 24 else counted(hours, "hour")
    plot = Plot(30, 150, max(counts.total() for counts in found.counts))
    shapes = [
        *plot.axes(f"Calls per {each.removeprefix('1 ')}"),
        *bars(plot, list(pairwise(across(edge, period) for edge in found.edges)), found.counts),
        *time_axis(period, sheet.op.zone, plot.bottom, found.minutes),
    ]
    caption = f"By final priority, with repeats. The busiest hour, from {sheet.dated(hour[0])}, had {hour[1]:,}."
    caption += f" The operation is long, so each bar is {each}." * (hours > 1)
    return figure(sheet, "hours", Drawing(WIDTH, 188, shapes), "A bar chart of calls over time.", caption)


def stack_and_units(sheet: Sheet, account: NightFigures) -> list[Block]:
    """Two panels on one time axis, since a large roster would flatten the stack on a shared scale."""
    period, deepest, (free, roster) = account.period, peak(account.stack), account.free
    if not period or not deepest or period[0] == period[1]:
        return []
    plot = Plot(8, 78, deepest[1])
    line = step_line(plot, account.stack, period, max)
    shapes: list[Shape] = [*plot.axes("Stacked or held")]
    shapes += [Path([(LEFT, plot.bottom), *line, (RIGHT, plot.bottom)], 0, fill=0.75), Path(line, 0.8)]
    caption = f"The stack was deepest at {sheet.dated(deepest[0])}, with {counted(deepest[1], 'call')}."
    if account.unknown_waits:
        caption += f" It leaves out {counted(account.unknown_waits, 'call')} whose wait is not recorded."
    if free:
        plot = Plot(96, 166, roster)
        shapes += [*plot.axes("Free units"), Path(step_line(plot, free, period, min), 1.2)]
        caption += (
            f" At the lowest, {min(count for _, count in free):,} of {roster:,} units were free. A unit counts as free"
            " when the record has it in service, and on no call or transport; staffing is not recorded."
        )
    else:
        caption += " How many units were free is not recorded."
    shapes += time_axis(period, sheet.op.zone, plot.bottom)
    shows = "Step charts of waiting calls and free units over time."
    return figure(sheet, "stack", Drawing(WIDTH, plot.bottom + 38, shapes), shows, caption)


def waits_chart(sheet: Sheet, account: NightFigures) -> list[Block]:
    sent = [each for each in account.waits if each.end is End.SENT]
    if not sent:
        return []
    names = [f"Under {_BANDS[0]}", *(f"{low} to {high}" for low, high in pairwise(_BANDS)), f"{_BANDS[-1]} or more"]
    counts = [Counter[Priority]() for _ in names]
    for each in sent:
        counts[bisect_right(_BANDS, each.length.total_seconds() / 60)][each.call.priority] += 1
    plot = Plot(30, 140, max(each.total() for each in counts))
    spans = list(pairwise(LEFT + (RIGHT - LEFT) * place / len(names) for place in range(len(names) + 1)))
    shapes = [
        *plot.axes("Calls"),
        *bars(plot, spans, counts),
        *(Label(sum(span) / 2, plot.bottom + 12, name, "middle") for span, name in zip(spans, names, strict=True)),
        axis_title("Minutes from receipt until a unit was sent", plot.bottom + 26),
    ]
    caption = f"The {counted(len(sent), 'call')} with a recorded wait that ended in a response."
    return figure(sheet, "waits_chart", Drawing(WIDTH, 170, shapes), "A bar chart of calls by wait.", caption)
