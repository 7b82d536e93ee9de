"""The embedded typeface: what it can show, and how wide."""

import unicodedata
from functools import cache

import font_source_sans_pro
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

REGULAR, BOLD = "SourceSansPro", "SourceSansProSemibold"


@cache
def _widths(font: str) -> dict[str, float]:
    """Of each character that can be shown, at a size of one point. Registers the font on first use."""
    loaded = TTFont(font, font_source_sans_pro.font_files_ttf[font])
    pdfmetrics.registerFont(loaded)
    # reportlab's map back to text holds only 16-bit codes, so a higher one could not be searched for or copied.
    characters = (chr(code) for code in loaded.face.charToGlyph if 0x20 <= code <= 0xFFFF)
    return {each: loaded.stringWidth(each, 1) for each in characters if each.isprintable()}


def register_fonts() -> None:
    for font in (REGULAR, BOLD):
        _widths(font)


def printable(word: str, font: str) -> str:
    """`word` with each character that the font lacks as its code, so that nothing vanishes or prints as a box."""
    if word.isascii() and word.isprintable():
        return word
    known = _widths(font)
    return "".join(each if each in known else f"[U+{ord(each):04X}]" for each in unicodedata.normalize("NFC", word))


def width_of(text: str, font: str, size: float) -> float:
    """`text` must be printable."""
    return sum(map(_widths(font).__getitem__, text)) * size


def printable_line(text: str, font: str) -> str:
    return " ".join(printable(word, font) for word in text.split())
