"""A picture as shapes in grays, measured in points from its top left corner. Every format shows the same one."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

XY = tuple[float, float]

# The two ends of the scale of grays.
BLACK = 0
WHITE = 1


class Rectangle(NamedTuple):
    """A rectangle, placed by its top left corner."""

    x: float
    y: float
    width: float
    height: float
    fill: float | None = None  # a gray, or None for no fill
    outline: float = 0.5  # the weight of its black edge
    hatched: bool = False


class Path(NamedTuple):
    """A line through points, or a polygon if it is filled."""

    points: Sequence[XY]
    weight: float = 0.5
    gray: float = BLACK
    fill: float | None = None  # a gray; a path with a fill is closed


class Dot(NamedTuple):
    """A filled circle."""

    x: float
    y: float
    radius: float
    fill: float
    gray: float = BLACK  # of its edge


class Label(NamedTuple):
    """One line of text."""

    x: float
    y: float  # the baseline
    text: str
    anchor: Literal["start", "middle", "end"] = "start"
    size: float = 8.5
    bold: bool = False
    angle: float = 0  # degrees, counterclockwise
    backed: bool = False  # on white, to be read over other shapes


class Clipped(NamedTuple):
    """A group of shapes that is cut off at the edges of a box."""

    box: Rectangle
    shapes: "Sequence[Shape]"


Shape = Rectangle | Path | Dot | Label | Clipped


class Drawing(NamedTuple):
    """A picture of a given size. Each shape lies over those before it."""

    width: float
    height: float
    shapes: Sequence[Shape]
