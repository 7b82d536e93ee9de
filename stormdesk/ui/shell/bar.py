"""The command bar, and the line under it that says what Enter will do and what the last action did."""

import re
from functools import partial
from itertools import pairwise
from os.path import commonprefix
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QLineEdit, QPushButton, QSizePolicy, QWidget

from stormdesk.commands import COMMANDS
from stormdesk.model.errors import Usage
from stormdesk.model.phrases import BETWEEN_STEPS, some
from stormdesk.ui.shell.pasting import LONGEST, page_values, was_pasted
from stormdesk.ui.shell.session import Preview, Session
from stormdesk.ui.widgets.basic import ENTER, Line, button, column, offer, row, set_caption, set_shown, set_style, tip
from stormdesk.ui.widgets.theme import look

if TYPE_CHECKING:
    from stormdesk.commands.reading.radio.readings import Reading
    from stormdesk.ui.shell.bar_sheet import BarSheet

_EXAMPLES = "Type what you hear:  wires down 12 Oak St   ·   E1 to 3   ·   engine 1 on scene   ·   F1 for more"
_TEXT_KEYS = {"Ctrl+Z", "Ctrl+Y"}  # commands' keys that also edit text
_CARRYING_ON = " ;@,"  # no line begins with one of these, so typing one adds to a refused line
_COMMAND_MODIFIERS = ~(Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.KeypadModifier)
_MOVING = (Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Home, Qt.Key.Key_End)
_KEEP_KEY = "Ctrl+Enter"
_BOLD_WIDTH = 1.06  # a warning is in bold, which is this much wider
_MOST_ANSWERS = 5
_ANSWERS_BESIDE_TEXT = 2  # the rest give up their room once a new line is begun
_LONG_RECEIPT_MS = 12_000  # for how long a warning that does not fit under the bar lies over the board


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
        super().__init__(placeholderText=_EXAMPLES, maxLength=LONGEST)
        self.setObjectName("bar")
        self.setAccessibleName("Command bar")
        self._session = session
        self._history: list[str] = []
        self._back = 0  # how many lines back in the history the text is from
        self._refused = ""  # the line as it was refused, until it is touched
        self.has_choices = False  # while it has none, Alt and a digit may type a character, as on a Mac

    def offers(self) -> list[str]:
        """The words that could complete the line."""
        from stormdesk.commands.reading.completion import completions  # not needed for the first paint

        if not self.text().strip():
            return []
        return completions(self.text(), self._session.board)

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


def _is_alt_alone(event: QKeyEvent) -> bool:
    return event.modifiers() & _COMMAND_MODIFIERS == Qt.KeyboardModifier.AltModifier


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
        self._preview = Preview()  # of the text in the line
        self._sheet: BarSheet | None = None  # this and the button are built when they are first wanted
        self._keep_button: QPushButton | None = None
        self._row = row(self.new_call, self.line, *self.answers, self._undo, self._redo)
        self.setLayout(column(self._row, self.message, gap=1))
        self.line.answered.connect(lambda: self._answer(self._offered))
        self.line.turned.connect(lambda: self._show_answers((self._offered + 1) % len(session.choices)))
        session.said.connect(self._on_said)
        session.choices_changed.connect(self._show_answers)
        self._show_answers()

    def start_previews(self) -> None:
        """Begin to say what Enter will do. This needs the commands, which are loaded after the first paint."""
        self.new_call.setToolTip(tip(COMMANDS["call"].key))
        self._undo.setToolTip(tip(COMMANDS["undo"].help))
        self._redo.setToolTip(tip(COMMANDS["redo"].help))
        self.line.textChanged.connect(self._on_text)
        self.line.picked.connect(self._pick)
        self.line.kept.connect(self._keep)
        self.line.refused.connect(self._on_refused)
        self.line.resized.connect(self._place_overlays)
        self._session.changed.connect(self._on_board_changed)
        self._text_before = self.line.text()
        self._on_text(self.line.text())

    def _show_answers(self, offered: int = 0) -> None:
        choices = self._session.choices
        self._offered = offered
        while len(self.answers) < min(len(choices), _MOST_ANSWERS):
            self.answers.append(button("", partial(self._answer, len(self.answers))))
            self._row.insertWidget(self._row.indexOf(self._undo), self.answers[-1])
            QWidget.setTabOrder(self.answers[-2], self.answers[-1])
        room = _ANSWERS_BESIDE_TEXT if self.line.text() else _MOST_ANSWERS
        for place, answer in enumerate(self.answers):
            offer(answer, shown=place < min(len(choices), room))
            if place < len(choices):
                set_caption(answer, choices[place].label, 30)
                set_style(answer, "tone", "accent" if place == offered else "")
        if choices:
            other = "the other" if len(choices) == 2 else "another"
            self.line.setPlaceholderText(f"Enter: {choices[offered].label}   ·   Tab for {other}   ·   or type on")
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
        begun_or_ended = not (self._text_before and text)
        self._text_before = text
        if begun_or_ended and len(self._session.choices) > _ANSWERS_BESIDE_TEXT:
            self._show_answers(self._offered)
        if not text.strip():
            self._show_receipt()
            return
        preview = self._session.preview(text)
        is_command = preview.outcome and preview.line and not preview.line.is_free
        dispatch_page = page_values(text) if pasted and not is_command else None
        if dispatch_page:
            self.line.clear()
            self._session.ask("call", **dispatch_page)
            return
        self._show_preview(preview)

    def _on_board_changed(self) -> None:
        """The feed or another station may change what a line means while it is being typed."""
        if self.line.text().strip() and not self._session.acting:
            preview = self._session.preview(self.line.text())
            if preview.words != self._preview.words or _choices_of(preview) != _choices_of(self._preview):
                self._show_preview(preview)

    def _on_refused(self) -> None:
        """The reason stays under the bar, and the choices are those of the board as it now stands."""
        self._show_preview(self._session.preview(self.line.text()))
        self.message.say(*self._receipt)

    def _show_receipt(self) -> None:
        words, tone = self._receipt
        self.message.say(words, tone)
        self._offer_ways_on(Preview())
        if tone == "warn" and BETWEEN_STEPS in words and not self._fits(words):
            self.sheet.show_steps(words.split(BETWEEN_STEPS), tone)
            QTimer.singleShot(_LONG_RECEIPT_MS, self, partial(self._put_away_receipt, words))
        else:
            self._hide_sheet()

    def _put_away_receipt(self, words: str) -> None:
        if not self.line.text() and self._receipt[0] == words:
            self._hide_sheet()

    def _show_preview(self, preview: Preview) -> None:
        self._offer_ways_on(preview)
        choices = _choices_of(preview)
        is_threat = preview.line is not None and not preview.outcome and preview.line.warns_of_a_threat
        if choices:
            tone = "danger" if is_threat else "warn"
            self.message.say(preview.words, tone)
            self.sheet.show_choices([choice.words for choice in choices], tone)
        elif preview.outcome:
            self._show_outcome(preview, preview.outcome.message)
        else:
            self._hide_sheet()
            self.message.say(self._advice(preview), "danger" if is_threat else "dim")

    def _show_outcome(self, preview: Preview, message: str) -> None:
        self.message.say(preview.words, preview.tone)
        if self._fits(preview.words):
            self._hide_sheet()
        else:
            self.sheet.show_steps(message.split(BETWEEN_STEPS), preview.tone)

    def _advice(self, preview: Preview) -> str:
        offers = self.line.offers()
        if not offers:
            return preview.words
        usage = preview.words if isinstance(preview.refusal, Usage) else ""
        return f"{usage}   Tab completes: {some(offers, 12)}".strip()

    def _fits(self, words: str) -> bool:
        """Whether the line under the bar has room for these words."""
        return self.message.fontMetrics().horizontalAdvance(words) * _BOLD_WIDTH <= self.message.width()

    # A line that Enter will not carry out

    def _offer_ways_on(self, preview: Preview) -> None:
        """Have the keys and the button act on this preview's line."""
        self._preview = preview
        self.line.has_choices = bool(_choices_of(preview))
        is_half_typed = isinstance(preview.refusal, Usage)
        if preview.line and preview.refusal and not is_half_typed:
            set_caption(self.keep_button, f"{preview.line.keeping.words}: {_KEEP_KEY}")
            set_shown(self.keep_button, True)
        elif self._keep_button:
            set_shown(self._keep_button, False)
        self._place_overlays()

    def _pick(self, place: int) -> None:
        choices = _choices_of(self._preview)
        if place < len(choices):
            self.line.setFocus()
            self.line.submit(choices[place])

    def _keep(self) -> None:
        if self._preview.line:
            self.line.setFocus()
            self.line.submit(self._preview.line.keeping)

    @property
    def keep_button(self) -> QPushButton:
        """It lies in the end of the line, and outside the layout, which must not move at every keystroke."""
        if self._keep_button is None:
            self._keep_button = button("", self._keep, about="Keep these words, and change no status")
            self._keep_button.setParent(self.line)
            self._keep_button.setCursor(Qt.CursorShape.ArrowCursor)
            self._keep_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        return self._keep_button

    @property
    def sheet(self) -> "BarSheet":
        if self._sheet is None:
            from stormdesk.ui.shell.bar_sheet import BarSheet

            self._sheet = BarSheet(self.line, self.parentWidget() or self)
            self._sheet.picked.connect(self._pick)
            for earlier, later in pairwise((self.line, *self._sheet.choices)):
                QWidget.setTabOrder(earlier, later)
        return self._sheet

    def _hide_sheet(self) -> None:
        if self._sheet:
            set_shown(self._sheet, False)

    def _place_overlays(self) -> None:
        if self._sheet and not self._sheet.isHidden():
            self._sheet.follow_line()
        covered = 0
        keep = self._keep_button
        if keep and not keep.isHidden():
            width = keep.sizeHint().width()
            keep.setGeometry(self.line.width() - width - 3, 3, width, self.line.height() - 6)
            if self.line.fontMetrics().horizontalAdvance(self.line.text()) > keep.x() - look.px(2):
                covered = width
        if self.line.textMargins().right() != covered:
            self.line.setTextMargins(0, 0, covered, 0)


def _choices_of(preview: Preview) -> tuple["Reading", ...]:
    return preview.line.choices if preview.line else ()
