"""The paper, and what is at the head and foot of every page."""

from docx.enum.section import WD_ORIENTATION
from docx.section import Section, _Footer, _Header
from docx.shared import Pt
from PIL import Image

from stormdesk.model.phrases import brief
from stormdesk.reports.document import DAMAGED, Document, Style
from stormdesk.reports.logo import fitted
from stormdesk.reports.pdf.page import HEAD, MARGIN, Frame
from stormdesk.reports.word.markup import TAB, elements, field, paragraph, run, twips
from stormdesk.reports.word.pictures import add_picture
from stormdesk.reports.word.tables import box, opening

_RIGHT = '<w:jc w:val="right"/>'
_RULE = '<w:pBdr><w:top w:val="single" w:sz="10" w:space="0" w:color="000000"/></w:pBdr>'


def set_paper(section: Section, frame: Frame) -> None:
    section.orientation = WD_ORIENTATION.LANDSCAPE if frame.width > frame.height else WD_ORIENTATION.PORTRAIT
    section.page_width, section.page_height = Pt(frame.width), Pt(frame.height)
    section.left_margin = section.right_margin = Pt(MARGIN)
    section.top_margin, section.bottom_margin = Pt(frame.top), Pt(frame.height - frame.bottom + 4)
    section.header_distance, section.footer_distance = Pt(MARGIN), Pt(24)


def set_head(head: _Header, document: Document, title: str, logo: Image.Image | None, width: float) -> None:
    logo_width = fitted(logo, 90, HEAD - 2)[0] if logo else 0
    first, mark = logo_width + 8 * bool(logo), 48 * document.drill
    rest = width - first - mark
    large = run(title).replace("<w:r>", '<w:r><w:rPr><w:b/><w:sz w:val="30"/></w:rPr>')
    names = paragraph(run(brief(document.agency, 100), Style.STRONG), "Header") + paragraph(large, "Header")
    name, when = run(brief(document.subject[0], 70)), run(document.subject[1], Style.STRONG)
    cells = [
        (paragraph("", "Header"), first),
        (names, rest * 0.66),
        (paragraph(name, "Header", _RIGHT) + paragraph(when, "Header", _RIGHT), rest * 0.34),
        (paragraph(run("DRILL", Style.ALERT), "Header", _RIGHT), mark),
    ]
    cells = [each for each in cells if each[1]]
    row = "".join(box(*each, '<w:vAlign w:val="bottom"/>') for each in cells)
    table = f"{opening([each[1] for each in cells], 'BareTable')}<w:tr>{row}</w:tr></w:tbl>"
    _fill(head, table + paragraph("", "Spacer", _RULE + '<w:spacing w:after="120"/>') + _damage(document))
    if logo:
        add_picture(head.tables[0].cell(0, 0).paragraphs[0], logo, logo_width, "The agency's logo")


def set_cover_head(head: _Header, document: Document) -> None:
    _fill(head, _damage(document) or paragraph("", "Header"))


def _damage(document: Document) -> str:
    if not document.damage:
        return ""
    words = run(DAMAGED, Style.ALERT) + run(f" {document.damage}", Style.STRONG)
    return paragraph(words, "Header", '<w:spacing w:after="120"/>')


def set_foot(foot: _Footer, document: Document, width: float) -> None:
    stop = f'<w:tabs><w:tab w:val="right" w:pos="{twips(width)}"/></w:tabs>'
    number = run("Page ") + field("PAGE") + run(" of ") + field("NUMPAGES")
    stamp = paragraph(run(document.stamp), "Footer") if document.stamp else ""
    _fill(foot, paragraph(run(document.footer) + TAB + number, "Footer", stop) + stamp)


def _fill(part: _Header | _Footer, markup: str) -> None:
    part.is_linked_to_previous = False
    part.part.element[:] = elements(markup)
