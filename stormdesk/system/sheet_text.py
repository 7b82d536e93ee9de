"""Text on its way into a spreadsheet's cell, and back out of it."""

import re

_FORMULA = re.compile(r"['\s\ufeff\u200b]*[=+\-@]")
# A workbook cannot hold control characters, so each becomes Unicode's picture of it.
_PICTURES = {code: 0x2400 + code for code in range(32) if chr(code) not in "\t\n"}
_CONTROLS = {picture: code for code, picture in _PICTURES.items()}
_NOT_CHARACTERS = {0xFFFE: 0xFFFD, 0xFFFF: 0xFFFD}
_MOST = 32_000  # Excel's limit is 32,767, in UTF-16 units


def could_be_formula(text: str) -> bool:
    return bool(_FORMULA.match(text.translate(_CONTROLS)))


def guarded(text: str) -> str:
    """An apostrophe keeps it from being run. One already there is doubled, so that `restored` is exact."""
    return f"'{text}" if could_be_formula(text) else text


def pieces(text: str) -> list[str]:
    """In as many cells as it needs, cut inside a word because readers trim the ends of a cell."""
    text = text if text.isprintable() else text.translate(_PICTURES | _NOT_CHARACTERS)
    most, found = _MOST if len(text) < _MOST // 2 or max(text) <= "\uffff" else _MOST // 2, []
    while len(text) > most:
        cut = next((at for at in range(most, most - 200, -1) if not re.search(r"\s", text[at - 1 : at + 1])), most)
        found.append(text[:cut])
        text = text[cut:]
    return [*found, text]


def restored(cell: str) -> str:
    text = cell[1:] if cell.startswith("'") and could_be_formula(cell) else cell
    return text.translate(_CONTROLS)


def continued(column: str, piece: int) -> str:
    """The heading over a column's first, second or later piece, counted from 0."""
    return f"{column}_continued_{piece}" if piece else column
