"""The Set-up window: a tab for each list, built when it is first looked at."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtGui import QCloseEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QTabWidget, QWidget

from stormdesk.app import lifecycle
from stormdesk.app.setup.catalog import LISTS
from stormdesk.app.setup.transfer import Carried, read_setup
from stormdesk.commands.context import Outcome
from stormdesk.model.errors import Refusal
from stormdesk.model.journal_facts import Undone
from stormdesk.model.phrases import brief
from stormdesk.model.policy.facts import SetupFact
from stormdesk.model.region.facts import ListFact
from stormdesk.model.units.facts import UnitEquipped, UnitListed, UnitRemoved
from stormdesk.ui.setup.agency_page import AgencyPage
from stormdesk.ui.setup.list_page import ListPage
from stormdesk.ui.setup.page import Services, SetupPage
from stormdesk.ui.shell.jobs import JobBar
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import button, column, label, row
from stormdesk.ui.widgets.dialogs import SETUPS, ManyButtons, file_stem, pick_destination, pick_file
from stormdesk.ui.widgets.theme import look

_KINDS = ("agency", *LISTS)
_OF_SETUP = (SetupFact, ListFact, UnitListed, UnitRemoved, UnitEquipped)


class SetupWindow(ManyButtons):
    def __init__(self, session: Session, import_: Callable[[str], QDialog | None], parent: QWidget) -> None:
        super().__init__("Set-up", parent)
        self._session, self._pages, self._kind = session, dict[str, SetupPage](), _KINDS[0]
        self.closed = False  # it lingers until Qt deletes it
        self.jobs, self.status = JobBar(), label(wrap=True)
        self.status.setAccessibleName("What was done")
        self._services = Services(session, self._attempt, self.say, self._import, self.jobs)
        self._open_import = import_
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.tabBar().setDrawBase(False)
        self.tabs.tabBar().setAccessibleName("Lists")
        self._holders = {kind: column(margin=2) for kind in _KINDS}
        for kind, layout in self._holders.items():
            self.tabs.addTab(holder := QWidget(), LISTS[kind].title if kind in LISTS else "Agency")
            holder.setLayout(layout)
        # On a small screen this window covers the board's own button.
        self.tabs.setCornerWidget(button("MAYDAY", session.mayday_wanted.emit, "danger"))
        self._lay_out()
        session.asked.connect(self._step_aside)
        self.tabs.currentChanged.connect(self._on_tab)
        self.jobs.refused.connect(lambda cause: self.say(f"Not done: {cause}", "warn"))
        QShortcut(QKeySequence("Ctrl+Z"), self, self._undo, autoRepeat=False)
        QShortcut(QKeySequence("Ctrl+Y"), self, self._redo, autoRepeat=False)
        self.page(_KINDS[0])
        if session.op.setup.drill:
            self.setWindowTitle("Set-up of the DRILL")
            self.say("This is the drill. What you change here does not go on to a real operation.", "warn")

    def _lay_out(self) -> None:
        buttons = row(
            button("Undo", self._undo, about="Take back your last change to the set-up"),
            button("Redo", self._redo),
            None,
            button("Save a set-up file…", self._save_file, about="For another laptop. It has no calls or patients."),
            button("Load a set-up file…", self._load_file, about="It adds and updates, and removes no rows."),
            button("Close", self.reject),
        )
        self.setLayout(layout := column(self.tabs, self.status, self.jobs, buttons, margin=8))
        layout.setStretch(0, 1)
        room = self.screen().availableGeometry()
        self.resize(min(look.px(74), room.width() - 40), min(look.px(41), room.height() - 100))

    def page(self, kind: str) -> SetupPage:
        if kind not in self._pages:
            page = AgencyPage(self._services) if kind == "agency" else ListPage(self._services, LISTS[kind].sheet)
            self._holders[kind].addWidget(page)
            page.show()
            self._pages[kind] = page
        return self._pages[kind]

    def go(self, kind: str) -> None:
        self.tabs.setCurrentIndex(_KINDS.index(kind))

    def say(self, words: str, tone: str) -> None:
        self.status.setText(brief(words, 400))
        self.status.setStyleSheet(f"color: {look.color(tone)}; font-weight: {'normal' if tone == 'good' else 'bold'}")

    def _attempt(self, write: Callable[[], Outcome]) -> bool:
        self._session.said.connect(self.say)
        try:
            return self._session.attempt(write) is not None
        finally:
            self._session.said.disconnect(self.say)

    def _import(self, kind: str) -> None:
        if self._leave() and (dialog := self._open_import(kind)):
            dialog.finished.connect(self._come_back)

    def _come_back(self) -> None:
        if self.isVisible():
            self.say("", "dim")
            self.activateWindow()

    def _step_aside(self) -> None:
        """A form has been asked for, and must not open underneath. Asking for Set-up brings this back as it was."""
        self.hide()

    def _leave(self) -> bool:
        return self._pages[self._kind].leave()

    def _on_tab(self, place: int) -> None:
        if _KINDS[place] == self._kind:
            return
        self.say("", "dim")
        if self._leave():
            self._kind = _KINDS[place]
            self.page(self._kind)
        else:
            self.go(self._kind)

    def _undo(self) -> None:
        self._attempt(lambda: self._take_back("undo"))

    def _redo(self) -> None:
        self._attempt(lambda: self._take_back("redo"))

    def _take_back(self, word: str) -> Outcome:
        """From here, with the board out of sight, it must never take back a dispatch."""
        desk = self._session.desk
        fact = desk.preview(word).drafts[0].fact
        while isinstance(fact, Undone):
            fact = desk.op.ledger.action(fact.action)[0].fact
        if not isinstance(fact, _OF_SETUP):
            raise Refusal(f"Your last action was not a change to the set-up. To {word} it, use the main window.")
        return desk.do(word)

    def _save_file(self) -> None:
        name = file_stem(self._session.op.setup.agency or "StormDesk") + lifecycle.SETUP_SUFFIX
        if self._leave() and (out := pick_destination(self, "Save the set-up", name, SETUPS)):
            out = out if out.suffix else out.with_suffix(lifecycle.SETUP_SUFFIX)
            try:
                self.say(f"✓ {lifecycle.save_setup(self._session.desk, out)}", "good")
            except Refusal as refusal:
                self.say(f"Not done: {refusal}", "warn")

    def _load_file(self) -> None:
        if self._leave() and (path := pick_file(self, "Load a set-up", SETUPS)):
            self.load(path)

    def load(self, path: Path) -> None:
        self.jobs.run("Reading the set-up", lambda _: read_setup(path), self._lay_over)

    def _lay_over(self, source: Carried) -> None:
        self._attempt(lambda: lifecycle.load_setup(self._session.desk, source))

    def closeEvent(self, event: QCloseEvent) -> None:
        """When the operation is being closed, a row that cannot be saved does not hold it open."""
        if event.spontaneous():
            super().closeEvent(event)
        else:
            self._leave()
            self.done(0)

    def reject(self) -> None:
        if self._leave():
            super().reject()
        else:
            self.say(f"{self.status.text()} Mend it, or press Cancel.", "warn")

    def done(self, result: int) -> None:
        self.jobs.finish()
        self.closed = True
        super().done(result)
