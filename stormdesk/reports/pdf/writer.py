"""A document as the bytes of a PDF."""

import io
import threading

from PIL import Image
from reportlab import rl_config
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from stormdesk.reports.document import Document, Progress, Style, ignore_progress, share
from stormdesk.reports.drawing import BLACK, Drawing
from stormdesk.reports.logo import fitted, open_logo
from stormdesk.reports.pdf.cover import COVER_LOGO_HEIGHT, COVER_LOGO_WIDTH, COVER_TOP
from stormdesk.reports.pdf.fonts import REGULAR, register_fonts
from stormdesk.reports.pdf.furniture import furnish
from stormdesk.reports.pdf.lines import ALERT_PADDING, Piece, font_of, piece_width
from stormdesk.reports.pdf.page import HEAD, MARGIN, Frame, PdfPage, Placed, frame_of
from stormdesk.reports.pdf.paginate import paginate
from stormdesk.reports.pdf.shapes import draw
from stormdesk.system.collector import collector_paused

_GRAYS = {Style.PLAIN: 0.0, Style.STRONG: 0.0, Style.QUIET: 0.3, Style.ALERT: 1.0}
_WIDEST_LOGO = 90.0
# reportlab embeds a font by reading one shared parser, and a preview may be made while a report is being saved.
_FONTS_IN_USE = threading.Lock()
rl_config.useA85 = 0  # encoding each page in ASCII only makes the file larger and slower to write


@collector_paused()
def write_pdf(document: Document, progress: Progress) -> bytes:
    _load_fonts()
    pages = paginate(document, share(progress, 0, 0.4)).pages
    frame = frame_of(document)
    data = io.BytesIO()
    canvas = _new_canvas(data, frame.width, frame.height)
    canvas.setTitle(document.file_title)
    canvas.setAuthor(document.agency)
    canvas.setSubject(document.subject[0])
    canvas.setCreator("StormDesk")
    logo = open_logo(document.logo)
    logo_width = _define_logo(canvas, logo, frame.height)
    for index, page in enumerate(pages):
        progress(0.4 + 0.55 * index / len(pages))
        furnish(page, document, frame, logo_width, f"Page {index + 1} of {len(pages)}")
        if logo and page.cover:
            _draw_cover_logo(canvas, logo, frame)
        elif logo:
            canvas.doForm("logo")
        for placed in page.drawings:
            draw(canvas, placed, frame.height)
        _draw_shapes(canvas, page, frame.height)
        _draw_text(canvas, page, frame.height)
        canvas.showPage()
    with _FONTS_IN_USE:
        canvas.save()
    return data.getvalue()


def drawing_as_pdf(drawing: Drawing, title: str = "") -> bytes:
    """A PDF of one page, which is just the size of the drawing."""
    _load_fonts()
    data = io.BytesIO()
    canvas = _new_canvas(data, drawing.width, drawing.height)
    canvas.setTitle(title)
    draw(canvas, Placed(x=0, y=0, scale=1, drawing=drawing), drawing.height)
    canvas.showPage()
    with _FONTS_IN_USE:
        canvas.save()
    return data.getvalue()


def spare_rows(document: Document) -> dict[int, int]:
    """How many spare rows each table has on paper, by its index among the blocks."""
    _load_fonts()
    return paginate(document, ignore_progress).spares


def _load_fonts() -> None:
    with _FONTS_IN_USE:
        register_fonts()


def _new_canvas(file: io.BytesIO, width: float, height: float) -> Canvas:
    # Without a first font of ours, reportlab names Helvetica, which is not embedded. Its stubs mistype the argument.
    return Canvas(file, (width, height), initialFontName=REGULAR)  # type: ignore[arg-type]


def _define_logo(canvas: Canvas, logo: Image.Image | None, page_height: float) -> float:
    """Store the logo once for all the pages, and give its width."""
    if logo is None:
        return 0
    width, height = fitted(logo, _WIDEST_LOGO, HEAD)
    canvas.beginForm("logo")
    canvas.drawImage(ImageReader(logo), MARGIN, page_height - MARGIN - (HEAD + height) / 2, width, height)
    canvas.endForm()
    return width


def _draw_cover_logo(canvas: Canvas, logo: Image.Image, frame: Frame) -> None:
    width, height = fitted(logo, COVER_LOGO_WIDTH, COVER_LOGO_HEIGHT)
    canvas.drawImage(ImageReader(logo), frame.right - width, frame.height - COVER_TOP - height, width, height)


def _draw_shapes(canvas: Canvas, page: PdfPage, height: float) -> None:
    """All that lies under the text. Pages are measured from the top and a PDF from the bottom, hence `height -`."""
    for shade in page.shades:
        canvas.setFillGray(shade.gray)
        canvas.rect(shade.x, height - shade.y - shade.height, shade.width, shade.height, stroke=0, fill=1)
    pen = None
    for rule in page.rules:
        if pen != (rule.weight, rule.gray):
            pen = (rule.weight, rule.gray)
            canvas.setLineWidth(rule.weight)
            canvas.setStrokeGray(rule.gray)
        canvas.line(rule.x1, height - rule.y1, rule.x2, height - rule.y2)
    canvas.setFillGray(BLACK)
    for y, line in page.lines:
        for piece in line:
            if piece.style is Style.ALERT:
                _draw_alert_ground(canvas, piece, height - y)


def _draw_alert_ground(canvas: Canvas, piece: Piece, baseline: float) -> None:
    padding = ALERT_PADDING * piece.size
    width = piece_width(piece) + 2 * padding
    height = piece.size * 1.15
    canvas.roundRect(piece.x - padding, baseline - piece.size * 0.27, width, height, radius=1.5, stroke=0, fill=1)


def _draw_text(canvas: Canvas, page: PdfPage, height: float) -> None:
    """The text goes in from top to bottom, which is the order in which it is then searched and copied."""
    text = canvas.beginText()
    pen = None
    for y, line in sorted(page.lines, key=lambda placed: placed[0]):
        for piece in line:
            if pen != (piece.style, piece.size):
                pen = (piece.style, piece.size)
                text.setFont(font_of(piece.style), piece.size)
                text.setFillGray(_GRAYS[piece.style])
            text.setTextOrigin(piece.x, height - y)
            text.textOut(piece.text)
    canvas.drawText(text)
