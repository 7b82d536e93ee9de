"""Starting an operation: from the last one's set-up, from a set-up file, or from a few questions."""

import os
import re
from pathlib import Path
from typing import Any
from zoneinfo import available_timezones

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QBoxLayout, QCompleter, QFormLayout, QLineEdit, QWidget

from stormdesk.app import lifecycle
from stormdesk.app.importing.files import Source
from stormdesk.app.policies import loading
from stormdesk.app.setup.transfer import Carried, read_setup
from stormdesk.commands.district.roster import check_call_sign
from stormdesk.importers.lists.unit_plan import plan_units
from stormdesk.importers.reading import Reading
from stormdesk.importers.tables.files import read_table
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, counted, some
from stormdesk.model.policy.facts import Configured
from stormdesk.model.records import UnitRecord
from stormdesk.model.times import day_text
from stormdesk.system import folders, machine
from stormdesk.ui.sharing.join_dialog import unused_path
from stormdesk.ui.shell.prefs import change_prefs, load_prefs
from stormdesk.ui.widgets.basic import ENTER, DropDown, as_warning, button, label, row
from stormdesk.ui.widgets.dialogs import SETUPS, TABLES, pick_file, pick_folder


class StartForm(QWidget):
    """The questions that a new operation starts from."""

    faulted = Signal(str)  # what went wrong, or empty to clear that

    def __init__(self, last: Path | None, clock: machine.Clock) -> None:
        super().__init__()
        self._clock = clock
        self._setups: dict[str, Carried] = {}  # by path
        self._roster: list[UnitRecord] = []

        self.source = DropDown("Set-up")
        self.policy = DropDown("Procedures")
        self.source.addItem("A new one", "")
        self.agency = QLineEdit(placeholderText="It heads every report")
        self.zone = _zone_drop_down()
        self.operator = QLineEdit(load_prefs().operator, placeholderText="Such as Chief 1. Entries carry this name")
        self.units = QLineEdit(placeholderText="Call signs: E1, E2, L1, Medic 4")
        self.name = QLineEdit(f"Storm {day_text(clock().astimezone().date(), year=True)}")
        self.folder = QLineEdit(str(folders.beside(last)))
        self.synced = as_warning(label(wrap=True))
        self.holds = label(wrap=True)  # what the chosen set-up holds
        self.about = label(wrap=True)  # what the chosen policy is for
        self.imported = label(wrap=True)  # the units of an imported roster
        self._lay_out()

        self.source.currentIndexChanged.connect(self._on_source)
        self.policy.currentIndexChanged.connect(self._on_policy)
        self.folder.textChanged.connect(self._on_folder)
        self._on_source()
        self._on_folder()
        if last:
            self.use(last, f"As in {brief(last.stem, 40)}", quietly=True)

    def _lay_out(self) -> None:
        self._rows = QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        import_roster = button("Import…", self._choose_roster, about="A roster, as a spreadsheet or CSV")
        self._add_row_with_button("Set-up", self.source, button("I have a set-up file…", self._choose_setup))
        self._add_row("", self.holds)
        self._add_row("Agency", self.agency)
        self._add_row("Time zone", self.zone)
        self._add_row("Who is at this desk", self.operator)
        self._add_row("Procedures", self.policy)
        self._add_row("", self.about)
        self._units_row = self._add_row_with_button("Units", self.units, import_roster)
        self._add_row("", self.imported)
        self._add_row("Operation's name", self.name)
        self._add_row_with_button("Keep it in", self.folder, button("Browse…", self._browse))
        self._add_row("", self.synced)

    def _add_row(self, name: str, field: QWidget) -> None:
        field.setAccessibleName(name)
        self._rows.addRow(name, field)

    def _add_row_with_button(self, name: str, field: QWidget, beside: QWidget) -> QBoxLayout:
        field.setAccessibleName(name)
        both = row(field, beside)
        both.setStretch(0, 1)
        self._rows.addRow(name, both)
        return both

    @property
    def earlier(self) -> Carried | None:
        """The set-up to start from, unless it is to be a new one."""
        return self._setups.get(self.source.currentData())

    def use(self, path: Path, words: str = "", quietly: bool = False) -> None:
        """Start from the set-up in this file, listed as `words`. With `quietly`, a file that fails is passed over."""
        try:
            self._setups[str(path)] = read_setup(path)
        except Refusal as refusal:
            self.faulted.emit("" if quietly else str(refusal))
            return
        if self.source.findData(str(path)) < 0:
            self.source.addItem(words or f"From {brief(path.name, 40)}", str(path))
        self.source.setCurrentIndex(self.source.findData(str(path)))
        self._on_source()
        self.faulted.emit("")

    def _on_source(self) -> None:
        earlier = self.earlier
        self.holds.setText(brief(earlier.summary, 200) if earlier else "")
        self.zone.setCurrentText(earlier.op.zone.key if earlier else machine.local_zone())
        self.policy.clear()
        if earlier:
            self.policy.addItem(f"As in that set-up: {brief(earlier.op.policy.name, 30)}", "")
        for name in loading.presets():
            self.policy.addItem(name, name)
        self._rows.setRowVisible(self.holds, bool(earlier))
        self._rows.setRowVisible(self.agency, not earlier)
        self._rows.setRowVisible(self._units_row, not earlier)
        self._rows.setRowVisible(self.imported, not earlier and bool(self._roster))

    def _on_policy(self) -> None:
        preset = self.policy.currentData()
        if preset:
            self.about.setText(loading.about(preset))
        elif self.earlier:
            self.about.setText(brief(self.earlier.op.policy.about, 200))
        else:
            self.about.clear()

    def _on_folder(self) -> None:
        words = folders.operation_warning(self.where())
        self.synced.setText(words)
        # A form gives a row that appears later no more height than one line.
        self.synced.setMinimumHeight(self.synced.heightForWidth(self.folder.width()) if words else 0)
        self._rows.setRowVisible(self.synced, bool(words))

    def _choose_setup(self) -> None:
        path = pick_file(self, "Start from a set-up file", SETUPS)
        if path:
            self.use(path)

    def _browse(self) -> None:
        folder = pick_folder(self, "Where to keep the operation")
        if folder:
            self.folder.setText(str(folder))

    def _choose_roster(self) -> None:
        path = pick_file(self, "Import a roster", TABLES)
        if path:
            self.import_roster(path)

    def import_roster(self, path: Path) -> None:
        try:
            reading: Reading[Any] = Source("units", read_table(path)).listed()
        except Refusal as refusal:
            self.faulted.emit(
                f"{brief(str(refusal), 250)} Once started, Set-up > Units > Import lets you pick columns."
            )
            return
        self._roster = reading.records
        names = some([unit.name for unit in self._roster], 8)
        self.imported.setText(f"{counted(len(self._roster), 'unit')} from {brief(path.name, 30)}: {names}")
        self._rows.setRowVisible(self.imported, True)
        skipped = [f"Line {lost.line} not taken: {lost.cause}." for lost in reading.skipped]
        self.faulted.emit(brief(" ".join([*skipped[:3], *reading.warnings]), 300))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter goes to the next question. It must not start the operation, whose time zone cannot be changed."""
        questions: tuple[QWidget, ...] = self.agency, self.zone, self.operator, self.policy, self.units
        asked = [field for field in questions if field.isVisible()]
        focused = self.focusWidget()
        if event.key() in ENTER and focused in asked:
            following = [*asked, self.name][asked.index(focused) + 1]
            following.setFocus(Qt.FocusReason.TabFocusReason)
        else:
            event.ignore()

    def where(self) -> Path:
        """The folder for the new file."""
        typed = self.folder.text().strip() or folders.for_operations()
        return Path(os.path.expanduser(typed))  # noqa: PTH111  (pathlib's raises on ~unknown)

    def make(self) -> Path:
        """Make the operation's file."""
        source = self.source.currentData()
        first = [] if source else self._first_entries()
        path = unused_path(self.where(), self.name.text())
        lifecycle.create(
            path,
            name=self.name.text(),
            zone=_zone_meant(self.zone.currentText()),
            policy=self.policy.currentData(),
            earlier=Path(source) if source else None,
            first=first,
            clock=self._clock,
            author=machine.author(_tidy_text(self.operator)),
        )
        return path

    def remember_operator(self) -> None:
        change_prefs(operator=_tidy_text(self.operator))

    def _first_entries(self) -> list[Fact]:
        """The agency and the units of a new set-up."""
        typed = [UnitRecord(name=sign) for sign in signs_in(self.units.text())]
        units = {key_of(unit.name): unit for unit in typed + self._roster}  # the roster's wins: it says more
        empty = Operation()
        empty.setup.policy = loading.load_policy(self.policy.currentData()).policy

        facts: list[Fact] = []
        agency = _tidy_text(self.agency)
        if agency:
            facts.append(Configured("agency", agency))
        facts += plan_units(empty, Reading(list(units.values()), len(units), {}), "").facts
        return facts


def _tidy_text(field: QLineEdit) -> str:
    return " ".join(field.text().split())


def signs_in(text: str) -> list[str]:
    """The call signs in a typed list.

    Commas separate them. So do spaces, between signs that are each whole: "E1 E2" is two, and "Medic 4" one.
    """
    signs: list[str] = []
    for piece in re.split(r"[,;\n]", text):
        words = piece.split()
        numbered = re.findall(r"[^\W\d]+[ -]?\d\w*", piece)  # letters, then a number
        nothing_left_over = "".join(numbered).replace(" ", "") == "".join(words)
        if nothing_left_over:
            signs += numbered
        else:
            signs.append(" ".join(words))
    for sign in signs:
        check_call_sign(sign)
    return signs


class _ZoneFinder(QCompleter):
    """A completer of time zones that takes a space for the underscore of Los_Angeles."""

    def splitPath(self, path: str) -> list[str]:
        return ["_".join(path.split())]


def _zone_drop_down() -> DropDown:
    zones = DropDown("Time zone", editable=True)
    zones.addItems(sorted(available_timezones(), key=_regions_first))
    finder = _ZoneFinder(zones.model(), zones)
    finder.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
    finder.setFilterMode(Qt.MatchFlag.MatchContains)
    zones.setCompleter(finder)
    return zones


def _regions_first(zone: str) -> tuple[bool, bool, str]:
    """A sort key, by which "Pacific" finds US/Pacific before Pacific/Apia."""
    return not zone.startswith("US/"), not zone.startswith("Canada/"), zone


def _zone_meant(typed: str) -> str:
    """A zone's full name. A city is enough, and so is "Central"."""
    typed = typed.strip()
    ending = f"/{typed.casefold().replace(' ', '_')}"
    matches = sorted(zone for zone in available_timezones() if f"/{zone.casefold()}".endswith(ending))
    if not matches or typed in matches:
        return typed
    us_zones = [zone for zone in matches if zone.startswith("US/")]
    return us_zones[0] if us_zones else matches[0]
