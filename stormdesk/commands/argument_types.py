"""Kinds of argument that commands on several subjects take."""

from typing import Annotated

from stormdesk.commands.declaration import Arg
from stormdesk.rules.board import Board


def _saved_places(board: Board) -> list[str]:
    return [place.name for place in board.op.roads.places.values()]


Override = Annotated[str, Arg("Reason to override")]
Long = Annotated[str, Arg(long=True)]  # text that wants several lines in a form
Weighed = Annotated[str, Arg(weighed=True)]  # text that triage reads for a threat at the call
Reported = Annotated[str, Arg(long=True, weighed=True)]
Where = Annotated[str, Arg("Where", choices=_saved_places)]
