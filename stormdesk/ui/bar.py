"""The command bar, and the line under it that says what Enter will do and what the last action did."""

import re
from functools import partial

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLineEdit, QWidget
from rapidfuzz.distance import Prefix

from stormdesk.commands import COMMANDS
from stormdesk.commands.completion import completions
from stormdesk.model.phrases import some
from stormdesk.ui.console import Console, is_warning
from stormdesk.ui.form import LONGEST, page_values, was_pasted
from stormdesk.ui.widgets import ENTER, Line, button, column, row

_EXAMPLES = "Type a command:  call wires down @ 12 Oak St   ·   assign E1 3   ·   E1 onscene   ·   F1 lists them all"
_COMMAND_KEYS = {command.key for command in COMMANDS.values() if command.key}
_TEXT_KEYS = {"Ctrl+Z", "Ctrl+Y"}


class CommandLine(QLineEdit):
    def __init__(self, console: Console) -> None:
        super().__init__(placeholderText=_EXAMPLES, maxLength=LONGEST)
        self.setObjectName("bar")
        self.setAccessibleName("Command bar")
        self._console = console
        self._history: list[str] = []
        self._back = 0

    def offers(self) -> list[str]:
        return completions(self.text(), self._console.board) if self.text().strip() else []

    def submit(self) -> None:
        """A line that is refused or cannot be saved stays, to be mended or tried again."""
        line = self.text()
        if line.strip() and self._console.do(line):
            self._remember(line)
            self.setText("")  # which, unlike clear, leaves no typing to undo

    def put_aside(self) -> None:
        """Up or Ctrl+Z brings it back."""
        if self.text():
            self._remember(self.text())
            self.clear()
        else:
            self.setText("")

    def _remember(self, line: str) -> None:
        self._history.append(line)
        self._back = 0

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent):
            if event.type() == QEvent.Type.ShortcutOverride and self._is_a_command_key(event):
                return False
            if event.type() == QEvent.Type.KeyPress and event.key() == Qt.Key.Key_Tab and self._complete():
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER:
            self.submit()
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._recall(1 if event.key() == Qt.Key.Key_Up else -1)
        else:
            super().keyPressEvent(event)

    def _is_a_command_key(self, event: QKeyEvent) -> bool:
        """Once a line is begun, Ctrl+Z is for typing only: one press too many must not undo a dispatch."""
        key = QKeySequence(event.keyCombination()).toString()
        typing = bool(self.text()) or self.isUndoAvailable() or self.isRedoAvailable()
        if key == "Ctrl+Z" and typing and not self.text() and not self.isUndoAvailable():
            self._console.said.emit(
                "No more typing to undo. For the last action, press Undo, or Esc and then Ctrl+Z.", "dim"
            )
        return key in _COMMAND_KEYS and not (key in _TEXT_KEYS and typing)

    def _complete(self) -> bool:
        offers, stem = self.offers(), re.sub(r"[^\s\]]*$", "", self.text())
        if not offers:
            return False
        shared = f"{offers[0]} " if len(offers) == 1 else _shared_start(offers)
        if len(stem + shared) >= len(self.text()):
            self.setText(stem + shared)
        return True

    def _recall(self, step: int) -> None:
        """Never over a line that is being typed."""
        lines = ["", *reversed(self._history)]
        if self.text() in ("", lines[self._back]):
            self._back = min(max((self._back if self.text() else 0) + step, 0), len(self._history))
            self.setText(lines[self._back])


def _shared_start(words: list[str]) -> str:
    first, last = min(words, key=str.casefold), max(words, key=str.casefold)
    return first[: Prefix.similarity(first.casefold(), last.casefold())]


class CommandBar(QWidget):
    def __init__(self, console: Console) -> None:
        super().__init__()
        self._console, self._before = console, ""
        self._receipt = ("", "dim")
        self.line = CommandLine(console)
        self.message = Line("Result")
        self.new_call = button("+ New call", partial(console.ask, "call"), "accent", COMMANDS["call"].key)
        self.new_call.setMinimumHeight(self.line.sizeHint().height())
        undo, redo = (
            button(COMMANDS[name].label, partial(console.act, name), about=COMMANDS[name].help)
            for name in ("undo", "redo")
        )
        self.setLayout(column(row(self.new_call, self.line, undo, redo), self.message, gap=1))
        self.line.textChanged.connect(self._on_text)
        console.said.connect(self._on_said)

    def _on_said(self, words: str, tone: str) -> None:
        self._receipt = words, tone
        self.message.say(words, tone)

    def _on_text(self, text: str) -> None:
        before, self._before = self._before, text
        if not text.strip():
            self.message.say(*self._receipt)
            return
        words, possible = self._console.preview(text)
        if not possible and was_pasted(before, text) and (values := page_values(text)):
            self.line.clear()
            self._console.ask("call", **values)
        elif possible:
            self.message.say(f"Enter: {words}", "warn" if "repeat of" in words or is_warning(words) else "accent")
        else:
            offers = self.line.offers()
            usage = words if words.startswith("Write") else ""
            self.message.say(f"{usage}   Tab completes: {some(offers, 12)}".strip() if offers else words)
