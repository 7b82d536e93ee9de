"""Turning bytes into text, in whichever encoding they were saved."""

import codecs
import re

from stormdesk.model.errors import Refusal

_BYTE_ORDER_MARKS = (  # UTF-32 comes first, since its little-endian mark starts with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# With no mark, a wide encoding shows by which of every four bytes are mostly zero.
_ENCODING_BY_ZEROS = {(1, 3): "utf-16-le", (0, 2): "utf-16-be", (1, 2, 3): "utf-32-le", (0, 1, 2): "utf-32-be"}
_WINDOWS = "cp1252"
_WESTERN_CODE_PAGES = (_WINDOWS, "mac_roman", "cp850")
_CODE_PAGE = re.compile(r"cp\d+|iso8859-\d+|koi8-\w|mac-\w+|gb\w+|big5\w*|shift_jis|euc_\w+|tis-620")
_SUPERSETS = {"gb2312": "gb18030", "gbk": "gb18030", "shift_jis": "cp932", "euc_kr": "cp949", "big5": "cp950"}
_DECLARED = re.compile(rb"""<(?:\?xml|meta)\b[^<>]*?(?:encoding|charset)\s*=\s*["']?(?P<name>[\w-]+)""", re.IGNORECASE)
_BYTES_WITH_A_DECLARATION = 2048

_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19\x1b]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")  # as "surrogateescape" leaves a byte that is not UTF-8
_SURROGATE_OFFSET = 0xDC00
# Accented letters where the case fits the word, and punctuation where a writer would put it.
_NATURAL = re.compile(
    r"(?<![A-Z]{2})[àáâãäåæçèéêëíîïñóôõöøúûüß]|(?<![a-z])[ÀÁÂÄÅÆÇÈÉÊÍÑÓÔÖØÚÜ]|’(?=\w)|(?<!\w)[“‘]|[”’…](?!\w)"
    r"|(?<![a-z])[–—]|[–—](?![a-z])|(?<=\d)[°½¼¾]|[€£](?=\d)|\xa0"
)
_UTF8_ACCENT = re.compile(rb"\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]|(?<![\x80-\xff])[\xc2\xc4\xc5\xd0\xd1][\x80-\xbf]")
_HIGH_BYTE_RUN = re.compile(rb"[\x80-\xff]{3,}")

_SAMPLE_BYTES = 1 << 16
_BYTES_AROUND_A_FAULT = 1 << 20
_LINES_SAMPLED = 500
_TEXT_TO_ONE_CONTROL = 50  # with more control characters than one in this many, a file is not text
_FEWEST_BYTES_TO_DETECT = 9
_MARGIN_OVER_WINDOWS = 1.5  # another code page must read this much more naturally, since most files are from Windows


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
    stray_bytes = len(_STRAY_BYTE.findall(sample.decode(errors="surrogateescape")))
    if len(_UTF8_ACCENT.findall(sample)) >= stray_bytes / 2:
        # It is UTF-8, with some lines added by another program.
        return _STRAY_BYTE.sub(_as_windows_letter, data.decode(errors="surrogateescape")), ""
    code_page = _code_page(sample[:_SAMPLE_BYTES])
    text = data.decode(code_page, "replace")
    if code_page == _WINDOWS:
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
    return bytes([ord(stray[0]) - _SURROGATE_OFFSET]).decode(_WINDOWS, "replace")


def _code_page(sample: bytes) -> str:
    """A detector cannot tell Western code pages apart by a few accents, so it is asked only about other scripts."""
    high_bytes = sum(byte > 127 for byte in sample)
    # Accents stand alone among plain letters, while another script fills whole words.
    in_runs = sum(map(len, _HIGH_BYTE_RUN.findall(sample)))
    if high_bytes >= _FEWEST_BYTES_TO_DETECT and in_runs > high_bytes / 2:
        from charset_normalizer import from_bytes

        detected = from_bytes(sample).best()
        if detected:
            return detected.encoding
    naturalness = {name: len(_NATURAL.findall(sample.decode(name, "replace"))) for name in _WESTERN_CODE_PAGES}
    best = max(naturalness, key=lambda name: naturalness[name])
    if naturalness[best] > naturalness[_WINDOWS] * _MARGIN_OVER_WINDOWS:
        return best
    return _WINDOWS
