"""What can come next in a half-typed line: a command's word, or a street."""

import re
from collections.abc import Sequence
from functools import cache

from msgspec import Struct

from stormdesk.commands.declaration import Command, Request
from stormdesk.commands.reading.arguments import choices
from stormdesk.commands.reading.forms import all_forms
from stormdesk.rules.board import Board

MOST_STREETS = 8
_MOST_WORDS_IN_A_STREET = 5
_LONGEST_TAIL = 80  # characters at the end of a line, in which a street is looked for
_BEFORE_A_STREET = r"(?i)(?:^|\d[a-z]?\s|[@&/]|\b(?:at|on|to|and|of|near|by)\s)\s*$"
_MAY_HOLD_A_PLACE = ("address", "nature", "where", "news")
_FEWEST_LETTERS_ALONE = 3  # with no number or "at" before it, a shorter start is likelier to be any other word


class Streets(Struct, frozen=True):
    """The streets that the end of a text may be the start of."""

    before: str = ""  # the text up to the street
    typed: str = ""
    names: tuple[str, ...] = ()


def completions(line: str, board: Board) -> list[str]:
    """Whole words that the line's last, unfinished word could become."""
    without_time = re.sub(r"^\s*(\[[^\]]*\])?\s*", "", line)
    *finished, unfinished = re.split(r"\s+", without_time.casefold())
    opens_with_unit = bool(finished) and board.op.unit_named(finished[0]) is not None
    words: list[str] = []
    asked: set[object] = set()
    for command, tokens in _tokens_of_forms():
        if len(tokens) <= len(finished):
            continue
        if finished and tokens[0] != finished[0] and not (opens_with_unit and tokens[0] == "{unit}"):
            continue
        pairs = zip(finished[1:], tokens[1:], strict=False)
        if not command.offered(board.op.policy) or not all(_fits(*pair, command, board) for pair in pairs):
            continue
        token = tokens[len(finished)]
        if not token.startswith("{"):
            words.append(token)
            continue
        parameter = command.parameters[token[1:-1]]
        source = parameter.arg.choices or parameter.type
        if source not in asked:  # many forms begin with a unit, and the units need be sorted only once
            asked.add(source)
            words += choices(parameter, board)
    offered = [word for word in dict.fromkeys(words) if word not in ("", ";", "@")]
    return [word for word in offered if word.casefold().startswith(unfinished)]


@cache
def _tokens_of_forms() -> list[tuple[Command, list[str]]]:
    return [(form.command, form.words.replace("[", "").replace("]", "").split()) for form in all_forms()]


def _fits(word: str, token: str, command: Command, board: Board) -> bool:
    """Whether a typed word can stand for this token of a form. Nothing is offered after free text."""
    if token == "{unit}":
        return board.op.unit_named(word) is not None
    if token.startswith("{"):
        return command.parameters[token[1:-1]].word
    return word == token


def may_end_in_a_place(requests: Sequence[Request]) -> bool:
    """False of a line whose last words are known to be something else, such as a status or a note."""
    if not requests:
        return True
    values = requests[-1].values
    return values.get("field", "").casefold() == "address" or not values.keys().isdisjoint(_MAY_HOLD_A_PLACE)


def street_completions(text: str, board: Board, is_address: bool = False) -> Streets:
    """The streets for the longest run of last words that begins any. `is_address` says that it has no other words."""
    words = re.compile(r"(?<![^\s@&/,;])[^\s@&/,;]").finditer(text, max(0, len(text) - _LONGEST_TAIL))
    for word in list(words)[-_MOST_WORDS_IN_A_STREET:]:
        before = text[: word.start()]
        typed = text[word.start() :]
        if _may_begin_a_street(before, typed, is_address):
            names = board.places.streets_starting(typed, MOST_STREETS, _house_number(before))
            if any(name.casefold() == typed.casefold().strip() for name in names) and len(names) == 1:
                break
            if names:
                return Streets(before, typed, tuple(names))
    return Streets()


def _house_number(before: str) -> str:
    """The number that the text before a street ends with, if it does."""
    house = re.search(r"(?i)\b(\d{1,9})[a-z]?\s+$", before[-_LONGEST_TAIL:])
    return house[1] if house else ""


def _may_begin_a_street(before: str, typed: str, is_address: bool) -> bool:
    """Digits alone are a house's number until more is typed."""
    if typed.strip().isdecimal() or re.search(r"[@&/,;]", typed):
        return False
    if (before.strip() or is_address) and re.search(_BEFORE_A_STREET, before[-_LONGEST_TAIL:]):
        return True
    return len(typed) >= _FEWEST_LETTERS_ALONE
