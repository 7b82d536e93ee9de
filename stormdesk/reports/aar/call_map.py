"""The map of calls, incident scenes and closed roads."""

from collections.abc import Iterator
from typing import NamedTuple

from stormdesk.model.phrases import counted
from stormdesk.model.region.facts import ROADS, RoadClosed
from stormdesk.model.region.places import Point
from stormdesk.reports.aar.charts import PRIORITIES, WIDTH
from stormdesk.reports.aar.figures import figure
from stormdesk.reports.aar.map_view import MapExtent, road_lines
from stormdesk.reports.document import Block
from stormdesk.reports.drawing import Clipped, Dot, Drawing, Label, Path, Rectangle, Shape
from stormdesk.reports.sheet import Sheet
from stormdesk.rules.review.account import NightFigures

_BOX = Rectangle(0.5, 0.5, WIDTH - 1, 325, outline=0.8)
_SCENE, _CLOSURE = "Incident scene", "Road closure"
_KINDS = (*(each.name for each in PRIORITIES.values()), _CLOSURE, _SCENE)
_UNDER_TO_OVER = (*reversed(_KINDS[:-2]), *_KINDS[-2:])
_CROWD = 150  # marks, past which each is drawn smaller


class _Mark(NamedTuple):
    kind: str
    point: Point
    label: str = ""


def call_map(sheet: Sheet, account: NightFigures) -> list[Block]:
    op = sheet.op
    private = op.policy.review.targets.ems_types if sheet.public else ()
    calls = [each for each in op.calls.values() if each.call_type not in private]
    marks = [_Mark(PRIORITIES[each.priority].name, each.point) for each in calls if each.point]
    others = [_Mark(_CLOSURE, each.fact.point) for each in op.about(ROADS) if isinstance(each.fact, RoadClosed)]
    others += [_Mark(_SCENE, each.point, each.label) for each in op.incidents.values() if each.point]
    if not (marks or others) or not sheet.layout.sections["map"].on:
        return []
    view = MapExtent(_BOX, [each.point for each in marks], [each.point for each in others])
    shown = [each for each in marks if view.shows(view.place(each.point))]
    roads = sheet.board.router.roads()
    lines = view.roads(roads.lines) if roads else []
    ground: list[Shape] = [
        *road_lines(lines),
        *view.road_names(lines, [view.place(each.point) for each in shown + others]),
    ]
    inside = Clipped(_BOX, [*ground, *view.scale_bar(), *_marks(shown + others, view)])
    shapes: list[Shape] = [inside, _BOX, *_key(shown + others)]
    omitted = {
        "withheld or with no coordinates" if sheet.public else "with no coordinates": len(calls) - len(marks),
        "far from the rest": len(marks) - len(shown),
        "medical, for privacy": len(op.calls) - len(calls),
    }
    caption = f"It shows {len(shown):,} of {counted(len(op.calls), 'call')}."
    if left_off := "; ".join(f"{number:,} {why}" for why, number in omitted.items() if number):
        caption += f" Left off: {left_off}."
    caption += (f" Roads: {roads.credit}" if roads.credit and lines else "") if roads else " No roads were loaded."
    return figure(sheet, "map", Drawing(WIDTH, _BOX.height + 20, shapes), "A map of calls by priority.", caption)


def _marks(marks: list[_Mark], view: MapExtent) -> Iterator[Shape]:
    """Of those of a kind that would lie on one another, one is drawn."""
    size = 0.8 if len(marks) > _CROWD else 1.1
    placed = [(mark, *view.place(mark.point)) for mark in marks]
    apart = {(mark.kind, mark.label, x // 2, y // 2): (mark, x, y) for mark, x, y in placed}
    # Labels go under the marks, so that none hides a call.
    for mark, x, y in (each for each in placed if each[0].label):
        east = x < WIDTH / 2
        yield Label(x + (9 if east else -9), y - 8, mark.label, "start" if east else "end", bold=True, backed=True)
    for mark, x, y in sorted(apart.values(), key=lambda each: _UNDER_TO_OVER.index(each[0].kind)):
        yield from _symbol(mark.kind, x, y, size)


def _symbol(kind: str, x: float, y: float, size: float) -> list[Shape]:
    r = 3 * size
    if kind == _SCENE:
        return [Dot(x, y, 7.5, 1), Dot(x, y, 5, 1), Dot(x, y, 2.5, 0)]
    if kind == _CLOSURE:
        return [Path([(x - 5, y - 5 * way), (x + 5, y + 5 * way)], 2.2) for way in (1, -1)]
    shapes: list[Shape] = [
        Path([(x, y - r * 1.4), (x + r * 1.25, y + r), (x - r * 1.25, y + r)], 0.4, 1, 0),
        Rectangle(x - r * 0.9, y - r * 0.9, r * 1.8, r * 1.8, 0.62),
        Dot(x, y, r, 1),
        Path([(x, y - r * 1.3), (x + r * 1.1, y), (x, y + r * 1.3), (x - r * 1.1, y)], 1, 0, 1),
    ]
    return [shapes[_KINDS.index(kind)]]


def _key(marks: list[_Mark]) -> Iterator[Shape]:
    x, y, used = 9.0, _BOX.height + 11.5, {each.kind for each in marks}
    for kind in filter(used.__contains__, _KINDS):
        words = kind if kind in (_SCENE, _CLOSURE, "Not ranked") else f"{kind} call"
        yield from _symbol(kind, x, y, 1.1)
        yield Label(x + 11, y + 3, words)
        x += 34 + 4 * len(words)
