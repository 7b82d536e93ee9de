"""A document as the bytes of a PDF."""

import io
import threading

from PIL import Image
from reportlab import rl_config
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from stormdesk.reports.document import Document, NewPage, Passage, Progress, Style, Table, share
from stormdesk.reports.pdf.flow import Flow
from stormdesk.reports.pdf.fonts import REGULAR, register_fonts
from stormdesk.reports.pdf.furniture import furnish
from stormdesk.reports.pdf.lines import ALERT_PADDING, Piece, font_of, piece_width
from stormdesk.reports.pdf.page import HEAD, MARGIN, Page, frame_of
from stormdesk.reports.pdf.table import TableFlow

_INK = {Style.PLAIN: 0.0, Style.STRONG: 0.0, Style.QUIET: 0.3, Style.ALERT: 1.0}
_WIDEST_LOGO = 90.0
# reportlab embeds a font by reading one shared parser, and a preview may be made while a report is being saved.
_FONTS_IN_USE = threading.Lock()
rl_config.useA85 = 0  # spelling each page out in ASCII only makes the file larger and slower to write


def write_pdf(document: Document, progress: Progress) -> bytes:
    with _FONTS_IN_USE:
        register_fonts()
    pages, frame = _paginate(document, share(progress, 0, 0.4)), frame_of(document)
    data = io.BytesIO()
    # Without a first font of ours it names Helvetica, which is not embedded. Its stubs mistype the argument.
    canvas = Canvas(data, (frame.width, frame.height), initialFontName=REGULAR)  # type: ignore[arg-type]
    canvas.setTitle(f"DRILL: {document.title}" if document.drill else document.title)
    canvas.setAuthor(document.agency)
    canvas.setSubject(document.subject[0])
    canvas.setCreator("StormDesk")
    logo_width = _define_logo(canvas, document.logo, frame.height)
    for place, page in enumerate(pages):
        progress(0.4 + 0.55 * place / len(pages))
        furnish(page, document, frame, logo_width, f"Page {place + 1} of {len(pages)}")
        if logo_width:
            canvas.doForm("logo")
        _draw_shapes(canvas, page, frame.height)
        _draw_text(canvas, page, frame.height)
        canvas.showPage()
    with _FONTS_IN_USE:
        canvas.save()
    return data.getvalue()


def _paginate(document: Document, progress: Progress) -> list[Page]:
    flow = Flow(document)
    total = sum(len(block.rows) for block in document.blocks if isinstance(block, Table))
    done = 0
    for block in document.blocks:
        if isinstance(block, NewPage):
            flow.start_part(block.title)
        elif isinstance(block, Passage):
            flow.passage(block)
        else:
            for _ in TableFlow(flow, block).place():
                done += 1
                progress(done / total)
    return flow.pages


def _define_logo(canvas: Canvas, png: bytes | None, page_height: float) -> float:
    """Stores the logo once for all the pages, and gives its width. A damaged one must not stop the report."""
    try:
        with Image.open(io.BytesIO(png or b""), formats=["PNG"]) as opened:
            picture = opened.convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return 0
    # Printers differ over transparency, so it is laid on white here.
    flat = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("RGB")
    scale = min(HEAD / flat.height, _WIDEST_LOGO / flat.width)
    width, height = flat.width * scale, flat.height * scale
    canvas.beginForm("logo")
    canvas.drawImage(ImageReader(flat), MARGIN, page_height - MARGIN - (HEAD + height) / 2, width, height)
    canvas.endForm()
    return width


def _draw_shapes(canvas: Canvas, page: Page, height: float) -> None:
    for shade in page.shades:
        canvas.setFillGray(shade.grey)
        canvas.rect(shade.x, height - shade.y - shade.height, shade.width, shade.height, stroke=0, fill=1)
    pen = None
    for rule in page.rules:
        if pen != (pen := (rule.weight, rule.grey)):
            canvas.setLineWidth(rule.weight)
            canvas.setStrokeGray(rule.grey)
        canvas.line(rule.x1, height - rule.y1, rule.x2, height - rule.y2)
    canvas.setFillGray(0)
    for y, line in page.lines:
        for piece in line:
            if piece.style is Style.ALERT:
                _draw_alert_ground(canvas, piece, height - y)


def _draw_alert_ground(canvas: Canvas, piece: Piece, baseline: float) -> None:
    padding = ALERT_PADDING * piece.size
    width, height = piece_width(piece) + 2 * padding, piece.size * 1.15
    canvas.roundRect(piece.x - padding, baseline - piece.size * 0.27, width, height, 1.5, stroke=0, fill=1)


def _draw_text(canvas: Canvas, page: Page, height: float) -> None:
    text, pen = canvas.beginText(), None
    for y, line in sorted(page.lines, key=lambda placed: placed[0]):
        for piece in line:
            if pen != (pen := (piece.style, piece.size)):
                text.setFont(font_of(piece.style), piece.size)
                text.setFillGray(_INK[piece.style])
            text.setTextOrigin(piece.x, height - y)
            text.textOut(piece.text)
    canvas.drawText(text)
