"""How a source stands: its words for the status strip, and the entries that say when it could not be relied on."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.app.sources.reader import Look, Reader
from stormdesk.app.sources.soundness import Soundness
from stormdesk.commands.context import Outcome
from stormdesk.desk import Desk
from stormdesk.model.entry import FEED, Draft
from stormdesk.model.phrases import brief, counted, joined
from stormdesk.model.policy.policy import Policy
from stormdesk.model.sources.facts import DOWN, FAULTY, QUIET, UNREAD, SourceSettings, SourceTrouble
from stormdesk.model.times import exact_span_words, span_words

_MINUTE = timedelta(minutes=1)
_GRACE = timedelta(seconds=30)  # a shorter trouble is shown, but is not worth an entry or a duty
_LONGEST_CAUSE = 300
_CUT_OFF = "It stopped answering."


class _Trouble(Struct, frozen=True):
    """One thing that is wrong with a source."""

    since: datetime
    why: str = ""
    is_certain: bool = False  # it will not pass by itself
    count: int = 1  # of the faults
    noticed: datetime | None = None  # when a look first went wrong, if that was after `since`

    def is_too_short(self, now: datetime) -> bool:
        return not self.is_certain and now - (self.noticed or self.since) < _GRACE


class Health:
    """What is known of one source from the looks at it."""

    def __init__(self, settings: SourceSettings, reader_type: type[Reader]) -> None:
        self._settings = settings
        self._reader_type = reader_type
        self.last_look: Look | None = None  # that succeeded
        self._down: _Trouble | None = None
        self._doubt: _Trouble | None = None  # from a look that went wrong, until one shows the source to be sound
        self._soundness = Soundness(settings.id)
        self._unrecorded: list[tuple[SourceTrouble, datetime, datetime]] = []  # troubles that are over, and their times
        self._faulty_since: datetime | None = None
        self._recorded: dict[str, int] = {}  # the count of each kind of trouble, as the journal was last told it

    @property
    def failure(self) -> str:
        """Why it is down, or empty."""
        return self._down.why if self._down else ""

    @property
    def needs_a_person(self) -> bool:
        return bool(self._down and self._down.is_certain)

    def wake(self, desk: Desk) -> None:
        """It is for the start of each turn. A time with no turns is one in which nothing was read."""
        now = desk.clock()
        unread_since = self._soundness.wake(desk)
        if unread_since:
            self._unrecorded.append((self._fact(UNREAD), unread_since, now))
            if self._doubt and not self._recorded.get(DOWN):
                self._doubt = self._down = None

    def looked(self, look: Look, began: datetime, now: datetime) -> None:
        self.last_look = look
        if look.was_cut_off:
            self._doubt = self._doubt or self._new_doubt(began)
            return
        doubt = self._doubt
        if doubt and not self._recorded.get(DOWN) and not doubt.is_too_short(now):
            self._unrecorded.append((replace(self._fact(DOWN), why=doubt.why), doubt.since, now))
        self._doubt = self._down = None
        self._soundness.sound_at = now

    def failed(self, why: str, began: datetime, needs_a_person: bool = False) -> None:
        """`began` is when the look did."""
        doubt = self._doubt or self._new_doubt(began)
        self._doubt = self._down = replace(doubt, why=brief(why, _LONGEST_CAUSE), is_certain=needs_a_person)

    def _new_doubt(self, began: datetime) -> _Trouble:
        """Nobody saw the source fail, so its outage is dated from the last time that it was known to be sound."""
        since = self._soundness.sound_at or began
        return _Trouble(since, _CUT_OFF, noticed=max(since, began))

    def _fact(self, kind: str) -> SourceTrouble:
        return SourceTrouble(self._settings.id, self._settings.name, kind)

    def state(self, policy: Policy, now: datetime) -> str:
        """In a few words, such as "12 calls, 5 s ago"."""
        look = self.last_look
        if self._down:
            return f"DOWN for {_age_text(now - self._down.since)}"
        if look is None:
            return "nothing read yet"
        state = look.summary
        if self._is_quiet(policy, now) and look.changed:
            state += f", quiet for {_age_text(now - look.changed)}"
        elif look.changed:
            state += f", {_age_text(now - look.changed)} ago"
        return joined(state, counted(len(look.warnings), "warning") if look.warnings else "")

    @property
    def holds_back(self) -> bool:
        """Whether it has pages from before the operation on offer."""
        return bool(self.last_look and self.last_look.earlier)

    @property
    def warnings(self) -> Sequence[str]:
        return self.last_look.warnings if self.last_look else ()

    def trouble(self, policy: Policy, now: datetime) -> str:
        """What a person must know; empty when all is well. Its words stay the same while the trouble does."""
        name = self._settings.name
        if self._down:
            return f"{name} is down: {self._down.why}"
        quiet = ""
        if self._is_quiet(policy, now):
            quiet = f"{name} has been quiet for {exact_span_words(self._quiet_after(policy))} or more"
        return joined(quiet, self._faults())

    def record(self, desk: Desk, only_endings: bool = False) -> None:
        """Writes the start or the end of each trouble.

        Only its own changes count, or two programs that see one source differently would keep undoing each other.
        """
        now = desk.clock()
        if not only_endings:
            self._record_what_is_over(desk)
            self._soundness.keep(desk)
        for kind, trouble in self._troubles(desk.op.policy, now).items():
            if trouble and (only_endings or trouble.is_too_short(now)):
                continue
            count = trouble.count if trouble else 0
            before = self._recorded.get(kind)
            if count == before:
                continue
            outage = desk.op.sources.unended.get((desk.author.station, self._settings.id, kind))
            fact = self._fact(kind)
            if trouble and not outage:
                _write(desk, Draft(replace(fact, why=trouble.why), trouble.since))
            elif trouble and before and count > before:  # whoever dealt with one fault must still hear of the next
                _write(desk, Draft(replace(fact, why=trouble.why), now))
            elif outage and not trouble:
                _write(desk, Draft(replace(fact, over=True), now))
            self._recorded[kind] = count

    def _record_what_is_over(self, desk: Desk) -> None:
        """An outage that is still open in the journal covers the same time already."""
        while self._unrecorded:
            fact, since, until = self._unrecorded[0]
            if (desk.author.station, fact.source, DOWN) not in desk.op.sources.unended:
                _write(desk, Draft(fact, since), Draft(replace(fact, why="", over=True), until))
            del self._unrecorded[0]

    def _troubles(self, policy: Policy, now: datetime) -> dict[str, _Trouble | None]:
        """Each kind of trouble that it is known to have, or known not to have."""
        if self._down:
            return {DOWN: self._down}
        if self.last_look is None or self._doubt:
            return {}
        troubles: dict[str, _Trouble | None] = dict.fromkeys((DOWN, QUIET, FAULTY))
        if self._is_quiet(policy, now):
            why = f"nothing new for {exact_span_words(self._quiet_after(policy))} or more"
            troubles[QUIET] = _Trouble(now, why, is_certain=True)
        if self.last_look.faults:
            self._faulty_since = self._faulty_since or now
            troubles[FAULTY] = _Trouble(self._faulty_since, self._faults(), count=len(self.last_look.faults))
        else:
            self._faulty_since = None
        return troubles

    def _faults(self) -> str:
        faults = self.last_look.faults if self.last_look else ()
        if len(faults) > 1:
            return joined(faults[0], f"and {len(faults) - 1:,} more")
        return "".join(faults)

    def _quiet_after(self, policy: Policy) -> timedelta:
        if self._settings.quiet_minutes is None:
            return timedelta(minutes=self._reader_type.usual_quiet_minutes(policy))
        return timedelta(minutes=self._settings.quiet_minutes)

    def _is_quiet(self, policy: Policy, now: datetime) -> bool:
        changed = self.last_look.changed if self.last_look else None
        limit = self._quiet_after(policy)
        return bool(changed and limit and now - changed >= limit)


def _write(desk: Desk, *drafts: Draft) -> None:
    desk.write(lambda _: Outcome("", drafts), FEED)


def _age_text(age: timedelta) -> str:
    if age < _MINUTE:
        return exact_span_words(age)
    return span_words(age)
