"""The Due pane: what is owed, most urgent first, the words to say, and the button that deals with it."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QMenu

from stormdesk.commands import COMMANDS
from stormdesk.commands.keys import WINDOW_KEYS
from stormdesk.rules.duties.duty import Duty
from stormdesk.rules.duties.lines import DueLine
from stormdesk.ui.shell.session import Session
from stormdesk.ui.shell.sound import Sounder
from stormdesk.ui.widgets.actions import board_at, command_label, perform
from stormdesk.ui.widgets.basic import Line, Pane, add_item, button, label, offer, pop_up, row, set_caption
from stormdesk.ui.widgets.row_list import RowList
from stormdesk.ui.widgets.script import ScriptBox
from stormdesk.views.actions import Action
from stormdesk.views.rows import ListRow
from stormdesk.views.storm.due import actions
from stormdesk.views.storm.due.actions import PutOff
from stormdesk.views.storm.due.in_hand import InHand
from stormdesk.views.storm.due.repeat_guard import RepeatGuard
from stormdesk.views.storm.due.rows import COLUMNS, due_row

_NOTHING_IN_HAND = "Deal with it"
_LONGEST_CAPTION = 28  # letters: the most that the main button has room for
_NEXT_DUTY_DIFFERS = "Not done: the next duty is a different kind. Read it, then press Space, or pick another with ↑ ↓."
_SELECTING_KEYS = (
    Qt.Key.Key_Up,
    Qt.Key.Key_Down,
    Qt.Key.Key_Home,
    Qt.Key.Key_End,
    Qt.Key.Key_PageUp,
    Qt.Key.Key_PageDown,
)


class DueBox(Pane):
    """The Due list, with the script and the buttons for the line in hand, which is the line that they act on.

    "The key" is the shortcut that deals with that line. A `RepeatGuard` keeps hurried presses to one kind of duty.
    """

    mayday_picked = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._in_hand = InHand()
        self._order: list[str] = []  # the lines' keys, as they are shown
        self._guard = RepeatGuard()
        self._key_is_acting = False  # the key's command is being carried out, or its form is open

        self.duties = RowList("Due", COLUMNS, self._row)
        self.duties.empty_words = "Nothing is due."
        self.count = Line("Duties overdue")
        self.sounder = Sounder(session, self)
        self.mute = button("Mute", self._toggle_mute, about="Silence the sound for overdue life-safety duties")
        self.meet = button(_NOTHING_IN_HAND, self._meet, "accent", about=WINDOW_KEYS["Deal with the duty in hand"])
        self.put_off = button("Snooze", self._put_off_the_usual_way)
        self.other = button("", self._record_other_outcome)
        self.script = ScriptBox(session, self.other)
        heading = row(label("Due", "title"), self.count, self.mute, self.meet, self.put_off, gap=5)
        self.lay_out(heading, self.duties, self.script)
        self.setMinimumWidth(1)  # so that a long caption does not shift the board

        self.duties.viewport().installEventFilter(self)
        self.duties.installEventFilter(self)
        self.duties.customContextMenuRequested.connect(self._show_menu)
        self.duties.picked.connect(self._pick)
        self.duties.opened.connect(self.deal)
        session.changed.connect(self._on_change)
        session.ticked.connect(self.refresh)
        session.casualty_selected.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        session = self._session
        in_hand = self._in_hand
        in_hand.update(
            board_at(session), acting=session.acting, pointed_at=self.underMouse(), keep_apart=session.duty_in_hand()
        )
        if in_hand.key != self.duties.selected:
            self.duties.select(in_hand.key)
            if not in_hand.was_picked:
                self.duties.scrollToTop()
        self._arrange()
        self.duties.refresh()
        overdue = sum(line.count for line in in_hand.due_now)
        self.count.say(f"{overdue:,} now" if overdue else "", "danger")
        self.sounder.heed(in_hand.due_now)
        self._show_in_hand()

    def deal(self) -> None:
        """Do as the button does, for a key press. Repeated presses stop when the list reaches another kind of duty."""
        line = self._in_hand.line
        if line is None:
            self._guard.prolong(self._session.now())
            self.duties.enter()
        elif self.try_key_press(actions.kind_of_press(line, self._session.board), line):
            self._meet()
        else:
            self.duties.setFocus()

    def try_key_press(self, kind: str, line: DueLine | None = None) -> bool:
        """Count a press of the key for this kind of duty, and say whether to act on it. If not, the person is told.

        A Mayday's step has no line.
        """
        line_key = line.key if line else ""
        is_script = line is not None and actions.is_script(line)
        if self._guard.allows(kind, line_key, self._in_hand.lines, self._session.now(), is_script):
            self._key_is_acting = True
            return True
        self._session.said.emit(_NEXT_DUTY_DIFFERS, "warn")
        return False

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and watched is self.duties.viewport():
            self._arrange()
            if self._in_hand.was_picked:
                self.duties.select(self._in_hand.key, scroll=True)
        elif event.type() == QEvent.Type.MouseButtonPress:
            self._guard.end()
        elif event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent):
            return self._on_key(event)
        return False

    def _on_key(self, event: QKeyEvent) -> bool:
        """Returns whether the key has been dealt with."""
        if event.key() in _SELECTING_KEYS:
            self._guard.end()
        elif event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._guard.end()
            self.deal()
            return True
        elif event.key() == Qt.Key.Key_Delete:
            self._put_off(PutOff.DISMISS)
            return True
        return False

    def _on_change(self) -> None:
        if self._session.acting:
            self._tell_guard_of_action()
        self.refresh()

    def _tell_guard_of_action(self) -> None:
        """An action that the key began is part of its run of presses. Any other action ends the run."""
        if self._key_is_acting and not self._session.typing:
            self._guard.prolong(self._session.now())
        else:
            self._guard.end()
        self._key_is_acting = False

    def _pick(self, key: str) -> None:
        self._in_hand.pick(key)
        self._show_subject(self._in_hand.lines[key].first)
        self._show_in_hand()

    # Showing

    def _row(self, key: str) -> ListRow:
        line = self._in_hand.lines.get(key)
        if line:
            return due_row(line, self._session.now())
        return ListRow()

    def _arrange(self) -> None:
        order = self._in_hand.arranged(self._order, self.duties.rows_in_sight())
        if order != self._order:
            self._order = order
            self.duties.reset_to(list(enumerate(order)))

    def _show_subject(self, duty: Duty) -> None:
        kind, subject_id = duty.about
        if kind == "call":
            self._session.select_call(subject_id)
        elif kind == "incident":
            self._session.show_incident(subject_id)
        elif kind == "unit":
            self._session.select_unit(subject_id)
        elif kind == "mayday":
            self.mayday_picked.emit(subject_id)

    def _show_in_hand(self) -> None:
        self._in_hand.gather_duties(self._session.board)
        offer(self.mute, shown=self.sounder.muted or self.sounder.sounding)
        line = self._in_hand.line
        if line:
            self._show_line(line)
            return
        offer(self.meet, enabled=False)
        set_caption(self.meet, _NOTHING_IN_HAND)
        offer(self.put_off, enabled=False)
        set_caption(self.put_off, PutOff.SNOOZE)
        self.script.show_words("", "")

    def _show_line(self, line: DueLine) -> None:
        at = board_at(self._session)
        offer(self.meet)
        set_caption(self.meet, self._meeting_caption(line), _LONGEST_CAPTION)
        ways = actions.ways_to_put_off(line)
        offer(self.put_off, enabled=bool(ways), shown=bool(ways))
        set_caption(self.put_off, next(iter(ways), ""))
        other = actions.other_caption(line, at.board, command_label)
        offer(self.other, shown=bool(other))
        set_caption(self.other, other)
        script = actions.duty_script(line, self._in_hand.duties, at, in_sight=self.duties.is_in_sight(line.key))
        self.script.show_words(line.key, script.words, script.advice, script.title)

    def _meeting_caption(self, line: DueLine) -> str:
        return actions.meeting_caption(line, self._in_hand.duties, self._session.board, command_label)

    def _show_menu(self, point: QPoint) -> None:
        line = self._in_hand.line
        if line:
            pop_up(self.duties, point, partial(self._fill_menu, line))

    def _fill_menu(self, line: DueLine, menu: QMenu) -> None:
        add_item(menu, self._meeting_caption(line), self._meet)
        for way in actions.ways_to_put_off(line):
            add_item(menu, way, partial(self._put_off, way))

    # Acting

    def _meet(self) -> None:
        """Do what the line in hand asks for, or open its form."""
        line = self._in_hand.line
        if line is None:
            self.duties.enter()
            return
        duties = self._in_hand.duties
        self._show_subject(line.first)
        self._perform(actions.meeting_action(line, duties, self._session.board))

    def _record_other_outcome(self) -> None:
        if self._in_hand.duties:
            self._perform(actions.other_action(self._in_hand.duties))

    def _put_off_the_usual_way(self) -> None:
        line = self._in_hand.line
        if line is None:
            return
        ways = actions.ways_to_put_off(line)
        if ways:
            self._put_off(ways[0])

    def _put_off(self, way: PutOff) -> None:
        line = self._in_hand.line
        if line:
            self._perform(actions.put_off_action(way, line, self._session.board))

    def _perform(self, action: Action) -> None:
        perform(self._session, actions.with_values_for(COMMANDS[action.command].parameters, action))

    def _toggle_mute(self) -> None:
        muted = not self.sounder.muted
        self.sounder.muted = muted
        set_caption(self.mute, "Muted" if muted else "Mute")
        self.mute.setCheckable(muted)
        self.mute.setChecked(muted)
        self._show_in_hand()
