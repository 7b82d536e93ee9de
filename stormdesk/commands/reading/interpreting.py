"""The choice between the two ways to read a line: as a strict command, or as radio talk."""

from collections.abc import Callable, Mapping, Sequence

from stormdesk.commands.reading.grammar import parse
from stormdesk.commands.reading.radio.readings import Interpretation, Reading
from stormdesk.model.errors import Refusal
from stormdesk.rules.board import Board

ShippedWords = Callable[[], Mapping[str, Sequence[str]]]  # called only for a line that needs them


def interpret(line: str, board: Board, shipped: ShippedWords) -> Interpretation:
    """What a typed line means. It never raises: a line that cannot be read has a doubt."""
    try:
        return Interpretation((Reading((parse(line, board.op),)),))
    except Refusal as refusal:
        return Interpretation(doubt=refusal, free=True)
