"""An answer cut into clauses of words with known meanings, less the name of whoever wrote it."""

import re
import unicodedata
from collections.abc import Iterator

from msgspec import Struct

from stormdesk.commands.replies.vocabulary import LONGEST_PHRASE, MEANINGS, NUMBERS
from stormdesk.model.region.hospital import PLANNED

CATEGORIES = ("immediate", "delayed", "minor", "dead")
DOORS = ("diversion", "open", "closed")
_TOKEN = re.compile(
    r"""(?P<phone>(?:\+?1[ .-]?)?(?:\(\d{3}\)[ ]?|\d{3}[ .-]?)?\d{3}[ .-]\d{4}\b|\+?\d{7,}|\b(?:x|ext\.?[ ]?)\d{3,5}\b)
    |(?P<time>(?<![\d:])\d{1,2}:\d\d(?![\d:])(?:[ ]?[ap]m\b)?|\d{1,2}[ ]?[ap]m\b|\d{4}\b)
    |(?P<copy>(?<![\d/-])10-4(?![ ]?[\d/-]|[ ]?(?:red|yel|gre|imm|del|min)))
    |(?P<decimal>(?<![\d.])\d+\.\d+(?!\.?\d)|(?<![\w.])\.\d+|(?<![\w:=)-])(?<![a-z][ ])(?<!\d[ ])-\d+)
    |(?P<word>\b[pt][123]\b(?![ ]?[a-z]\d)(?<![a-z]\d[ ]..)|[^\W\d_]+(?:_[a-z]+)?)
    |(?P<number>\d+)
    |(?P<stop>[\n.!?;,()]|(?<=\D[ ])-+(?=[ ]?[^\W\d])|(?<=\d[ ])-+(?=[ ]?(?!red|yel|gre|imm|del|min)[^\W\d]))
    |(?P<other>[^\s:=/|\\*"•_\[\]-])""",
    re.VERBOSE | re.IGNORECASE,
)
_PLAIN_MARKS = str.maketrans({"’": "'", "‘": "'", "–": "-", "—": " - ", "“": '"', "”": '"'})
_UNSEEN = re.compile("[\u200b-\u200f\ufe0f\ufeff\U0001f3fb-\U0001f3ff]")
_ASIDE_WITH_NO_STOP = (
    r"(?i)(?<=\d) (?=sorry,? we(?: are| r|_re) (?:slammed|swamped|busy)\W*$"
    r"|call (?:\d{3}[ .-]?){1,2}\d{4} (?:w|w/|with|for) report\W*$)"
)
_LONGEST_NAME = 2  # words
_BESIDE_A_NAME = ("role", "own", "filler", "phone", "thanks", "greeting")


class Word(Struct):
    """A word or phrase of an answer. Its meaning is empty if it is not known."""

    text: str
    meaning: str
    value: int = 0  # of a number


class Clause(Struct):
    """The words between two stops."""

    words: list[Word]
    after_a_dash: bool = False
    asks: bool = False

    def has(self, *meanings: str) -> bool:
        return any(word.meaning in meanings for word in self.words)


def clauses_of(text: str, own_name: str) -> list[Clause]:
    """`own_name` is that of the party that wrote, which may well be in its answer."""
    own_words = set(re.findall(r"[a-z]+", _plain(own_name).casefold()))
    clauses = []
    for clause in _cut(_plain(text)):
        clause.words = list(_phrases(clause.words, own_words))
        clauses += _parted_at_reasons(clause)
    _mark_names(clauses)
    return clauses


def _plain(text: str) -> str:
    text = _UNSEEN.sub("", unicodedata.normalize("NFKC", text.replace("½", ".5")).translate(_PLAIN_MARKS))
    text = re.sub(r"(?i)\b(we)'(re|ll)\b", r"\1_\2", text)  # so that neither is taken for "were" or "well"
    text = re.sub(r"(?i)\b(st|dr|mt|sgt|lt|capt)\.", r"\1 ", text)
    text = re.sub(r"(?i)\((red|yellow|green|immediate|delayed|minor)s?\)", r" \1 ", text)
    text = re.sub(_ASIDE_WITH_NO_STOP, ", ", text)
    text = re.sub(r"(?i)\b(we came off diver(?:sion|t)) at (?:\d{4}|\d\d?:\d\d)\b", r"\1", text)
    return text.replace("'", "")


def _cut(text: str) -> Iterator[Clause]:
    clause = Clause([])
    for found in _TOKEN.finditer(text):
        token = found[0]
        kind = found.lastgroup or ""
        if kind == "number":
            is_a_count = token.isascii() and len(token) <= 3 and (len(token) == 1 or token[0] != "0")
            if is_a_count:
                clause.words.append(Word(token, "number", int(token)))
            else:
                clause.words.append(Word(token, "decimal"))
        elif kind in ("phone", "time", "decimal"):
            clause.words.append(Word(token, kind))
        elif kind != "stop":
            clause.words.append(Word(token, ""))
        else:
            clause.asks = token == "?" or text[found.end() :].lstrip(" .!)").startswith("?")
            if clause.words:
                yield clause
            clause = Clause([], after_a_dash=token.startswith("-"))
    if clause.words:
        yield clause


def _phrases(tokens: list[Word], own_words: set[str]) -> Iterator[Word]:
    """The longest phrase that is known is taken at each place."""
    place = 0
    while place < len(tokens):
        word = tokens[place]
        length = 1
        for size in range(min(LONGEST_PHRASE, len(tokens) - place), 0, -1):
            text = " ".join(token.text for token in tokens[place : place + size])
            if text.casefold() in MEANINGS:
                word = Word(text, MEANINGS[text.casefold()], NUMBERS.get(text.casefold(), 0))
                length = size
                break
        if word.meaning in ("", "trouble") and word.text.casefold() in own_words:
            word = Word(word.text, "own")
        yield word
        place += length


def _parted_at_reasons(clause: Clause) -> list[Clause]:
    """A reason, or what follows "but", is a clause of its own."""
    parts = [Clause([], clause.after_a_dash, clause.asks)]
    for word in clause.words:
        if word.meaning == "reason" and parts[-1].words:
            parts.append(Clause([], asks=clause.asks))
        parts[-1].words.append(word)
    for part in parts:
        part.asks = part.asks or part.words[0].meaning == "asking"
    return parts


def _mark_names(clauses: list[Clause]) -> None:
    """A word or two that are not known are a name if they stand where people sign or introduce themselves."""
    placed = [(clause, word) for clause in clauses for word in clause.words]
    words = [word for _, word in placed]
    _mark_short_forms(words)
    _mark_links(words)
    for start, end in _unknown_runs(placed):
        before = words[start - 1].meaning if start else ""
        after = words[end].meaning if end < len(words) else ""
        clause = placed[start][0]
        ends_it = all(word.meaning in _BESIDE_A_NAME for word in words[end:])
        has_a_capital = words[start].text[0].isupper()
        follows_a_dash = clause.after_a_dash and clause.words[0] is words[start] and has_a_capital
        is_signed = ends_it and (before in ("thanks", "role") or follows_a_dash)
        is_placed = "own" in [word.meaning for word in words[end : end + 2]]
        is_introduced = after == "role" or (before == "greeting" and (has_a_capital or is_placed))
        if end - start <= _LONGEST_NAME and (is_signed or is_introduced) and not clause.asks:
            for word in words[start:end]:
                word.meaning = "name"
    _drop_signed_phone(words)


def _unknown_runs(placed: list[tuple[Clause, Word]]) -> Iterator[tuple[int, int]]:
    start = 0
    for place, (clause, word) in enumerate(placed):
        if word.meaning or not word.text.isalpha():
            start = place + 1
            continue
        following = placed[place + 1 : place + 2]
        if not following or following[0][0] is not clause or following[0][1].meaning:
            yield start, place + 1
            start = place + 1


def _mark_short_forms(words: list[Word]) -> None:
    """A letter stands for a category only beside a figure or another. "5 m" and "5 min" alone may be minutes."""
    meanings = ["", *(word.meaning for word in words), ""]
    texts = {word.text.casefold() for word in words}
    categories = sum(meaning in CATEGORIES for meaning in meanings)
    for place, word in enumerate(words):
        text = word.text.casefold()
        is_beside_a_figure = bool({meanings[place], meanings[place + 2]} & {"number", *CATEGORIES})
        is_alone = text in ("i", "d", "m") and categories < len(PLANNED)
        if is_alone or (text in ("r", "y", "g", "i", "d", "m") and not is_beside_a_figure):
            word.meaning = ""
        elif text == "min" and "del" in texts and "minor" not in meanings:
            word.meaning = "minor"


def _mark_links(words: list[Word]) -> None:
    """The small words of "Dana here" and "Dana at Mercy"."""
    meanings = ["", *(word.meaning for word in words), ""]
    for place, word in enumerate(words):
        before = meanings[place]
        after = meanings[place + 2]
        if word.text.casefold() in ("at", "from", "in", "per") and after in ("own", "role"):
            word.meaning = "filler"
        elif word.text.casefold() == "here" and (before in ("own", "role") or (place == 1 and not before)):
            word.meaning = "role"


def _drop_signed_phone(words: list[Word]) -> None:
    if len(words) > 1 and words[-1].meaning == "phone" and words[-2].meaning in ("name", "role"):
        words[-1].meaning = "name"
