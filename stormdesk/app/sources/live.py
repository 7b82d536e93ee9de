"""One source at work: it looks on a worker's thread, hands what it finds to the desk, and knows its own health."""

from collections.abc import Callable
from datetime import datetime, timedelta
from threading import Thread

from stormdesk.app.sources.addresses import scrubbed
from stormdesk.app.sources.health import Health
from stormdesk.app.sources.kinds import KINDS
from stormdesk.app.sources.reader import Access, Delivery, Look, Outlook, Reader
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal, StorageFailure
from stormdesk.model.operation import Operation
from stormdesk.model.policy.facts import SETUP, Opened
from stormdesk.model.sources.facts import SourceSettings
from stormdesk.system import faults

_LONGEST_BACK_OFF = 60  # seconds
_AFTER_A_REJECTED_LOGIN = 300  # seconds, since a host may lock an account that keeps trying
_LONGEST_ASKED_WAIT = 900  # seconds


def outlook_of(op: Operation, now: datetime, once: bool = False) -> Outlook:
    began = next(entry.at for entry in op.ledger.written_about(SETUP) if isinstance(entry.fact, Opened))
    return Outlook(op.setup, now, frozenset(op.units), began, once)


class LiveSource:
    """A source that is being read. Every method is for the desk's thread, and none but `wait` ever waits."""

    def __init__(self, settings: SourceSettings, find_access: Callable[[], Access], once: bool = False) -> None:
        """`find_access` is called on the worker's thread. With `once`, one look takes all that is there."""
        self.settings = settings
        self._find_access = find_access
        self._once = once
        self._reader_type = KINDS[settings.kind].reader_type
        self._reader: Reader = self._reader_type(settings, Access(settings.address))
        self.health = Health(settings, self._reader_type)
        self._worker: Thread | None = None
        self._result: Look | Exception | None = None
        self._delivery: Delivery | None = None
        self._looked_at: datetime | None = None  # when the last look began
        self._rest = timedelta()  # from then until the next one
        self._failures = 0  # in a row
        self._stopped = False

    @property
    def has_more_to_write(self) -> bool:
        return self._delivery is not None and not self._failures

    def turn(self, desk: Desk, most: int | None = None) -> str:
        """Does whatever is due, and says what was new. After a StorageFailure, a later turn writes the same again."""
        now = desk.clock()
        if not self._once:
            self.health.wake(desk)
        self.collect(now)
        news = self._deliver(desk, most, now)
        if self._worker and self._looked_at and now - self._looked_at > timedelta(seconds=self._reader.patience):
            self.health.failed("It is not answering.", self._looked_at)
        elif not self._worker and not self._delivery and self._is_due(now):
            self.begin_look(desk.op, now)
        self.health.record(desk, only_endings=self._once)
        return news

    def begin_look(self, op: Operation, now: datetime) -> None:
        self._looked_at = now
        self._reader.prepare(op)
        # Nothing waits for this thread, so a hung connection or share cannot hold up the end of the program.
        self._worker = Thread(target=self._look, args=(outlook_of(op, now, self._once),), daemon=True)
        self._worker.start()

    def wait(self, seconds: float | None = None) -> bool:
        """Waits for the look that is under way. False if there is none."""
        if self._worker is None:
            return False
        self._worker.join(seconds)
        return True

    def try_now(self) -> None:
        """Ends any back-off, as far as the kind of source allows."""
        self._rest = timedelta(seconds=self._reader.least_every)

    def close(self) -> None:
        self._stopped = True
        self._reader.close()

    def _deliver(self, desk: Desk, most: int | None, now: datetime) -> str:
        if self._delivery is None or (self._failures and not self._is_due(now)):
            return ""
        try:
            news = self._delivery.apply(desk, most)
        except StorageFailure:
            raise
        except Exception as error:  # It must be shown, and must not stop the other sources.
            if self._once:
                raise
            self._fail(error, now)
            return ""
        if self._delivery.done:
            self._delivery = None
        return news

    def _is_due(self, now: datetime) -> bool:
        if self._looked_at is None:
            return True
        return not self._once and not self._looked_at <= now < self._looked_at + self._rest

    def _look(self, outlook: Outlook) -> None:
        try:
            self._reader.access = self._find_access()
            self._result = self._reader.look(outlook)
        except Exception as error:
            self._result = error
        if self._stopped:
            self._reader.close()

    def collect(self, now: datetime) -> None:
        """Takes in the result of a look that has ended."""
        if self._worker is None or self._worker.is_alive():
            return
        self._worker = None
        result = self._result
        if isinstance(result, Look):
            self._failures = 0
            self._rest = timedelta(seconds=self._every)
            self._delivery = result.delivery
            self.health.looked(result, self._looked_at or now, now)
        elif result:
            self._fail(result, now)

    def _fail(self, error: Exception, now: datetime) -> None:
        began = self._looked_at or now
        self._failures += 1
        self._looked_at = now
        self._rest = timedelta(seconds=self._back_off(error))
        self.health.failed(self._cause(error, now), began, needs_a_person=_is_rejected_login(error))

    @property
    def _every(self) -> int:
        return max(self.settings.every_seconds or self._reader.every, self._reader.least_every)

    def _back_off(self, error: Exception) -> float:
        if _is_rejected_login(error):
            return _AFTER_A_REJECTED_LOGIN
        asked: float = getattr(error, "retry_after", None) or 0
        if asked:
            asked += 1  # The desk's clock drops parts of a second, and the server must not be asked early.
        doubling: int = min(2 ** min(self._failures - 1, 10), _LONGEST_BACK_OFF)
        return max(doubling, self._reader.least_every, min(asked, _LONGEST_ASKED_WAIT))

    def _cause(self, error: Exception, now: datetime) -> str:
        if isinstance(error, Refusal):
            return scrubbed(str(error), self._reader.access)
        # Only the fault's type and place are logged, since its own words may repeat a secret.
        faults.log(RuntimeError(type(error).__name__).with_traceback(error.__traceback__), now)
        return f"StormDesk hit a fault in reading it ({type(error).__name__})."


def _is_rejected_login(error: Exception) -> bool:
    return bool(getattr(error, "login_rejected", False))
