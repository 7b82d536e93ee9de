"""The cover page."""

from stormdesk.reports.document import Cell, Cover, Document, Text, alert, strong
from stormdesk.reports.pdf.flow import PageFlow
from stormdesk.reports.pdf.lines import set_cell
from stormdesk.reports.pdf.page import RuledLine

COVER_MARGIN, COVER_LOGO = 72.0, 72.0
_LEADING = 1.25


def place_cover(flow: PageFlow, cover: Cover, document: Document) -> None:
    flow.page.cover = True
    parts: list[tuple[Cell, float]] = [
        ([strong(document.agency)], 18),
        ([strong(document.title)], 30),
        *(([Text(line)], 14 if place else 20) for place, line in enumerate(cover.lines)),
        ([alert("DRILL")] if document.drill else [], 20),
        *(([note], 10.5) for note in cover.notes),
    ]
    top, scale = max(COVER_MARGIN + COVER_LOGO + 20, flow.frame.height * 0.27), 1.0
    # Long names make the type smaller, since a cover cannot run on to a second page.
    while _set(flow, parts, top, scale) > flow.frame.bottom and scale > 0.2:
        scale *= 0.85
    flow.y = flow.frame.bottom


def _set(flow: PageFlow, parts: list[tuple[Cell, float]], y: float, scale: float) -> float:
    page, right = flow.page, flow.frame.width - COVER_MARGIN
    page.lines, page.rules = [], []
    for place, (cell, size) in enumerate(parts):
        lines = set_cell(cell, COVER_MARGIN, right - COVER_MARGIN, size * scale)
        for line in lines:
            y += size * scale * _LEADING
            page.lines.append((y, line))
        y += 12 * scale * bool(lines)
        if place == 1:
            page.rules.append(RuledLine(COVER_MARGIN, y + 6, right, y + 6, 1.5, 0))
            y += 18
    return y
