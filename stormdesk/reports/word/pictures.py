"""Drawings and the logo as pictures in a paragraph."""

import io

import pypdfium2
from docx.shared import Pt
from docx.text.paragraph import Paragraph
from PIL import Image

from stormdesk.reports.drawing import Drawing
from stormdesk.reports.pdf.pdfium import PDFIUM_IN_USE
from stormdesk.reports.pdf.writer import drawing_as_pdf
from stormdesk.reports.word.markup import writable

_DOTS_AN_INCH = 250


def rasterized(drawing: Drawing) -> Image.Image:
    data = drawing_as_pdf(drawing)
    with PDFIUM_IN_USE, pypdfium2.PdfDocument(data) as pdf:
        bitmap = pdf[0].render(scale=_DOTS_AN_INCH / 72, grayscale=True)
        picture: Image.Image = bitmap.to_pil().copy()
        bitmap.close()
    return picture


def add_picture(paragraph: Paragraph, picture: Image.Image, width: float, description: str) -> None:
    data = io.BytesIO()
    picture.save(data, "PNG")
    run = paragraph.add_run()
    run.add_picture(data, width=Pt(width))
    # Unless told that there are none, LibreOffice gives a picture margins.
    run.element.xpath(".//wp:inline")[0].attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))
    run.element.xpath(".//wp:docPr")[0].set("descr", writable(description))
