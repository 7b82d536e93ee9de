"""The command bar, and the line under it that says what Enter will do and what the last action did."""

from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QPushButton, QSizePolicy, QWidget

from stormdesk.commands import COMMANDS
from stormdesk.model.errors import Usage
from stormdesk.model.phrases import BETWEEN_STEPS, some
from stormdesk.ui.shell.command_line import EXAMPLES, CommandLine
from stormdesk.ui.shell.pasting import page_in, show_page, was_pasted
from stormdesk.ui.shell.session import Preview, Session
from stormdesk.ui.widgets.basic import Line, button, column, offer, row, set_caption, set_shown, set_style, tip
from stormdesk.ui.widgets.theme import look

if TYPE_CHECKING:
    from stormdesk.commands.reading.readings import Reading
    from stormdesk.ui.shell.bar_sheet import BarSheet

_KEEP_KEY = "Ctrl+Enter"
_BOLD_WIDTH = 1.06  # a warning is in bold, which is this much wider
_STREETS_NAMED = 3
_MOST_ANSWERS = 5
_ANSWERS_BESIDE_TEXT = 2  # the rest give up their room once a new line is begun
_MOST_STEPS_IN_A_LINE = 3
_PAUSE_MS = 400
_LONG_RECEIPT_MS = 12_000  # for how long a warning that does not fit under the bar lies over the board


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
        # Most lines are in doubt while they are half typed, and their choices must not flash over the board.
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._show_choices)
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
            self.line.setPlaceholderText(EXAMPLES)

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
        page = page_in(text, self._session) if pasted and not is_command else None
        if page is None:
            self._show_preview(preview)
            return
        self.line.clear()
        if page.is_a_new_call:
            self._session.asked.emit(page.request)
        else:
            show_page(self._session, self, text)

    def _on_board_changed(self) -> None:
        """The feed or another station may change what a line means while it is being typed."""
        if self.line.text().strip() and not self._session.acting:
            preview = self._session.preview(self.line.text())
            if preview.words != self._preview.words or _choices_of(preview) != _choices_of(self._preview):
                self._show_preview(preview)

    def _on_refused(self) -> None:
        """The reason stays under the bar, and the choices are those of the board as it now stands."""
        self._show_preview(self._session.preview(self.line.text()))
        self._show_choices()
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
        if preview.outcome:
            self._show_outcome(preview, preview.outcome.message)
            return
        choices = _choices_of(preview)
        if not choices:
            self._hide_sheet()
            self.message.say(self._advice(preview), _tone_of_doubt(preview))
            return
        keys = "".join(f"   ·   Alt+{number}: {choice.words}" for number, choice in enumerate(choices, 1))
        self.message.say(preview.words + self._street_hint() + keys, _tone_of_doubt(preview))
        if self._sheet and not self._sheet.isHidden():
            self._show_choices()
        else:
            self._pause.start()

    def _show_choices(self) -> None:
        choices = _choices_of(self._preview)
        if choices:
            self.sheet.show_choices([choice.words for choice in choices], _tone_of_doubt(self._preview))

    def _show_outcome(self, preview: Preview, message: str) -> None:
        hint = self._street_hint()
        steps = message.split(BETWEEN_STEPS)
        if len(steps) <= _MOST_STEPS_IN_A_LINE and self._fits(preview.words + hint):
            self.message.say(preview.words + hint, preview.tone)
            self._hide_sheet()
        else:
            self.message.say(hint.strip() or preview.words, preview.tone)
            self.sheet.show_steps(steps, preview.tone)

    def _advice(self, preview: Preview) -> str:
        offers = self.line.offers()
        if not offers:
            return preview.words + self._street_hint()
        usage = preview.words if isinstance(preview.refusal, Usage) else ""
        return f"{usage}   Tab completes: {some(offers, 12)}".strip()

    def _street_hint(self) -> str:
        names = self.line.streets().names
        if not names:
            return ""
        more = ", …" if len(names) > _STREETS_NAMED else ""
        return f"   ·   Tab: {', '.join(names[:_STREETS_NAMED])}{more}"

    def _fits(self, words: str) -> bool:
        """Whether the line under the bar has room for these words."""
        return self.message.fontMetrics().horizontalAdvance(words) * _BOLD_WIDTH <= self.message.width()

    # A line that Enter will not carry out

    def _offer_ways_on(self, preview: Preview) -> None:
        """Have the keys and the button act on this preview's line."""
        self._preview = preview
        self.line.has_choices = bool(_choices_of(preview))
        self.line.requests = preview.line.requests if preview.line else ()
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


def _tone_of_doubt(preview: Preview) -> str:
    if preview.line and preview.line.warns_of_a_threat:
        return "danger"
    return "warn" if _choices_of(preview) else "dim"


def _choices_of(preview: Preview) -> tuple["Reading", ...]:
    return preview.line.choices if preview.line else ()
