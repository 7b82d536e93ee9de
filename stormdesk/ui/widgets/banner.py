"""A band across the window, for what must not be missed."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame, QPushButton

from stormdesk.model.phrases import brief
from stormdesk.ui.widgets.basic import button, label, row

_MOST_LETTERS = 400


class Banner(QFrame):
    """A band that is in sight while it has words. It never takes the keyboard."""

    def __init__(self, name: str, tone: str, dismiss: str = "") -> None:
        """`dismiss` is the caption of a button that hides it. Without one, it stays until its cause is gone."""
        super().__init__()
        self.setProperty("fill", tone)
        self.words = label(wrap=True)
        self.words.setAccessibleName(name)
        self._row = row(self.words)
        self._row.setContentsMargins(10, 3, 3, 3)
        self._row.setStretch(0, 1)
        if dismiss:
            self.dismiss = button(dismiss, self.hide)
            self._row.addWidget(self.dismiss)
        self.setLayout(self._row)
        self.hide()

    def offer(self, words: str, pressed: Callable[[], object], about: str = "") -> QPushButton:
        """Add a button, just after the words, for something to do about them."""
        remedy = button(words, pressed, about=about)
        self._row.insertWidget(1, remedy)
        return remedy

    def say(self, words: str) -> None:
        """Saying the same again does not bring back a banner that was dismissed."""
        words = brief(words, _MOST_LETTERS)
        if words != self.words.text():
            self.words.setText(words)
            self.setVisible(bool(words))
