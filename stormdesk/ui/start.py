"""The start screen: begin tonight's operation, open an earlier one, or practise."""

import os
from functools import partial
from pathlib import Path
from zoneinfo import available_timezones

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QWidget

from stormdesk import machine, operations, policies
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.model.times import day_text
from stormdesk.ui.dialogs import OPERATIONS, Dialog, documents, pick_file, pick_folder
from stormdesk.ui.prefs import load_prefs
from stormdesk.ui.sharing.join_dialog import JoinDialog, unused_path
from stormdesk.ui.theme import look
from stormdesk.ui.widgets import Choice, button, caption, column, label, row


class StartScreen(Dialog):
    chosen = Signal(object)  # an operation's path, or None for the drill

    def __init__(self, parent: QWidget | None = None, clock: machine.Clock = machine.system_clock) -> None:
        super().__init__("StormDesk", parent)
        self._clock = clock
        self._recent = [path for path in map(Path, load_prefs().recent) if path.is_file()]
        self.name = QLineEdit(f"Storm {day_text(clock().astimezone().date(), year=True)}")
        self.zone = Choice("Time zone", editable=True)
        self.zone.addItems(sorted(available_timezones()))
        self.zone.setCurrentText(self._usual_zone())
        if completer := self.zone.completer():
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            completer.setCompletionMode(completer.CompletionMode.PopupCompletion)
        self.folder = QLineEdit(str(self._usual_folder()))
        self.folder.setMinimumWidth(look.px(24))
        self.carry = QCheckBox(
            caption(f"Start with the roster and set-up of {self._recent[0].stem}") if self._recent else ""
        )
        self.carry.setChecked(bool(self._recent))
        self.policy = Choice("Procedures")
        if self._recent:
            self.policy.addItem("As in that set-up, if it is used; else storm", "")
        for name in policies.presets():
            self.policy.addItem(f"{name}: {policies.about(name)}", name)
        self.fault = label(wrap=True)
        self.fault.setStyleSheet(f"color: {look.colour('warn')}; font-weight: bold")
        self._lay_out()
        self.name.selectAll()

    def _lay_out(self) -> None:
        fields = QFormLayout()
        for words, field in (("Name", self.name), ("Time zone", self.zone), ("Keep it in", self.folder)):
            field.setAccessibleName(words)
            fields.addRow(words, row(field, button("Browse…", self._browse)) if field is self.folder else field)
        if self._recent:
            fields.addRow("", self.carry)
        fields.addRow("Procedures", self.policy)
        start = button("Start the operation", self._start, "accent")
        start.setDefault(True)
        earlier = [button(caption(p.stem, 60), partial(self.chosen.emit, p), about=str(p)) for p in self._recent[:3]]
        drill = button("Practise with the drill", partial(self.chosen.emit, None))
        ways = row(button("Open a file…", self._open), button("Join at a hub…", self._join), drill)
        others = column(label("Or carry on", "title"), *earlier, ways)
        self.setLayout(column(label("A new operation", "large"), fields, start, self.fault, others, margin=20, gap=8))

    def _usual_zone(self) -> str:
        try:
            if self._recent:
                with Desk(self._recent[0]) as earlier:
                    return earlier.op.zone.key
        except Refusal:
            self._recent.pop(0)
        return machine.local_zone()

    def _usual_folder(self) -> Path:
        if self._recent:
            return self._recent[0].parent
        return machine.home() / "operations" if os.environ.get("STORMDESK_HOME") else documents() / "StormDesk"

    def _browse(self) -> None:
        self.folder.setText(str(pick_folder(self, "Where to keep the operation") or self.folder.text()))

    def _open(self) -> None:
        if path := pick_file(self, "Open an operation", OPERATIONS):
            self.chosen.emit(path)

    def _join(self) -> None:
        dialog = JoinDialog(Path(self.folder.text().strip()).expanduser(), self)
        dialog.joined.connect(self.chosen)
        dialog.show()

    def _start(self) -> None:
        folder = Path(self.folder.text().strip()).expanduser()
        try:
            folder.mkdir(parents=True, exist_ok=True)
            path = unused_path(folder, self.name.text())
            earlier = self._recent[0] if self._recent and self.carry.isChecked() else None
            typed = self.zone.currentText().strip()
            alike = [
                each
                for each in available_timezones()
                if each.casefold().endswith(f"/{typed.casefold().replace(' ', '_')}")
            ]
            zone = min(alike, default=typed)
            operations.create(
                path,
                name=self.name.text(),
                zone=zone,
                policy=self.policy.currentData(),
                earlier=earlier,
                clock=self._clock,
            )
        except OSError as error:
            self.fault.setText(f"Cannot use {folder}: {error.strerror}.")
        except Refusal as refusal:
            self.fault.setText(str(refusal))
        else:
            self.chosen.emit(path)
