"""The paper, and what is at the head and foot of every page."""

from docx.enum.section import WD_ORIENTATION
from docx.section import Section, _Footer, _Header
from docx.shared import Pt
from PIL import Image

from stormdesk.model.phrases import brief
from stormdesk.reports.document import DAMAGED, Document, Style
from stormdesk.reports.logo import fitted
from stormdesk.reports.pdf.page import HEAD, MARGIN, Frame
from stormdesk.reports.word.markup import SPACE_AFTER, TAB, elements, field, paragraph, run, twips
from stormdesk.reports.word.pictures import add_picture
from stormdesk.reports.word.tables import table_cell, table_start

_FLUSH_RIGHT = '<w:jc w:val="right"/>'
_AT_BOTTOM = '<w:vAlign w:val="bottom"/>'
_RULE_ABOVE = '<w:pBdr><w:top w:val="single" w:sz="10" w:space="0" w:color="000000"/></w:pBdr>'
_TITLE_LOOK = '<w:rPr><w:b/><w:sz w:val="30"/></w:rPr>'
_DRILL_MARK_WIDTH = 48


def set_paper(section: Section, frame: Frame) -> None:
    is_landscape = frame.width > frame.height
    section.orientation = WD_ORIENTATION.LANDSCAPE if is_landscape else WD_ORIENTATION.PORTRAIT
    section.page_width = Pt(frame.width)
    section.page_height = Pt(frame.height)
    section.left_margin = Pt(MARGIN)
    section.right_margin = Pt(MARGIN)
    section.top_margin = Pt(frame.top)
    section.bottom_margin = Pt(frame.height - frame.bottom + 4)
    section.header_distance = Pt(MARGIN)
    section.footer_distance = Pt(24)


def set_head(head: _Header, document: Document, title: str, logo: Image.Image | None, width: float) -> None:
    """The head is a table of one row: the logo, the agency over the title, the subject, and the drill mark."""
    logo_width = 0.0
    logo_room = 0.0
    if logo:
        logo_width, _ = fitted(logo, width=90, height=HEAD - 2)
        logo_room = logo_width + 8
    mark_room = _DRILL_MARK_WIDTH if document.drill else 0
    text_room = width - logo_room - mark_room

    cells: list[tuple[str, float]] = []
    if logo:
        cells.append((paragraph("", "Header"), logo_room))
    cells.append((_agency_and_title(document, title), text_room * 0.66))
    cells.append((_subject(document), text_room * 0.34))
    if document.drill:
        cells.append((paragraph(run("DRILL", Style.ALERT), "Header", _FLUSH_RIGHT), mark_room))

    start = table_start([room for _, room in cells], "BareTable")
    row = "".join(table_cell(content, room, _AT_BOTTOM) for content, room in cells)
    rule = paragraph("", "Spacer", _RULE_ABOVE + SPACE_AFTER)
    _fill(head, f"{start}<w:tr>{row}</w:tr></w:tbl>{rule}{_damage_notice(document)}")
    if logo:
        add_picture(head.tables[0].cell(0, 0).paragraphs[0], logo, logo_width, "The agency's logo")


def _agency_and_title(document: Document, title: str) -> str:
    agency = run(brief(document.agency, 100), Style.STRONG)
    large_title = run(title).replace("<w:r>", f"<w:r>{_TITLE_LOOK}")
    return paragraph(agency, "Header") + paragraph(large_title, "Header")


def _subject(document: Document) -> str:
    name, when = document.subject
    upper = paragraph(run(brief(name, 70)), "Header", _FLUSH_RIGHT)
    lower = paragraph(run(when, Style.STRONG), "Header", _FLUSH_RIGHT)
    return upper + lower


def set_cover_head(head: _Header, document: Document) -> None:
    _fill(head, _damage_notice(document) or paragraph("", "Header"))


def _damage_notice(document: Document) -> str:
    if not document.damage:
        return ""
    words = run(DAMAGED, Style.ALERT) + run(f" {document.damage}", Style.STRONG)
    return paragraph(words, "Header", SPACE_AFTER)


def set_foot(foot: _Footer, document: Document, width: float) -> None:
    tab_stop = f'<w:tabs><w:tab w:val="right" w:pos="{twips(width)}"/></w:tabs>'
    page_number = run("Page ") + field("PAGE") + run(" of ") + field("NUMPAGES")
    markup = paragraph(run(document.footer) + TAB + page_number, "Footer", tab_stop)
    if document.stamp:
        markup += paragraph(run(document.stamp), "Footer")
    _fill(foot, markup)


def _fill(part: _Header | _Footer, markup: str) -> None:
    part.is_linked_to_previous = False
    part.part.element[:] = elements(markup)
