"""Making the private or the public edition of an open operation."""

from stormdesk.desk import Desk
from stormdesk.reports.damage import damage_notice, faults_of
from stormdesk.reports.edition import Edition
from stormdesk.storage.journal.digest import digest_of
from stormdesk.system.collector import collector_paused
from stormdesk.views.redaction.board import public_board


def edition_of(desk: Desk, public: bool) -> Edition:
    with collector_paused():
        digest = digest_of(desk.journal, desk.op.ledger.entries)
        damage = damage_notice(faults_of(desk.journal))
        board = public_board(desk.board) if public else desk.board
        return Edition(board, public, digest, damage)
