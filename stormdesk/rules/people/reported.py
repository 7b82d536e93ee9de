"""What an incident's own words say of people who are trapped or missing, as in "bus crash, 2 trapped"."""

import re
from collections.abc import Mapping

from stormdesk.model.people.facts import MISSING, TRAPPED

_NUMBERS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve")
_STATES = {
    TRAPPED: r"trapped|entrapped|entrapments?|pinned|buried",
    MISSING: r"missing|unaccounted",
}
# What may stand between a number and the state. Any other word, as in "2 cars trapped", makes it no count of people.
_BETWEEN = (
    r"people|persons?|patients?|pts?|victims?|passengers?|occupants?|workers?|residents?|students?|adults?|child"
    r"|children|kids?|m[ae]n|wom[ae]n|are|is|still|confirmed|reported|reportedly|possibly|believed|heavily"
)
_NOT_A_COUNT_AFTER = r"\b(?:route|rte?|highway|hwy|sr|us|i|bus|car|exit|mile|floor|level|gate|engine|unit)[\s#-]*$"
_DENIED_BEFORE = r"\b(?:no|not|none|nobody|zero|0|negative|without)\b(?:\s+(?:one|longer|{between}|trapped|or))*\s*$"
_FURTHER = (
    r"\b(?:more|another|additional|others?|new|newly|now|also|too|second|third|fourth|several|multiple|many|people)\b"
)
_DENIED_AFTER = r"\s*[:=]?\s*(?:none|no|0|negative)\s*(?:[,;.]|$)"


def reported_in(text: str) -> dict[str, int | None]:
    """Each state that the words tell of, with the number of people in it, or None where that is not clear."""
    text = text.casefold()
    reported: dict[str, int | None] = {}
    for state, words in _STATES.items():
        mentions = [found for found in re.finditer(rf"\b(?:{words})\b", text) if not _is_denied(found)]
        if len(mentions) == 1:
            reported[state] = _number_of(mentions[0])
        elif mentions:  # they may be the same people, or two groups
            reported[state] = None
    return reported


def adds_to_a_total(text: str) -> bool:
    """Whether words with no number may tell of people besides those who have been counted."""
    return bool(re.search(_FURTHER, text.casefold()))


def without_old_counts(text: str, totals: Mapping[str, int]) -> str:
    """Leaves out a count, such as ", 2 trapped", that is no longer the total of its state."""
    for state, number in reported_in(text).items():
        if number is not None and totals.get(state, number) != number:
            count = rf"(?:[0-9]+|{'|'.join(_NUMBERS)})(?:\s+(?:{_BETWEEN}))*\s+(?:{_STATES[state]})"
            where = r"(?:\s+(?:in|inside|under)(?:\s+(?:the|a))?\s+\w+)?"
            phrase = rf"(?i)(?:[\s,;-]+(?:with\s+|and\s+)?|^|\(){count}\b{where}\)?"
            text = re.sub(phrase, "", text).strip(" ,;") or "incident"
    return text


def _is_denied(mention: re.Match[str]) -> bool:
    before = mention.string[: mention.start()]
    after = mention.string[mention.end() :]
    return bool(re.search(_DENIED_BEFORE.format(between=_BETWEEN), before) or re.match(_DENIED_AFTER, after))


def _number_of(mention: re.Match[str]) -> int | None:
    before = mention.string[: mention.start()]
    count = re.search(rf"(?<![\w.:/-])([0-9]{{1,3}}|{'|'.join(_NUMBERS)})(?:\s+(?:{_BETWEEN}))*\s+$", before)
    if count is None or re.search(_NOT_A_COUNT_AFTER, before[: count.start()]):
        return None
    if count[1] in _NUMBERS:
        return _NUMBERS.index(count[1]) + 1
    return int(count[1])
