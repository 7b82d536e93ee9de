"""Where everything goes on the wall."""

from collections.abc import Iterator
from datetime import datetime
from zoneinfo import ZoneInfo

from stormdesk.model.phrases import joined, some
from stormdesk.model.times import clock_text, span_text
from stormdesk.ui.wall.freshness import Freshness
from stormdesk.ui.widgets.basic import stopwatch
from stormdesk.views.wall import tables
from stormdesk.views.wall.pieces import (
    GAP,
    HEADING,
    PAD,
    ROW,
    WallArea,
    WallPiece,
    WallTable,
    WallText,
    badge,
    figure,
    panel,
    table_pieces,
)
from stormdesk.views.wall.summary import WallSummary

_FOOT = 28
_MOST_NAMES = 14


def page(
    summary: WallSummary, fresh: Freshness, now: datetime, zone: ZoneInfo, screen: WallArea
) -> Iterator[WallPiece]:
    head, rest = screen.inset(PAD, GAP).top(58)
    yield from _head(summary, now, zone, head)
    for text, height in _bands(summary, fresh, now):
        band, rest = rest.top(height)
        yield WallPiece(band, text)
    tiles, rest = rest.top(116)
    yield from _tiles(summary, now, tiles)
    free, rest = rest.top(ROW, gap=4)
    names = f"Free: {some(summary.free, _MOST_NAMES)}" if summary.free else "No unit is free"
    yield WallPiece(free.inset(PAD), WallText(names, "good" if summary.free else "warn", bold=True))
    body, foot = rest.top(rest.height - _FOOT - 4, gap=4)
    yield from _lists(summary, now, body)
    name, age = foot.across((0.5, 0.5))
    yield WallPiece(name, WallText(summary.name, "dim", size=22))
    yield WallPiece(age, WallText(fresh.words, "dim", side="right", size=22, whole=True))


def _head(summary: WallSummary, now: datetime, zone: ZoneInfo, area: WallArea) -> Iterator[WallPiece]:
    storm = summary.storm
    if storm.declared and storm.in_force:
        status = badge(f"STORM STATUS {span_text(now - storm.declared)}", "warn", 36)
    elif summary.incidents:
        status = badge("MULTIPLE VICTIMS", "danger", 36)
    else:
        status = badge("Normal operations", "dim", 36)
    badges = [(badge("DRILL", "unknown", 36), 124)] * summary.drill + [(status, 380)]
    *areas, middle, clock = area.across([*(width for _, width in badges), 1, 230], gap=PAD)
    yield from map(WallPiece, areas, (text for text, _ in badges))
    upper, lower = middle.top(area.height / 2, gap=0)
    orders = joined("Dispatch has resumed" * bool(storm.in_force and storm.resumed), summary.orders)
    lines = [WallText(summary.posts), WallText(orders, "warn", bold=True)]
    if headlines := summary.headlines:
        news = [WallText(each, bold=True, whole=True) for each in (headlines[0], some(headlines[1:], 1)) if each]
        rest = WallText(joined(orders, summary.posts), "warn" if orders else "text", bool(orders))
        lines = [news[0]._replace(words=some(headlines, 1)), rest] if rest.words else news
    lines = [each for each in lines if each.words]
    yield from map(WallPiece, (upper, lower) if len(lines) > 1 else (middle,), lines)
    yield WallPiece(clock, figure(clock_text(now, zone, now, seconds=True))._replace(size=54))


def _bands(summary: WallSummary, fresh: Freshness, now: datetime) -> Iterator[tuple[WallText, int]]:
    if summary.maydays:
        calls = [f"{words} · {stopwatch(now - since)}" for words, since in summary.maydays]
        yield badge(some(calls, 2), "danger", 54), 72
    if fresh.trouble:
        yield badge(f"MAY BE OUT OF DATE: {fresh.trouble}", "warn", 30), 42


def _tiles(summary: WallSummary, now: datetime, area: WallArea) -> Iterator[WallPiece]:
    tiles = [
        (
            *tables.PRIORITIES[each.priority],
            each.calls,
            f"longest {span_text(now - each.oldest)}" if each.oldest else "",
        )
        for each in summary.queues
    ]
    tiles += [
        ("UNITS FREE", "good", len(summary.free), f"of {len(summary.free) + len(summary.busy) + summary.out:,}"),
        ("UNITS BUSY", "accent", len(summary.busy), f"{summary.out:,} out of service" * bool(summary.out)),
    ]
    for (name, tone, count, remark), tile in zip(tiles, area.across([1 / len(tiles)] * len(tiles)), strict=True):
        yield panel(tile)
        top, rest = tile.top(30, gap=0)
        middle, bottom = rest.inset(4).top(58, gap=0)
        yield WallPiece(top, badge(name, tone, 23)._replace(filled=count > 0, tone=tone if count else "dim"))
        yield WallPiece(middle, WallText(f"{count:,}", "text" if count else "dim", True, "centre", 58, whole=True))
        yield WallPiece(bottom._replace(y=bottom.y - 3), WallText(remark, side="centre", size=23, whole=True))


def _least(table: WallTable) -> float:
    return min(table.height, HEADING + 2 * ROW + 4)


def _lists(summary: WallSummary, now: datetime, area: WallArea) -> Iterator[WallPiece]:
    left, right = area.across((0.58, 0.42))
    waiting, overdue = tables.waiting(summary, now), tables.overdue(summary, now)
    casualties = tables.casualties(summary)
    if summary.incidents and casualties.height + waiting.height + _least(overdue) + 2 * GAP <= area.height:
        # With few calls waiting, the hospitals have a whole side.
        left, right = area.across((0.55, 0.45))
        first, rest = left.top(casualties.height)
        places = (first, *rest.top(waiting.height), right)
        listed = zip((casualties, waiting, overdue, tables.hospitals(summary)), places, strict=True)
    elif summary.incidents:
        upper = area.height - GAP - casualties.height  # no category is ever left out
        beside = min(upper, max(overdue.height, HEADING + 2 * ROW + 4))
        listed = zip(
            (waiting, casualties, overdue, tables.hospitals(summary)),
            (*left.top(upper), *right.top(beside)),
            strict=True,
        )
    else:
        listed = zip((waiting, overdue, tables.busy(summary)), (left, *right.top((area.height - GAP) / 2)), strict=True)
    for table, place in listed:
        yield from table_pieces(table, place)
