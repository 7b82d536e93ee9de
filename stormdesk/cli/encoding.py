"""The bytes of piped text. On Windows they are in the console's code page, or the system's, as often as in UTF-8."""

import codecs
import io
import os
import sys
import unicodedata
from collections.abc import Iterator, Sequence
from typing import BinaryIO, NamedTuple

_SETTING = "STORMDESK_ENCODING"
_WESTERN = ("cp1252", "cp437", "cp850")  # for a script that was written on Windows and is run elsewhere
_PLAINER = {"–": "-", "—": "-", "·": "-", "‘": "'", "’": "'", "“": '"', "”": '"', "→": "->", "✓": "ok"}


class CodePages(NamedTuple):
    """Those of this Windows computer. Either is empty where there is none."""

    system: str = ""  # "ANSI": what older editors save, and so what `type` passes on
    console: str = ""  # "OEM", unless changed with chcp: what `echo` writes, and `more` and PowerShell read


def input_lines(stream: BinaryIO) -> Iterator[str]:
    """Each line as soon as it arrives."""
    if isinstance(stream, io.BufferedReader) and stream.peek(2)[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        yield from io.TextIOWrapper(stream, "utf-16", "replace")
        return
    encodings = input_encodings(_chosen(), _code_pages())
    for line in stream:
        for raw in line.splitlines():
            yield decoded(raw, encodings)


def set_up_output() -> None:
    """UTF-8, which scripts rely on, unless another is chosen. A character that it lacks is written plainly."""
    codecs.register_error("plainer", _plainer)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = _chosen() or "utf-8"
            stream.reconfigure(encoding=encoding, errors="replace" if encoding == "utf-8" else "plainer")


def input_encodings(chosen: str, pages: CodePages) -> Sequence[str]:
    """What a line that is not UTF-8 may be in."""
    if chosen not in ("", "utf-8"):
        return [chosen]
    return [each for each in pages if each not in ("", "utf-8")] or _WESTERN


def decoded(raw: bytes, encodings: Sequence[str]) -> str:
    """As UTF-8 if it is that. Otherwise the reading that looks most like writing, and of two as good, the first."""
    try:
        return raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        return min((raw.decode(each, "replace") for each in encodings), key=_oddness)


def _oddness(text: str) -> int:
    padded = f" {text} "
    quoted = "“" in text and "”" in text
    places = (place for place, character in enumerate(padded) if not character.isascii())
    return sum(_oddness_of(*padded[place - 1 : place + 2], quoted=quoted) for place in places)


def _oddness_of(before: str, character: str, after: str, *, quoted: bool) -> int:
    """0 for what people write, 1 for what they seldom do, and 2 for what only a wrong code page makes."""
    in_word = before.isalpha() and after.isalpha()
    if character in "ºª":
        return 1
    if character.isalpha():
        return _oddness_of_letter(before, character, after)
    if character in "’…":
        return 0 if before.isalnum() else 1
    if character in "–—":
        return 0
    if character in "“”":
        return 0 if quoted and not in_word else 2
    if character == "\xa0":  # a space that does not break
        return 1 if after.islower() or " " in (before, after) else 0
    if character in "‘°½¼¾·•£€§©®¡¿«»":
        return 2 if in_word else 1
    return 2


def _oddness_of_letter(before: str, letter: str, after: str) -> int:
    neighbors = [each for each in (before, after) if each.isalpha()]
    if not neighbors:
        return 1
    if not _is_latin(letter) and any(map(_is_latin, neighbors)):
        return 2
    capital_inside = letter.isupper() and (before.islower() or (before.isalpha() and after.islower()))
    small_before_capital = letter.islower() and after.isupper()
    return 2 if capital_inside or small_before_capital else 0


def _is_latin(letter: str) -> bool:
    return unicodedata.name(letter, "").startswith("LATIN")


def _plainer(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    unaccented = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    numbered = character.encode("ascii", "backslashreplace").decode()
    return _PLAINER.get(character) or unaccented or numbered, error.start + 1


def _chosen() -> str:
    name = os.environ.get(_SETTING, "").strip()
    if not name:
        return ""
    try:
        "".encode(name)
    except LookupError:
        sys.exit(f"stormdesk: {_SETTING} is {name!r}, which is not an encoding. Try utf-8, cp1252 or cp437.")
    return codecs.lookup(name).name


def _code_pages() -> CodePages:
    if sys.platform == "win32":
        import ctypes

        windows = ctypes.windll.kernel32
        return CodePages(codec_of(windows.GetACP()), codec_of(windows.GetConsoleOutputCP()))
    return CodePages()


def codec_of(code_page: int) -> str:
    """Empty for one that Python lacks, and for 0, which Windows gives to a program with no console."""
    try:
        return codecs.lookup(f"cp{code_page}").name if code_page else ""
    except LookupError:
        return ""
