"""Paragraphs as WordprocessingML. All typed text passes through `run`, so none of it can become markup."""

import re
from xml.sax.saxutils import escape

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.oxml.xmlchemy import BaseOxmlElement

from stormdesk.reports.document import Cell, Strip, Style, Text

_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_RUN_STYLES = {Style.STRONG: "Strong", Style.QUIET: "Quiet", Style.ALERT: "Alert"}
TAB = "<w:r><w:tab/></w:r>"
# These two are properties of a paragraph.
KEEP = "<w:keepNext/>"  # it stays on one page with the next paragraph
SPACE_AFTER = '<w:spacing w:after="120"/>'


def keep_with_next(keep: bool) -> str:
    return KEEP if keep else ""


def twips(points: float) -> int:
    """Word measures in twentieths of a point."""
    return round(points * 20)


def writable(text: str) -> str:
    """The text with each character that XML cannot hold shown as its code, as on the PDF."""
    return _UNWRITABLE.sub(lambda found: f"[U+{ord(found[0]):04X}]", text)


def elements(markup: str) -> list[BaseOxmlElement]:
    return list(parse_xml(f"<w:body {nsdecls('w')}>{markup}</w:body>"))


def run(text: str, style: Style = Style.PLAIN) -> str:
    """A run, which is Word's name for a stretch of text in one style."""
    if not text:
        return ""
    if style is Style.ALERT:
        text = f"\xa0{text}\xa0"  # padding, within its black ground
    lines = (escape(writable(line.replace("\t", " "))) for line in text.splitlines())
    content = "<w:br/>".join(f'<w:t xml:space="preserve">{line}</w:t>' for line in lines)
    if style is Style.PLAIN:
        return f"<w:r>{content}</w:r>"
    return f'<w:r><w:rPr><w:rStyle w:val="{_RUN_STYLES[style]}"/></w:rPr>{content}</w:r>'


def field(code: str) -> str:
    """A value that Word fills in, such as the page number."""
    return f'<w:fldSimple w:instr="{code}"><w:r><w:t>1</w:t></w:r></w:fldSimple>'


def paragraph(runs: str, style: str, properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{runs}</w:p>'


def texts_of(cell: Cell) -> list[Text]:
    """The cell's texts that are not empty, with a strip's parts one after another."""
    texts: list[Text] = []
    for item in cell:
        if isinstance(item, Strip):
            texts += item.parts
        else:
            texts.append(item)
    return [text for text in texts if text.text or text.label]


def text_paragraph(text: Text, style: str, hang: float = 0, properties: str = "") -> str:
    """A text as a paragraph. `hang` is the room for its label, if it has one."""
    if not text.label:
        return paragraph(run(text.text, text.style), style, properties)
    indent = f'<w:ind w:left="{twips(hang)}" w:hanging="{twips(hang)}"/>'
    return paragraph(run(text.label, Style.QUIET) + TAB + run(text.text, text.style), style, properties + indent)


def label_room(cell: Cell, size: float, width: float) -> float:
    """Room for the cell's longest label. Only Word can measure it, so this allows for wide letters."""
    longest = max((len(item.label) for item in cell if isinstance(item, Text)), default=0)
    return min(width / 2, (longest * 0.55 + 0.6) * size)
