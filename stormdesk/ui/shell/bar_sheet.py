"""What the line under the bar has no room for: the steps of a long line, or the things that a line may mean."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QFrame, QWidget

from stormdesk.model.phrases import brief
from stormdesk.ui.widgets.basic import button, column, label, set_caption, set_shown
from stormdesk.ui.widgets.theme import look

MOST_CHOICES = 5
_MOST_STEPS = 8
_LONGEST_STEP = 320
_LONGEST_CHOICE = 130


class BarSheet(QFrame):
    """A sheet that lies over the board, just above the command line. The board under it does not move."""

    picked = Signal(int)  # the place of a choice

    def __init__(self, line: QWidget, page: QWidget) -> None:
        super().__init__(page)
        self.setObjectName("box")
        self.setAccessibleName("What the line means")
        self._line = line
        self._content: tuple[object, ...] = ()
        self.steps = label(wrap=True)
        self.choices = [button("", partial(self.picked.emit, place)) for place in range(MOST_CHOICES)]
        self.setLayout(column(self.steps, *self.choices, margin=6, gap=3))
        self.hide()

    def show_steps(self, steps: Sequence[str], tone: str) -> None:
        lines = [brief(step, _LONGEST_STEP) for step in steps]
        if len(lines) > 1:
            lines = [f"{number}.  {words}" for number, words in enumerate(lines, 1)]
        if len(lines) > _MOST_STEPS:
            lines[_MOST_STEPS - 1 :] = [f"and {len(lines) - _MOST_STEPS + 1} more"]
        self._show("\n".join(lines), tone, ())

    def show_choices(self, choices: Sequence[str], tone: str) -> None:
        question = "Which do you mean?" if len(choices) > 1 else "Do you mean this?"
        self._show(f"{question} Enter does not guess.", tone, tuple(choices))

    def _show(self, words: str, tone: str, choices: tuple[str, ...]) -> None:
        content = words, look.color(tone), choices
        if content != self._content:
            self._content = content
            self._set_color(look.color(tone))
            self.steps.setText(words)
            for place, choice in enumerate(self.choices):
                set_shown(choice, place < len(choices))
                if place < len(choices):
                    set_caption(choice, f"Alt+{place + 1}: {choices[place]}", _LONGEST_CHOICE)
        self.follow_line()
        if self.isHidden():
            self.raise_()
            self.show()

    def _set_color(self, color: str) -> None:
        style = f"QFrame#box {{ border-color: {color} }} QLabel {{ color: {color} }} QPushButton {{ text-align: left }}"
        if style != self.styleSheet():
            self.setStyleSheet(style)

    def follow_line(self) -> None:
        page = self.parentWidget()
        assert page is not None
        corner = self._line.mapTo(page, QPoint())
        width = self._line.width()
        height = self.heightForWidth(width)
        self.setGeometry(corner.x(), corner.y() - height - 2, width, height)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """A click puts it away, in case it covers something that is wanted."""
        if event.button() == Qt.MouseButton.LeftButton:
            self.hide()
