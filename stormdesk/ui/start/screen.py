"""The start screen: resume, start, open or join an operation, or practice."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QBoxLayout, QWidget

from stormdesk.app.setup.transfer import is_setup_file
from stormdesk.model.errors import Refusal
from stormdesk.system import folders, machine
from stormdesk.ui.sharing.join_dialog import JoinDialog
from stormdesk.ui.shell.prefs import load_prefs
from stormdesk.ui.start.form import StartForm
from stormdesk.ui.widgets.basic import Pane, as_warning, button, caption, column, label, row
from stormdesk.ui.widgets.dialogs import OPERATIONS, ManyButtons, pick_file
from stormdesk.ui.widgets.theme import look

_FIRST = "Skip whatever you like. Hospitals, contacts and the rest go in afterwards, under Set-up."


class StartScreen(ManyButtons):
    chosen = Signal(object)  # an operation's path, or None for the drill

    def __init__(self, parent: QWidget | None = None, clock: machine.Clock = machine.system_clock) -> None:
        super().__init__("StormDesk", parent)
        recent = [path for path in map(Path, load_prefs().recent) if path.is_file()] or folders.operations_found()
        self._last_folder = recent[0].parent if recent else None
        self.form = StartForm(recent[0] if recent else None, clock)
        self.fault = as_warning(label(wrap=True))
        self.form.faulted.connect(self.fault.setText)
        self.chosen.connect(self.form.remember_operator)  # for one that is joined or opened, too
        self.form.setMinimumWidth(look.px(36))
        new, others = Pane(), Pane()
        new.setLayout(self._starting(first=not recent))
        others.setLayout(self._other_ways(recent[:4]))
        others.setFixedWidth(look.px(21))
        self.setLayout(column(row(new, others, gap=10), self.fault, margin=10))
        (self.form.name if recent else self.form.agency).setFocus(Qt.FocusReason.TabFocusReason)

    def _starting(self, first: bool) -> QBoxLayout:
        start = button("Start the operation", self._start, "accent")
        start.setDefault(True)
        heading = [label("Welcome to StormDesk", "large"), label(_FIRST, wrap=True)]
        return column(
            *(heading if first else [label("A new operation", "large")]), self.form, None, start, margin=14, gap=10
        )

    def _other_ways(self, recent: list[Path]) -> QBoxLayout:
        resume = [
            button(caption(f"Resume {path.stem}", 40), partial(self.chosen.emit, path), about=str(path))
            for path in recent
        ]
        ways = (
            (button("Practise with the drill", partial(self.chosen.emit, None)), "A fictional storm, with hints."),
            (button("Open a file…", self._open), "An earlier operation, or another laptop's."),
            (button("Join at a hub…", self._join), "An operation that another laptop has shared."),
        )
        explained = (column(press, label(words, wrap=True), gap=2) for press, words in ways)
        return column(
            label("Carry on" if recent else "Or", "large"), column(*resume), *explained, None, margin=14, gap=12
        )

    def _open(self) -> None:
        if path := pick_file(self, "Open an operation", OPERATIONS, self._last_folder):
            self.form.use(path) if is_setup_file(path) else self.chosen.emit(path)

    def _join(self) -> None:
        dialog = JoinDialog(self.form.where(), self)
        dialog.joined.connect(self.chosen)
        dialog.show()

    def _start(self) -> None:
        try:
            path = self.form.make()
        except Refusal as refusal:
            self.fault.setText(str(refusal))
        else:
            self.chosen.emit(path)
