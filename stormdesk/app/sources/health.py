"""How a source stands: its words for the status strip, and the entries that say when it could not be relied on."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.app.sources.reader import Look, Reader
from stormdesk.commands.context import Outcome
from stormdesk.desk import Desk
from stormdesk.model.entry import FEED, Draft
from stormdesk.model.phrases import brief, counted, joined
from stormdesk.model.policy.policy import Policy
from stormdesk.model.sources.facts import DOWN, FAULTY, QUIET, SourceSettings, SourceTrouble
from stormdesk.model.times import span_text

_MINUTE = timedelta(minutes=1)
_GRACE = timedelta(seconds=30)  # a shorter trouble is shown, but is not worth an entry or a duty
_LONGEST_CAUSE = 300


class _Trouble(Struct, frozen=True):
    """One thing that is wrong with a source."""

    since: datetime
    why: str = ""
    is_certain: bool = False  # it will not pass by itself
    count: int = 1  # of the faults


class Health:
    """What is known of one source from the looks at it."""

    def __init__(self, settings: SourceSettings, reader_type: type[Reader]) -> None:
        self._settings = settings
        self._reader_type = reader_type
        self.last_look: Look | None = None  # that succeeded
        self._down: _Trouble | None = None
        self._faulty_since: datetime | None = None
        self._recorded: dict[str, int] = {}  # the count of each kind of trouble, as the journal was last told it

    @property
    def failure(self) -> str:
        """Why it is down, or empty."""
        return self._down.why if self._down else ""

    @property
    def needs_a_person(self) -> bool:
        return bool(self._down and self._down.is_certain)

    def looked(self, look: Look) -> None:
        self.last_look = look
        self._down = None

    def failed(self, why: str, now: datetime, needs_a_person: bool = False) -> None:
        since = self._down.since if self._down else now
        self._down = _Trouble(since, brief(why, _LONGEST_CAUSE), needs_a_person)

    def state(self, policy: Policy, now: datetime) -> str:
        """In a few words, such as "12 calls, 5 s ago"."""
        look = self.last_look
        if self._down:
            return f"DOWN for {_age_text(now - self._down.since)}"
        if look is None:
            return "nothing read yet"
        state = look.summary
        if self._is_quiet(policy, now) and look.changed:
            state += f", quiet for {span_text(now - look.changed)}"
        elif look.changed:
            state += f", {_age_text(now - look.changed)} ago"
        return joined(state, counted(len(look.warnings), "warning") if look.warnings else "")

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
            quiet = f"{name} has been quiet for {span_text(self._quiet_after(policy))} or more"
        return joined(quiet, self._faults())

    def record(self, desk: Desk, only_endings: bool = False) -> None:
        """Writes the start or the end of each trouble.

        Only its own changes count, or two programs that see one source differently would keep undoing each other.
        """
        now = desk.clock()
        for kind, trouble in self._troubles(desk.op.policy, now).items():
            is_too_soon = trouble and not trouble.is_certain and now - trouble.since < _GRACE
            if is_too_soon or (trouble and only_endings):
                continue
            count = trouble.count if trouble else 0
            before = self._recorded.get(kind)
            if count == before:
                continue
            outage = desk.op.sources.unended.get((desk.author.station, self._settings.id, kind))
            fact = SourceTrouble(self._settings.id, self._settings.name, kind)
            if trouble and not outage:
                _write(desk, replace(fact, why=trouble.why), trouble.since)
            elif trouble and before and count > before:  # whoever dealt with one fault must still hear of the next
                _write(desk, replace(fact, why=trouble.why), now)
            elif outage and not trouble:
                _write(desk, replace(fact, over=True), now)
            self._recorded[kind] = count

    def _troubles(self, policy: Policy, now: datetime) -> dict[str, _Trouble | None]:
        """Each kind of trouble that it is known to have, or known not to have."""
        if self._down:
            return {DOWN: self._down}
        if self.last_look is None:
            return {}
        troubles: dict[str, _Trouble | None] = dict.fromkeys((DOWN, QUIET, FAULTY))
        if self._is_quiet(policy, now):
            why = f"nothing new for {span_text(self._quiet_after(policy))} or more"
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


def _write(desk: Desk, fact: SourceTrouble, at: datetime) -> None:
    desk.write(lambda _: Outcome("", (Draft(fact, at),)), FEED)


def _age_text(age: timedelta) -> str:
    if timedelta() <= age < _MINUTE:
        return f"{age.seconds} s"
    return span_text(age)
