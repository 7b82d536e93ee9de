"""A view's paragraphs as rich text, and the pane that shows them. Every value is escaped as it goes in."""

from collections.abc import Iterable
from urllib.parse import urlencode

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTextBrowser

from stormdesk.ui.widgets.basic import marked_up
from stormdesk.ui.widgets.theme import look
from stormdesk.views.actions import Action, Jump
from stormdesk.views.details import SECTION_GAP, Block, Grid, Labeled, Paragraph, Piece, Span, dim

# The schemes of the links that carry out a command, and that open its form. Any other scheme is a Jump's kind.
DO = "do"
ASK = "ask"
_LARGE_EMS = 1.13


class Details(QTextBrowser):
    """A pane of read-only text. Connect `anchorClicked` to `actions.follow` to make its links work."""

    def __init__(self, name: str) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName(name)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._html = ""
        self._subject = ""

    def present(self, subject: str, blocks: Iterable[Block]) -> None:
        """Show these blocks. If the subject is the same as before, the pane stays scrolled to where it was."""
        html = "".join(map(_block, blocks))
        if html == self._html:
            return
        position = 0
        if subject == self._subject:
            position = self.verticalScrollBar().value()
        # Otherwise the scroll bar goes while the pane is empty, and the text is laid out again when it comes back.
        self.document().setLayoutEnabled(False)
        self.setHtml(html)
        self.document().setLayoutEnabled(True)
        self.verticalScrollBar().setValue(position)
        self._html = html
        self._subject = subject


def _block(block: Block) -> str:
    if isinstance(block, Grid):
        return _grid(block)
    return _paragraph(block)


def _paragraph(paragraph: Paragraph) -> str:
    if not paragraph.pieces:
        return ""
    content = paragraph.separator.join(map(_piece, paragraph.pieces))
    if paragraph.large:
        content = f'<span style="font-size:{look.px(_LARGE_EMS)}px">{content}</span>'
    if paragraph.anchor:
        content = f'<a name="{marked_up(paragraph.anchor)}">{content}</a>'
    return f'<p style="margin:{paragraph.gap}px 0 0 0">{content}</p>'


def _piece(piece: Piece) -> str:
    if isinstance(piece, Action):
        scheme = ASK if piece.asks else DO
        return _link(piece.label, f"{scheme}:{piece.command}?{urlencode(piece.values)}")
    if isinstance(piece, Jump):
        return _link(piece.label, f"{piece.kind}:{piece.id}")
    if isinstance(piece, Labeled):
        return f"{_span(dim(piece.name))}&nbsp;{_span(Span(piece.text))}&nbsp;"
    return _span(piece)


def _span(span: Span) -> str:
    weight = "font-weight:bold" if span.bold else ""
    return f'<span style="color:{look.color(span.tone)};{weight}">{marked_up(span.text)}</span>'


def _link(label: str, url: str) -> str:
    return f'<a href="{marked_up(url)}">{marked_up(label)}</a>'


def _grid(grid: Grid) -> str:
    columns = max(map(len, grid.rows))
    rows = []
    for *first, last in grid.rows:
        cells = "".join(f"<td>{_piece(cell)}</td>" for cell in first)
        rows.append(f'<tr>{cells}<td colspan="{columns - len(first)}">{_piece(last)}</td></tr>')
    return f'<table width="98%" cellspacing="0" style="margin-top:{SECTION_GAP}px">{"".join(rows)}</table>'
