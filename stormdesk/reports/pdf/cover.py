"""The cover page."""

from msgspec import Struct

from stormdesk.reports.document import Cover, Document, Text, alert, strong
from stormdesk.reports.drawing import BLACK
from stormdesk.reports.pdf.flow import PageFlow
from stormdesk.reports.pdf.lines import set_cell
from stormdesk.reports.pdf.page import RuledLine

COVER_MARGIN = 72.0
COVER_LOGO_HEIGHT = 72.0
_LEADING = 1.25  # of the text size
_SMALLEST_SCALE = 0.2


class _Paragraph(Struct, frozen=True):
    """A paragraph of the cover."""

    text: Text
    size: float
    underlined: bool = False


def place_cover(flow: PageFlow, cover: Cover, document: Document) -> None:
    flow.page.cover = True
    paragraphs = _paragraphs(cover, document)
    top = max(COVER_MARGIN + COVER_LOGO_HEIGHT + 20, flow.frame.height * 0.27)
    # Long names make the type smaller, since a cover cannot run on to a second page.
    scale = 1.0
    while _set_cover(flow, paragraphs, top, scale) > flow.frame.bottom and scale > _SMALLEST_SCALE:
        scale *= 0.85
    flow.y = flow.frame.bottom


def _paragraphs(cover: Cover, document: Document) -> list[_Paragraph]:
    paragraphs = [_Paragraph(strong(document.agency), 18), _Paragraph(strong(document.title), 30, underlined=True)]
    for index, line in enumerate(cover.lines):
        paragraphs.append(_Paragraph(Text(line), 20 if index == 0 else 14))
    if document.drill:
        paragraphs.append(_Paragraph(alert("DRILL"), 20))
    return paragraphs + [_Paragraph(note, 10.5) for note in cover.notes]


def _set_cover(flow: PageFlow, paragraphs: list[_Paragraph], top: float, scale: float) -> float:
    """Set the page afresh at this scale, and give how far down it reaches."""
    page = flow.page
    page.lines = []
    page.rules = []
    right = flow.frame.width - COVER_MARGIN
    y = top
    for paragraph in paragraphs:
        size = paragraph.size * scale
        lines = set_cell([paragraph.text], COVER_MARGIN, right - COVER_MARGIN, size)
        for line in lines:
            y += size * _LEADING
            page.lines.append((y, line))
        if lines:
            y += 12 * scale
        if paragraph.underlined:
            page.rules.append(RuledLine(COVER_MARGIN, y + 6, right, y + 6, weight=1.5, gray=BLACK))
            y += 18
    return y
