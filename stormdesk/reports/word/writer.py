"""A document as the bytes of a Word file."""

import io
from datetime import UTC, datetime
from typing import cast

import docx
from docx.oxml.text.paragraph import CT_P
from docx.oxml.xmlchemy import BaseOxmlElement

from stormdesk.reports.document import (
    Block,
    Chapter,
    Cover,
    Document,
    DocumentTable,
    Figure,
    Item,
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
from stormdesk.reports.word.markup import (
    KEEP,
    SPACE_AFTER,
    elements,
    keep_with_next,
    label_room,
    paragraph,
    run,
    text_paragraph,
    texts_of,
    writable,
)
from stormdesk.reports.word.pictures import add_picture, rasterized
from stormdesk.reports.word.styles import new_numbering, set_styles
from stormdesk.reports.word.tables import SPACER, TableMarkup

_LIST_STYLES = {"": "BodyText", "bullet": "ListBullet", "number": "ListNumber"}
_LONGEST_PROPERTY = 255  # characters in the file's title, author or subject


def write_word(document: Document, progress: Progress) -> bytes:
    writer = _Writer(document, progress)
    # Word cannot be told to fill a page with rows, so such a table gets as many as it has on the PDF.
    fills_a_page = any(isinstance(block, DocumentTable) and block.fills_page for block in document.blocks)
    spares = spare_rows(document) if fills_a_page else {}
    for index, block in enumerate(document.blocks):
        writer.add(block, spares.get(index))
    return writer.finish()


class _Writer:
    """A Word file that a document's blocks are added to, one at a time."""

    def __init__(self, document: Document, progress: Progress) -> None:
        self._document = document
        self._progress = progress
        self._file = docx.Document()
        self._frame = frame_of(document)
        self._width = self._frame.text_width
        self._logo = open_logo(document.logo)
        self._total_rows = sum(len(block.rows) for block in document.blocks if isinstance(block, DocumentTable))
        self._rows_done = 0
        self._has_content = False
        self._break_before_next = False

        set_styles(self._file, document.text_size)
        section = self._file.sections[0]
        set_paper(section, self._frame)
        set_head(section.header, document, document.title, self._logo, self._width)
        set_foot(section.footer, document, self._width)

    def add(self, block: Block, spares: int | None) -> None:
        """Add a block. `spares`, if given, replaces a table's own number of spare rows."""
        match block:
            case NewPage():
                self._add_page_break(block.title)
            case Cover():
                self._add_cover(block)
            case Chapter():
                self._append(paragraph(run(block.heading), "Heading1"))
            case Passage():
                self._add_passage(block)
            case Listing():
                self._add_listing(block)
            case Figure():
                self._add_figure(block)
            case DocumentTable():
                self._add_table(block, block.spare_rows if spares is None else spares)

    def finish(self) -> bytes:
        self._set_properties()
        for mode in self._file.settings.element.xpath(".//w:compatSetting[@w:name='compatibilityMode']/@w:val"):
            mode.getparent().set(mode.attrname, "15")  # with an older number, Word opens it in Compatibility Mode
        data = io.BytesIO()
        self._file.save(data)
        return data.getvalue()

    def _set_properties(self) -> None:
        document = self._document
        now = datetime.now(UTC)
        properties = self._file.core_properties
        properties.title = _as_property(document.file_title)
        properties.author = _as_property(document.agency)
        properties.subject = _as_property(document.subject[0])
        properties.comments = ""
        properties.last_modified_by = "StormDesk"
        properties.created = now
        properties.modified = now

    def _append(self, markup: str) -> list[BaseOxmlElement]:
        """Add markup at the end of the file, and give its elements."""
        added = elements(markup)
        section_settings = self._file.element.body[-1]  # these must stay last
        for element in added:
            section_settings.addprevious(element)
        if added and self._break_before_next:
            cast(CT_P, added[0]).get_or_add_pPr().pageBreakBefore_val = True
        self._has_content = True
        self._break_before_next = False
        return added

    def _add_page_break(self, title: str) -> None:
        if not title:
            self._break_before_next = self._has_content
            return
        # In Word a head belongs to a section, so a new title needs a new section. That starts its own page.
        self._break_before_next = False
        if self._has_content:
            self._file.add_section()
        section = self._file.sections[-1]
        section.different_first_page_header_footer = False
        set_head(section.header, self._document, title, self._logo, self._width)

    def _add_cover(self, cover: Cover) -> None:
        document = self._document
        section = self._file.sections[0]
        section.different_first_page_header_footer = True
        set_cover_head(section.first_page_header, document)
        set_foot(section.first_page_footer, document, self._width)

        if self._logo:
            self._append(paragraph("", "Normal"))
            logo_width, _ = fitted(self._logo, width=150, height=48)
            add_picture(self._file.paragraphs[-1], self._logo, logo_width, "The agency's logo")

        markup = paragraph(run(document.agency, Style.STRONG), "Subtitle") if document.agency else ""
        markup += paragraph(run(document.title), "Title")
        for index, line in enumerate(cover.lines):
            markup += paragraph(run(line), "Subtitle" if index == 0 else "CoverText")
        if document.drill:
            markup += paragraph(run("DRILL", Style.ALERT), "Subtitle")
        for note in texts_of(cover.notes):
            markup += text_paragraph(note, "BodyText")
        self._append(markup)

    def _add_passage(self, passage: Passage) -> None:
        hang = label_room(passage.texts, self._document.text_size, self._width)
        markup = _heading(passage.heading)
        for text in texts_of(passage.texts):
            markup += text_paragraph(text, "BodyText", hang, keep_with_next(passage.leads))
        self._append(markup)

    def _add_listing(self, listing: Listing) -> None:
        numbering = new_numbering(self._file) if listing.marker == "number" else ""
        items = "".join(_list_item(item, listing.marker, numbering) for item in listing.items)
        self._append(_heading(listing.heading, listing.minor) + items)

    def _add_figure(self, figure: Figure) -> None:
        drawing = figure.drawing
        tallest = (self._frame.bottom - self._frame.top) * 0.75
        scale = min(1, self._width / drawing.width, tallest / drawing.height)
        self._append(_heading(figure.heading) + paragraph("", "Normal", KEEP))
        add_picture(self._file.paragraphs[-1], rasterized(drawing), drawing.width * scale, figure.description)
        self._append(paragraph(run(figure.caption), "Caption"))

    def _add_table(self, table: DocumentTable, spares: int) -> None:
        markup = TableMarkup(table, self._width, self._document.text_size)
        # Word joins two tables that have no paragraph between them.
        above = _heading(table.heading) or paragraph("", "Spacer", KEEP + SPACE_AFTER)
        if table.remark:
            above += paragraph(run(table.remark, Style.QUIET), "Normal", KEEP)
        table_element = self._append(above + markup.empty())[-1]
        for row in markup.rows(spares):
            table_element.extend(elements(row))
            self._rows_done += 1
            self._progress(0.9 * min(1, self._rows_done / max(1, self._total_rows)))
        if table.caption:
            self._append(paragraph(run(table.caption), "Caption"))
        else:
            self._append(SPACER)


def _heading(words: str, minor: bool = False) -> str:
    if not words:
        return ""
    return paragraph(run(words), "Heading3" if minor else "Heading2")


def _list_item(item: Item, marker: str, numbering: str) -> str:
    """An item's paragraphs, kept on one page. Only the first has the marker."""
    styled = []
    style = _LIST_STYLES[marker]
    for text in texts_of(item.texts):
        styled.append((text, style))
        if marker:
            style = "ListContinue"
    styled += [(point, "ListBullet2") for point in texts_of(item.points)]

    markup = ""
    for index, (text, style) in enumerate(styled):
        properties = keep_with_next(index < len(styled) - 1)
        if index == 0:
            properties += numbering
        markup += text_paragraph(text, style, properties=properties)
    return markup


def _as_property(text: str) -> str:
    return writable(text)[:_LONGEST_PROPERTY]
