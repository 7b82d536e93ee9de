"""When this computer last knew a source to be sound.

It is kept in the home folder, since a program that is killed cannot write that it has stopped, and an entry every few
seconds would swamp the journal. If it is lost, so is only the record of one gap.
"""

from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path

from stormdesk.desk import Desk
from stormdesk.model.ids import derived_id
from stormdesk.model.sources.facts import DOWN, UNREAD
from stormdesk.system import machine
from stormdesk.system.permissions import make_folder

_LONGEST_BETWEEN_TURNS = timedelta(minutes=1)  # after longer, StormDesk was closed or the computer was asleep
_SHORTEST_GAP = timedelta(seconds=30)
_KEEP_EVERY = timedelta(seconds=10)


class Soundness:
    """The time up to which one source is accounted for."""

    def __init__(self, source_id: str) -> None:
        self.sound_at: datetime | None = None  # or the end of a gap, which has been put down to its own cause
        self._source_id = source_id
        self._awake_at: datetime | None = None
        self._kept: datetime | None = None

    def wake(self, desk: Desk) -> datetime | None:
        """If the source has gone unread until now, gives since when."""
        now = desk.clock()
        awake_at = self._awake_at
        self._awake_at = now
        if awake_at and now - awake_at <= _LONGEST_BETWEEN_TURNS:
            return None
        last_sound = self.sound_at
        if awake_at is None:
            last_sound = self._stored(desk)
        if last_sound is None:
            return None
        since = min(max([last_sound, *self._ends_of_outages(desk)]), now)
        if now - since < _SHORTEST_GAP:
            self.sound_at = since
            return None
        self.sound_at = now
        return since

    def keep(self, desk: Desk) -> None:
        if self.sound_at is None or (self._kept and abs(self.sound_at - self._kept) < _KEEP_EVERY):
            return
        self._kept = self.sound_at
        with suppress(OSError):
            path = self._path(desk)
            make_folder(path.parent)
            path.write_text(self.sound_at.isoformat(), encoding="utf-8")

    def _stored(self, desk: Desk) -> datetime | None:
        with suppress(OSError, ValueError):
            return datetime.fromisoformat(self._path(desk).read_text(encoding="utf-8"))
        return None

    def _ends_of_outages(self, desk: Desk) -> list[datetime]:
        own = (each for each in desk.op.sources.outages if each.station == desk.author.station)
        of_this = (each for each in own if each.fact.source == self._source_id)
        return [each.ended for each in of_this if each.ended and each.fact.trouble in (DOWN, UNREAD)]

    def _path(self, desk: Desk) -> Path:
        return machine.home() / "last-read" / derived_id(desk.op.setup.id, desk.author.station, self._source_id)
