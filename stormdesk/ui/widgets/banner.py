"""A band across the window, for what must not be missed. It never takes the keyboard."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame, QPushButton

from stormdesk.model.phrases import brief
from stormdesk.ui.widgets.basic import button, label, row


class Banner(QFrame):
    def __init__(self, name: str, tone: str, dismiss: str = "") -> None:
        """Without a `dismiss` button it stays until its cause is gone."""
        super().__init__()
        self.setProperty("fill", tone)
        self.words = label(wrap=True)
        self.words.setAccessibleName(name)
        self._row = layout = row(self.words, margin=4)
        layout.setContentsMargins(10, 3, 3, 3)
        layout.setStretch(0, 1)
        if dismiss:
            self.dismiss = button(dismiss, self.hide)
            layout.addWidget(self.dismiss)
        self.setLayout(layout)
        self.hide()

    def offer(self, words: str, pressed: Callable[[], object], about: str = "") -> QPushButton:
        """A button for the way out."""
        self._row.insertWidget(1, made := button(words, pressed, about=about))
        return made

    def say(self, words: str) -> None:
        words = brief(words, 400)
        if words != self.words.text():
            self.words.setText(words)
            self.setVisible(bool(words))
