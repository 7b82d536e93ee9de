"""How many victims a text states."""

from collections.abc import Sequence

from stormdesk.rules.triage.phrases import Role, Span
from stormdesk.rules.triage.words import Word

# fmt: off
_NUMBERS = {
    "one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "six": 6, "seven": 7, "eight": 8, "nine": 9, "ten": 10,
    "eleven": 11, "twelve": 12, "thirteen": 13, "fourteen": 14, "fifteen": 15, "sixteen": 16, "seventeen": 17,
    "eighteen": 18, "nineteen": 19, "twenty": 20, "thirty": 30, "forty": 40, "fifty": 50, "sixty": 60, "seventy": 70,
    "eighty": 80, "ninety": 90, "hundred": 100, "dozen": 12, "dozens": 24, "hundreds": 200,
}
# fmt: on
_MULTIPLIERS = (12, 100)  # as in "two dozen" and "three hundred"
_MOST_DIGITS = 3


def victims_in(text: str, words: Sequence[Word], spans: Sequence[Span]) -> int:
    """The greatest total ("20 patients"), or the sum of the parts ("3 dead, 4 injured") if that is more."""
    total = 0
    parts: dict[str, int] = {}  # by the last word of the phrase, such as "dead"
    counted: set[int] = set()
    for span in sorted(spans, key=lambda span: -span.size):
        if span.start in counted:
            continue
        counted.update(range(span.start, span.end))
        phrase = words[span.start : span.end]
        count = _number_in(text, phrase)
        if any(rule.role is Role.PART for rule in span.node.rules):
            kind = phrase[-1].text
            parts[kind] = max(count, parts.get(kind, 0))
        elif count == 1 or _has_plural(text, phrase):  # The 7 in "Medic 7 patient loaded" counts nothing.
            total = max(total, count)
    return max(total, sum(parts.values()))


def _has_plural(text: str, phrase: Sequence[Word]) -> bool:
    return any(text[word.end - 1] in "sS" for word in phrase)


def _number_in(text: str, phrase: Sequence[Word]) -> int:
    for word in reversed(phrase):
        if word.text.isdecimal():
            if _is_in_call_sign(text, word) or len(word.text) > _MOST_DIGITS:
                return 0
            return int(word.text)
    numbers = [_NUMBERS[word.text] for word in phrase if word.text in _NUMBERS]
    if len(numbers) == 2 and numbers[0] < 10 and numbers[1] in _MULTIPLIERS:
        return numbers[0] * numbers[1]
    return sum(numbers)


def _is_in_call_sign(text: str, number: Word) -> bool:
    """Whether a letter comes straight before the number, as in "E12". The x of "x3" means times."""
    if number.start == 0:
        return False
    before = text[number.start - 1]
    return before.isalpha() and before not in "xX"
