"""The board that a report or an export is made from, and the line that says so."""

from dataclasses import dataclass

from stormdesk.model.phrases import joined
from stormdesk.reports.document import DAMAGED
from stormdesk.rules.board import Board


@dataclass(frozen=True)
class Edition:
    board: Board
    public: bool
    digest: str
    damage: str  # what is wrong with the file, if anything

    @property
    def stamp(self) -> str:
        zone = self.board.op.zone.key
        marks = ["Public version"] if self.public else []
        if self.damage:
            marks.append(DAMAGED)
        return joined(*marks, f"Time zone {zone}", f"Journal digest {self.digest}")
