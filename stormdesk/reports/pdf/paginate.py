"""A document's blocks, placed on pages."""

from typing import NamedTuple

from stormdesk.reports.document import Chapter, Cover, Document, Figure, Listing, NewPage, Passage, Progress, Table
from stormdesk.reports.pdf.cover import place_cover
from stormdesk.reports.pdf.flow import Flow
from stormdesk.reports.pdf.page import Page
from stormdesk.reports.pdf.prose import opening_height, place_figure, place_listing
from stormdesk.reports.pdf.table import TableFlow


class Paginated(NamedTuple):
    pages: list[Page]
    spares: dict[int, int]  # the spare rows of each table, by its place among the blocks


def paginate(document: Document, progress: Progress) -> Paginated:
    flow, spares = Flow(document), {}
    total = sum(1 + len(block.rows) if isinstance(block, Table) else 1 for block in document.blocks)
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
            case Table():
                table = TableFlow(flow, block)
                for _ in table.place(_box_after(flow, document, place)):
                    done += 1
                    progress(done / total)
                spares[place] = table.spares
    return Paginated(flow.pages, spares)


def _box_after(flow: Flow, document: Document, place: int) -> float:
    """The height of a signature box that comes next and ends its part. Alone on a page, it would vouch for nothing."""
    match document.blocks[place + 1 : place + 3]:
        case [Table() as box] | [Table() as box, NewPage()]:
            return TableFlow(flow, box).box_height
    return 0
