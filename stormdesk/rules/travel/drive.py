"""The time and route of one drive."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from stormdesk.model.region.places import Point


@dataclass(frozen=True)
class Drive:
    """How long it takes to get to one place, and how that is known."""

    minutes: float | None  # None when closures have cut it off
    by: str  # "road" when all of it is over loaded roads, else "estimate"
    estimated: float = 0  # the minutes of it that are an estimate
    route: Callable[[], Sequence[Point]] = field(default=tuple, compare=False, repr=False)  # worked out when asked
