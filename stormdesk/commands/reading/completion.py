"""What can come next in a half-typed line."""

import re

from stormdesk.commands.declaration import Command
from stormdesk.commands.reading.arguments import choices
from stormdesk.commands.reading.grammar import FORMS
from stormdesk.rules.board import Board


def completions(line: str, board: Board) -> list[str]:
    """Whole words that the line's last, unfinished word could become."""
    *done, partial = re.split(r"\s+", re.sub(r"^\s*(\[[^\]]*\])?\s*", "", line).casefold())
    found: dict[str, None] = {}
    for command, words in FORMS:
        tokens = words.replace("[", "").replace("]", "").split()
        if (
            command.offered(board.op.policy)
            and len(done) < len(tokens)
            and all(_fits(*pair, command, board) for pair in zip(done, tokens, strict=False))
        ):
            found |= dict.fromkeys(_offered(tokens[len(done)], command, board))
    return [word for word in found if word.casefold().startswith(partial) and word not in ";@"]


def _offered(token: str, command: Command, board: Board) -> list[str]:
    return choices(command.parameters[token[1:-1]], board) if token.startswith("{") else [token]


def _fits(word: str, token: str, command: Command, board: Board) -> bool:
    if token == "{unit}":
        return board.op.unit_named(word) is not None
    return command.parameters[token[1:-1]].word if token.startswith("{") else word == token
