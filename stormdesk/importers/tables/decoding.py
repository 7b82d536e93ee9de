"""Bytes as text, in whichever encoding they were saved."""

import codecs
import re

from stormdesk.model.errors import Refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = ("cp1252", "mac_roman", "cp850")
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19\x1b]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# Accented letters where the case fits the word, and punctuation where a writer would put it.
_NATURAL = re.compile(
    r"(?<![A-Z]{2})[àáâãäåæçèéêëíîïñóôõöøúûüß]|(?<![a-z])[ÀÁÂÄÅÆÇÈÉÊÍÑÓÔÖØÚÜ]|’(?=\w)|(?<!\w)[“‘]|[”’…](?!\w)"
    r"|(?<![a-z])[–—]|[–—](?![a-z])|(?<=\d)[°½¼¾]|[€£](?=\d)|\xa0"
)
_UTF8_ACCENT = re.compile(rb"\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]|(?<![\x80-\xff])[\xc2\xc4\xc5\xd0\xd1][\x80-\xbf]")
_SAMPLE = 1 << 16


def decode(data: bytes) -> tuple[str, str]:
    """The text, and a warning if its encoding had to be guessed."""
    wide = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_wide(data[:_SAMPLE])
    head = data[:_SAMPLE].decode(wide or "latin-1", "replace").rstrip("\0")
    if (len(_CONTROL.findall(head)) + head.count("\0") // 4) * 50 > max(len(head), 100):
        raise Refusal("it is not text or a workbook")
    text, warning = (data.decode(wide, "replace"), "") if wide else _narrow(data.removeprefix(codecs.BOM_UTF8))
    return text.replace("\0", "").lstrip("\ufeff").rstrip("\x1a"), warning


def _unmarked_wide(head: bytes) -> str | None:
    zeros = [head[start::4].count(0) * 8 > len(head) for start in range(4)]
    return {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }.get((zeros[0], zeros[1], zeros[2], zeros[3]))


def _narrow(data: bytes) -> tuple[str, str]:
    try:
        return data.decode(), ""
    except UnicodeDecodeError as error:
        start = data.rfind(b"\n", 0, error.start) + 1
    window = data[max(0, start - 16 * _SAMPLE) : start + 16 * _SAMPLE]
    lines = [line for line in window.splitlines() if not line.isascii()][:500]
    sample = b"\n".join(lines)
    if len(_UTF8_ACCENT.findall(sample)) >= len(_STRAY_BYTE.findall(sample.decode(errors="surrogateescape"))) / 2:
        # UTF-8 with some lines added by another program.
        text = data.decode(errors="surrogateescape")
        return _STRAY_BYTE.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text), ""
    name = _code_page(sample[:_SAMPLE])
    warning = "" if name == "cp1252" else f"The file does not state its encoding, and was read as {name}."
    return data.decode(name, "replace"), warning


def _code_page(sample: bytes) -> str:
    """A detector cannot tell Western code pages apart by a few accents, so it is asked only about other scripts."""
    high = sum(byte > 127 for byte in sample)
    natural = {name: len(_NATURAL.findall(sample.decode(name, "replace"))) for name in _WESTERN}
    if sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample))) * 2 > high > 8:
        from charset_normalizer import from_bytes

        if found := from_bytes(sample).best():
            return found.encoding
    best = max(natural, key=natural.__getitem__)
    return best if natural["cp1252"] * 3 < natural[best] * 2 else "cp1252"
