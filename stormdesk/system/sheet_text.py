"""Text on its way into a spreadsheet's cell, and back out of it."""

import re

_FORMULA = re.compile(r"['\s\ufeff\u200b]*[=+\-@]")
# A workbook cannot hold control characters, so each becomes Unicode's picture of it.
_PICTURES = {code: 0x2400 + code for code in range(32) if chr(code) not in "\t\n"}
_CONTROLS = {picture: code for code, picture in _PICTURES.items()}
_NOT_CHARACTERS = {0xFFFE: 0xFFFD, 0xFFFF: 0xFFFD}
_LONGEST_CELL = 32_000  # Excel's limit is 32,767, in UTF-16 units.
_CUT_SEARCH = 200  # how many characters back to look for a good place to cut


def could_be_formula(text: str) -> bool:
    return bool(_FORMULA.match(text.translate(_CONTROLS)))


def guarded(text: str) -> str:
    """The text with an apostrophe in front if it could be a formula, even if it has one, so `restored` is exact."""
    return f"'{text}" if could_be_formula(text) else text


def pieces(text: str) -> list[str]:
    """The text in as many cells as it needs."""
    if not text.isprintable():
        text = text.translate(_PICTURES | _NOT_CHARACTERS)
    longest = _LONGEST_CELL
    if len(text) >= _LONGEST_CELL // 2 and max(text) > "\uffff":
        longest //= 2  # Such characters take two UTF-16 units each.
    cells = []
    while len(text) > longest:
        cut = _place_to_cut(text, longest)
        cells.append(text[:cut])
        text = text[cut:]
    return [*cells, text]


def _place_to_cut(text: str, longest: int) -> int:
    """A place inside a word if there is one, because readers trim the spaces at the ends of a cell."""
    for at in range(longest, longest - _CUT_SEARCH, -1):
        if not re.search(r"\s", text[at - 1 : at + 1]):
            return at
    return longest


def restored(cell: str) -> str:
    """The text that a cell was made from."""
    if cell.startswith("'") and could_be_formula(cell):
        cell = cell[1:]
    return cell.translate(_CONTROLS)


def continued(column: str, piece: int) -> str:
    """The heading over a column's first, second or later piece, counted from 0."""
    return f"{column}_continued_{piece}" if piece else column
