"""A page as marks at places, measured in points from its top left corner."""

from dataclasses import dataclass, field
from typing import NamedTuple

from stormdesk.reports.document import Document
from stormdesk.reports.drawing import Drawing
from stormdesk.reports.pdf.lines import Line

PAPER_SIZES = {"letter": (612.0, 792.0), "a4": (595.28, 841.89)}
MARGIN = 32.0
HEAD = 34.0  # the height of the logo and titles
DAMAGE_BAND = 38.0  # room under them for three lines on a damaged record


class Frame(NamedTuple):
    """The paper, and the part of it between head and foot."""

    width: float
    height: float
    left: float
    right: float
    top: float
    bottom: float

    @property
    def text_width(self) -> float:
        return self.right - self.left


def frame_of(document: Document) -> Frame:
    width, height = PAPER_SIZES[document.paper]
    if document.landscape:
        width, height = height, width
    top = MARGIN + HEAD + 10
    if document.damage:
        top += DAMAGE_BAND
    return Frame(width, height, left=MARGIN, right=width - MARGIN, top=top, bottom=height - MARGIN - 12)


class RuledLine(NamedTuple):
    """A straight line."""

    x1: float
    y1: float
    x2: float
    y2: float
    weight: float
    gray: float


class Shade(NamedTuple):
    """A gray rectangle behind text."""

    x: float
    y: float
    width: float
    height: float
    gray: float


class Placed(NamedTuple):
    """A drawing at its place on the page."""

    x: float
    y: float
    scale: float
    drawing: Drawing


@dataclass
class PdfPage:
    """Everything that is to be drawn on one page."""

    title: str
    lines: list[tuple[float, Line]] = field(default_factory=list)  # each with its baseline
    rules: list[RuledLine] = field(default_factory=list)
    shades: list[Shade] = field(default_factory=list)
    drawings: list[Placed] = field(default_factory=list)
    cover: bool = False
