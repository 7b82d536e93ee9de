"""Placing lists and figures on the page."""

from stormdesk.reports.document import Figure, Listing, Text
from stormdesk.reports.pdf.flow import FEWEST_LINES, PageFlow
from stormdesk.reports.pdf.lines import Line, set_cell, side_by_side
from stormdesk.reports.pdf.page import Placed

_KEPT_WHOLE = 14  # an item of up to this many lines moves to the next page, and is not cut
_INDENT = 1.7  # of the text size
_GAP = 5.0


def place_listing(flow: PageFlow, listing: Listing) -> None:
    for index in range(len(listing.items)):
        lines = _set_item(flow, listing, index)
        if index == 0:
            flow.start_block(opening_height(flow, listing))
            flow.write_heading(listing.heading, minor=listing.minor)
        elif _least_height(flow, lines) + _GAP > flow.room:
            flow.turn_page()
        else:
            flow.y += _GAP
        flow.write_across_pages(lines)


def opening_height(flow: PageFlow, listing: Listing) -> float:
    """The height of the list's heading, and of as much of its first item as must stay with that."""
    height = _least_height(flow, _set_item(flow, listing, 0))
    if listing.heading:
        height += flow.heading_height
    return height


def _least_height(flow: PageFlow, lines: list[Line]) -> float:
    """The least of an item that may end a page."""
    if len(lines) <= _KEPT_WHOLE:
        return flow.leading * len(lines)
    return flow.leading * FEWEST_LINES


def _set_item(flow: PageFlow, listing: Listing, index: int) -> list[Line]:
    item = listing.items[index]
    frame = flow.frame
    size = flow.size
    left = frame.left
    if listing.marker:
        left += _INDENT * size
    lines = set_cell(item.texts, left, frame.right - left, size)
    for point in item.points:
        dash = set_cell([Text("–")], left, size, size * 0.9)
        words = set_cell([point], left + size, frame.right - left - size, size * 0.9)
        lines += side_by_side([dash, words])
    marker = set_cell([Text(_marker(listing, index))], frame.left, _INDENT * size, size)
    return side_by_side([marker, lines])


def _marker(listing: Listing, index: int) -> str:
    if listing.marker == "number":
        return f"{index + 1}."
    if listing.marker == "bullet":
        return "•"
    return ""


def place_figure(flow: PageFlow, figure: Figure) -> None:
    """A drawing is made smaller if it must be, to fit on one page with its heading and caption."""
    frame = flow.frame
    drawing = figure.drawing
    caption = flow.set_caption(figure.caption)
    text_height = flow.heading_height + _GAP + flow.leading * len(caption)
    tallest = frame.bottom - frame.top - text_height - flow.chapter_height - 1
    scale = min(1, frame.text_width / drawing.width, tallest / drawing.height)
    flow.start_block(text_height + drawing.height * scale)
    flow.write_heading(figure.heading)
    flow.page.drawings.append(Placed(frame.left, flow.y, scale, drawing))
    flow.y += drawing.height * scale + _GAP
    flow.write_across_pages(caption)
