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
KEEP = "<w:keepNext/>"


def twips(points: float) -> int:
    return round(points * 20)


def writable(text: str) -> str:
    """A character that XML cannot hold is shown as its code, as on the PDF."""
    return _UNWRITABLE.sub(lambda found: f"[U+{ord(found[0]):04X}]", text)


def elements(markup: str) -> list[BaseOxmlElement]:
    return list(parse_xml(f"<w:body {nsdecls('w')}>{markup}</w:body>"))


def run(text: str, style: Style = Style.PLAIN) -> str:
    if not text:
        return ""
    if style is Style.ALERT:
        text = f"\xa0{text}\xa0"
    lines = (escape(writable(line.replace("\t", " "))) for line in text.splitlines())
    look = f'<w:rPr><w:rStyle w:val="{_RUN_STYLES[style]}"/></w:rPr>' if style in _RUN_STYLES else ""
    return f"<w:r>{look}" + "<w:br/>".join(f'<w:t xml:space="preserve">{line}</w:t>' for line in lines) + "</w:r>"


def field(code: str) -> str:
    return f'<w:fldSimple w:instr="{code}"><w:r><w:t>1</w:t></w:r></w:fldSimple>'


def paragraph(runs: str, style: str, properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{runs}</w:p>'


def texts_of(cell: Cell) -> list[Text]:
    """Those with something to say, a strip's one after another."""
    texts = (part for item in cell for part in (item.parts if isinstance(item, Strip) else [item]))
    return [each for each in texts if each.text or each.label]


def text_paragraph(text: Text, style: str, hang: float, properties: str = "") -> str:
    """`hang` is the room for its label."""
    if not text.label:
        return paragraph(run(text.text, text.style), style, properties)
    indent = f'<w:ind w:left="{twips(hang)}" w:hanging="{twips(hang)}"/>'
    return paragraph(run(text.label, Style.QUIET) + TAB + run(text.text, text.style), style, properties + indent)


def label_room(cell: Cell, size: float, width: float) -> float:
    """Word does the measuring, so this allows for a wide letter."""
    longest = max((len(each.label) for each in cell if isinstance(each, Text)), default=0)
    return min(width / 2, (longest * 0.55 + 0.6) * size)
