"""Marks that are too close together to be read, gathered under the one that matters most."""

from collections import Counter, defaultdict
from collections.abc import Container, Sequence

from msgspec import Struct

from stormdesk.model.phrases import counted, joined
from stormdesk.model.region.places import Point
from stormdesk.views.map.calls import PRIORITY_NAMES
from stormdesk.views.map.chart import MapMark
from stormdesk.views.rows import PRIORITY_TONES

_TOUCHING_EMS = 1.0
_CROWDED_EMS = 3.0
_CROWDED_COVER = 0.45  # Calls are a crowd when a square of `_CROWDED_EMS` for each would cover this share of the map.
_AROUND = [(across, down) for across in (0, -1, 1) for down in (0, -1, 1)]
_MOST_LISTED = 8


class Pile(Struct):
    """A mark at its place in pixels, and the marks that it stands for."""

    mark: MapMark
    x: float
    y: float
    under: list[MapMark] = []


def gathered_calls(singles: Sequence[Pile], kept_apart: Container[Point], em: int, square_pixels: int) -> list[Pile]:
    """Gather calls, which are given with the gravest first. The more there are, the further a symbol reaches.

    The waiting calls are gathered apart from the rest, so that a call which has its unit does not stand for one that
    has none, unless the two would touch. Nor is a call whose point is `kept_apart` hidden unless it must be.
    """
    crowding = len(singles) * (_CROWDED_EMS * em) ** 2 / square_pixels / _CROWDED_COVER
    spacing = min(_CROWDED_EMS, _TOUCHING_EMS + crowding / 2) * em
    free_to_gather = [single for single in singles if single.mark.point not in kept_apart]
    waiting = [single for single in free_to_gather if single.mark.state == "waiting"]
    others = [single for single in free_to_gather if single.mark.state != "waiting"]
    left = {pile.mark.key for pile in (*gathered(waiting, spacing), *gathered(others, spacing))}
    piles = [single for single in singles if single.mark.key in left or single.mark.point in kept_apart]
    return gathered(piles, _TOUCHING_EMS * em)


def gathered(singles: Sequence[Pile], spacing: float) -> list[Pile]:
    """Put each mark under an earlier one that is within `spacing` pixels. Those that are left have not moved."""
    piles = []
    by_cell: defaultdict[tuple[int, int], list[Pile]] = defaultdict(list)
    for single in singles:
        column = int(single.x // spacing)
        row = int(single.y // spacing)
        top = _first_within(spacing, single, by_cell, column, row)
        if top:
            top.under += (single.mark, *single.under)
        else:
            piles.append(single)
            by_cell[column, row].append(single)
    return piles


def _first_within(
    spacing: float, single: Pile, by_cell: dict[tuple[int, int], list[Pile]], column: int, row: int
) -> Pile | None:
    for across, down in _AROUND:
        for pile in by_cell.get((column + across, row + down), ()):
            if (pile.x - single.x) ** 2 + (pile.y - single.y) ** 2 < spacing**2:
                return pile
    return None


def by_priority(calls: Sequence[MapMark]) -> str:
    """Such as "1 High, 4 Low"."""
    tones = Counter(call.tone for call in calls)
    counts = {name: tones[PRIORITY_TONES[priority]] for priority, name in PRIORITY_NAMES.items()}
    return ", ".join(f"{count:,} {name}" for name, count in counts.items() if count)


def pile_tooltip(mark: MapMark, under: Sequence[MapMark]) -> str:
    if not under:
        return mark.about
    lines = [mark.about, "", f"{len(under):,} more here"]
    if mark.kind == "call":
        waiting = sum(call.state == "waiting" for call in under)
        lines[-1] = joined(f"{counted(len(under), 'more call')} here: {by_priority(under)}", f"{waiting:,} waiting")
    lines += [other.title for other in under[:_MOST_LISTED]]
    return "\n".join(lines)
