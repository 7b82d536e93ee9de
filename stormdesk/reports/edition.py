"""The board that a report or an export is made from, and the line that says so."""

from dataclasses import dataclass

from stormdesk.board import Board
from stormdesk.desk import Desk, bulk
from stormdesk.journal.digest import digest_of
from stormdesk.model.phrases import joined
from stormdesk.public.board import public_board


@dataclass(frozen=True)
class Edition:
    board: Board
    public: bool
    digest: str

    @property
    def stamp(self) -> str:
        zone = self.board.op.zone.key
        return joined("Public version" * self.public, f"Time zone {zone}", f"Journal digest {self.digest}")


def edition_of(desk: Desk, public: bool) -> Edition:
    with bulk():
        digest = digest_of(desk.journal, desk.op.ledger.entries)
        return Edition(public_board(desk.board) if public else desk.board, public, digest)
