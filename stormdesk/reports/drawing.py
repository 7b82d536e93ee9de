"""A picture as shapes in grays, measured in points from its top left corner. Every format shows the same one."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

XY = tuple[float, float]


class Rectangle(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    fill: float | None = None  # 0 is black and 1 is white
    outline: float = 0.5  # the weight of its black edge
    hatched: bool = False


class Path(NamedTuple):
    points: Sequence[XY]
    weight: float = 0.5
    gray: float = 0
    fill: float | None = None  # closes it


class Dot(NamedTuple):
    x: float
    y: float
    radius: float
    fill: float
    gray: float = 0  # of its edge


class Label(NamedTuple):
    x: float
    y: float  # the baseline
    text: str
    anchor: Literal["start", "middle", "end"] = "start"
    size: float = 8.5
    bold: bool = False
    angle: float = 0  # degrees, counterclockwise
    backed: bool = False  # on white, to be read over other shapes


class Clipped(NamedTuple):
    box: Rectangle
    shapes: "Sequence[Shape]"


Shape = Rectangle | Path | Dot | Label | Clipped


class Drawing(NamedTuple):
    width: float
    height: float
    shapes: Sequence[Shape]
