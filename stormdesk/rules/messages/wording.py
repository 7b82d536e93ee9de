"""Making words fit to be sent."""

import unicodedata

LONGEST_TEXT = 1600  # the text service refuses more

# The characters of GSM-7 that take one place each. A single character outside it more than doubles a text's segments.
_GSM = frozenset(
    "@£$¥èéùìòÇ\nØøÅå_ÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?¡"
    "ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà"
)
_STAND_INS = {
    **dict.fromkeys("\N{LEFT SINGLE QUOTATION MARK}\N{RIGHT SINGLE QUOTATION MARK}`", "'"),
    **dict.fromkeys("“”", '"'),
    **dict.fromkeys("\N{EN DASH}\N{EM DASH}\N{MINUS SIGN}·•~", "-"),
    **dict.fromkeys("[{", "("),
    **dict.fromkeys("]}", ")"),
    **dict.fromkeys("|\\\N{FRACTION SLASH}", "/"),
    "°": " deg ",
    "\N{MULTIPLICATION SIGN}": "x",
}
_ONE_SEGMENT = 160
_EACH_OF_SEVERAL = 153


def plain_text(words: str) -> str:
    """The words in GSM-7 alone, and no longer than a text may be."""
    lines = (" ".join("".join(map(_in_gsm, line)).split()) for line in words.splitlines())
    return shortened("\n".join(lines).strip(), LONGEST_TEXT)


def segments(text: str) -> int:
    """How many parts a text in GSM-7 is sent and billed in."""
    if len(text) <= _ONE_SEGMENT:
        return 1
    return -(-len(text) // _EACH_OF_SEVERAL)


def shortened(words: str, most: int) -> str:
    if len(words) <= most:
        return words
    return words[: most - 3].rstrip() + "..."


def one_line(words: str) -> str:
    """The words with nothing in them that could end a header."""
    return " ".join("".join(letter if letter.isprintable() else " " for letter in words).split())


def _in_gsm(letter: str) -> str:
    if letter in _GSM:
        return letter
    if letter in _STAND_INS:
        return _STAND_INS[letter]
    if not letter.isprintable():
        return " "
    parts = (_STAND_INS.get(part, part) for part in unicodedata.normalize("NFKD", letter))
    plain = "".join(part for part in parts if part in _GSM)
    if plain or unicodedata.combining(letter):
        return plain
    return "?"
