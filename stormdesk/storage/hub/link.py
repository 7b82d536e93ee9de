"""One connection to the hub, with a deadline on everything and failures in plain words."""

import select
import socket
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from threading import Timer
from typing import Any

import psycopg
from psycopg.types.array import ListBinaryDumper
from sqlalchemy import Connection, Executable, NullPool, create_engine, exc, text

from stormdesk.model.phrases import brief
from stormdesk.storage.hub import passwords
from stormdesk.storage.hub.address import Address
from stormdesk.storage.hub.errors import HubFailure, PasswordNeeded, Unreachable

PATIENCE = 15.0  # seconds for an answer
_SLOWEST = 10_000  # bytes a second; a large transfer is given the extra time that it would take at this speed
_SETTINGS = {
    # So that the server lets go of the locks of a laptop that has vanished.
    "tcp_keepalives_idle": "30",
    "tcp_keepalives_interval": "10",
    "tcp_keepalives_count": "3",
    "idle_in_transaction_session_timeout": "30s",
    # A plan made while the tables were small would otherwise go on reading all of them.
    "enable_seqscan": "off",
    "jit": "off",
    "default_transaction_isolation": "read committed",
}
_PROCESS_ID = text("SELECT pg_backend_pid()")
_SET = text(
    "SELECT set_config(name, wanted, false) FROM pg_settings "  # This skips any setting that an older server lacks.
    "JOIN unnest(CAST(:names AS text[]), CAST(:wanted AS text[])) AS given (name, wanted) USING (name)"
)


class Link:
    """A connection to the hub. Use it from one thread; only `cut` may be called from another.

    Behind a pooler, each statement may run on a different server connection, which other programs use in between. So
    nothing is prepared, and when `pooled` is true nothing may be left in the session.
    """

    def __init__(self, address: Address, patience: float = PATIENCE) -> None:
        self.address = address
        self._patience = patience
        self.driver = _connect(address)
        # The driver may close its own socket at any time, so `cut` uses a duplicate.
        self._socket = socket.socket(fileno=socket.dup(self.driver.fileno()))
        self._cut = False
        self.driver.adapters.register_dumper(list, ListBinaryDumper)  # As text, entries would be twice the size.
        try:
            with self._guarded():
                self._db = _sqlalchemy_over(self.driver)
            self.pooled = self._is_pooled()
            if not self.pooled:
                self.set(_SETTINGS)
        except BaseException:
            self.driver.close()
            self._socket.close()
            raise

    def run(self, statement: Executable, values: Mapping[str, Any] | None = None, size: int = 0) -> list[Any]:
        """Runs one statement, which commits by itself. `size` is about how many bytes will pass."""
        with self._guarded(size):
            result = self._db.execute(statement, values)
            return list(result.all()) if result.returns_rows else []

    def set(self, settings: Mapping[str, str]) -> None:
        self.run(_SET, {"names": list(settings), "wanted": list(settings.values())})

    @contextmanager
    def transaction(self) -> Iterator[Connection]:
        with self._guarded(), self.driver.transaction():
            yield self._db

    def wait(self, seconds: float, wake_up: socket.socket) -> None:
        """Waits until the server says something, `wake_up` has something to read, or the time is up."""
        select.select([self._socket, wake_up], [], [], seconds)

    def cut(self) -> None:
        """Ends any wait. TCP can take a quarter of an hour to notice a dead link, and through a relay it never does."""
        self._cut = True
        with suppress(OSError):
            self._socket.shutdown(socket.SHUT_RDWR)

    def close(self) -> None:
        self._db.invalidate()  # This closes it without a final rollback, which could hang.
        self._db.close()
        self._socket.close()

    def _is_pooled(self) -> bool:
        """A pooler greets each client with a process id of its own making, where a server gives the true one."""
        [(process_id,)] = self.run(_PROCESS_ID)
        return bool(process_id != self.driver.info.backend_pid)

    @contextmanager
    def _guarded(self, size: int = 0) -> Iterator[None]:
        """Cuts the link if the block takes too long, and turns the driver's errors into a `HubFailure`."""
        deadline = Timer(self._patience + size / _SLOWEST, self.cut)
        deadline.daemon = True
        deadline.start()
        try:
            yield
        except (exc.SQLAlchemyError, psycopg.Error) as error:
            failure = Unreachable if self._cut or self.driver.closed else HubFailure
            raise failure(self._explain(getattr(error, "orig", None) or error)) from None
        finally:
            deadline.cancel()

    def _explain(self, error: BaseException) -> str:
        hub = f"The hub at {self.address.url}"
        if self._cut:
            return f"{hub} stopped answering."
        if isinstance(error, psycopg.errors.InsufficientPrivilege):
            advice = "Its owner sets it up with `stormdesk hub setup`, and lets a role in with `hub add-station`."
            return f"{hub} does not allow this role that ({_cause(error)}). {advice}"
        if self.driver.closed:
            return f"{hub} went away: {_cause(error)}."
        return f"{hub} refused: {_cause(error)}."


def _sqlalchemy_over(driver: psycopg.Connection[Any]) -> Connection:
    options = {"poolclass": NullPool, "isolation_level": "AUTOCOMMIT", "use_native_hstore": False}
    return create_engine("postgresql+psycopg://", creator=lambda: driver, hide_parameters=True, **options).connect()


def _connect(address: Address) -> psycopg.Connection[Any]:
    """libpq's usual places for a password are tried first, so that the keyring is never unlocked without need."""
    try:
        return _attempt(address)
    except PasswordNeeded:
        if "password" in address.secrets:
            raise
        password = passwords.find(address)
        if not password:
            raise
    return _attempt(address.with_password(password))


def _attempt(address: Address) -> psycopg.Connection[Any]:
    parameters: dict[str, Any] = address.parameters()
    try:
        return psycopg.connect(autocommit=True, prepare_threshold=None, **parameters)
    except (psycopg.Error, UnicodeError) as error:
        attempt = getattr(error, "pgconn", None)
        if attempt and attempt.needs_password:
            raise PasswordNeeded(f"The hub at {address.url} needs a password, and none was found.") from None
        if attempt and attempt.used_password and "password" in str(error):
            raise PasswordNeeded(f"The hub at {address.url} did not accept that role and password.") from None
        raise Unreachable(f"Cannot reach the hub at {address.url}: {_cause(error)}.") from None


def _cause(error: BaseException) -> str:
    """The part of a driver's message that a person can use."""
    first_line = str(error).strip().partition("\n")[0]
    cause = first_line.rpartition("failed: ")[2].removeprefix("FATAL:")
    return brief(cause, 200).rstrip(".")
