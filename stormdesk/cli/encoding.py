"""The encoding of piped text. On Windows it is the console's code page, or the system's, as often as UTF-8."""

import codecs
import io
import os
import sys
import unicodedata
from collections.abc import Iterator, Sequence
from typing import BinaryIO, NamedTuple

LONGEST_LINE = 100_000  # characters
_SETTING = "STORMDESK_ENCODING"
_WESTERN = ("cp1252", "cp437", "cp850")  # for a script that was written on Windows and is run elsewhere
_PLAINER = {"–": "-", "—": "-", "·": "-", "‘": "'", "’": "'", "“": '"', "”": '"', "→": "->", "✓": "ok"}

# How odd a character looks where it stands. The reading of a line with the lowest total is taken.
_USUAL = 0
_RARE = 1
_GARBLED = 2  # only a wrong code page makes it


class CodePages(NamedTuple):
    """The code pages of a Windows computer. Either is empty where there is none."""

    system: str = ""  # "ANSI": what older editors save, and so what `type` passes on
    console: str = ""  # "OEM", unless changed with chcp: what `echo` writes, and `more` and PowerShell read


def input_lines(stream: BinaryIO) -> Iterator[str]:
    """The lines of a stream, decoded, each as soon as it arrives."""
    if isinstance(stream, io.BufferedReader) and stream.peek(2)[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        yield from io.TextIOWrapper(stream, "utf-16", "replace")
        return
    encodings = input_encodings(_chosen_encoding(), _code_pages())
    for line in stream:
        for raw in line.splitlines():
            yield decoded(raw, encodings)


def set_up_output() -> None:
    """Write UTF-8, which scripts rely on, unless another encoding is chosen. What that lacks is written plainly."""
    codecs.register_error("plainer", _plainer)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = _chosen_encoding() or "utf-8"
            stream.reconfigure(encoding=encoding, errors="replace" if encoding == "utf-8" else "plainer")


def input_encodings(chosen: str, pages: CodePages) -> Sequence[str]:
    """What a line that is not UTF-8 may be in."""
    if chosen not in ("", "utf-8"):
        return [chosen]
    return [page for page in pages if page not in ("", "utf-8")] or _WESTERN


def decoded(raw: bytes, encodings: Sequence[str]) -> str:
    """A line as UTF-8 if it is that, or else in the first of the encodings that makes it look most like writing."""
    try:
        return raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        if len(raw) > LONGEST_LINE:  # too long to be used, and weighing it would be slow
            return raw.decode(encodings[0], "replace")
        return min((raw.decode(encoding, "replace") for encoding in encodings), key=_oddness)


def _oddness(text: str) -> int:
    padded = f" {text} "
    quoted = "“" in text and "”" in text
    total = 0
    for place, character in enumerate(padded):
        if not character.isascii():
            total += _oddness_of(padded[place - 1], character, padded[place + 1], quoted=quoted)
    return total


def _oddness_of(before: str, character: str, after: str, *, quoted: bool) -> int:
    in_word = before.isalpha() and after.isalpha()
    if character in "ºª":
        return _RARE
    if character.isalpha():
        return _oddness_of_letter(before, character, after)
    if character in "’…":
        return _USUAL if before.isalnum() else _RARE
    if character in "–—":
        return _USUAL
    if character in "“”":
        return _USUAL if quoted and not in_word else _GARBLED
    if character == "\xa0":  # a space that does not break
        out_of_place = after.islower() or " " in (before, after)
        return _RARE if out_of_place else _USUAL
    if character in "‘°½¼¾·•£€§©®¡¿«»":
        return _GARBLED if in_word else _RARE
    return _GARBLED


def _oddness_of_letter(before: str, letter: str, after: str) -> int:
    neighbors = [neighbor for neighbor in (before, after) if neighbor.isalpha()]
    if not neighbors:
        return _RARE
    if not _is_latin(letter) and any(map(_is_latin, neighbors)):
        return _GARBLED
    capital_inside = letter.isupper() and (before.islower() or (before.isalpha() and after.islower()))
    small_before_capital = letter.islower() and after.isupper()
    if capital_inside or small_before_capital:
        return _GARBLED
    return _USUAL


def _is_latin(letter: str) -> bool:
    return unicodedata.name(letter, "").startswith("LATIN")


def _plainer(error: UnicodeError) -> tuple[str, int]:
    """A codec error handler, which gives the nearest ASCII to a character."""
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    unaccented = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    numbered = character.encode("ascii", "backslashreplace").decode()
    return _PLAINER.get(character) or unaccented or numbered, error.start + 1


def _chosen_encoding() -> str:
    """The encoding that the environment asks for, if any."""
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
    """A code page's codec. Empty for one that Python lacks, and for 0, which means that there is no console."""
    try:
        return codecs.lookup(f"cp{code_page}").name if code_page else ""
    except LookupError:
        return ""
