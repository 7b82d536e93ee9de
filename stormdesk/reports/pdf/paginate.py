"""A document's blocks, placed on pages."""

from typing import NamedTuple

from stormdesk.reports.document import (
    Chapter,
    Cover,
    Document,
    DocumentTable,
    Figure,
    Listing,
    NewPage,
    Passage,
    Progress,
)
from stormdesk.reports.pdf.cover import place_cover
from stormdesk.reports.pdf.flow import PageFlow
from stormdesk.reports.pdf.page import PdfPage
from stormdesk.reports.pdf.prose import opening_height, place_figure, place_listing
from stormdesk.reports.pdf.table import TableFlow


class Paginated(NamedTuple):
    pages: list[PdfPage]
    spares: dict[int, int]  # the spare rows of each table, by its place among the blocks


def paginate(document: Document, progress: Progress) -> Paginated:
    flow, spares = PageFlow(document), {}
    total = sum(1 + len(block.rows) if isinstance(block, DocumentTable) else 1 for block in document.blocks)
    done = 0
    for place, block in enumerate(document.blocks):
        done += 1
        progress(done / total)
        match block:
            case NewPage():
                flow.start_part(block.title)
            case Cover():
                place_cover(flow, block, document)
            case Chapter():
                flow.chapter = block.heading
            case Passage():
                after = document.blocks[place + 1] if block.leads else None
                flow.passage(
                    block,
                    opening_height(flow, after) if isinstance(after, Listing) else _box_after(flow, document, place),
                )
            case Listing():
                place_listing(flow, block)
            case Figure():
                place_figure(flow, block)
            case DocumentTable():
                table = TableFlow(flow, block)
                for _ in table.place(_box_after(flow, document, place)):
                    done += 1
                    progress(done / total)
                spares[place] = table.spares
    return Paginated(flow.pages, spares)


def _box_after(flow: PageFlow, document: Document, place: int) -> float:
    """The height of a signature box that comes next and ends its part. Alone on a page, it would vouch for nothing."""
    match document.blocks[place + 1 : place + 3]:
        case [DocumentTable() as box] | [DocumentTable() as box, NewPage()]:
            return TableFlow(flow, box).box_height
    return 0
