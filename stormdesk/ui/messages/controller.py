"""Sending the window's messages and taking in their replies, without holding up the keyboard."""

import sys
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer

from stormdesk.model.errors import StorageFailure
from stormdesk.model.journal_facts import Undone
from stormdesk.model.messages.accounts import Accounts, AccountsSet, accounts_set
from stormdesk.model.operation import Change
from stormdesk.system.awake import is_under_way
from stormdesk.ui.shell.jobs import SWITCH_SECONDS
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.banner import Banner

if TYPE_CHECKING:
    from stormdesk.app.messages.courier import Courier
    from stormdesk.app.messages.simulation import Simulation
    from stormdesk.ui.messages.bell import Bell

_MS_BETWEEN_REPLIES = 10
_MS_OF_A_SLOW_SEND = 40  # after which the board is brought up to date while the server is awaited
# An operation that is opened again to write its report must not fill up with the mail of the days since.
_LISTENS_FOR = timedelta(hours=12)
_PATIENCE = timedelta(seconds=5)  # for `stormdesk messages` to send what this window is not set up to
_CHECK_IS_DUE = "It is a month since the e-mail addresses and mobile numbers on file were last checked."


class MessagesController(QObject):
    """The window's link to its courier, which is made only once it has work."""

    def __init__(self, session: Session, set_up: Callable[[], object], parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._courier: Courier | None = None
        self._simulation: Simulation | None = None  # in a drill, in place of the courier
        self._bell: Bell | None = None
        self._wanted = Accounts()  # those that the courier was made for
        self._setup: AccountsSet | None = accounts_set(session.op)
        self._last_queued: datetime | None = None
        self._message_count = 0  # when that was found
        self._outbox_changed = True
        self._is_turning = False
        self._stopped = False

        self.trouble = Banner("Message trouble", "warn", "Dismiss")
        self.trouble.offer("Messages…", set_up)
        self.trouble.offer("Try now", self.try_now)
        self.reminder = Banner("Monthly check", "dim", "Dismiss")
        self.reminder.offer("Messages…", set_up)
        self._next_turn = QTimer(self, singleShot=True)
        self._next_turn.timeout.connect(self._turn)
        self._slow_send = QTimer(self, singleShot=True, interval=_MS_OF_A_SLOW_SEND)
        self._slow_send.timeout.connect(self._show_progress)
        session.ticked.connect(self._tick)
        session.changed.connect(self._follow)

    @property
    def troubles(self) -> list[str]:
        if self._courier is None:
            return []
        return self._courier.troubles(self._session.desk, _PATIENCE)

    def try_now(self) -> None:
        if self._courier:
            self._courier.try_now()
        self._turn()

    def restart(self) -> None:
        """For accounts or secrets that have changed."""
        courier = self._courier
        self._courier = None
        if courier:
            courier.close(self._session.desk)
        self._next_turn.start(0)

    def stop(self) -> None:
        self._stopped = True
        self.restart()
        self._next_turn.stop()
        self._slow_send.stop()
        if self._bell:
            self._bell.close()

    def _follow(self, change: Change | None) -> None:
        """It is called within a write, so the courier's turn must wait for the event loop."""
        if change is None or any(isinstance(entry.fact, AccountsSet | Undone) for entry in change.entries):
            self._setup = accounts_set(self._session.op)
        if change is None or change.messages:
            self._outbox_changed = True
            if not self._is_turning:
                self._next_turn.start(0)

    def _tick(self) -> None:
        self._turn()
        self.trouble.say(" ".join(self.troubles))
        self.reminder.say(_CHECK_IS_DUE if self._should_remind() else "")

    def _should_remind(self) -> bool:
        op = self._session.op
        setup = self._setup
        if setup is None or op.setup.drill or not (setup.accounts.smtp or setup.accounts.number):
            return False
        return self._session.now() >= setup.check_due and not is_under_way(op)

    def _turn(self) -> None:
        session = self._session
        if self._stopped or self._is_turning or session.importing:
            return
        if session.op.setup.drill:
            self._simulate()
            return
        is_listening = self._is_listening()
        if not (self._courier or session.op.messages or is_listening):
            return
        self._is_turning = True
        try:
            courier = self._current_courier()
            outbox_changed = self._outbox_changed
            self._outbox_changed = False
            courier.turn(session.desk, is_listening, outbox_changed)
        except StorageFailure as failure:
            session.report_failure(failure)  # the next tick writes the same again
            return
        finally:
            self._is_turning = False
        if courier.has_more_to_write:
            self._next_turn.start(_MS_BETWEEN_REPLIES)
        if courier.is_sending:
            self._slow_send.start()

    def _simulate(self) -> None:
        session = self._session
        if not session.op.messages:
            return
        from stormdesk.app.messages.simulation import Simulation

        self._simulation = self._simulation or Simulation()
        self._is_turning = True
        try:
            self._simulation.turn(session.desk)
        except StorageFailure as failure:
            session.report_failure(failure)
        finally:
            self._is_turning = False

    def _show_progress(self) -> None:
        if self._session.importing:
            return
        with suppress(StorageFailure):  # The window's next tick meets the same failure, and reports it.
            self._session.desk.catch_up()

    def _current_courier(self) -> "Courier":
        from stormdesk.app.messages.access import Access, is_allowed
        from stormdesk.app.messages.courier import Courier
        from stormdesk.ui.messages.bell import Bell

        wanted = self._setup.accounts if self._setup else Accounts()
        if self._courier and wanted == self._wanted:
            return self._courier
        self.restart()
        sys.setswitchinterval(SWITCH_SECONDS)
        self._wanted = wanted
        self._bell = self._bell or Bell(self._turn, self)
        self._courier = Courier(Access(accounts=wanted if is_allowed(wanted) else Accounts()), self._bell.ring)
        return self._courier

    def _is_listening(self) -> bool:
        """A crew or a hospital may write unasked, so a storm or an incident that is being worked is reason enough."""
        op = self._session.op
        if self._setup is None:
            return False
        earliest = self._session.now() - _LISTENS_FOR
        if len(op.messages) != self._message_count:
            self._message_count = len(op.messages)
            self._last_queued = max((message.queued for message in op.messages.values()), default=None)
        if self._last_queued and self._last_queued > earliest:
            return True
        return op.ledger.last.recorded > earliest and is_under_way(op)
