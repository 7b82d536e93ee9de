"""What is on every page: agency, title, subject, the drill mark, any damage, the page number and the stamp."""

from stormdesk.reports.document import DAMAGED, Document, Text, alert, quiet, strong
from stormdesk.reports.pdf.lines import ALERT_PADDING, Piece, one_line, piece_width, set_cell
from stormdesk.reports.pdf.page import DAMAGE_BAND, HEAD, MARGIN, Frame, PdfPage, RuledLine

_GAP = 12.0
_DAMAGE_LINES = 3
_MARK = 20.0  # the size of the drill mark. A watermark would put its letters among the words when they are searched.


def furnish(page: PdfPage, document: Document, frame: Frame, logo_width: float, number: str) -> None:
    if not page.cover:
        _head(page, document, frame, frame.left + (logo_width + 8 if logo_width else 0))
    if document.damage:
        _damage(page, document.damage, frame, MARGIN if page.cover else frame.top - DAMAGE_BAND)
    _foot(page, document, frame, number)


def _damage(page: PdfPage, notice: str, frame: Frame, top: float) -> None:
    mark = one_line(alert(DAMAGED), frame.left + ALERT_PADDING * 9, 120, 9)
    left = mark.x + piece_width(mark) + _GAP
    size = 8.0
    while len(lines := set_cell([strong(notice)], left, frame.right - left, size)) > _DAMAGE_LINES:
        size *= 0.95
    page.lines.append((top + 7, [mark]))
    page.lines += [(top + 7 + 10 * place, line) for place, line in enumerate(lines)]


def _head(page: PdfPage, document: Document, frame: Frame, left: float) -> None:
    right, upper, lower = frame.right, MARGIN + 11, MARGIN + 29
    if document.drill:
        mark = _flush_right(alert("DRILL"), right - ALERT_PADDING * _MARK, 100, _MARK)
        page.lines.append((MARGIN + 25, [mark]))
        right = mark.x - ALERT_PADDING * _MARK - _GAP
    most = (right - left) * 0.45
    name = _flush_right(Text(document.subject[0]), right, most, 10)
    when = _flush_right(strong(document.subject[1]), right, most, 10)
    page.lines.append((upper, [one_line(strong(document.agency), left, name.x - left - _GAP, 10.5), name]))
    page.lines.append((lower, [one_line(strong(page.title), left, when.x - left - _GAP, 17), when]))
    page.rules.append(RuledLine(frame.left, MARGIN + HEAD + 3, frame.right, MARGIN + HEAD + 3, 1.2, 0))


def _foot(page: PdfPage, document: Document, frame: Frame, number: str) -> None:
    count = _flush_right(strong(number), frame.right, 120, 8.5)
    footer = one_line(quiet(document.footer), frame.left, count.x - frame.left - _GAP, 7.5)
    page.lines.append((frame.height - MARGIN + (-3.5 if document.stamp else 2), [footer, count]))
    if document.stamp:
        stamp = one_line(quiet(document.stamp), frame.left, frame.right - frame.left, 7.5)
        page.lines.append((frame.height - MARGIN + 5.5, [stamp]))


def _flush_right(text: Text, right: float, width: float, size: float) -> Piece:
    piece = one_line(text, 0, width, size)
    return piece._replace(x=right - piece_width(piece))
