"""Words to read out, and a button that copies them."""

from math import ceil

from PySide6.QtCore import QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFrame, QWidget

from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import button, column, offer, row, set_shown
from stormdesk.ui.widgets.rich_text import Details
from stormdesk.ui.widgets.theme import look
from stormdesk.views.script import script_details

_EDGES = 8  # pixels of frame and margin
_GAP = 3
_LINE_EMS = 1.27


class ScriptBox(QFrame):
    """A box with a script, or else a word of advice, beside its buttons. It is hidden while it has neither."""

    def __init__(self, session: Session, *buttons: QWidget, lines: float = 4.4, across: bool = False) -> None:
        """With its buttons `across`, it is always `lines` high. With them in a column, it is at most that."""
        super().__init__()
        self.setObjectName("script")
        self._session = session
        self._lines = lines
        self._across = across
        self.words = ""
        self.text = Details("Script")
        self.copy = button("Copy", self._copy, about="Copy these words")
        self._buttons = (*buttons, self.copy)
        if across:
            arranged = row(*self._buttons, gap=_GAP)
        else:
            arranged = column(*self._buttons, None, gap=_GAP)
        layout = row(self.text, arranged, margin=2, gap=_GAP)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        # The text changes size in the middle of a layout, so the box is fitted to it just afterward.
        self._fitter = QTimer(self, singleShot=True, interval=0)
        self._fitter.timeout.connect(self.restyle)
        self.text.document().documentLayout().documentSizeChanged.connect(lambda: self._fitter.start())
        self.restyle()
        self.hide()

    def restyle(self) -> None:
        height = look.px(self._lines * _LINE_EMS + 0.4)
        if not self._across:
            height = min(height, self._needed_height())
        if height != self.maximumHeight():
            self.setFixedHeight(height)

    def show_words(self, subject: str, script: str, otherwise: str = "", title: str = "") -> None:
        """Show the script under its title. If there is no script, `otherwise` is shown in its place."""
        self.words = script
        self.text.present(subject, script_details(script, otherwise, title))
        offer(self.copy, shown=bool(script))
        set_shown(self, bool(script or otherwise))
        self.restyle()

    def _needed_height(self) -> int:
        for_buttons = sum(widget.sizeHint().height() + _GAP for widget in self._buttons if not widget.isHidden())
        for_text = ceil(self.text.document().size().height())
        return max(for_text, for_buttons) + _EDGES

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(self.words)
        self._session.said.emit("The script is copied.", "dim")
