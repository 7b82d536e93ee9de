"""The board that a report or an export is made from, and the line that says so."""

from dataclasses import dataclass

from stormdesk.model.phrases import joined
from stormdesk.reports.document import DAMAGED
from stormdesk.rules.board import Board


@dataclass(frozen=True)
class Edition:
    """A board to report on, private or public, with what is known of the file that it came from."""

    board: Board
    public: bool
    digest: str
    damage: str  # what is wrong with the file, if anything

    @property
    def stamp(self) -> str:
        """The line at the foot of every page."""
        marks = []
        if self.public:
            marks.append("Public version")
        if self.damage:
            marks.append(DAMAGED)
        return joined(*marks, f"Time zone {self.board.op.zone.key}", f"Journal digest {self.digest}")
