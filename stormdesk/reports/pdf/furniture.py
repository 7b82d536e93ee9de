"""What is on every page: agency, title, subject, the drill mark, any damage, the page number and the stamp."""

from stormdesk.reports.document import DAMAGED, Document, Text, alert, quiet, strong
from stormdesk.reports.drawing import BLACK
from stormdesk.reports.pdf.lines import ALERT_PADDING, Piece, one_line, piece_width, set_cell
from stormdesk.reports.pdf.page import DAMAGE_BAND, HEAD, MARGIN, Frame, PdfPage, RuledLine

_GAP = 12.0
_MOST_DAMAGE_LINES = 3
_DAMAGE_MARK_SIZE = 9
# A drill is marked in the head. A watermark would mix its letters among the words when the file is searched.
_DRILL_MARK_SIZE = 20.0


def furnish(page: PdfPage, document: Document, frame: Frame, logo_width: float, page_number: str) -> None:
    """Add the page's head and foot."""
    if not page.cover:
        left = frame.left
        if logo_width:
            left += logo_width + 8
        _add_head(page, document, frame, left)
    if document.damage:
        top = MARGIN if page.cover else frame.top - DAMAGE_BAND
        _add_damage_notice(page, document.damage, frame, top)
    _add_foot(page, document, frame, page_number)


def _add_damage_notice(page: PdfPage, notice: str, frame: Frame, top: float) -> None:
    mark_left = frame.left + ALERT_PADDING * _DAMAGE_MARK_SIZE
    mark = one_line(alert(DAMAGED), mark_left, width=120, size=_DAMAGE_MARK_SIZE)
    left = mark.x + piece_width(mark) + _GAP
    size = 8.0
    while len(lines := set_cell([strong(notice)], left, frame.right - left, size)) > _MOST_DAMAGE_LINES:
        size *= 0.95
    baseline = top + 7
    page.lines.append((baseline, [mark]))
    page.lines += [(baseline + 10 * index, line) for index, line in enumerate(lines)]


def _add_head(page: PdfPage, document: Document, frame: Frame, left: float) -> None:
    """Two lines: the agency over the title at the left, and the subject's two lines at the right."""
    right = frame.right
    if document.drill:
        padding = ALERT_PADDING * _DRILL_MARK_SIZE
        mark = _flush_right(alert("DRILL"), right - padding, width=100, size=_DRILL_MARK_SIZE)
        page.lines.append((MARGIN + 25, [mark]))
        right = mark.x - padding - _GAP

    subject_width = (right - left) * 0.45
    name = _flush_right(Text(document.subject[0]), right, subject_width, size=10)
    when = _flush_right(strong(document.subject[1]), right, subject_width, size=10)
    agency = one_line(strong(document.agency), left, width=name.x - left - _GAP, size=10.5)
    title = one_line(strong(page.title), left, width=when.x - left - _GAP, size=17)
    page.lines.append((MARGIN + 11, [agency, name]))
    page.lines.append((MARGIN + 29, [title, when]))
    rule_y = MARGIN + HEAD + 3
    page.rules.append(RuledLine(frame.left, rule_y, frame.right, rule_y, weight=1.2, gray=BLACK))


def _add_foot(page: PdfPage, document: Document, frame: Frame, page_number: str) -> None:
    number = _flush_right(strong(page_number), frame.right, width=120, size=8.5)
    footer = one_line(quiet(document.footer), frame.left, width=number.x - frame.left - _GAP, size=7.5)
    bottom = frame.height - MARGIN
    if document.stamp:
        stamp = one_line(quiet(document.stamp), frame.left, frame.text_width, size=7.5)
        page.lines.append((bottom - 3.5, [footer, number]))
        page.lines.append((bottom + 5.5, [stamp]))
    else:
        page.lines.append((bottom + 2, [footer, number]))


def _flush_right(text: Text, right: float, width: float, size: float) -> Piece:
    piece = one_line(text, 0, width, size)
    return piece._replace(x=right - piece_width(piece))
