"""A Mayday that is said in the middle of a line: "e13 mayday", "t9 mayday firefighter down"."""

import re

WORD = r"may[ -]?day"
_SAID = re.compile(rf"(?<![^\W_]){WORD}(?:[\s,.:;!-]*{WORD})*(?![^\W_]|['’]s)[\s,.:;!-]*", re.IGNORECASE)
_SMALL = (
    r"(?:\s+(?:a|an|the|that|this|any|of|to|be|for|real|actual|their|his|her|its|longer|need|have|calling|declar\w+))*"
)
_DENIED = re.compile(
    rf"(?:\b(?:no|not|non|never|negative|without|false|cancel\w*|disregard|after|end|ended|isnt|wasnt|dont)|n['’]t)"
    rf"{_SMALL}[\s-]*$",
    re.IGNORECASE,
)
_TAKEN_BACK = re.compile(
    r"(?:(?:is|was|has been|now)\s+)*"
    r"(?:cancel\w*|resolved|cleared|terminated|ended|false|accidental|a mistake|in error|a drill|drill|training|test"
    r"|over\s*$|negative\s*$)",
    re.IGNORECASE,
)


def around_mayday(text: str) -> tuple[str, str] | None:
    """The words before and after the first Mayday that the line does not deny, or None if it calls none."""
    for said in _SAID.finditer(text):
        before, after = text[: said.start()], text[said.end() :]
        if not _DENIED.search(before[-80:]):
            return before.strip(" ,.:;!-"), after.strip()
    return None


def calls_mayday(text: str) -> bool:
    """Whether the line calls one. A question about a Mayday, or word that one is over, does not."""
    parts = around_mayday(text)
    return parts is not None and not _TAKEN_BACK.match(parts[1]) and not text.rstrip().endswith("?")


def mentions_mayday(text: str) -> bool:
    return bool(_SAID.search(text))


def heard_in(text: str) -> str:
    """The line without the word itself."""
    return " ".join(_SAID.sub(" ", text).split()).strip(" ,.:;!-")
