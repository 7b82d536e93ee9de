"""One piece of work on the network, done off the desk's thread, and the pause that follows a failure."""

from collections.abc import Callable
from datetime import datetime, timedelta
from threading import Event, Thread
from typing import Generic, TypeVar

from stormdesk.channels.failures import Busy, ChannelFailure, Unreachable
from stormdesk.model.errors import Refusal
from stormdesk.system import faults

T = TypeVar("T")

_AFTER_A_REJECTED_LOGIN = 300  # seconds, since a host may lock an account that keeps trying
_LONGEST_ASKED_WAIT = 900  # seconds


class Errand(Generic[T]):
    """Work on a thread of its own, which calls `wake` as it ends. Nothing waits for it as the program ends."""

    def __init__(self, work: Callable[[], T], wake: Callable[[], None]) -> None:
        self.ended = Event()
        self.error: Exception | None = None
        self.result: T  # set if there was no error
        Thread(target=self._run, args=(work, wake), name="messages", daemon=True).start()

    def _run(self, work: Callable[[], T], wake: Callable[[], None]) -> None:
        try:
            self.result = work()
        except Exception as error:
            self.error = error
        self.ended.set()
        wake()


class Pause:
    """A time in which a server is left alone."""

    def __init__(self) -> None:
        self._span: tuple[datetime, datetime] | None = None

    def begin(self, now: datetime, seconds: float) -> None:
        self._span = now, now + timedelta(seconds=seconds)

    def end(self) -> None:
        self._span = None

    def seconds_left(self, now: datetime) -> float:
        """A clock that is set back ends the pause, and does not stretch it."""
        if self._span is None:
            return 0
        began, ends = self._span
        if not began <= now < ends:
            return 0
        return (ends - now).total_seconds()


class Setback:
    """Why a server cannot be used just now, and when to try it again."""

    def __init__(self, asked: Pause) -> None:
        """`asked` is the pause that the server has asked for, which binds all who use that server."""
        self.why = ""
        self.is_busy = False  # the server answered, and asked for a pause
        self.is_unreachable = False
        self._asked = asked
        self._own = Pause()
        self._failures = 0  # in a row

    def seconds_left(self, now: datetime) -> float:
        return max(self._asked.seconds_left(now), self._own.seconds_left(now))

    def ends_by(self, deadline: datetime, now: datetime) -> bool:
        return self.seconds_left(now) <= (deadline - now).total_seconds()

    def failed(self, error: Exception, now: datetime, longest: float) -> None:
        self.why = cause_of(error, now)
        self.is_busy = isinstance(error, Busy)
        self.is_unreachable = isinstance(error, Unreachable)
        self._own.begin(now, min(2 ** min(self._failures, 10), longest))
        self._failures += 1
        if isinstance(error, ChannelFailure) and error.login_rejected:
            self._own.begin(now, _AFTER_A_REJECTED_LOGIN)
        elif isinstance(error, ChannelFailure) and error.retry_after:
            # The desk's clock drops parts of a second, and the server must not be asked early.
            self._asked.begin(now, min(error.retry_after + 1, _LONGEST_ASKED_WAIT))

    def passed(self) -> None:
        self.why = ""
        self.is_busy = False
        self.is_unreachable = False
        self._failures = 0

    def try_now(self) -> None:
        self._own.end()


def cause_of(error: Exception, now: datetime) -> str:
    if isinstance(error, Refusal):
        return str(error)
    # Only the fault's type and place are logged, since its own words may repeat a secret.
    faults.log(RuntimeError(type(error).__name__).with_traceback(error.__traceback__), now)
    return f"StormDesk hit a fault ({type(error).__name__})."
