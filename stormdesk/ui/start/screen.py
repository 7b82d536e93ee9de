"""The start screen: resume, start, open or join an operation, or practice."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QBoxLayout, QPushButton, QWidget

from stormdesk.app.setup.transfer import is_setup_file
from stormdesk.model.errors import Refusal
from stormdesk.system import folders, machine
from stormdesk.ui.sharing.join_dialog import JoinDialog
from stormdesk.ui.shell.prefs import load_prefs
from stormdesk.ui.start.form import StartForm
from stormdesk.ui.widgets.basic import Pane, as_warning, button, caption, column, label, row
from stormdesk.ui.widgets.dialogs import OPERATIONS, ManyButtons, pick_file
from stormdesk.ui.widgets.theme import look

_WELCOME = "Skip whatever you like. Hospitals, contacts and the rest go in afterward, under Set-up."
_MOST_RESUMABLE = 4


class StartScreen(ManyButtons):
    """The window that opens when there is no operation to show."""

    chosen = Signal(object)  # an operation's path, or None for the drill

    def __init__(self, parent: QWidget | None = None, clock: machine.Clock = machine.system_clock) -> None:
        super().__init__("StormDesk", parent)
        recent = [path for path in map(Path, load_prefs().recent) if path.is_file()] or folders.operations_found()
        last = recent[0] if recent else None
        self._last_folder = last.parent if last else None
        self.form = StartForm(last, clock)
        self.fault = as_warning(label(wrap=True))
        self.form.faulted.connect(self.fault.setText)
        self.chosen.connect(self.form.remember_operator)  # for one that is joined or opened, too
        self.form.setMinimumWidth(look.px(36))

        new = Pane()
        new.setLayout(self._lay_out_new(first_time=not recent))
        others = Pane()
        others.setLayout(self._lay_out_others(recent[:_MOST_RESUMABLE]))
        others.setFixedWidth(look.px(21))
        self.setLayout(column(row(new, others, gap=10), self.fault, margin=10))
        first_field = self.form.name if recent else self.form.agency
        first_field.setFocus(Qt.FocusReason.TabFocusReason)

    def _lay_out_new(self, first_time: bool) -> QBoxLayout:
        start = button("Start the operation", self._start, "accent")
        start.setDefault(True)
        if first_time:
            heading = [label("Welcome to StormDesk", "large"), label(_WELCOME, wrap=True)]
        else:
            heading = [label("A new operation", "large")]
        return column(*heading, self.form, None, start, margin=14, gap=10)

    def _lay_out_others(self, recent: list[Path]) -> QBoxLayout:
        """The ways in besides starting an operation."""
        resume = [self._resume_button(path) for path in recent]
        return column(
            label("Continue" if recent else "Or", "large"),
            column(*resume),
            _explained_button(
                "Practice with the drill", partial(self.chosen.emit, None), "A fictional storm, with hints."
            ),
            _explained_button("Open a file…", self._open, "An earlier operation, or another laptop's."),
            _explained_button("Join at a hub…", self._join, "An operation that another laptop has shared."),
            None,
            margin=14,
            gap=12,
        )

    def _resume_button(self, path: Path) -> QPushButton:
        return button(caption(f"Resume {path.stem}", 40), partial(self.chosen.emit, path), about=str(path))

    def _open(self) -> None:
        path = pick_file(self, "Open an operation", OPERATIONS, self._last_folder)
        if not path:
            return
        if is_setup_file(path):
            self.form.use(path)
        else:
            self.chosen.emit(path)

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


def _explained_button(text: str, pressed: Callable[[], object], explanation: str) -> QBoxLayout:
    return column(button(text, pressed), label(explanation, wrap=True), gap=2)
