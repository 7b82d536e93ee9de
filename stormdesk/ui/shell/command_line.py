"""The command bar's field: its keys, its history and its completion."""

import re
from os.path import commonprefix
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QLineEdit

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.ui.shell.pasting import LONGEST
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import ENTER

if TYPE_CHECKING:
    from stormdesk.commands.reading.completion import Streets
    from stormdesk.commands.reading.readings import Reading

EXAMPLES = "Type what you hear:  wires down 12 Oak St   ·   E1 to 3   ·   engine 1 on scene   ·   F1 for more"
_TEXT_KEYS = {"Ctrl+Z", "Ctrl+Y"}  # commands' keys that also edit text
_CARRYING_ON = " ;@,"  # no line begins with one of these, so typing one adds to a refused line
_COMMAND_MODIFIERS = ~(Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.KeypadModifier)
_MOVING = (Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Home, Qt.Key.Key_End)


class CommandLine(QLineEdit):
    """Where commands are typed."""

    # On an empty line, while the last command's question stands: Enter gives the answer, and Tab offers the other.
    answered = Signal()
    turned = Signal()
    # On a line that is in doubt.
    picked = Signal(int)  # the place of one of its choices
    kept = Signal()
    refused = Signal()
    resized = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(placeholderText=EXAMPLES, maxLength=LONGEST)
        self.setObjectName("bar")
        self.setAccessibleName("Command bar")
        self._session = session
        self._history: list[str] = []
        self._back = 0  # how many lines back in the history the text is from
        self._refused = ""  # the line as it was refused, until it is touched
        self._other_streets: list[str] = []  # the line with each street that Tab is stepping through
        self.requests: tuple[Request, ...] = ()  # what the line's preview found it to ask for
        self.has_choices = False  # while it has none, Alt and a digit may type a character, as on a Mac

    def offers(self) -> list[str]:
        """The words that could complete the line."""
        from stormdesk.commands.reading.completion import completions  # not needed for the first paint

        if not self.text().strip():
            return []
        return completions(self.text(), self._session.board)

    def streets(self) -> "Streets":
        """The streets that could complete the line."""
        from stormdesk.commands.reading.completion import Streets, may_end_in_a_place, street_completions

        if not may_end_in_a_place(self.requests):
            return Streets()
        return street_completions(self.text(), self._session.board)

    def submit(self, picked: "Reading | None" = None) -> None:
        """Carry out the line, or one of its choices.

        A line that is refused or cannot be saved stays, selected, to be fixed or tried again. The next line typed
        replaces it, since a chief who is not looking must not have the two glued together.
        """
        line = self.text()
        if not line.strip():
            return
        done = self._session.do(line, picked)
        self._remember(line)
        if done:
            self.setText("")  # which, unlike clear, leaves no typing to undo
        else:
            self._refused = line
            self.selectAll()
            self.refused.emit()

    def put_aside(self) -> None:
        """Clear the line. Up or Ctrl+Z brings it back."""
        self._session.choose(None)
        if self.text():
            self._remember(self.text())
            self.clear()
        else:
            self.setText("")

    def _remember(self, line: str) -> None:
        if self._history[-1:] != [line]:
            self._history.append(line)
        self._back = 0
        self._refused = ""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent):
            if event.type() == QEvent.Type.ShortcutOverride and self._is_a_command_key(event):
                return False
            if event.type() == QEvent.Type.KeyPress and event.key() == Qt.Key.Key_Tab and self._tab():
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_digit = Qt.Key.Key_1 <= event.key() <= Qt.Key.Key_9
        if event.key() in ENTER and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.kept.emit()
        elif is_digit and self.has_choices and _is_alt_alone(event):
            self.picked.emit(event.key() - Qt.Key.Key_1)
        elif event.key() in ENTER and self.text().strip():
            self.submit()
        elif event.key() in ENTER:
            if not event.isAutoRepeat():
                self.answered.emit()
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._recall(1 if event.key() == Qt.Key.Key_Up else -1)
        else:
            self._after_refusal(event)
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.resized.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._refused = ""
        super().mousePressEvent(event)

    def _after_refusal(self, event: QKeyEvent) -> None:
        """Decide whether this key replaces a refused line or edits it.

        The selection alone will not do: it is lost whenever the keyboard goes elsewhere and comes back.
        """
        if not self._refused or self.text() != self._refused:
            return
        typed = event.text() if event.text().isprintable() else ""
        if (typed and typed in _CARRYING_ON) or event.key() == Qt.Key.Key_Backspace:
            self.end(False)
        elif typed or event.matches(QKeySequence.StandardKey.Paste):
            self.selectAll()
        elif event.key() not in _MOVING:
            return
        self._refused = ""

    def _tab(self) -> bool:
        if self._session.choices and not self.text():
            self.turned.emit()
            return True
        return self._next_street() or self._complete() or self._complete_street()

    def _is_a_command_key(self, event: QKeyEvent) -> bool:
        """Whether the key should go to a command, and not to the text.

        Once a line is begun, Ctrl+Z is for typing only: one press too many must not undo a dispatch.
        """
        is_typing = event.key() in ENTER or (event.text() and event.text().isprintable())
        if is_typing and not event.modifiers() & _COMMAND_MODIFIERS:
            return False
        key = QKeySequence(event.keyCombination()).toString()
        typing = bool(self.text()) or self.isUndoAvailable() or self.isRedoAvailable()
        if key == "Ctrl+Z" and typing and not self.text() and not self.isUndoAvailable():
            self._session.said.emit(
                "No more typing to undo. For the last action, press Undo, or Esc and then Ctrl+Z.", "dim"
            )
        if key in _TEXT_KEYS and typing:
            return False
        return bool(key) and any(command.key == key for command in COMMANDS.values())

    def _complete(self) -> bool:
        """Complete the last word as far as the offers agree. False if there are none."""
        offers = self.offers()
        if not offers:
            return False
        before_last_word = re.sub(r"[^\s\]]*$", "", self.text())
        last_word = f"{offers[0]} " if len(offers) == 1 else _shared_start(offers)
        completed = before_last_word + last_word
        if len(completed) >= len(self.text()):
            self.setText(completed)
        return True

    def _complete_street(self) -> bool:
        """Complete the street as far as the offers agree. Where they part, take the first. False if there are none."""
        from stormdesk.commands.reading.completion import MOST_STREETS

        streets = self.streets()
        names = list(streets.names)
        if not names:
            return False
        shared = _shared_start(names)
        if 1 < len(names) < MOST_STREETS and len(shared.rstrip()) > len(streets.typed):
            self._type_in(streets.before + shared)
        else:
            self._other_streets = [f"{streets.before}{name} " for name in names]
            self._type_in(self._other_streets[0])
        return True

    def _next_street(self) -> bool:
        lines = self._other_streets
        if len(lines) < 2 or self.text() not in lines:
            return False
        self._type_in(lines[(lines.index(self.text()) + 1) % len(lines)])
        return True

    def _type_in(self, text: str) -> None:
        """Replace the text so that Ctrl+Z brings back what was typed."""
        self._refused = ""
        self.selectAll()
        self.insert(text)

    def _recall(self, step: int) -> None:
        """Go back or forward through the earlier lines, but never over one that is being typed."""
        lines = ["", *reversed(self._history)]
        if self._refused and self.text() == self._refused:
            self._back = 1
            self._refused = ""
        if not self.text():
            self._back = 0
        if self.text() == lines[self._back]:
            self._back = min(max(self._back + step, 0), len(self._history))
            self.setText(lines[self._back])


def _is_alt_alone(event: QKeyEvent) -> bool:
    return event.modifiers() & _COMMAND_MODIFIERS == Qt.KeyboardModifier.AltModifier


def _shared_start(words: list[str]) -> str:
    shared = commonprefix([word.casefold() for word in words])  # noqa: RUF071  (these are words, not paths)
    return min(words, key=str.casefold)[: len(shared)]
