"""Words to read out, and a button that copies them."""

import re
from math import ceil

from PySide6.QtCore import QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFrame, QWidget

from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import button, column, offer, row
from stormdesk.ui.widgets.rich_text import Details, para, toned
from stormdesk.ui.widgets.theme import look

_EDGES = 8  # pixels of frame and margin


def script_text(script: str) -> str:
    """What is in square brackets is to be done, not said."""
    pieces = re.split(r"(\[[^\[\]]{1,60}\])", script)
    return "".join(toned(piece, "accent" if place % 2 else "text") for place, piece in enumerate(pieces) if piece)


class ScriptBox(QFrame):
    def __init__(self, session: Session, *buttons: QWidget, lines: float = 4.4, across: bool = False) -> None:
        """With its buttons `across`, it always has room for `lines`. Otherwise it takes only what its words need."""
        super().__init__()
        self.setObjectName("script")
        self._session, self.words, self._lines = session, "", lines
        self._across, self._buttons = across, buttons
        self.text = Details("Script")
        self._fitter = QTimer(self, singleShot=True, interval=0)
        self._fitter.timeout.connect(self.restyle)
        self.copy = button("Copy", self._copy, about="Copy these words")
        layout = row(
            self.text,
            row(*buttons, self.copy, gap=3) if across else column(*buttons, self.copy, None, gap=3),
            margin=2,
            gap=3,
        )
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.text.document().documentLayout().documentSizeChanged.connect(lambda: self._fitter.start())
        self.restyle()
        self.hide()

    def restyle(self) -> None:
        height = look.px(self._lines * 1.27 + 0.4)
        if not self._across:
            shown = [each.sizeHint().height() + 3 for each in (*self._buttons, self.copy) if not each.isHidden()]
            height = min(height, max(ceil(self.text.document().size().height()), sum(shown)) + _EDGES)
        if height != self.maximumHeight():
            self.setFixedHeight(height)

    def show_words(self, subject: str, script: str, otherwise: str = "", title: str = "") -> None:
        self.words = script
        self.text.tell(
            subject,
            para(toned(title, "text", True) if title else "")
            + para(script_text(script) if script else toned(otherwise)),
        )
        offer(self.copy, shown=bool(script))
        if self.isHidden() == bool(script or otherwise):
            self.setVisible(bool(script or otherwise))
        self.restyle()

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(self.words)
        self._session.said.emit("The script is copied.", "dim")
