"""All the sources that one window reads, kept in step with the operation's list of them."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import partial

from msgspec import Struct

from stormdesk.app.sources import access
from stormdesk.app.sources.kinds import KINDS
from stormdesk.app.sources.live import LiveSource
from stormdesk.app.sources.settings import is_wanted_here
from stormdesk.desk import Desk
from stormdesk.model.entry import FEED
from stormdesk.model.policy.policy import Policy
from stormdesk.model.sources.facts import DOWN, SourceSettings, SourceTrouble
from stormdesk.model.sources.sources import listed_at

_RENEW_EVERY = timedelta(minutes=30)


class Standing(Struct, frozen=True):
    """How one source stands on this computer."""

    settings: SourceSettings
    state: str
    trouble: str = ""
    is_read: bool = False
    is_down: bool = False
    warnings: Sequence[str] = ()
    holds_back: bool = False  # it has pages from before the operation on offer
    has_answered: bool = False


class RunningSources:
    """The sources that this computer is reading. It is used from the desk's thread."""

    def __init__(self) -> None:
        self.live: dict[str, LiveSource] = {}  # by id
        self._listed: list[SourceSettings] = []
        self._unread: dict[str, Standing] = {}
        self._stopped_by_others: list[SourceSettings] = []  # until the journal says so
        self._renewed: datetime | None = None

    @property
    def has_more_to_write(self) -> bool:
        return any(source.has_more_to_write for source in self.live.values())

    def follow(self, desk: Desk) -> None:
        """Starts and stops sources to match the operation's list."""
        listed = listed_at(desk.op.sources, desk.op.setup, desk.author.station)
        if listed != self._listed:
            was_read = [source.settings for source in self.live.values()]
            self._listed = listed
            self._start_and_stop(desk)
            self._stopped_by_others += [settings for settings in was_read if self._was_taken_away(settings, desk)]
        while self._stopped_by_others:
            _record_stop(self._stopped_by_others[-1], desk)
            self._stopped_by_others.pop()
        now = desk.clock()
        if self.live and (self._renewed is None or abs(now - self._renewed) >= _RENEW_EVERY):
            self._renewed = now
            for source in self.live.values():
                access.allow(source.settings, desk.op.setup.id, now)

    def restart(self, source_id: str, desk: Desk) -> None:
        """For a source whose password has changed, or that this computer has just been asked to read."""
        self._stop(source_id)
        self._listed = listed_at(desk.op.sources, desk.op.setup, desk.author.station)
        self._start_and_stop(desk)

    def turn(self, desk: Desk, most: int) -> None:
        for source in list(self.live.values()):
            source.turn(desk, most)

    def standings(self, desk: Desk) -> list[Standing]:
        policy = desk.op.policy
        now = desk.clock()
        standings = []
        for settings in self._listed:
            source = self.live.get(settings.id)
            if source:
                standings.append(_standing(source, policy, now))
            else:
                standings.append(self._unread[settings.id])
        return standings

    def stop(self) -> None:
        for source_id in list(self.live):
            self._stop(source_id)
        self._listed = []

    def _start_and_stop(self, desk: Desk) -> None:
        for source_id, source in list(self.live.items()):
            if source.settings not in self._listed:
                self._stop(source_id)
        self._unread = {}
        for settings in self._listed:
            if settings.id in self.live:
                continue
            unread = _why_not_read(settings, desk)
            if unread:
                self._unread[settings.id] = unread
            else:
                self.live[settings.id] = LiveSource(settings, partial(access.find_access, settings))

    def _was_taken_away(self, settings: SourceSettings, desk: Desk) -> bool:
        set_by = desk.op.sources.set_by.get(settings.id, desk.author.station)
        return settings.id not in self.live and set_by != desk.author.station

    def _stop(self, source_id: str) -> None:
        source = self.live.pop(source_id, None)
        if source:
            source.close()


def _standing(source: LiveSource, policy: Policy, now: datetime) -> Standing:
    health = source.health
    return Standing(
        source.settings,
        health.state(policy, now),
        health.trouble(policy, now),
        is_read=True,
        is_down=bool(health.failure),
        warnings=health.warnings,
        holds_back=health.holds_back,
        has_answered=health.last_look is not None,
    )


def _record_stop(settings: SourceSettings, desk: Desk) -> None:
    """Whoever relies on a source must hear that another station has stopped it."""
    station = desk.op.sources.set_by.get(settings.id, "another station")
    fact = SourceTrouble(settings.id, settings.name, DOWN, f"{station} has paused, moved or removed it")
    desk.write(lambda ctx: ctx.outcome("", fact), FEED)


def _why_not_read(settings: SourceSettings, desk: Desk) -> Standing | None:
    op = desk.op
    kind = KINDS.get(settings.kind)
    if kind is None:
        return Standing(settings, "needs a later release")
    if settings.paused:
        return Standing(settings, "paused")
    if op.setup.drill and kind.schemes:
        return Standing(settings, "off in a drill")
    if is_wanted_here(settings, op, desk.author.station, desk.clock()):
        return None
    advice = ""
    if access.was_allowed(settings, op.setup.id):
        advice = f"{settings.name} is not being read, since this operation was closed for over a day."
    elif kind.schemes:
        advice = f"{settings.name}, at {settings.address}, is not read on this computer until you start it."
    return Standing(settings, "not read here", advice)
