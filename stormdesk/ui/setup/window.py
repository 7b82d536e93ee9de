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
from stormdesk.model.units.facts import UnitAddressed, UnitEquipped, UnitListed, UnitRated, UnitRemoved, UnitUsualCrew
from stormdesk.ui.setup.agency_page import AgencyPage
from stormdesk.ui.setup.list_page import ListPage
from stormdesk.ui.setup.page import PageServices, SetupPage
from stormdesk.ui.shell.jobs import JobBar
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import button, column, label, row
from stormdesk.ui.widgets.dialogs import SETUPS, ManyButtons, file_stem, pick_destination, pick_file
from stormdesk.ui.widgets.theme import look

_AGENCY = "agency"
_DISTRICT = "district"
_TABS = (_AGENCY, _DISTRICT, *LISTS)
# All that Undo may take back from here.
_SETUP_FACTS = (SetupFact, ListFact, UnitListed, UnitRemoved, UnitEquipped, UnitUsualCrew, UnitAddressed, UnitRated)
_WIDTH_EMS = 74
_HEIGHT_EMS = 41


class SetupWindow(ManyButtons):
    """The window in which an agency edits its settings and lists. What is typed is saved on leaving a row or a tab."""

    def __init__(self, session: Session, import_: Callable[[str], QDialog | None], parent: QWidget) -> None:
        super().__init__("Set-up", parent)
        self._session = session
        self._open_import = import_
        self._pages: dict[str, SetupPage] = {}  # those that have been built
        self._current = _AGENCY
        self.closed = False  # a closed window can still be found until Qt deletes it
        self.jobs = JobBar()
        self.status = label(wrap=True)
        self.status.setAccessibleName("What was done")
        self._services = PageServices(session, self._attempt, self.say, self._import, self.jobs)
        self._tab_layouts = {kind: column(margin=2) for kind in _TABS}
        self.tabs = self._make_tabs()
        self._lay_out()

        session.asked.connect(self._step_aside)
        self.tabs.currentChanged.connect(self._on_tab)
        self.jobs.refused.connect(lambda cause: self.say(f"Not done: {cause}", "warn"))
        QShortcut(QKeySequence("Ctrl+Z"), self, self._undo, autoRepeat=False)
        QShortcut(QKeySequence("Ctrl+Y"), self, self._redo, autoRepeat=False)
        self.page(_AGENCY)
        if session.op.setup.drill:
            self.setWindowTitle("Set-up of the DRILL")
            self.say("This is the drill. What you change here does not go on to a real operation.", "warn")

    def _make_tabs(self) -> QTabWidget:
        tabs = QTabWidget(documentMode=True)
        tabs.tabBar().setDrawBase(False)
        tabs.tabBar().setAccessibleName("Lists")
        for kind, layout in self._tab_layouts.items():
            title = LISTS[kind].title if kind in LISTS else kind.capitalize()
            holder = QWidget()
            tabs.addTab(holder, title)
            holder.setLayout(layout)
        # On a small screen this window covers the board's own Mayday button.
        tabs.setCornerWidget(button("MAYDAY", self._session.mayday_wanted.emit, tone="danger"))
        return tabs

    def _lay_out(self) -> None:
        buttons = row(
            button("Undo", self._undo, about="Take back your last change to the set-up"),
            button("Redo", self._redo),
            None,
            button("Save a set-up file…", self._save_file, about="For another laptop. It has no calls or patients."),
            button("Load a set-up file…", self._load_file, about="It adds and updates, and removes no rows."),
            button("Close", self.reject),
        )
        layout = column(self.tabs, self.status, self.jobs, buttons, margin=8)
        layout.setStretchFactor(self.tabs, 1)
        self.setLayout(layout)
        screen = self.screen().availableGeometry()
        width = min(look.px(_WIDTH_EMS), screen.width() - 40)
        height = min(look.px(_HEIGHT_EMS), screen.height() - 100)
        self.resize(width, height)

    def page(self, kind: str) -> SetupPage:
        """The page of a tab, which is built now if it has not been."""
        if kind not in self._pages:
            page = self._build_page(kind)
            self._tab_layouts[kind].addWidget(page)
            page.show()
            self._pages[kind] = page
        return self._pages[kind]

    def _build_page(self, kind: str) -> SetupPage:
        if kind == _AGENCY:
            return AgencyPage(self._services)
        if kind == _DISTRICT:
            from stormdesk.ui.setup.district_page import DistrictPage  # It brings in the map and the network.

            return DistrictPage(self._services)
        return ListPage(self._services, LISTS[kind].sheet)

    def go(self, kind: str) -> None:
        """Turn to a tab."""
        self.tabs.setCurrentIndex(_TABS.index(kind))

    def say(self, words: str, tone: str) -> None:
        weight = "normal" if tone == "good" else "bold"
        self.status.setText(brief(words, 400))
        self.status.setStyleSheet(f"color: {look.color(tone)}; font-weight: {weight}")

    def _attempt(self, write: Callable[[], Outcome]) -> bool:
        """Carry out a write, and show here what the session says of it. Returns whether it was saved."""
        self._session.said.connect(self.say)
        try:
            return self._session.attempt(write) is not None
        finally:
            self._session.said.disconnect(self.say)

    def _import(self, kind: str) -> None:
        if not self._leave():
            return
        dialog = self._open_import(kind)
        if dialog:
            dialog.finished.connect(self._after_import)

    def _after_import(self) -> None:
        if self.isVisible():
            self.say("", "dim")
            self.activateWindow()

    def _step_aside(self) -> None:
        """A form has been asked for, and must not open underneath. Asking for Set-up brings this back as it was."""
        self.hide()

    def _leave(self) -> bool:
        """Save what has been typed on the page in view. Returns False if that is refused."""
        return self._pages[self._current].leave()

    def _on_tab(self, place: int) -> None:
        wanted = _TABS[place]
        if wanted == self._current:
            return
        self.say("", "dim")
        if self._leave():
            self._current = wanted
            self.page(wanted)
        else:
            self.go(self._current)

    def _undo(self) -> None:
        self._attempt(lambda: self._take_back("undo"))

    def _redo(self) -> None:
        self._attempt(lambda: self._take_back("redo"))

    def _take_back(self, command: str) -> Outcome:
        """Undo or redo, but only a change to the set-up. With the board out of sight, a dispatch must not be undone."""
        desk = self._session.desk
        fact = desk.preview(command).drafts[0].fact
        while isinstance(fact, Undone):  # a redo undoes an undo, so follow these back to the action itself
            fact = desk.op.ledger.action(fact.action)[0].fact
        if not isinstance(fact, _SETUP_FACTS):
            raise Refusal(f"Your last action was not a change to the set-up. To {command} it, use the main window.")
        return desk.do(command)

    def _save_file(self) -> None:
        name = file_stem(self._session.op.setup.agency or "StormDesk") + lifecycle.SETUP_SUFFIX
        if not self._leave():
            return
        path = pick_destination(self, "Save the set-up", name, SETUPS)
        if path is None:
            return
        if not path.suffix:
            path = path.with_suffix(lifecycle.SETUP_SUFFIX)
        try:
            self.say(f"✓ {lifecycle.save_setup(self._session.desk, path)}", "good")
        except Refusal as refusal:
            self.say(f"Not done: {refusal}", "warn")

    def _load_file(self) -> None:
        if not self._leave():
            return
        path = pick_file(self, "Load a set-up", SETUPS)
        if path:
            self.load(path)

    def load(self, path: Path) -> None:
        """Read a set-up file in the background, and then add what it has to this operation."""
        self.jobs.run("Reading the set-up", lambda _: read_setup(path), self._on_setup_read)

    def _on_setup_read(self, source: Carried) -> None:
        self._attempt(lambda: lifecycle.load_setup(self._session.desk, source))

    def closeEvent(self, event: QCloseEvent) -> None:
        """A row that cannot be saved stops a person from closing this window, but does not hold an operation open."""
        closed_by_a_person = event.spontaneous()
        if closed_by_a_person:
            super().closeEvent(event)
        else:
            self._leave()
            self.done(0)

    def reject(self) -> None:
        if self._leave():
            super().reject()
        else:
            self.say(f"{self.status.text()} Fix it, or press Cancel.", "warn")

    def done(self, result: int) -> None:
        self.jobs.finish()
        self.closed = True
        super().done(result)
