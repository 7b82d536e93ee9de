"""How many victims a text states."""

from collections.abc import Sequence

from stormdesk.rules.triage.phrases import Role, Span
from stormdesk.rules.triage.words import Word

_ONES = "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen"
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety hundred"
_NUMBERS = (
    {word: value for value, word in enumerate([*_ONES.split(), "eighteen", "nineteen"], start=1)}
    | {word: value * 10 for value, word in enumerate(_TENS.split(), start=2)}
    | {"dozen": 12, "dozens": 24, "hundreds": 200}
)
_MOST_DIGITS = 3


def victims_in(text: str, words: Sequence[Word], spans: Sequence[Span]) -> int:
    """The greatest total ("20 patients"), or the sum of the parts ("3 dead, 4 injured") if that is more."""
    total = 0
    parts: dict[str, int] = {}
    counted: set[int] = set()
    for span in sorted(spans, key=lambda span: -span.size):
        if span.start in counted:
            continue
        counted.update(range(span.start, span.end))
        within = words[span.start : span.end]
        count, last = _number(text, within), within[-1]
        if any(rule.role is Role.PART for rule in span.node.rules):
            parts[last.text] = max(count, parts.get(last.text, 0))
        elif count == 1 or _has_plural(text, within):
            total = max(total, count)
    return max(total, sum(parts.values()))


def _has_plural(text: str, words: Sequence[Word]) -> bool:
    """In "Medic 7 patient loaded" the number counts nothing."""
    return any(text[word.end - 1] in "sS" for word in words)


def _number(text: str, words: Sequence[Word]) -> int:
    for word in reversed(words):
        if word.text.isdecimal():
            in_a_call_sign = word.start > 0 and text[word.start - 1].isalpha() and text[word.start - 1] not in "xX"
            return 0 if in_a_call_sign or len(word.text) > _MOST_DIGITS else int(word.text)
    spelled = [_NUMBERS[word.text] for word in words if word.text in _NUMBERS]
    if len(spelled) == 2 and spelled[0] < 10 and spelled[1] in (12, 100):
        return spelled[0] * spelled[1]
    return sum(spelled)
