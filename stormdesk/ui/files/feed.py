"""The CAD feed in the window: following it, and choosing it."""

from datetime import datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QWidget

from stormdesk.model.errors import StorageFailure
from stormdesk.model.phrases import counted, joined
from stormdesk.model.policy.facts import FeedSet
from stormdesk.model.times import span_text
from stormdesk.ui.shell.jobs import Job
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import button, column, label, row
from stormdesk.ui.widgets.dialogs import TABLES, Dialog, pick_file, pick_folder

if TYPE_CHECKING:
    from stormdesk.app.importing.feed import Feed
    from stormdesk.app.importing.snapshot import Snapshot

_AT_ONCE = 100  # records written before the keyboard gets a turn


class FeedWatcher(QObject):
    """Files are read on another thread, since a network share can hang for a minute."""

    reported = Signal(str, str)  # its state in a few words, and any trouble

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._chosen: FeedSet | None = None
        self._feed: Feed | None = None
        self._look: Job[Snapshot | None] | None = None
        self._looked: datetime | None = None
        self._snapshot: Snapshot | None = None
        self._warnings: list[str] = []
        self._soon = QTimer(self, singleShot=True, interval=10)
        self._soon.timeout.connect(self._apply)
        session.ticked.connect(self._on_tick)

    def stop(self) -> None:
        self._soon.stop()

    def _on_tick(self) -> None:
        op, now = self._session.op, self._session.now()
        wanted = op.setup.feeds.get(self._session.desk.author.station)
        if not (wanted or self._feed):
            return
        from stormdesk.app.importing.feed import (
            POLL_SECONDS,
            Feed,  # most desks have no feed, and start sooner without
        )

        if wanted != self._chosen:
            self._chosen = wanted
            self._feed = Feed(Path(wanted.path), wanted.only, close_gone=wanted.close_gone) if wanted else None
            self._look = self._looked = self._snapshot = None
        if (feed := self._feed) is None:
            self.reported.emit("", "")
            return
        if self._look and self._look.finished:
            look, self._look = self._look, None
            self._snapshot, self._warnings = look.result(), feed.warnings
            self._apply()
        due = self._looked is None or abs(now - self._looked) >= timedelta(seconds=POLL_SECONDS)
        if due and self._look is None and self._snapshot is None:
            units = frozenset(op.units)
            self._look, self._looked = Job(lambda _: feed.poll(op.setup, now, units)), now
        self._report(feed, now)

    def _apply(self) -> None:
        if (snapshot := self._snapshot) is None:
            return
        try:
            snapshot.apply(self._session.desk, _AT_ONCE)
        except StorageFailure as failure:
            self._snapshot = None  # the next look offers it again
            self._session.report_failure(failure)
            return
        if snapshot.done:
            self._snapshot = None
        else:
            self._soon.start()

    def _report(self, feed: "Feed", now: datetime) -> None:
        trouble = feed.trouble(self._session.op.policy, now)
        if self._look and self._looked and now - self._looked > timedelta(minutes=1):
            trouble = trouble or f"{feed.path} is not answering."
        age = now - (feed.changed or now)
        ago = f"{age.seconds} s" if timedelta() <= age < timedelta(minutes=1) else span_text(age)
        doubts = self._warnings
        state = f"CAD feed: {counted(feed.listed, 'call')}, {ago} ago" if feed.changed else "CAD feed: nothing read"
        self.reported.emit(joined(state, counted(len(doubts), "warning") if doubts else "", *doubts), trouble)


class FeedDialog(Dialog):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__("Watch a CAD feed", parent)
        self._session = session
        current = session.op.setup.feeds.get(session.desk.author.station)
        self.path = QLineEdit(current.path if current else "")
        self.path.setMinimumWidth(380)
        self.path.setAccessibleName("File or folder")
        self.only = QLineEdit(current.only if current else "", placeholderText="every call")
        self.only.setAccessibleName("Only calls with")
        self.close_gone = QCheckBox("Close a call when it leaves the feed, which lists open calls only")
        self.close_gone.setChecked(bool(current and current.close_gone))
        self.fault = label(wrap=True)
        fields = QFormLayout()
        pickers = button("File…", self._pick_file), button("Folder…", self._pick_folder)
        fields.addRow("CAD exports to", row(self.path, *pickers))
        fields.addRow("Only calls with", self.only)
        fields.addRow("", label("Any text in the row, or COLUMN=TEXT. Commas mean or:  city=Oakton, Elm Grove"))
        fields.addRow("", self.close_gone)
        fields.addRow("", label("A call that you ranked, held, queued or sent a unit to is never closed for you."))
        stop = button("Stop watching", lambda: self._watch(None))
        stop.setEnabled(current is not None)
        start = button("Watch", lambda: self._watch(Path(self.path.text().strip().strip('"') or "(nothing)")), "accent")
        start.setDefault(True)
        about = "New calls arrive by themselves. One that leaves the feed sinks, and frees CAD's units."
        buttons = row(start, stop, None, button("Close", self.reject))
        self.setLayout(column(label(about), fields, self.fault, buttons, margin=14, gap=10))
        session.said.connect(self.fault.setText)

    def _pick_file(self) -> None:
        self.path.setText(str(pick_file(self, "The file that CAD exports to", TABLES) or self.path.text()))

    def _pick_folder(self) -> None:
        self.path.setText(str(pick_folder(self, "The folder that CAD exports to") or self.path.text()))

    def _watch(self, source: Path | None) -> None:
        from stormdesk.app import lifecycle

        only, close_gone = self.only.text(), self.close_gone.isChecked()
        if self._session.attempt(lambda: lifecycle.watch(self._session.desk, source, only, close_gone)):
            self.accept()
