"""The dialog that shows how a dispatch page is read, and lets a person point at its fields."""

import re
from datetime import datetime
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QTextCursor
from PySide6.QtWidgets import QCheckBox, QFormLayout, QPlainTextEdit, QTextEdit, QWidget

from stormdesk.app.importing.page_lesson import PageLesson
from stormdesk.importers.pages.layouts import TAUGHT_FIELDS
from stormdesk.model.calls.call import Call
from stormdesk.model.entry import IMPORT
from stormdesk.model.phrases import brief
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import DropDown, Line, Pane, button, column, label, row, tab_button
from stormdesk.ui.widgets.dialogs import ManyButtons
from stormdesk.ui.widgets.theme import look
from stormdesk.views.storm.calls.pages import pages_of

_SUBJECT = "\nSubject: "
_LONGEST_SHOWN = 20_000  # characters
_WIDE_CHARACTER = re.compile("[\U00010000-\U0010ffff]")  # Qt counts each as two


class _PageText(QPlainTextEdit):
    """A page's text, in which words are chosen by a click or a drag, or by Shift with the arrows and then Space."""

    chosen = Signal(int, int)

    def __init__(self) -> None:
        super().__init__(readOnly=True, tabChangesFocus=True)
        self.setAccessibleName("The page")
        flags = Qt.TextInteractionFlag
        self.setTextInteractionFlags(flags.TextSelectableByMouse | flags.TextSelectableByKeyboard)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if event.button() == Qt.MouseButton.LeftButton:
            self._choose()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self._choose()
        else:
            super().keyPressEvent(event)

    def _choose(self) -> None:
        cursor = self.textCursor()
        self.chosen.emit(cursor.selectionStart(), cursor.selectionEnd())


class PointingDialog(ManyButtons):
    """It is for a `call` that came from a page, or else for pasted `text`. It is accepted once the page is taken."""

    def __init__(self, session: Session, parent: QWidget, call: Call | None = None, text: str = "") -> None:
        super().__init__(f"The page of call {call.number}" if call else "A pasted page", parent)
        self._session = session
        self._call = call
        self._pages: list[tuple[str, datetime | None]] = [(text, None)]  # each with when it was sent
        if call:
            self._pages = [(paged.text, paged.told) for paged in pages_of(call, session.op)]
        self._field = "nature"  # the one that the next words chosen are for
        self._make_widgets()
        self._lay_out()
        self.text.chosen.connect(self._on_words_chosen)
        self.which.activated.connect(self._open_page)
        self._open_page(0)
        self.take.setFocus()

    def _make_widgets(self) -> None:
        self.text = _PageText()
        self.which = DropDown("Which page")
        for number, (_, told) in enumerate(self._pages, 1):
            sent = f", sent {self._session.time(told)}" if told else ""
            self.which.addItem(f"Page {number}{sent}")
        self.which.setMinimumContentsLength(18)
        self.names = {field: tab_button(words, partial(self._aim, field)) for field, words in TAUGHT_FIELDS.items()}
        self.fields = {field: DropDown(words) for field, words in TAUGHT_FIELDS.items()}
        self.hint = Line("What to do")
        self.summary = Line("How it reads")
        self.remember = QCheckBox("Remember this for pages like it")
        self.remember.setChecked(True)
        self.forget = button("Forget its layout", self._forget, about="Stop reading such pages as they were pointed at")
        self.take = button("Put the call right" if self._call else "Take page", self._take, "accent")
        self.take.setDefault(True)

    def _lay_out(self) -> None:
        form = QFormLayout()
        form.setVerticalSpacing(4)
        for field, choice in self.fields.items():
            choice.setMinimumContentsLength(4)
            choice.activated.connect(partial(self._on_piece_chosen, field))
            choice.installEventFilter(self)
            self.names[field].setFocusPolicy(Qt.FocusPolicy.NoFocus)
            form.addRow(self.names[field], choice)
        fields = Pane()
        fields.lay_out(row(label("Fields", "title"), None), column(form, None, margin=6))
        fields.setFixedWidth(look.px(30))
        page = Pane()
        page.lay_out(row(label("Page", "title"), self.hint, self.which, gap=10), self.text)
        if len(self._pages) < 2:
            self.which.hide()
        buttons = row(self.remember, self.forget, None, self.take, button("Close", self.reject))
        self.setLayout(column(row(fields, page), self.summary, buttons, margin=8))
        self.resize(1060, 520)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The field that last had the keyboard is the one that words are chosen for."""
        if event.type() == QEvent.Type.FocusIn:
            self._aim(next(field for field, choice in self.fields.items() if choice is watched))
        return False

    def _open_page(self, place: int) -> None:
        text, told = self._pages[place]
        now = self._session.now()
        if self._call and told is None:  # A time with no date is read as it was when the call was taken.
            taken = (entry.recorded for entry in self._session.op.entries_of(self._call.id))
            now = min(taken, default=now)
        self.lesson = PageLesson(text, self._session.op.setup, now, self._call)
        self.forget.setVisible(bool(self.lesson.layout))
        lacks_only_an_address = self.lesson.pointer("nature") and not self.lesson.pointer("address")
        self._aim("address" if lacks_only_an_address else "nature")
        self._show()

    def _aim(self, field: str) -> None:
        self._field = field
        for each, name in self.names.items():
            name.setChecked(each == field)
        self.hint.say(f"{TAUGHT_FIELDS[field]}: click its words, or drag over them")

    def _on_piece_chosen(self, field: str, _: int) -> None:
        self.lesson.point(field, self.fields[field].currentData())
        self._show()

    def _on_words_chosen(self, start: int, end: int) -> None:
        pointer = self.lesson.pointer_to(self._in_the_page(start), self._in_the_page(end))
        if pointer:
            self.lesson.point(self._field, pointer)
            self._show()

    def _in_the_page(self, shown: int) -> int:
        start = self.lesson.subject_start
        if shown < start:
            return shown
        return max(shown - len(_SUBJECT), start)

    def _as_shown(self, position: int) -> int:
        if position < self.lesson.subject_start:
            return position
        return position + len(_SUBJECT)

    def _show(self) -> None:
        lesson = self.lesson
        choices = lesson.choices()
        for field, choice in self.fields.items():
            pointer = lesson.pointer(field)
            choice.clear()
            offered = {"": "–", **choices}
            offered.setdefault(pointer, lesson.words(field))
            for each, words in offered.items():
                choice.addItem(words, each)
            choice.setCurrentIndex(choice.findData(pointer))
        self._show_text()
        is_read = bool(lesson.page.records)
        self.summary.say(brief(lesson.summary(self._session.board), 300), "text" if is_read else "warn")
        self.take.setEnabled(is_read)

    def _show_text(self) -> None:
        lesson = self.lesson
        body = lesson.text[: lesson.subject_start]
        subject = lesson.text[lesson.subject_start :]
        shown = "\n\n".join([body + (_SUBJECT + subject if subject else ""), *lesson.page.margins])
        shown = _WIDE_CHARACTER.sub("\ufffd", shown[:_LONGEST_SHOWN])
        if shown != self.text.toPlainText():
            self.text.setPlainText(shown)
        marks = []
        for field in TAUGHT_FIELDS:
            marks += [self._mark(start, end) for start, end in lesson.spans(field) if end <= len(shown)]
        self.text.setExtraSelections(marks)

    def _mark(self, start: int, end: int) -> QTextEdit.ExtraSelection:
        mark = QTextEdit.ExtraSelection()
        cursor = QTextCursor(self.text.document())
        cursor.setPosition(self._as_shown(start))
        cursor.setPosition(self._as_shown(end), QTextCursor.MoveMode.KeepAnchor)
        mark.cursor = cursor
        mark.format.setFontUnderline(True)
        mark.format.setForeground(QColor(look.color("accent")))
        return mark

    def _forget(self) -> None:
        if self._session.attempt(lambda: self._session.desk.write(self.lesson.forget)):
            self._open_page(self.which.currentIndex())

    def _take(self) -> None:
        session = self._session
        plan = partial(self.lesson.take, remember=self.remember.isChecked())
        outcome = session.attempt(lambda: session.desk.write(plan, IMPORT))
        if outcome:
            session.select_call(self._call.id if self._call else outcome.call, picked=False)
            self.accept()
