"""Starting an operation: from the last one's set-up, from a set-up file, or from a few questions."""

import os
import re
from pathlib import Path
from typing import Any
from zoneinfo import available_timezones

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCompleter, QFormLayout, QLineEdit, QWidget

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
    faulted = Signal(str)

    def __init__(self, last: Path | None, clock: machine.Clock) -> None:
        super().__init__()
        self._clock, self._setups, self._roster = clock, dict[str, Carried](), list[UnitRecord]()
        self.source, self.policy = DropDown("Set-up"), DropDown("Procedures")
        self.source.addItem("A new one", "")
        self.agency = QLineEdit(placeholderText="It heads every report")
        self.zone = _zones()
        self.operator = QLineEdit(load_prefs().operator, placeholderText="Such as Chief 1. Entries carry this name")
        self.units = QLineEdit(placeholderText="Call signs: E1, E2, L1, Medic 4")
        self.name = QLineEdit(f"Storm {day_text(clock().astimezone().date(), year=True)}")
        self.folder = QLineEdit(str(folders.beside(last)))
        self.synced = as_warning(label(wrap=True))
        self.holds, self.about, self.imported = label(wrap=True), label(wrap=True), label(wrap=True)
        self._lay_out()
        self.source.currentIndexChanged.connect(self._on_source)
        self.policy.currentIndexChanged.connect(self._on_policy)
        self.folder.textChanged.connect(self._on_folder)
        self._on_source()
        self._on_folder()
        if last:
            self.use(last, f"As in {brief(last.stem, 40)}", quietly=True)

    def _lay_out(self) -> None:
        self._rows = rows = QFormLayout(self)
        rows.setContentsMargins(0, 0, 0, 0)
        self._units = row(self.units, button("Import…", self._choose_roster, about="A roster, as a spreadsheet or CSV"))
        for words, field, whole in (
            ("Set-up", self.source, row(self.source, button("I have a set-up file…", self._choose_setup))),
            ("", self.holds, None),
            ("Agency", self.agency, None),
            ("Time zone", self.zone, None),
            ("Who is at this desk", self.operator, None),
            ("Procedures", self.policy, None),
            ("", self.about, None),
            ("Units", self.units, self._units),
            ("", self.imported, None),
            ("Operation's name", self.name, None),
            ("Keep it in", self.folder, row(self.folder, button("Browse…", self._browse))),
            ("", self.synced, None),
        ):
            field.setAccessibleName(words)
            rows.addRow(words, whole or field)
            if whole:
                whole.setStretch(0, 1)

    @property
    def earlier(self) -> Carried | None:
        return self._setups.get(self.source.currentData())

    def use(self, path: Path, words: str = "", quietly: bool = False) -> None:
        """Start from the set-up in this file."""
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
        self._rows.setRowVisible(self._units, not earlier)
        self._rows.setRowVisible(self.imported, not earlier and bool(self._roster))

    def _on_policy(self) -> None:
        name, earlier = self.policy.currentData(), self.earlier
        self.about.setText(loading.about(name) if name else brief(earlier.op.policy.about, 200) if earlier else "")

    def _on_folder(self) -> None:
        words = folders.operation_warning(self.where())
        self.synced.setText(words)
        # A form gives a row that appears later no more height than one line.
        self.synced.setMinimumHeight(self.synced.heightForWidth(self.folder.width()) if words else 0)
        self._rows.setRowVisible(self.synced, bool(words))

    def _choose_setup(self) -> None:
        if path := pick_file(self, "Start from a set-up file", SETUPS):
            self.use(path)

    def _browse(self) -> None:
        self.folder.setText(str(pick_folder(self, "Where to keep the operation") or self.folder.text()))

    def _choose_roster(self) -> None:
        if path := pick_file(self, "Import a roster", TABLES):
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
        names = some([each.name for each in self._roster], 8)
        self.imported.setText(f"{counted(len(self._roster), 'unit')} from {brief(path.name, 30)}: {names}")
        self._rows.setRowVisible(self.imported, True)
        lost = [f"Line {each.line} not taken: {each.cause}." for each in reading.skipped]
        self.faulted.emit(brief(" ".join([*lost[:3], *reading.warnings]), 300))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter after the first answer must not start the operation, whose time zone could not then be changed."""
        questions: tuple[QWidget, ...] = self.agency, self.zone, self.operator, self.policy, self.units
        asked = [each for each in questions if each.isVisible()]
        focused = self.focusWidget()
        if event.key() in ENTER and focused in asked:
            following = [*asked, self.name][asked.index(focused) + 1]
            following.setFocus(Qt.FocusReason.TabFocusReason)
        else:
            event.ignore()

    def where(self) -> Path:
        typed = self.folder.text().strip() or folders.for_operations()
        return Path(os.path.expanduser(typed))  # noqa: PTH111  (pathlib's raises on ~unknown)

    def make(self) -> Path:
        source, operator = self.source.currentData(), " ".join(self.operator.text().split())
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
            author=machine.author(operator),
        )
        return path

    def remember_operator(self) -> None:
        change_prefs(operator=" ".join(self.operator.text().split()))

    def _first_entries(self) -> list[Fact]:
        typed = [UnitRecord(name=sign) for sign in signs_in(self.units.text())]
        records = list({key_of(each.name): each for each in (*typed, *self._roster)}.values())
        empty = Operation()
        empty.setup.policy = loading.load_policy(self.policy.currentData()).policy
        agency = " ".join(self.agency.text().split())
        roster = plan_units(empty, Reading(records, len(records), {}), "").facts
        return [*([Configured("agency", agency)] if agency else []), *roster]


def signs_in(text: str) -> list[str]:
    """Commas part them. So do spaces, between signs that are each whole: "E1 E2" is two, and "Medic 4" one."""
    signs: list[str] = []
    for piece in re.split(r"[,;\n]", text):
        words = piece.split()
        run = re.findall(r"[^\W\d]+[ -]?\d\w*", piece)
        signs += run if "".join(run).replace(" ", "") == "".join(words) else [" ".join(words)]
    for sign in signs:
        check_call_sign(sign)
    return signs


class _ZoneFinder(QCompleter):
    def splitPath(self, path: str) -> list[str]:
        """Nobody types the underscore of Los_Angeles."""
        return ["_".join(path.split())]


def _zones() -> DropDown:
    """The zones named for a whole region come first, so that "Pacific" finds US/Pacific before Pacific/Apia."""
    zones = DropDown("Time zone", editable=True)
    zones.addItems(
        sorted(available_timezones(), key=lambda z: (not z.startswith("US/"), not z.startswith("Canada/"), z))
    )
    finder = _ZoneFinder(zones.model(), zones)
    finder.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
    finder.setFilterMode(Qt.MatchFlag.MatchContains)
    zones.setCompleter(finder)
    return zones


def _zone_meant(typed: str) -> str:
    """A city is enough, and so is "Central"."""
    ending = f"/{typed.strip().casefold().replace(' ', '_')}"
    alike = [each for each in available_timezones() if f"/{each.casefold()}".endswith(ending)]
    return min(alike, key=lambda each: (each != typed.strip(), not each.startswith("US/"), each), default=typed.strip())
