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


def frame_of(document: Document) -> Frame:
    width, height = sorted(PAPER_SIZES[document.paper], reverse=document.landscape)
    top = MARGIN + HEAD + 10 + (DAMAGE_BAND if document.damage else 0)
    return Frame(width, height, MARGIN, width - MARGIN, top, height - MARGIN - 12)


class RuledLine(NamedTuple):
    x1: float
    y1: float
    x2: float
    y2: float
    weight: float
    gray: float


class Shade(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    gray: float


class Placed(NamedTuple):
    x: float
    y: float
    scale: float
    drawing: Drawing


@dataclass
class PdfPage:
    title: str
    lines: list[tuple[float, Line]] = field(default_factory=list)  # each with its baseline
    rules: list[RuledLine] = field(default_factory=list)
    shades: list[Shade] = field(default_factory=list)
    drawings: list[Placed] = field(default_factory=list)
    cover: bool = False
