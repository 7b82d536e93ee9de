"""The weather alerts against the rate of calls: a table, and bands under the chart of calls."""

from collections.abc import Iterator

from stormdesk.model.phrases import brief, counted
from stormdesk.reports.aar.cells import number_cell
from stormdesk.reports.aar.charts import LEFT, RIGHT, x_of
from stormdesk.reports.document import Block, Cell, Text, quiet, strong
from stormdesk.reports.drawing import Label, Rectangle, Shape
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.finding import length_text
from stormdesk.rules.review.load import Period
from stormdesk.rules.review.storm.sentences import rate_text
from stormdesk.rules.review.storm.weather import AlertSpell, CallRate, WeatherRecord

BAND_HEIGHT = 19.0  # points, with its name
_MOST_BANDS = 5
_ROOM_FOR_A_NAME = 150


def bands(spells: list[AlertSpell], period: Period) -> dict[str, list[AlertSpell]]:
    """The alerts that fall within a chart's period, by title. Warnings are first."""
    start, end = period
    by_title: dict[str, list[AlertSpell]] = {}
    for spell in sorted(spells, key=lambda spell: not spell.is_warning):
        if spell.start < end and spell.end > start:
            by_title.setdefault(spell.title, []).append(spell)
    return dict(list(by_title.items())[:_MOST_BANDS])


def band_shapes(by_title: dict[str, list[AlertSpell]], period: Period, top: float) -> Iterator[Shape]:
    """A row for each title, with a bar for each time that it was in force."""
    for row, (title, spells) in enumerate(by_title.items()):
        y = top + row * BAND_HEIGHT
        name_left = max(LEFT, min(x_of(spells[0].start, period), RIGHT - _ROOM_FOR_A_NAME))
        yield Label(name_left, y + 8, brief(title, 36), size=8, bold=spells[0].is_warning)
        for spell in spells:
            left = x_of(spell.start, period)
            width = max(1.5, x_of(spell.end, period) - left)
            yield Rectangle(left, y + 10.5, width, 5, fill=0.25 if spell.is_warning else 0.85)


def alerts(sheet: Sheet, account: NightFigures) -> list[Block]:
    weather = account.weather
    if weather is None or not weather.spells:
        return []

    def until(spell: AlertSpell) -> Cell:
        if spell.end_assumed:
            return [Text(sheet.dated(spell.end)), quiet("assumed")]
        return [Text(sheet.dated(spell.end))]

    fields: Fields[AlertSpell] = {
        "alert": lambda spell: [strong(spell.title) if spell.is_warning else Text(spell.title)],
        "from": lambda spell: [Text(sheet.dated(spell.start))],
        "until": until,
        "calls": lambda spell: number_cell(spell.rate.calls),
        "rate": lambda spell: [Text(_hourly(spell.rate))],
    }
    return sheet.section("weather", fields, weather.spells, caption=_caption(weather, account))


def _hourly(rate: CallRate) -> str:
    return "–" if rate.hourly is None else rate_text(rate.hourly)


def _caption(weather: WeatherRecord, account: NightFigures) -> str:
    notes = ["Only the time within this record is counted."]
    unwarned = weather.unwarned
    if weather.warned.length and unwarned.hourly is not None:
        calls = counted(unwarned.calls, "call")
        notes.append(
            f"With no warning in force, {calls} came in {length_text(unwarned.length)}: {_hourly(unwarned)} an hour."
        )
    first = next((spell for spell in weather.spells if spell.is_warning), None)
    if first and account.surge and first.start != account.surge.start:
        lead = account.surge.start - first.start
        side = "before" if lead.total_seconds() > 0 else "after"
        notes.append(f"The first warning began {length_text(abs(lead))} {side} the first hour of the surge.")
    return " ".join(notes)
