"""Turning bytes into text, in whichever encoding they were saved."""

import codecs
import re

from stormdesk.importers.tables.code_pages import WINDOWS, latin_code_page_of, other_script_of
from stormdesk.model.errors import Refusal

_BYTE_ORDER_MARKS = (  # UTF-32 comes first, since its little-endian mark starts with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# With no mark, a wide encoding shows by which of every four bytes are mostly zero.
_ENCODING_BY_ZEROS = {(1, 3): "utf-16-le", (0, 2): "utf-16-be", (1, 2, 3): "utf-32-le", (0, 1, 2): "utf-32-be"}
_CODE_PAGE = re.compile(r"cp\d+|iso8859-\d+|koi8-\w|mac-\w+|gb\w+|big5\w*|shift_jis|euc_\w+|tis-620")
_SUPERSETS = {"gb2312": "gb18030", "gbk": "gb18030", "shift_jis": "cp932", "euc_kr": "cp949", "big5": "cp950"}
_DECLARED = re.compile(rb"""<(?:\?xml|meta)\b[^<>]*?(?:encoding|charset)\s*=\s*["']?(?P<name>[\w-]+)""", re.IGNORECASE)
_BYTES_WITH_A_DECLARATION = 2048

_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19\x1b]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")  # as "surrogateescape" leaves a byte that is not UTF-8
_SURROGATE_OFFSET = 0xDC00
_UTF8_ACCENT = re.compile(rb"\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]|(?<![\x80-\xff])[\xc2\xc4\xc5\xd0\xd1][\x80-\xbf]")

_SAMPLE_BYTES = 1 << 16
_BYTES_AROUND_A_FAULT = 1 << 20
_LINES_SAMPLED = 500
_FEW_STRAYS = 0.1  # as a share of the bytes that are not ASCII
_TEXT_TO_ONE_CONTROL = 50  # with more control characters than one in this many, a file is not text


def decode(data: bytes, charset: str = "") -> tuple[str, str]:
    """The text, and a warning if its encoding had to be guessed. `charset` is what its sender says that it is."""
    wide_encoding = wide_encoding_of(data[:_SAMPLE_BYTES])
    if _is_binary(data[:_SAMPLE_BYTES].decode(wide_encoding or "latin-1", "replace")):
        raise Refusal("it is not text or a workbook")
    if wide_encoding:
        text = data.decode(wide_encoding, "replace")
        warning = ""
    else:
        text, warning = _decode_narrow(data.removeprefix(codecs.BOM_UTF8), charset)
    return text.replace("\0", "").lstrip("\ufeff").rstrip("\x1a"), warning


def wide_encoding_of(head: bytes) -> str | None:
    """The form of UTF-16 or UTF-32 that the bytes are in, if any."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    groups_of_four = len(head) / 4
    mostly_zero = tuple(place for place in range(4) if head[place::4].count(0) > groups_of_four / 2)
    return _ENCODING_BY_ZEROS.get(mostly_zero)


def _is_binary(head: str) -> bool:
    """Zeros count for less than other control characters, since some programs pad their text with them."""
    head = head.rstrip("\0")
    controls = len(_CONTROL.findall(head)) + head.count("\0") // 4
    return controls * _TEXT_TO_ONE_CONTROL > max(len(head), 100)


def _decode_narrow(data: bytes, charset: str) -> tuple[str, str]:
    """For UTF-8, or a code page of one byte to a letter."""
    try:
        return data.decode(), ""
    except UnicodeDecodeError as error:
        sample = _lines_with_high_bytes(data, near=error.start)
    stated = _stated_code_page(data, charset)
    if stated:
        return data.decode(stated, "replace"), ""
    other_script = other_script_of(sample[:_SAMPLE_BYTES])
    stray_bytes = len(_STRAY_BYTE.findall(sample.decode(errors="surrogateescape")))
    is_partly_utf8 = not other_script and len(_UTF8_ACCENT.findall(sample)) >= stray_bytes / 2
    is_mostly_utf8 = stray_bytes < _FEW_STRAYS * sum(byte > 127 for byte in sample)
    if is_partly_utf8 or is_mostly_utf8:  # with some lines added by another program, or a letter cut in half
        return _STRAY_BYTE.sub(_as_windows_letter, data.decode(errors="surrogateescape")), ""
    code_page = other_script or latin_code_page_of(sample[:_SAMPLE_BYTES])
    text = data.decode(code_page, "replace")
    if code_page == WINDOWS:
        return text, ""
    return text, f"The file does not state its encoding, and was read as {code_page}."


def _stated_code_page(data: bytes, charset: str) -> str:
    """The code page that the sender or the markup names. Latin-1 and UTF-8 are often named wrongly, by default."""
    declared = _DECLARED.search(data[:_BYTES_WITH_A_DECLARATION])
    if declared and not charset:
        charset = declared["name"].decode()
    try:
        name = codecs.lookup(charset).name
    except (LookupError, ValueError):
        return ""
    if name == "iso8859-1" or not _CODE_PAGE.fullmatch(name):
        return ""
    return _SUPERSETS.get(name, name)


def _lines_with_high_bytes(data: bytes, near: int) -> bytes:
    line_start = data.rfind(b"\n", 0, near) + 1
    window = data[max(0, line_start - _BYTES_AROUND_A_FAULT) : line_start + _BYTES_AROUND_A_FAULT]
    lines = [line for line in window.splitlines() if not line.isascii()]
    return b"\n".join(lines[:_LINES_SAMPLED])


def _as_windows_letter(stray: re.Match[str]) -> str:
    return bytes([ord(stray[0]) - _SURROGATE_OFFSET]).decode(WINDOWS, "replace")
