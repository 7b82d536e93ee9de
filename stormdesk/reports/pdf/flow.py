"""The running position on the page, and the plain text that is set there."""

from collections.abc import Sequence

from stormdesk.reports.document import Document, Passage, quiet, strong
from stormdesk.reports.pdf.lines import Line, one_line, piece_width, set_cell
from stormdesk.reports.pdf.page import PdfPage, RuledLine, frame_of

FEWEST_LINES = 3  # of a paragraph or a row that may be left at the foot of a page
BETWEEN_BLOCKS = 10.0


class PageFlow:
    """The pages so far, and how far down the last one they reach."""

    def __init__(self, document: Document) -> None:
        self.frame = frame_of(document)
        self.size = document.text_size
        self.leading = self.size * 1.22  # from one baseline to the next
        self.heading_height = self.size * 1.9
        self.pages = [PdfPage(document.title)]
        self.y = self.frame.top
        self.chapter = ""  # a chapter's heading waits here for the next block, so that the two start on one page

    @property
    def page(self) -> PdfPage:
        return self.pages[-1]

    @property
    def room(self) -> float:
        """The height that is left on this page."""
        return self.frame.bottom - self.y

    @property
    def chapter_height(self) -> float:
        if self.chapter:
            return self.size * 3
        return 0

    def turn_page(self) -> None:
        self.pages.append(PdfPage(self.page.title))
        self.y = self.frame.top

    def start_part(self, title: str) -> None:
        """Go to the top of a page, under a new title if one is given."""
        if self.y > self.frame.top:
            self.turn_page()
        self.page.title = title or self.page.title

    def start_block(self, height: float) -> None:
        """Make room for a block. `height` is how much must stay together at its start, so no heading ends a page."""
        if self.y > self.frame.top:
            self.y += BETWEEN_BLOCKS
            if self.chapter:
                self.y += BETWEEN_BLOCKS
            if height + self.chapter_height > self.room:
                self.turn_page()
        if self.chapter:
            self._open_chapter()

    def _open_chapter(self) -> None:
        frame = self.frame
        heading = one_line(strong(self.chapter), frame.left, frame.text_width, self.size * 1.65)
        self.page.lines.append((self.y + self.size * 1.6, [heading]))
        rule_y = self.y + self.size * 2.2
        self.page.rules.append(RuledLine(frame.left, rule_y, frame.right, rule_y, weight=0.6, gray=0.3))
        self.y += self.chapter_height
        self.chapter = ""

    def set_caption(self, words: str) -> list[Line]:
        return set_cell([quiet(words)], self.frame.left, self.frame.text_width, self.size * 0.9)

    def write(self, lines: Sequence[Line]) -> None:
        """Write the lines on this page, whether or not they fit."""
        for line in lines:
            self.page.lines.append((self.y + self.size * 0.93, line))
            self.y += self.leading

    def write_across_pages(self, lines: Sequence[Line]) -> None:
        for line in lines:
            if self.room < self.leading:
                self.turn_page()
            self.write([line])

    def write_heading(self, words: str, remark: str = "", minor: bool = False) -> None:
        if not words:
            return
        frame = self.frame
        title_width = frame.text_width
        if remark:
            title_width *= 0.6
        title_size = self.size * (1.08 if minor else 1.3)
        title = one_line(strong(words), frame.left, title_width, title_size)
        remark_left = frame.left + piece_width(title) + self.size
        beside = one_line(quiet(remark), remark_left, frame.right - remark_left, self.size)
        self.page.lines.append((self.y + self.size * 1.3, [title, beside]))
        self.y += self.heading_height

    def place_passage(self, passage: Passage, followed_by: float = 0) -> None:
        """`followed_by` is the height of what comes next and should start on the same page."""
        lines = set_cell(passage.texts, self.frame.left, self.frame.text_width, self.size)
        if followed_by:
            kept_lines = min(len(lines), 4 * FEWEST_LINES)
            after = followed_by + BETWEEN_BLOCKS
        else:
            kept_lines = min(len(lines), FEWEST_LINES)
            after = 0
        self.start_block(self.heading_height + self.leading * kept_lines + after)
        self.write_heading(passage.heading)
        self.write_across_pages(lines)
