"""The charts of an incident's count, and of its patients leaving the scene."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import accumulate

from stormdesk.model.region.hospital import PLANNED
from stormdesk.reports.aar.charts import LEFT, RIGHT, WIDTH, Plot, step_line, time_axis
from stormdesk.reports.aar.figures import figure
from stormdesk.reports.aar.incident.parts import time_words
from stormdesk.reports.document import Block
from stormdesk.reports.drawing import Drawing, Label, Path, Rectangle, Shape
from stormdesk.reports.sheet import Sheet
from stormdesk.rules.review.incidents.account import IncidentAccount
from stormdesk.rules.review.load import Period, Steps

_FEWEST_STEPS = 3  # A chart of fewer says no more than its table does.
_SHADE = 0.8
_LINE = 1.4
_PANEL = 58  # points
_GAP = 16
_KEY = 22


def growth(sheet: Sheet, account: IncidentAccount) -> list[Block]:
    sizes = account.sizes
    if len({(size.estimate, size.counted) for size in sizes}) < _FEWEST_STEPS or not account.incident.counted:
        return []
    period = _period(account, sizes[-1].at)
    plot = Plot(top=_KEY, bottom=118, highest=max(max(size.estimate, size.counted) for size in sizes))
    counted = [(size.at, size.counted) for size in sizes]
    estimated = [(size.at, size.estimate) for size in sizes]
    shapes = [*_key("Counted by triage", "Estimated"), *_panel(plot, "Patients", counted, estimated, period)]

    unreached = [(size.at, size.trapped + size.missing) for size in sizes]
    most = max(count for _, count in unreached)
    if most:
        plot = Plot(top=plot.bottom + 26, bottom=plot.bottom + 66, highest=most)
        trapped = [(size.at, size.trapped) for size in sizes]
        shapes += _key("Trapped", "Trapped and missing together", top=plot.top - 16)
        shapes += _panel(plot, "People", trapped, unreached, period)
    shapes += time_axis(period, sheet.op.zone, plot.bottom)

    final = account.incident.counted
    reached = next(size.at for size in sizes if size.counted == final)
    caption = (
        f"The first estimate, at {time_words(sizes[0].at, sheet, account)}, was {sizes[0].estimate:,}. "
        f"The count came to {final:,} at {time_words(reached, sheet, account)}."
    )
    shows = "A step chart of the estimate and the count over time."
    return figure(sheet, "growth", Drawing(WIDTH, plot.bottom + 38, shapes), shows, caption)


def moved(sheet: Sheet, account: IncidentAccount) -> list[Block]:
    clearings = [account.clearings[category] for category in PLANNED if category in account.clearings]
    times = {at for clearing in clearings for at in clearing.departures}
    if len(times) < _FEWEST_STEPS:
        return []
    census = account.incident.census
    period = _period(account, max(times))
    shapes: list[Shape] = list(_key("Waiting at the scene", "Left for a hospital, so far"))
    for index, clearing in enumerate(clearings):
        waiting = [(each.at, each.here(clearing.category)) for each in census]
        gone = _running_total(clearing.departures)
        top = _KEY + index * (_PANEL + _GAP)
        plot = Plot(top, top + _PANEL, highest=max(count for _, count in (*waiting, *gone)))
        shapes += _panel(plot, clearing.category.label, waiting, gone, period)
    shapes += time_axis(period, sheet.op.zone, plot.bottom)
    caption = "Each category has its own scale. The trapped are not shown as waiting until they are freed."
    shows = "Step charts of the patients waiting and moved in each category."
    return figure(sheet, "moved", Drawing(WIDTH, plot.bottom + 38, shapes), shows, caption)


def _period(account: IncidentAccount, last: datetime) -> Period:
    """It runs a little past the last change, so that the last step can be seen."""
    start = min(account.incident.opened, account.incident.census[0].at)
    return start, last + max((last - start) / 12, timedelta(minutes=1))


def _running_total(times: list[datetime]) -> Steps:
    at_each = Counter(times)
    return list(zip(at_each, accumulate(at_each.values()), strict=True))


def _panel(plot: Plot, title: str, shaded: Steps, lined: Steps, period: Period) -> Iterator[Shape]:
    edge = step_line(plot, shaded, period, max)
    yield Path([(LEFT, plot.bottom), *edge, (RIGHT, plot.bottom)], weight=0, fill=_SHADE)
    yield from plot.axes(title)
    yield Path(step_line(plot, lined, period, max), weight=_LINE)


def _key(shaded: str, lined: str, top: float = 2) -> Iterator[Shape]:
    yield Rectangle(LEFT, top, 14, 9, _SHADE)
    yield Label(LEFT + 18, top + 7.5, shaded)
    x = LEFT + 140
    yield Path([(x, top + 4.5), (x + 14, top + 4.5)], weight=_LINE)
    yield Label(x + 18, top + 7.5, lined)
