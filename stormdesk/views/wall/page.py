"""Where everything goes on the wall. From the top: the header, alerts, tiles, free units, the lists and the footer."""

from collections.abc import Iterator
from datetime import datetime
from zoneinfo import ZoneInfo

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.phrases import joined, some
from stormdesk.model.times import clock_text, span_text
from stormdesk.views.clocks import stopwatch
from stormdesk.views.wall import tables
from stormdesk.views.wall.freshness import Freshness
from stormdesk.views.wall.pieces import (
    GAP,
    PAD,
    ROW_HEIGHT,
    SMALL_TEXT,
    WallArea,
    WallPiece,
    WallTable,
    WallText,
    badge,
    figure,
    panel,
    table_height,
    table_pieces,
)
from stormdesk.views.wall.summary import WallSummary

_HEADER_HEIGHT = 58
_MAYDAY_HEIGHT = 72
_TROUBLE_HEIGHT = 42
_TILES_HEIGHT = 116
_FOOTER_HEIGHT = 28
_SMALL_GAP = 4

_DRILL_WIDTH = 124
_STATUS_WIDTH = 380
_CLOCK_WIDTH = 230

_HUGE_TEXT = 54
_STATUS_TEXT = 36
_TROUBLE_TEXT = 30
_TILE_TEXT = 23
_TILE_NAME_HEIGHT = 30
_TILE_COUNT_SIZE = 58

_MOST_FREE_UNITS = 14
_LEAST_OVERDUE_HEIGHT = table_height(rows=2)


class _Tile(Struct, frozen=True):
    """A large number, with its name above it and a remark below."""

    name: WallText
    count: int
    remark: str


def page(
    summary: WallSummary, fresh: Freshness, now: datetime, zone: ZoneInfo, screen: WallArea
) -> Iterator[WallPiece]:
    """Every piece of the wall, in the order in which to paint them."""
    header, rest = screen.inset(PAD, GAP).split_top(_HEADER_HEIGHT)
    yield from _header(summary, now, zone, header)

    if summary.maydays:
        band, rest = rest.split_top(_MAYDAY_HEIGHT)
        maydays = [f"{mayday.words} · {stopwatch(now - mayday.declared)}" for mayday in summary.maydays]
        yield WallPiece(band, badge(some(maydays, 2), "danger", _HUGE_TEXT))
    weather = summary.weather(now)
    if weather.tone:
        band, rest = rest.split_top(_TROUBLE_HEIGHT)
        yield WallPiece(band, badge(weather.caption, weather.tone, _TROUBLE_TEXT))
    if fresh.trouble:
        band, rest = rest.split_top(_TROUBLE_HEIGHT)
        yield WallPiece(band, badge(f"MAY BE OUT OF DATE: {fresh.trouble}", "warn", _TROUBLE_TEXT))

    band, rest = rest.split_top(_TILES_HEIGHT)
    tiles = _tiles(summary, now)
    equal_shares = [1 / len(tiles)] * len(tiles)
    for tile, area in zip(tiles, band.columns(equal_shares), strict=True):
        yield from _tile_pieces(tile, area)

    band, rest = rest.split_top(ROW_HEIGHT, gap=_SMALL_GAP)
    yield WallPiece(band.inset(PAD), _free_units(summary))

    body, footer = rest.split_top(rest.height - _FOOTER_HEIGHT - _SMALL_GAP, gap=_SMALL_GAP)
    for table, area in _placed_lists(summary, now, body):
        yield from table_pieces(table, area)

    left, right = footer.columns((0.5, 0.5))
    yield WallPiece(left, WallText(summary.name, "dim", size=SMALL_TEXT))
    yield WallPiece(right, WallText(fresh.words, "dim", side="right", size=SMALL_TEXT, shrinks=True))


def _header(summary: WallSummary, now: datetime, zone: ZoneInfo, area: WallArea) -> Iterator[WallPiece]:
    widths = (_STATUS_WIDTH, 1, _CLOCK_WIDTH)
    if summary.drill:
        drill, status, middle, clock = area.columns((_DRILL_WIDTH, *widths), gap=PAD)
        yield WallPiece(drill, badge("DRILL", "unknown", _STATUS_TEXT))
    else:
        status, middle, clock = area.columns(widths, gap=PAD)
    yield WallPiece(status, _status(summary, now))

    lines = [line for line in _header_lines(summary) if line.words]
    if len(lines) == 1:
        yield WallPiece(middle, lines[0])
    else:
        yield from map(WallPiece, middle.split_top(middle.height / 2, gap=0), lines)
    yield WallPiece(clock, figure(clock_text(now, zone, now, seconds=True), size=_HUGE_TEXT))


def _status(summary: WallSummary, now: datetime) -> WallText:
    storm = summary.storm
    if storm.declared and storm.in_force:
        return badge(f"STORM STATUS {span_text(now - storm.declared)}", "warn", _STATUS_TEXT)
    if summary.incidents:
        return badge("MULTIPLE VICTIMS", "danger", _STATUS_TEXT)
    return badge("Normal operations", "dim", _STATUS_TEXT)


def _header_lines(summary: WallSummary) -> tuple[WallText, WallText]:
    """The two lines between the status and the clock, either of which may be empty. Incidents come first."""
    orders = summary.orders
    if summary.storm.in_force and summary.storm.resumed:
        orders = joined("Dispatch has resumed", orders)
    headlines = summary.headlines
    if not headlines:
        return WallText(summary.posts), WallText(orders, "warn", bold=True)
    if orders:
        return _headline(headlines), WallText(joined(orders, summary.posts), "warn", bold=True)
    if summary.posts:
        return _headline(headlines), WallText(summary.posts)
    return _headline(headlines[:1]), _headline(headlines[1:])


def _headline(headlines: list[str]) -> WallText:
    """The first of these, and how many more there are."""
    return WallText(some(headlines, 1), bold=True, shrinks=True)


def _tiles(summary: WallSummary, now: datetime) -> list[_Tile]:
    tiles = []
    for queue in summary.queues:
        longest = ""
        if queue.oldest:
            longest = f"longest {span_text(now - queue.oldest)}"
        tiles.append(_Tile(tables.priority_badge(queue.priority), queue.calls, longest))
    free = len(summary.free)
    busy = len(summary.busy)
    out = summary.out_of_service
    tiles.append(_Tile(badge("UNITS FREE", "good"), free, f"of {free + busy + out:,}"))
    tiles.append(_Tile(badge("UNITS BUSY", "accent"), busy, f"{out:,} out of service" if out else ""))
    return tiles


def _tile_pieces(tile: _Tile, area: WallArea) -> Iterator[WallPiece]:
    """A tile with a count of none is dimmed."""
    name = replace(tile.name, size=_TILE_TEXT)
    count = WallText(f"{tile.count:,}", bold=True, side="center", size=_TILE_COUNT_SIZE, shrinks=True)
    if not tile.count:
        name = replace(name, tone="dim", filled=False)
        count = replace(count, tone="dim")
    remark = WallText(tile.remark, side="center", size=_TILE_TEXT, shrinks=True)

    top, rest = area.split_top(_TILE_NAME_HEIGHT, gap=0)
    middle, bottom = rest.inset(_SMALL_GAP).split_top(_TILE_COUNT_SIZE, gap=0)
    yield panel(area)
    yield WallPiece(top, name)
    yield WallPiece(middle, count)
    yield WallPiece(replace(bottom, y=bottom.y - 3), remark)


def _free_units(summary: WallSummary) -> WallText:
    if summary.free:
        return WallText(f"Free: {some(summary.free, _MOST_FREE_UNITS)}", "good", bold=True)
    return WallText("No unit is free", "warn", bold=True)


def _placed_lists(summary: WallSummary, now: datetime, area: WallArea) -> list[tuple[WallTable, WallArea]]:
    """Which lists are shown, and where. During an incident, casualties and hospitals displace the busy units."""
    waiting = tables.waiting_calls(summary, now)
    overdue = tables.overdue_duties(summary, now)
    left, right = area.columns((0.58, 0.42))
    if not summary.incidents:
        upper_right, lower_right = right.split_top((area.height - GAP) / 2)
        return [(waiting, left), (overdue, upper_right), (tables.busy_units(summary), lower_right)]

    casualties = tables.casualties(summary)
    hospitals = tables.hospitals(summary)
    one_column = casualties.height + waiting.height + min(overdue.height, _LEAST_OVERDUE_HEIGHT) + 2 * GAP
    if one_column <= area.height:
        # Few calls are waiting, so the hospitals have a whole side.
        left, right = area.columns((0.55, 0.45))
        upper_left, rest = left.split_top(casualties.height)
        middle_left, lower_left = rest.split_top(waiting.height)
        return [(casualties, upper_left), (waiting, middle_left), (overdue, lower_left), (hospitals, right)]

    # The casualties have their full height, so that no category is ever left out.
    upper_left, lower_left = left.split_top(area.height - GAP - casualties.height)
    overdue_height = min(upper_left.height, max(overdue.height, _LEAST_OVERDUE_HEIGHT))
    upper_right, lower_right = right.split_top(overdue_height)
    return [(waiting, upper_left), (casualties, lower_left), (overdue, upper_right), (hospitals, lower_right)]
