"""Whether a page says that it updates, cancels or closes a call. A narrative never does: it may say anything."""

import re

from stormdesk.importers.pages.looks import NUMBER, STAMP, UNITS
from stormdesk.importers.pages.natures import LIKELY, Natures
from stormdesk.importers.pages.vocabulary import listed, phrases, plain_words

UPDATE = "updates"
CANCELLATION = "cancellations"
CLOSING = "closings"
BY_WEIGHT = (CANCELLATION, CLOSING, UPDATE)  # each is also the name of its list of words

_MARKS = " \t*:-–—!.,#[]()<>/"
_LONGEST = 120  # characters
# With only a space after them, these begin a nature as often as not: "Closed head injury", "Clear debris".
_EVERYDAY = ("closed", "close", "clear", "complete", "change", "finished")
_OF_UNITS = re.compile(r"(?i)(?:further|additional|remaining|mutual|als|bls|ems|medic|engine|ladder|truck|ambulance)\b")


def news_and_rest(text: str, natures: Natures) -> tuple[str, str]:
    """The news that a field gives, if any, and the field without it."""
    if len(text) > _LONGEST:
        return "", text
    bare = text.strip(_MARKS)
    whole = _news_alone(bare)
    if whole:
        return whole, ""
    head, mark, rest = _parted(bare, r"\s*[:*\])]+[\s-]*|\s+-+\s*|-\s+")
    if mark and _news_alone(head):
        return _unless_of_units(_news_alone(head), rest), rest
    rest, mark, tail = _parted(bare, r"\s*[*\[(]+\s*(?=[^*\[(]+$)|\s+-+\s*(?=[^-]+$)")
    if mark and _news_alone(tail) and tail.casefold() not in _EVERYDAY:
        return _news_alone(tail), rest
    for kind in BY_WEIGHT:
        opening = phrases(kind).match(bare)
        if opening and opening[0].casefold() not in _EVERYDAY:
            rest = bare[opening.end() :].strip(_MARKS)
            if natures.likelihood(rest) >= LIKELY and not re.match(r"(?i)(?:from|to|of|by)\b", rest):
                return _unless_of_units(kind, rest), rest
            return UPDATE, "" if kind != CLOSING else text
    return "", text


def _parted(text: str, pattern: str) -> tuple[str, str, str]:
    mark = re.search(pattern, text)
    if mark is None:
        return text, "", ""
    return text[: mark.start()], mark[0], text[mark.end() :].strip(_MARKS)


def _news_alone(text: str) -> str:
    """The news in a text that says nothing else, as "Call canceled by dispatch" does."""
    for kind in BY_WEIGHT:
        rest, count = phrases(kind).subn(" ", text)
        others = plain_words(NUMBER.sub(" ", STAMP.sub(" ", rest)))
        if count and all(word in listed("around_news") or (kind == UPDATE and word.isdigit()) for word in others):
            is_of_one_service = kind != UPDATE and "ems" in others and "fire" not in others
            return UPDATE if is_of_one_service else kind
    return ""


def _unless_of_units(kind: str, rest: str) -> str:
    """To cancel one unit is not to cancel the call."""
    is_units = UNITS.match(rest) or _OF_UNITS.fullmatch(rest) or re.match(r"(?i)further|additional|remaining", rest)
    return UPDATE if is_units else kind
