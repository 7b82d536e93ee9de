"""A document as the bytes of a Word file."""

import io
from datetime import UTC, datetime

import docx
from docx.oxml.xmlchemy import BaseOxmlElement

from stormdesk.reports.document import (
    Block,
    Chapter,
    Cover,
    Document,
    DocumentTable,
    Figure,
    Listing,
    NewPage,
    Passage,
    Progress,
    Style,
)
from stormdesk.reports.logo import fitted, open_logo
from stormdesk.reports.pdf.page import frame_of
from stormdesk.reports.pdf.writer import spare_rows
from stormdesk.reports.word.furniture import set_cover_head, set_foot, set_head, set_paper
from stormdesk.reports.word.markup import KEEP, elements, label_room, paragraph, run, text_paragraph, texts_of, writable
from stormdesk.reports.word.pictures import add_picture, rasterized
from stormdesk.reports.word.styles import new_numbering, set_styles
from stormdesk.reports.word.tables import SPACER, TableMarkup

_LIST_STYLES = {"": "BodyText", "bullet": "ListBullet", "number": "ListNumber"}
_LONGEST_PROPERTY = 255


def write_word(document: Document, progress: Progress) -> bytes:
    writer = _Writer(document, progress)
    # Word cannot be told to fill a page with rows, so such a table gets as many as it has on the PDF.
    fills = any(isinstance(block, DocumentTable) and block.fills_page for block in document.blocks)
    spares = spare_rows(document) if fills else {}
    for place, block in enumerate(document.blocks):
        writer.add(block, spares.get(place))
    return writer.finished()


class _Writer:
    def __init__(self, document: Document, progress: Progress) -> None:
        self.document, self.progress, self.file = document, progress, docx.Document()
        self.frame, self.logo = frame_of(document), open_logo(document.logo)
        self.width = self.frame.right - self.frame.left
        self.rows, self.done = sum(len(each.rows) for each in document.blocks if isinstance(each, DocumentTable)), 0
        self.started = self.page_wanted = False
        set_styles(self.file, document.text_size)
        section = self.file.sections[0]
        set_paper(section, self.frame)
        set_head(section.header, document, document.title, self.logo, self.width)
        set_foot(section.footer, document, self.width)

    def add(self, block: Block, spares: int | None) -> None:
        match block:
            case NewPage():
                self._new_page(block.title)
            case Cover():
                self._cover(block)
            case Chapter():
                self._append(paragraph(run(block.heading), "Heading1"))
            case Passage():
                hang = label_room(block.texts, self.document.text_size, self.width)
                texts = (text_paragraph(each, "BodyText", hang, KEEP * block.leads) for each in texts_of(block.texts))
                self._append(_heading(block.heading) + "".join(texts))
            case Listing():
                self._listing(block)
            case Figure():
                self._figure(block)
            case DocumentTable():
                self._table(block, block.spare_rows if spares is None else spares)

    def finished(self) -> bytes:
        document, about, data = self.document, self.file.core_properties, io.BytesIO()
        names = "DRILL: " * document.drill + document.title, document.agency, document.subject[0]
        about.title, about.author, about.subject = (writable(each)[:_LONGEST_PROPERTY] for each in names)
        about.comments, about.last_modified_by = "", "StormDesk"
        about.created = about.modified = datetime.now(UTC)
        for mode in self.file.settings.element.xpath(".//w:compatSetting[@w:name='compatibilityMode']/@w:val"):
            mode.getparent().set(mode.attrname, "15")  # or Word opens it in Compatibility Mode
        self.file.save(data)
        return data.getvalue()

    def _append(self, markup: str) -> list[BaseOxmlElement]:
        added = elements(markup)
        for each in added:
            self.file.element.body[-1].addprevious(each)  # the last holds the section's settings
        if added and self.page_wanted:
            added[0].get_or_add_pPr().pageBreakBefore_val = True
        self.started, self.page_wanted = True, False
        return added

    def _new_page(self, title: str) -> None:
        """Another title needs another section, since that is what has a head."""
        self.page_wanted = self.started and not title
        if title:
            section = self.file.add_section() if self.started else self.file.sections[0]
            section.different_first_page_header_footer = False
            set_head(section.header, self.document, title, self.logo, self.width)

    def _cover(self, cover: Cover) -> None:
        document, section = self.document, self.file.sections[0]
        section.different_first_page_header_footer = True
        set_cover_head(section.first_page_header, document)
        set_foot(section.first_page_footer, document, self.width)
        self._append(paragraph("", "Normal", f'<w:spacing w:before="400" w:after="{1000 if self.logo else 2200}"/>'))
        if self.logo:
            add_picture(self.file.paragraphs[-1], self.logo, fitted(self.logo, 216, 72)[0], "The agency's logo")
        lines = (paragraph(run(line), "CoverText" if place else "Subtitle") for place, line in enumerate(cover.lines))
        self._append(
            paragraph(run(document.agency, Style.STRONG), "Subtitle")
            + paragraph(run(document.title), "Title")
            + "".join(lines)
            + paragraph(run("DRILL", Style.ALERT), "Subtitle") * document.drill
            + "".join(text_paragraph(each, "BodyText", 0) for each in texts_of(cover.notes))
        )

    def _listing(self, listing: Listing) -> None:
        numbering = new_numbering(self.file) if listing.marker == "number" else ""
        lead, markup = _LIST_STYLES[listing.marker], _heading(listing.heading, listing.minor)
        for item in listing.items:
            texts = texts_of(item.texts)
            styles = [lead, *["ListContinue" if listing.marker else lead] * (len(texts) - 1)]
            parts = [*zip(texts, styles, strict=False), *((each, "ListBullet2") for each in texts_of(item.points))]
            for place, (text, style) in enumerate(parts):
                markup += text_paragraph(text, style, 0, KEEP * (place < len(parts) - 1) + numbering * (place == 0))
        self._append(markup)

    def _figure(self, figure: Figure) -> None:
        drawing, tallest = figure.drawing, (self.frame.bottom - self.frame.top) * 0.75
        self._append(_heading(figure.heading) + paragraph("", "Normal", KEEP))
        width = drawing.width * min(1, self.width / drawing.width, tallest / drawing.height)
        add_picture(self.file.paragraphs[-1], rasterized(drawing), width, figure.description)
        self._append(paragraph(run(figure.caption), "Caption"))

    def _table(self, table: DocumentTable, spares: int) -> None:
        markup = TableMarkup(table, self.width, self.document.text_size)
        # Word joins two tables that have no paragraph between them.
        above = _heading(table.heading) or paragraph("", "Spacer", KEEP + '<w:spacing w:after="120"/>')
        remark = paragraph(run(table.remark, Style.QUIET), "Normal", KEEP) if table.remark else ""
        element = self._append(above + remark + markup.empty())[-1]
        for row in markup.rows(spares):
            element.extend(elements(row))
            self.done += 1
            self.progress(0.9 * min(1, self.done / (self.rows or 1)))
        self._append(paragraph(run(table.caption), "Caption") if table.caption else SPACER)


def _heading(words: str, minor: bool = False) -> str:
    return paragraph(run(words), "Heading3" if minor else "Heading2") if words else ""
