"""The review's background jobs. Each opens the operation's file for itself, so it can run in another process."""

from pathlib import Path

from stormdesk.desk import Desk
from stormdesk.views.redaction.outgoing import prose_notice
from stormdesk.views.review.contents import ReviewContents, review_contents


def read_night(path: Path) -> ReviewContents:
    with Desk(path) as desk:
        return review_contents(desk.board)


def read_prose(path: Path, with_past: bool) -> list[str]:
    """The author's words, as a public copy will give them."""
    with Desk(path) as desk:
        return prose_notice(desk.board, with_past=with_past)
