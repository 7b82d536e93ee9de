"""The running position on the page, and the plain text that is set there."""

from collections.abc import Sequence

from stormdesk.reports.document import Document, Passage, quiet, strong
from stormdesk.reports.pdf.lines import Line, one_line, piece_width, set_cell
from stormdesk.reports.pdf.page import PdfPage, RuledLine, frame_of

FEWEST_LINES = 3  # that may stand before a cut
BETWEEN_BLOCKS = 10.0


class PageFlow:
    """The pages so far, and how far down the last one they reach."""

    def __init__(self, document: Document) -> None:
        self.frame, self.size = frame_of(document), document.text_size
        self.leading = self.size * 1.22
        self.heading_height = self.size * 1.9
        self.pages = [PdfPage(document.title)]
        self.y = self.frame.top
        self.chapter = ""  # it waits for the next block, so that the two start on one page

    @property
    def page(self) -> PdfPage:
        return self.pages[-1]

    @property
    def room(self) -> float:
        return self.frame.bottom - self.y

    def turn(self) -> None:
        self.pages.append(PdfPage(self.page.title))
        self.y = self.frame.top

    def start_part(self, title: str) -> None:
        if self.y > self.frame.top:
            self.turn()
        self.page.title = title or self.page.title

    def start_block(self, height: float) -> None:
        """`height` is what must stay together at its start, so that no heading ends a page."""
        if self.y > self.frame.top:
            self.y += BETWEEN_BLOCKS * (2 if self.chapter else 1)
            if height + self.chapter_height > self.room:
                self.turn()
        if self.chapter:
            self._open_chapter()

    @property
    def chapter_height(self) -> float:
        return self.size * 3 if self.chapter else 0

    def _open_chapter(self) -> None:
        left, right, size = self.frame.left, self.frame.right, self.size
        self.page.lines.append((self.y + size * 1.6, [one_line(strong(self.chapter), left, right - left, size * 1.65)]))
        self.page.rules.append(RuledLine(left, self.y + size * 2.2, right, self.y + size * 2.2, 0.6, 0.3))
        self.y += self.chapter_height
        self.chapter = ""

    def set_caption(self, words: str) -> list[Line]:
        return set_cell([quiet(words)], self.frame.left, self.frame.right - self.frame.left, self.size * 0.9)

    def run_on(self, lines: Sequence[Line]) -> None:
        """Over as many pages as they need."""
        for line in lines:
            if self.room < self.leading:
                self.turn()
            self.write([line])

    def heading(self, words: str, remark: str = "", minor: bool = False) -> None:
        if not words:
            return
        left, right = self.frame.left, self.frame.right
        title = one_line(
            strong(words), left, (right - left) * (0.6 if remark else 1), self.size * (1.08 if minor else 1.3)
        )
        after = left + piece_width(title) + self.size
        self.page.lines.append(
            (self.y + self.size * 1.3, [title, one_line(quiet(remark), after, right - after, self.size)])
        )
        self.y += self.heading_height

    def write(self, lines: Sequence[Line]) -> None:
        for line in lines:
            self.page.lines.append((self.y + self.size * 0.93, line))
            self.y += self.leading

    def passage(self, passage: Passage, followed_by: float = 0) -> None:
        lines = set_cell(passage.texts, self.frame.left, self.frame.right - self.frame.left, self.size)
        kept = min(len(lines), 4 * FEWEST_LINES if followed_by else FEWEST_LINES)
        self.start_block(self.heading_height + self.leading * kept + (followed_by and followed_by + BETWEEN_BLOCKS))
        self.heading(passage.heading)
        self.run_on(lines)
