"""The board at one moment, and how times read then."""

from datetime import datetime, timedelta

from msgspec import Struct

from stormdesk.model.operation import Operation
from stormdesk.model.times import clock_text
from stormdesk.rules.board import Board


class BoardAt(Struct, frozen=True):
    """A board, and the time at which it is being looked at."""

    board: Board
    now: datetime

    @property
    def op(self) -> Operation:
        return self.board.op

    def time(self, moment: datetime) -> str:
        """The moment by the operation's clock, with its date if that is not today's."""
        return clock_text(moment, self.op.zone, self.now)


def stopwatch(span: timedelta) -> str:
    minutes, seconds = divmod(max(0, int(span.total_seconds())), 60)
    return f"{minutes} min {seconds:02} s"
