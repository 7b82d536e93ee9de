"""The file's styles. Every paragraph has one, so an author restyles the report in one place."""

from docx.document import Document as WordFile

from stormdesk.reports.word.markup import KEEP, elements, twips
from stormdesk.reports.word.tables import PADDING

_FONT = '<w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/>'
# Every system has Arial or a font just like it. It is wider than the PDF's typeface, so it is set this much smaller.
_NARROWING = 0.9
_GRAY = '<w:color w:val="4D4D4D"/>'
_WHITE_ON_BLACK = '<w:b/><w:color w:val="FFFFFF"/><w:shd w:val="clear" w:color="auto" w:fill="000000"/>'
_BULLETS = 1  # the id of the numbering that all bulleted lists share; each numbered list gets a higher one


def set_styles(file: WordFile, size: float) -> None:
    """Replace the styles of python-docx's template, which are blue and spaced for letters."""
    styles = file.styles.element
    for style in styles.xpath("w:style"):
        styles.remove(style)
    styles.extend(elements(_paragraph_styles(size) + _character_styles() + _table_styles()))
    _set_numbering(file, size)


def _set_numbering(file: WordFile, size: float) -> None:
    numbering = file.part.numbering_part.element
    numbering.clear()
    bullets = _level(0, "bullet", "•", size) + _level(1, "bullet", "–", size)
    numbers = _level(0, "decimal", "%1.", size)
    numbering.extend(
        elements(
            f'<w:abstractNum w:abstractNumId="0">{bullets}</w:abstractNum>'
            f'<w:abstractNum w:abstractNumId="1">{numbers}</w:abstractNum>'
            f'<w:num w:numId="{_BULLETS}"><w:abstractNumId w:val="0"/></w:num>'
        )
    )


def new_numbering(file: WordFile) -> str:
    """The paragraph property of a list that starts again from 1."""
    number = file.part.numbering_part.element.add_num(1)
    number.add_lvlOverride(0).add_startOverride(1)
    return _listed(0, number.numId)


def _listed(level: int, number: int) -> str:
    """The property that puts a paragraph in a list."""
    return f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{number}"/></w:numPr>'


def _level(level: int, kind: str, text: str, size: float) -> str:
    """The marker and indent of one level of a list."""
    left = size * (1.7 + level)
    hanging = size * 1.7 if level == 0 else size
    indent = f'<w:ind w:left="{twips(left)}" w:hanging="{twips(hanging)}"/>'
    look = f'<w:start w:val="1"/><w:numFmt w:val="{kind}"/><w:lvlText w:val="{text}"/>'
    return f'<w:lvl w:ilvl="{level}">{look}<w:pPr>{indent}</w:pPr></w:lvl>'


def _spacing(before: float, after: float) -> str:
    return f'<w:spacing w:before="{twips(before)}" w:after="{twips(after)}" w:line="240" w:lineRule="auto"/>'


def _paragraph(name: str, size: float, properties: str, look: str = "") -> str:
    """A paragraph style. `properties` are the paragraph's, and `look` is that of its text."""
    style_id = name.title().replace(" ", "")
    is_default = name == "Normal"
    start = f'<w:style w:type="paragraph" w:default="{int(is_default)}" w:styleId="{style_id}"><w:name w:val="{name}"/>'
    if not is_default:
        start += '<w:basedOn w:val="Normal"/>'
    if name.startswith("heading"):
        start += '<w:next w:val="BodyText"/>'
    half_points = round(size * 2 * _NARROWING)
    text = f'<w:rPr>{_FONT}{look}<w:sz w:val="{half_points}"/></w:rPr>'
    return f"{start}<w:qFormat/><w:pPr>{properties}</w:pPr>{text}</w:style>"


def _paragraph_styles(size: float) -> str:
    rule = '<w:pBdr><w:bottom w:val="single" w:sz="6" w:space="2" w:color="000000"/></w:pBdr>'
    inside = f'<w:ind w:left="{twips(size * 1.7)}"/>'
    return "".join(
        (
            _paragraph("Normal", size, "<w:widowControl/>" + _spacing(0, 0)),
            _paragraph("Body Text", size, _spacing(2, 4)),
            _paragraph("Title", 22, rule + _spacing(2, 6), "<w:b/>"),
            _paragraph("Subtitle", 14, _spacing(0, 3)),
            _paragraph("Cover Text", 12, _spacing(0, 3)),
            _paragraph("heading 1", size * 1.65, f'{KEEP}{rule}{_spacing(16, 6)}<w:outlineLvl w:val="0"/>', "<w:b/>"),
            _paragraph("heading 2", size * 1.3, f'{KEEP}{_spacing(9, 3)}<w:outlineLvl w:val="1"/>', "<w:b/>"),
            _paragraph("heading 3", size * 1.1, f'{KEEP}{_spacing(7, 0)}<w:outlineLvl w:val="2"/>', "<w:b/>"),
            _paragraph("List Bullet", size, _listed(0, _BULLETS) + _spacing(4, 0)),
            _paragraph("List Bullet 2", size * 0.9, _listed(1, _BULLETS)),
            _paragraph("List Number", size, _spacing(4, 0)),
            _paragraph("List Continue", size, inside),
            _paragraph("caption", size * 0.9, "<w:keepLines/>" + _spacing(4, 6), _GRAY),
            _paragraph("Table Text", size, ""),
            _paragraph("Spacer", 1, '<w:spacing w:line="20" w:lineRule="exact"/>'),
            _paragraph("header", 10, ""),
            _paragraph("footer", 7.5, "", _GRAY),
        )
    )


def _character_styles() -> str:
    return _character("Strong", "<w:b/>") + _character("Quiet", _GRAY) + _character("Alert", _WHITE_ON_BLACK)


def _table_styles() -> str:
    return "".join(
        (
            _table("Report Table", ("top", "bottom", "insideH"), PADDING),
            _table("Ruled Table", ("top", "left", "bottom", "right", "insideH", "insideV"), PADDING),
            _table("Bare Table", sides=(), padding=0),
        )
    )


def _character(name: str, look: str) -> str:
    return f'<w:style w:type="character" w:styleId="{name}"><w:name w:val="{name}"/><w:rPr>{look}</w:rPr></w:style>'


def _table(name: str, sides: tuple[str, ...], padding: float) -> str:
    borders = "".join(f'<w:{side} w:val="single" w:sz="4" w:space="0" w:color="808080"/>' for side in sides)
    room = {"top": padding * 0.6, "left": padding, "bottom": padding * 0.6, "right": padding}
    margins = "".join(f'<w:{side} w:w="{twips(width)}" w:type="dxa"/>' for side, width in room.items())
    look = f"<w:tblPr><w:tblBorders>{borders}</w:tblBorders><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>"
    return f'<w:style w:type="table" w:styleId="{name.replace(" ", "")}"><w:name w:val="{name}"/>{look}</w:style>'
