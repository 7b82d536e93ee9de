"""Finding a Mayday that is said in the middle of a line: "e13 mayday", "t9 mayday firefighter down"."""

import re

WORD = r"may[ -]?day"
# The word, however often it is repeated, and any punctuation after it.
_MAYDAY = rf"(?i)(?<![^\W_]){WORD}(?:[\s,.:;!-]*{WORD})*(?![^\W_]|['’]s)[\s,.:;!-]*"
_SMALL_WORDS = (
    r"(?:\s+(?:a|an|the|that|this|any|of|to|be|for|real|actual|their|his|her|its|longer|need|have|calling|declar\w+))*"
)
# Words before it that deny it, as in "this is not a mayday".
_DENIED = (
    r"(?i)(?:\b(?:no|not|non|never|negative|without|false|cancel\w*|disregard|after|end|ended|isnt|wasnt|dont)|n['’]t)"
    rf"{_SMALL_WORDS}[\s-]*$"
)
_LONGEST_DENIAL = 80  # characters
# Words after it that take it back, as in "mayday was a drill".
_TAKEN_BACK = (
    r"(?i)(?:(?:is|was|has been|now)\s+)*"
    r"(?:cancel\w*|resolved|cleared|terminated|ended|false|accidental|a mistake|in error|a drill|drill|training|test"
    r"|over\s*$|negative\s*$)"
)
_PUNCTUATION = " ,.:;!-"


def around_mayday(text: str) -> tuple[str, str] | None:
    """The words before and after the first Mayday that the line does not deny, or None if there is none."""
    if "may" not in text.lower():  # Every note of every call comes here, and this is much quicker than the search.
        return None
    for mayday in re.finditer(_MAYDAY, text):
        before = text[: mayday.start()]
        after = text[mayday.end() :]
        if not re.search(_DENIED, before[-_LONGEST_DENIAL:]):
            return before.strip(_PUNCTUATION), after.strip()
    return None


def calls_mayday(text: str) -> bool:
    """Whether the line calls a Mayday. A question about one, or word that one is over, does not."""
    parts = around_mayday(text)
    if parts is None or text.rstrip().endswith("?"):
        return False
    _, after = parts
    return not re.match(_TAKEN_BACK, after)


def mentions_mayday(text: str) -> bool:
    return bool(re.search(_MAYDAY, text))


def heard_in(text: str) -> str:
    """The line without the word "mayday"."""
    words = re.sub(_MAYDAY, " ", text).split()
    return " ".join(words).strip(_PUNCTUATION)
