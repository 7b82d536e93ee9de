"""Lists, paragraphs and figures on the page."""

from stormdesk.reports.document import Figure, Item, Listing, Text
from stormdesk.reports.pdf.flow import FEWEST_LINES, PageFlow
from stormdesk.reports.pdf.lines import Line, set_cell, side_by_side
from stormdesk.reports.pdf.page import Placed

_KEPT_WHOLE = 14  # an item of up to this many lines moves to the next page sooner than be cut
_INDENT = 1.7  # of the text size
_GAP = 5.0


def place_listing(flow: PageFlow, listing: Listing) -> None:
    for number, item in enumerate(listing.items, 1):
        lines = _set_item(flow, item, {"": "", "bullet": "•", "number": f"{number}."}[listing.marker])
        if number == 1:
            flow.start_block(opening_height(flow, listing))
            flow.heading(listing.heading, minor=listing.minor)
        elif _least(flow, lines) + _GAP > flow.room:
            flow.turn()
        else:
            flow.y += _GAP
        flow.run_on(lines)


def opening_height(flow: PageFlow, listing: Listing) -> float:
    """Of its heading and as much of its first item as must stay with that."""
    lines = _set_item(flow, listing.items[0], "•" * bool(listing.marker))
    return flow.heading_height * bool(listing.heading) + _least(flow, lines)


def _least(flow: PageFlow, lines: list[Line]) -> float:
    return flow.leading * (len(lines) if len(lines) <= _KEPT_WHOLE else FEWEST_LINES)


def _set_item(flow: PageFlow, item: Item, marker: str) -> list[Line]:
    left, right, size = flow.frame.left, flow.frame.right, flow.size
    x = left + _INDENT * size * bool(marker)
    lines = set_cell(item.texts, x, right - x, size)
    for point in item.points:
        dash = set_cell([Text("–")], x, size, size * 0.9)
        lines += side_by_side([dash, set_cell([point], x + size, right - x - size, size * 0.9)])
    return side_by_side([set_cell([Text(marker)], left, _INDENT * size, size), lines])


def place_figure(flow: PageFlow, figure: Figure) -> None:
    frame, drawing, caption = flow.frame, figure.drawing, flow.set_caption(figure.caption)
    words = flow.heading_height + _GAP + flow.leading * len(caption)
    tallest = frame.bottom - frame.top - words - flow.chapter_height - 1
    scale = min(1, (frame.right - frame.left) / drawing.width, tallest / drawing.height)
    flow.start_block(words + drawing.height * scale)
    flow.heading(figure.heading)
    flow.page.drawings.append(Placed(frame.left, flow.y, scale, drawing))
    flow.y += drawing.height * scale + _GAP
    flow.run_on(caption)
