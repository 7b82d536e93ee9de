"""The embedded typeface: what it can show, and how wide."""

import unicodedata
from functools import cache

import font_source_sans_pro
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

REGULAR = "SourceSansPro"
BOLD = "SourceSansProSemibold"


@cache
def _widths(font: str) -> dict[str, float]:
    """The width of each character that can be shown, at a size of one point. The first call registers the font."""
    loaded = TTFont(font, font_source_sans_pro.font_files_ttf[font])
    pdfmetrics.registerFont(loaded)
    # reportlab's map back to text holds only 16-bit codes, so a higher one could not be searched for or copied.
    characters = (chr(code) for code in loaded.face.charToGlyph if 0x20 <= code <= 0xFFFF)
    return {char: loaded.stringWidth(char, 1) for char in characters if char.isprintable()}


def register_fonts() -> None:
    for font in (REGULAR, BOLD):
        _widths(font)


def printable(word: str, font: str) -> str:
    """`word` with each character that the font lacks as its code, so that nothing vanishes or prints as a box."""
    if word.isascii() and word.isprintable():
        return word
    known = _widths(font)
    return "".join(char if char in known else f"[U+{ord(char):04X}]" for char in unicodedata.normalize("NFC", word))


def width_of(text: str, font: str, size: float) -> float:
    """The width of text that has been through `printable`."""
    return sum(map(_widths(font).__getitem__, text)) * size


def printable_line(text: str, font: str) -> str:
    """The text as one printable line, with single spaces between its words."""
    return " ".join(printable(word, font) for word in text.split())
