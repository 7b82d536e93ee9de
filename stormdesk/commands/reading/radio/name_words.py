"""What a word can be in the name of a street."""

import re

from stormdesk.commands.reading.radio.line import Line, once_a_position
from stormdesk.model.calls.address_words import DIRECTIONS, SPELLINGS, SUFFIXES
from stormdesk.model.policy.radio import ACTIONS, HEDGES
from stormdesk.rules.dispatch.call_words import address_words, standard_words

AT = ("at", "@", "near", "behind", "outside", "by")
NEAR = ("at", "@", "near", "by", "x", "off", "between", "btwn", "and", "/", "past", "before", "prior", "cross")
ORDINAL = re.compile(r"\d+(?:st|nd|rd|th)|first|second|third|fourth|fifth|sixth|seventh|eighth|ninth|tenth")
_NOT_NAMES = ("not-a-name", "filler", "link", "joiner", "call", "update", "outcome", "utility", "trouble", "police")
_SELDOM_DIRECTIONS = ("no", "so")
SELDOM_SUFFIXES = ("close", "run", "walk", "path", "row", "la", "te")
EVERYDAY_SUFFIXES = ("road", "street", "way", "lane", "drive", "highway", "place", "alley", "freeway", "trail")
_MOST_CALLS_COMPARED = 5


def is_suffix(line: Line, at: int) -> bool:
    return line.typed(at) in SUFFIXES and not line.breaks(at) and line.typed(at) not in SELDOM_SUFFIXES


def is_bound(line: Line, at: int) -> bool:
    return line.typed(at) in DIRECTIONS and line.typed(at).endswith(("b", "bound"))


def is_direction(line: Line, at: int) -> bool:
    word = line.typed(at)
    return word in DIRECTIONS and word not in _SELDOM_DIRECTIONS


def with_direction(line: Line, end: int) -> int:
    word = line.typed(end)
    if not is_direction(line, end) or line.breaks(end):
        return end
    if line.typed(end + 1) == "bound":
        return end + 2
    if line.breaks(end + 1):
        return end + 1
    if word == "w" and line.text[line.tokens[end].start] == "w":  # short for "with"
        return end
    if line.typed(end + 1) in ("of", "side", "end") or (len(word) == 1 and line.units_numbered(line.number(end + 1))):
        return end
    return end + 1


def is_listed(line: Line, start: int, end: int) -> bool:
    """Whether the address book has the street, or an open call is on it."""
    name = line.words(start, end)
    if line.board.places.is_street(name):
        return True
    words = standard_words(name)
    index = line.board.call_words.by_address
    if not words or not all(map(index.get, words)) or (len(words) == 1 and not line.is_unknown(start)):
        return False
    rarest, *others = sorted((index[word] for word in words), key=len)
    for call_id in list(rarest.intersection(*others))[:_MOST_CALLS_COMPARED]:
        _, is_in_it, rest = f" {' '.join(address_words(line.op.calls[call_id]))} ".partition(f" {' '.join(words)} ")
        next_word = rest.partition(" ")[0]
        if is_in_it and (len(words) > 1 or next_word in SUFFIXES or not next_word):
            return True
    return False


@once_a_position
def is_name(line: Line, at: int) -> bool:
    """Whether a word could be in a street's name."""
    typed = line.typed(at)
    if line.says(at, "street") or ORDINAL.fullmatch(typed):
        return not line.means(at, "other", "alarm-2", "alarm-3") and line.typed(at + 1) not in ("floor", "fl")
    if not typed.isalpha() or line.number(at) is not None:
        return False
    return line.word(at) != typed or not line.says(at, *_NOT_NAMES, *ACTIONS, *HEDGES)


@once_a_position
def is_plain_name(line: Line, at: int) -> bool:
    """Whether a word could be a street's whole name, with no suffix to show it."""
    if not is_name(line, at) or len(line.typed(at)) < 3 or line.means(at, "high"):
        return False
    if line.says(at, "street") and not line.says(at, "not-a-name", "water", "landmark"):
        return True
    if line.typed(at) in SUFFIXES:
        return False
    if at in line.trouble:
        return line.is_capitalized(at) and line.is_digits(at - 1) and line.has_trouble(range(at - 1))
    return not is_a_verb(line, at) or is_listed(line, at, at + 1)


def is_a_verb(line: Line, at: int) -> bool:
    typed = line.typed(at)
    has_an_ending = len(typed) > 5 and typed.endswith(("ing", "ed"))
    return has_an_ending and not line.is_capitalized(at) and not is_often_in_names(line, at)


def is_often_in_names(line: Line, at: int) -> bool:
    return is_a_rare_suffix(line, at) or bool(line.says(at, "street", "name-word"))


def is_a_rare_suffix(line: Line, at: int) -> bool:
    """As Bend, Hollow and Pt are. "Is" is short for Island, but hardly ever."""
    typed = line.typed(at)
    if typed not in SPELLINGS or typed in EVERYDAY_SUFFIXES or typed in ("i", "is"):
        return False
    return line.number(at) is None and not ORDINAL.fullmatch(typed)


def is_proper(line: Line, at: int) -> bool:
    """Whether a word looks more like a name than like anything else."""
    if not is_name(line, at) or is_a_verb(line, at):
        return False
    return line.is_capitalized(at) or is_often_in_names(line, at) or line.is_unknown(at)
