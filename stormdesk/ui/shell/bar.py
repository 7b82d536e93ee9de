"""The command bar, and the line under it that says what Enter will do and what the last action did."""

import re
from functools import partial
from os.path import commonprefix

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QLineEdit, QSizePolicy, QWidget

from stormdesk.commands import COMMANDS
from stormdesk.model.errors import Usage
from stormdesk.model.phrases import some
from stormdesk.ui.shell.pasting import LONGEST, page_values, was_pasted
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import ENTER, Line, button, column, offer, row, set_caption, set_style, tip

_EXAMPLES = "Type a command:  call wires down @ 12 Oak St   ·   assign E1 3   ·   E1 onscene   ·   F1 lists them all"
_TEXT_KEYS = {"Ctrl+Z", "Ctrl+Y"}  # commands' keys that also edit text
_CARRYING_ON = " ;@,"  # no line begins with one of these, so typing one adds to a refused line
_COMMAND_MODIFIERS = ~(Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.KeypadModifier)
_MOVING = (Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Home, Qt.Key.Key_End)


class CommandLine(QLineEdit):
    """Where commands are typed."""

    # On an empty line, while the last command's question stands: Enter gives the answer, and Tab offers the other.
    answered = Signal()
    turned = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(placeholderText=_EXAMPLES, maxLength=LONGEST)
        self.setObjectName("bar")
        self.setAccessibleName("Command bar")
        self._session = session
        self._history: list[str] = []
        self._back = 0  # how many lines back in the history the text is from
        self._refused = ""  # the line as it was refused, until it is touched

    def offers(self) -> list[str]:
        """The words that could complete the line."""
        from stormdesk.commands.reading.completion import completions  # not needed for the first paint

        if not self.text().strip():
            return []
        return completions(self.text(), self._session.board)

    def submit(self) -> None:
        """Carry out the line.

        A line that is refused or cannot be saved stays, selected, to be fixed or tried again. The next line typed
        replaces it, since a chief who is not looking must not have the two glued together.
        """
        line = self.text()
        if not line.strip():
            return
        done = self._session.do(line)
        self._remember(line)
        if done:
            self.setText("")  # which, unlike clear, leaves no typing to undo
        else:
            self._refused = line
            self.selectAll()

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
        if event.key() in ENTER and self.text().strip():
            self.submit()
        elif event.key() in ENTER:
            if not event.isAutoRepeat():
                self.answered.emit()
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._recall(1 if event.key() == Qt.Key.Key_Up else -1)
        else:
            self._after_refusal(event)
            super().keyPressEvent(event)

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
        return self._complete()

    def _is_a_command_key(self, event: QKeyEvent) -> bool:
        """Whether the key should go to a command, and not to the text.

        Once a line is begun, Ctrl+Z is for typing only: one press too many must not undo a dispatch.
        """
        if event.text() and event.text().isprintable() and not event.modifiers() & _COMMAND_MODIFIERS:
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


def _shared_start(words: list[str]) -> str:
    shared = commonprefix([word.casefold() for word in words])  # noqa: RUF071  (these are words, not paths)
    return min(words, key=str.casefold)[: len(shared)]


class CommandBar(QWidget):
    """The line, with its receipt or preview, and the answers to a command that asks something."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._text_before = ""
        self._receipt = ("", "dim")  # the last action's words and tone
        self._offered = 0  # which answer Enter gives
        self.line = CommandLine(session)
        self.message = Line("Result")
        self.new_call = button("+ New call", partial(session.ask, "call"), "accent")
        self.new_call.setSizePolicy(QSizePolicy.Policy.Minimum, QSizePolicy.Policy.Preferred)  # as tall as the line
        self._undo = button("Undo", partial(session.act, "undo"))
        self._redo = button("Redo", partial(session.act, "redo"))
        self.answers = [button("", partial(self._answer, place)) for place in range(2)]
        buttons_and_line = row(self.new_call, self.line, *self.answers, self._undo, self._redo)
        self.setLayout(column(buttons_and_line, self.message, gap=1))
        self.line.answered.connect(lambda: self._answer(self._offered))
        self.line.turned.connect(lambda: self._show_answers(1 - self._offered))
        session.said.connect(self._on_said)
        session.choices_changed.connect(self._show_answers)
        self._show_answers()

    def start_previews(self) -> None:
        """Begin to say what Enter will do. This needs the commands, which are loaded after the first paint."""
        self.new_call.setToolTip(tip(COMMANDS["call"].key))
        self._undo.setToolTip(tip(COMMANDS["undo"].help))
        self._redo.setToolTip(tip(COMMANDS["redo"].help))
        self.line.textChanged.connect(self._on_text)
        self._text_before = self.line.text()
        self._on_text(self.line.text())

    def _show_answers(self, offered: int = 0) -> None:
        choices = self._session.choices
        self._offered = offered
        for place, answer in enumerate(self.answers):
            offer(answer, shown=place < len(choices))
            if place < len(choices):
                set_caption(answer, choices[place].label, 30)
                set_style(answer, "tone", "accent" if place == offered else "")
        if choices:
            self.line.setPlaceholderText(f"Enter: {choices[offered].label}   ·   Tab for the other   ·   or type on")
        else:
            self.line.setPlaceholderText(_EXAMPLES)

    def _answer(self, place: int) -> None:
        if place < len(self._session.choices):
            self._session.choose(self._session.choices[place])

    def _on_said(self, words: str, tone: str) -> None:
        self._receipt = words, tone
        self.message.say(words, tone)

    def _on_text(self, text: str) -> None:
        pasted = was_pasted(self._text_before, text)
        self._text_before = text
        if not text.strip():
            self.message.say(*self._receipt)
            return
        preview = self._session.preview(text)
        if preview.outcome:
            self.message.say(preview.words, preview.tone)
            return
        dispatch_page = page_values(text) if pasted else None
        if dispatch_page:
            self.line.clear()
            self._session.ask("call", **dispatch_page)
            return
        offers = self.line.offers()
        if offers:
            usage = preview.words if isinstance(preview.refusal, Usage) else ""
            self.message.say(f"{usage}   Tab completes: {some(offers, 12)}".strip())
        else:
            self.message.say(preview.words)
