"""Keeping patients' names out of messages, even where somebody has typed one into the news."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import chain

from stormdesk.model.operation import Operation
from stormdesk.model.region.hospital import Category

NO_NAME = "(name withheld)"
_WORD = r"[^\W\d_]+(?:['’-](?!s\b)[^\W\d_]+)*"
_RELATION = (
    r"(?i)\b(?:the|her|his|their|from|(?:grand)?(?:mother|father|son|daughter)|mom|dad|brother|sister|wife|husband"
    r"|aunt|uncle|cousin|friend|neighbor|partner|family|school|police)\b"
)
_SHORTEST_NAME = 3  # a shorter word is more likely an ordinary one
# Some people are called these, but a hospital must still be able to read them.
_NEVER_NAMES = {*Category, "red", "yellow", "green", "black", "burns", "child", "unknown", "male", "female"}


def without_full_names(words: str, op: Operation) -> str:
    """Takes out a first and a last name that stand together. One alone may be a street that a crew must find."""
    for parts in _names(op):
        if len(parts) > 1 and parts[-1] in words.casefold():
            part = "|".join(map(re.escape, parts))
            words = re.sub(rf"(?i)\b(?:{part})(?:[\s,.]+(?:\w\.?\s+)?(?:{part})\b)+", NO_NAME, words)
    return words


def without_any_name(words: str, op: Operation, spared: str) -> str:
    """Also takes out one word of a name, unless it is among the words of `spared`."""
    names = {part for part in chain.from_iterable(_names(op)) if len(part) >= _SHORTEST_NAME}
    names -= _NEVER_NAMES | set(re.findall(_WORD, spared.casefold()))

    def hidden(word: re.Match[str]) -> str:
        return NO_NAME if word[0].casefold() in names else word[0]

    halves = without_full_names(words, op).split(NO_NAME)
    return NO_NAME.join(re.sub(_WORD, hidden, half) for half in halves)


def _names(op: Operation) -> Iterator[list[str]]:
    """The words of the name of each patient, walk-in, person sought and caller, with accents and without."""
    names = [identity.name for identity in op.people.identities.values()]
    names += [re.sub(_RELATION, "", inquiry.caller) for inquiry in op.people.inquiries.values()]
    for name in names:
        letters = unicodedata.normalize("NFD", name)
        plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
        for spelling in dict.fromkeys((name, plain)):
            yield [word for word in re.findall(_WORD, spelling.casefold()) if len(word) > 1]
