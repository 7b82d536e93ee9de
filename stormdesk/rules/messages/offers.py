"""An agency's plain offer of units, or its plain word on the EOC."""

import re

_LONGEST = 200  # characters
_LEVEL = r"(?<![\w.])(\d{1,2}) ?(?:als|bls)\b"
_LEVELS = rf"{_LEVEL}(?:[ ,&+/]+(?:and )?{_LEVEL})+"
_LEAD = r"(?:(?:ok|yes|copy)\W+)?"
_OFFER = (  # as in "can send 4 ambulances, ETA 15 min"
    rf"{_LEAD}(?:(?:we(?: are|'re)? )?(?:can send|will send|sending) \w+(?: \w+){{0,2}}?"
    r"|\d+ (?!not\b)\w+ (?:en ?route|responding|on the way))"
    r"(?:\W+(?:(?:eta|in) \d+(?: ?min\w*)?|\d+ ?min\w*))?[.!]?"
)
_EOC = (
    r"(?:(?:ok|yes|no|copy)\W+)?(?:the )?eoc (?:is|is not|will|will not|won't)(?: be)? open(?:ing)?"
    r"(?: now| at this time| tonight)?[.!]?"
)


def with_levels_added_up(words: str) -> str:
    """Makes "3 ambulances" of "2 ALS 1 BLS"."""

    def total(levels: re.Match[str]) -> str:
        return f"{sum(map(int, re.findall(r'[0-9]+', levels[0])))} ambulances"

    return re.sub(_LEVELS, total, words, flags=re.IGNORECASE)


def is_an_offer(words: str) -> bool:
    return _is_wholly(_OFFER, with_levels_added_up(words))


def is_word_on_the_eoc(words: str) -> bool:
    return _is_wholly(_EOC, words)


def _is_wholly(pattern: str, words: str) -> bool:
    return len(words) <= _LONGEST and bool(re.fullmatch(pattern, words.strip().replace("’", "'"), re.IGNORECASE))
