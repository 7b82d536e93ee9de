"""What can come next in a half-typed line."""

import re

from stormdesk.commands.declaration import Command
from stormdesk.commands.reading.arguments import choices
from stormdesk.commands.reading.forms import all_forms
from stormdesk.rules.board import Board


def completions(line: str, board: Board) -> list[str]:
    """Whole words that the line's last, unfinished word could become."""
    without_time = re.sub(r"^\s*(\[[^\]]*\])?\s*", "", line)
    *finished, unfinished = re.split(r"\s+", without_time.casefold())
    words: list[str] = []
    for form in all_forms():
        command = form.command
        tokens = form.words.replace("[", "").replace("]", "").split()
        if len(tokens) <= len(finished) or not command.offered(board.op.policy):
            continue
        if all(_fits(word, token, command, board) for word, token in zip(finished, tokens, strict=False)):
            words += _offered(tokens[len(finished)], command, board)
    offered = [word for word in dict.fromkeys(words) if word not in ("", ";", "@")]
    return [word for word in offered if word.casefold().startswith(unfinished)]


def _offered(token: str, command: Command, board: Board) -> list[str]:
    if token.startswith("{"):
        return choices(command.parameters[token[1:-1]], board)
    return [token]


def _fits(word: str, token: str, command: Command, board: Board) -> bool:
    """Whether a typed word can stand for this token of a form. Nothing is offered after free text."""
    if token == "{unit}":
        return board.op.unit_named(word) is not None
    if token.startswith("{"):
        return command.parameters[token[1:-1]].word
    return word == token
