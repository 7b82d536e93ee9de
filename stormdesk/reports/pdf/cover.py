"""The title block that heads the first page."""

from msgspec import Struct

from stormdesk.reports.document import Cover, Document, Text, alert, strong
from stormdesk.reports.drawing import BLACK
from stormdesk.reports.pdf.flow import PageFlow
from stormdesk.reports.pdf.lines import set_cell
from stormdesk.reports.pdf.page import DAMAGE_BAND, MARGIN, RuledLine

COVER_TOP = MARGIN + DAMAGE_BAND  # of the logo, which must clear a notice of damage
COVER_LOGO_HEIGHT = 72.0
COVER_LOGO_WIDTH = 90.0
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
    top = COVER_TOP if document.damage else MARGIN + 10
    # Long names make the type smaller, to leave most of the page to the report.
    scale = 1.0
    flow.y = _set_cover(flow, paragraphs, top, scale, has_logo=bool(document.logo))
    while flow.y > flow.frame.height / 2 and scale > _SMALLEST_SCALE:
        scale *= 0.85
        flow.y = _set_cover(flow, paragraphs, top, scale, has_logo=bool(document.logo))


def _paragraphs(cover: Cover, document: Document) -> list[_Paragraph]:
    paragraphs = [_Paragraph(strong(document.agency), 14), _Paragraph(strong(document.title), 24, underlined=True)]
    for index, line in enumerate(cover.lines):
        paragraphs.append(_Paragraph(Text(line), 16 if index == 0 else 12))
    if document.drill:
        paragraphs.append(_Paragraph(alert("DRILL"), 14))
    return paragraphs + [_Paragraph(note, 9.5) for note in cover.notes]


def _set_cover(flow: PageFlow, paragraphs: list[_Paragraph], top: float, scale: float, has_logo: bool) -> float:
    """Set the page afresh at this scale, and give how far down it reaches."""
    page = flow.page
    page.lines = []
    page.rules = []
    left = flow.frame.left
    right = flow.frame.right
    if has_logo:
        right -= COVER_LOGO_WIDTH + 10
    y = top
    for paragraph in paragraphs:
        size = paragraph.size * scale
        lines = set_cell([paragraph.text], left, right - left, size)
        for line in lines:
            y += size * _LEADING
            page.lines.append((y, line))
        if lines:
            y += 4 * scale
        if paragraph.underlined:
            page.rules.append(RuledLine(left, y + 4, right, y + 4, weight=1.5, gray=BLACK))
            y += 8
    return y
