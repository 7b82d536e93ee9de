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
    """A document's pages, before their heads and feet are added."""

    pages: list[PdfPage]
    spares: dict[int, int]  # the spare rows of each table, by its index among the blocks


def paginate(document: Document, progress: Progress) -> Paginated:
    flow = PageFlow(document)
    spares = {}
    rows = sum(len(block.rows) for block in document.blocks if isinstance(block, DocumentTable))
    total = len(document.blocks) + rows
    done = 0
    for index, block in enumerate(document.blocks):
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
                flow.place_passage(block, followed_by=_kept_after_passage(flow, document, index, block.leads))
            case Listing():
                place_listing(flow, block)
            case Figure():
                place_figure(flow, block)
            case DocumentTable():
                table = TableFlow(flow, block)
                for _ in table.place(followed_by=_box_after(flow, document, index)):
                    done += 1
                    progress(done / total)
                spares[index] = table.spares
    return Paginated(flow.pages, spares)


def _kept_after_passage(flow: PageFlow, document: Document, index: int, leads: bool) -> float:
    """The height of what must start on the same page as a passage: a list that it leads, or a signature box."""
    if leads:
        next_block = document.blocks[index + 1]
        if isinstance(next_block, Listing):
            return opening_height(flow, next_block)
    return _box_after(flow, document, index)


def _box_after(flow: PageFlow, document: Document, index: int) -> float:
    """The height of a signature box that comes next and ends its part. Alone on a page, it would vouch for nothing."""
    match document.blocks[index + 1 : index + 3]:
        case [DocumentTable() as box] | [DocumentTable() as box, NewPage()]:
            return TableFlow(flow, box).box_height
    return 0
