"""The running position on the page, and the plain text that is set there."""

from collections.abc import Sequence

from stormdesk.reports.document import Document, Passage, quiet, strong
from stormdesk.reports.pdf.lines import Line, one_line, piece_width, set_cell
from stormdesk.reports.pdf.page import Page, frame_of

FEWEST_LINES = 3  # that may stand before a cut
_BETWEEN_BLOCKS = 10.0


class Flow:
    """The pages so far, and how far down the last one they reach."""

    def __init__(self, document: Document) -> None:
        self.frame, self.size = frame_of(document), document.text_size
        self.leading = self.size * 1.22
        self.heading_height = self.size * 1.9
        self.pages = [Page(document.title)]
        self.y = self.frame.top

    @property
    def page(self) -> Page:
        return self.pages[-1]

    @property
    def room(self) -> float:
        return self.frame.bottom - self.y

    def turn(self) -> None:
        self.pages.append(Page(self.page.title))
        self.y = self.frame.top

    def start_part(self, title: str) -> None:
        if self.y > self.frame.top:
            self.turn()
        self.page.title = title or self.page.title

    def start_block(self, height: float) -> None:
        """`height` is what must stay together at its start, so that no heading ends a page."""
        if self.y > self.frame.top:
            self.y += _BETWEEN_BLOCKS
            if height > self.room:
                self.turn()

    def heading(self, words: str, remark: str = "") -> None:
        if not words:
            return
        left, right = self.frame.left, self.frame.right
        title = one_line(strong(words), left, (right - left) * 0.6, self.size * 1.3)
        after = left + piece_width(title) + self.size
        self.page.lines.append(
            (self.y + self.size * 1.3, [title, one_line(quiet(remark), after, right - after, self.size)])
        )
        self.y += self.heading_height

    def write(self, lines: Sequence[Line]) -> None:
        for line in lines:
            self.page.lines.append((self.y + self.size * 0.93, line))
            self.y += self.leading

    def passage(self, passage: Passage) -> None:
        lines = set_cell(passage.texts, self.frame.left, self.frame.right - self.frame.left, self.size)
        self.start_block(self.heading_height + self.leading * min(len(lines), FEWEST_LINES))
        self.heading(passage.heading)
        for line in lines:
            if self.room < self.leading:
                self.turn()
            self.write([line])
