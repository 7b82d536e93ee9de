"""The board that a report or an export is made from, and the line that says so."""

from dataclasses import dataclass

from stormdesk.desk import Desk
from stormdesk.model.phrases import joined
from stormdesk.reports.damage import damage_notice, faults_of
from stormdesk.reports.document import DAMAGED
from stormdesk.rules.board import Board
from stormdesk.storage.journal.digest import digest_of
from stormdesk.system.collector import bulk
from stormdesk.views.redaction.board import public_board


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


def edition_of(desk: Desk, public: bool) -> Edition:
    with bulk():
        digest = digest_of(desk.journal, desk.op.ledger.entries)
        damage = damage_notice(faults_of(desk.journal))
        return Edition(public_board(desk.board) if public else desk.board, public, digest, damage)
