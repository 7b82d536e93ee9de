"""The Due pane: what is owed, most urgent first, the words to say, and the button that deals with it."""

from collections.abc import Callable
from datetime import timedelta
from functools import partial
from itertools import chain

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QMenu

from stormdesk.commands import COMMANDS
from stormdesk.commands.keys import WINDOW_KEYS
from stormdesk.commands.reminders import KEYS_APART
from stormdesk.model.phrases import joined
from stormdesk.model.times import span_words
from stormdesk.rules.duties.due import DueLine
from stormdesk.rules.duties.duty import DONE, Duty
from stormdesk.rules.duties.gathered import gathered, script_for, values_for
from stormdesk.rules.duties.registry import RULES, can_dismiss
from stormdesk.rules.duties.units.mayday import ROLL
from stormdesk.ui.shell.menus import add_item
from stormdesk.ui.shell.session import Session
from stormdesk.ui.shell.sound import Sounder
from stormdesk.ui.widgets.basic import Line, Pane, button, label, offer, pop_up, row, set_caption
from stormdesk.ui.widgets.repeat_guard import RepeatGuard
from stormdesk.ui.widgets.row_list import RowList
from stormdesk.ui.widgets.rows import ROW_EMS, Cell, ListColumn, ListRow
from stormdesk.ui.widgets.script import ScriptBox
from stormdesk.ui.widgets.theme import look
from stormdesk.views.next_action import NextAction, Verb, for_duty

KEY = WINDOW_KEYS["Deal with the duty in hand"]
_COLUMNS = (ListColumn("Duty", share=1), ListColumn("Due", 3.7, right=True))
_AHEAD = timedelta(minutes=5)
_MOST_ALIKE = 3
_SNOOZE_MINUTES = 10
_NOBODY_FREE = "No unit is free for it. Ask for mutual aid, or divert one."
_ANOTHER_KIND = "Not done: that key has come to another kind of duty. To take it, press Space, or pick one with ↑ ↓."
_CHOOSING = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Home, Qt.Key.Key_End, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


class DueBox(Pane):
    mayday_picked = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._lines: dict[str, DueLine] = {}
        self._held = ""  # the line that a person picked, or that their own action has just raised
        self._picked, self._maydays = False, 0
        self._listed: list[str] = []
        self._shown_for = ""
        self._shown: list[Duty] = []  # what the button is for
        self._guard = RepeatGuard()
        self._dealing = False  # a duty's command is being carried out, or its form is open
        self.duties = RowList("Due", _COLUMNS, self._row)
        self.duties.empty_words = "Nothing is due."
        self.count = Line("Duties overdue")
        self.sounder = Sounder(session, self)
        self.mute = button("Mute", self._mute, about="Silence the sound for overdue life-safety duties")
        self.meet = button("Deal with it", self._deal, "accent", KEY)
        self.put_off = button("Snooze", self._put_off)
        self.other = button("", self._other)
        self.script = ScriptBox(session, self.other)
        heading = row(label("Due", "title"), self.count, self.mute, self.meet, self.put_off, gap=5)
        self.lay_out(heading, self.duties, self.script)
        self.duties.viewport().installEventFilter(self)
        self.duties.installEventFilter(self)
        self.duties.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.duties.customContextMenuRequested.connect(self._menu)
        self.duties.picked.connect(self._pick)
        self.duties.opened.connect(self.deal)
        session.changed.connect(self._on_change)
        session.ticked.connect(self.refresh)
        session.casualty_selected.connect(self.refresh)
        self.setMinimumWidth(1)  # so that a long caption does not shift the board
        self.refresh()

    def _on_change(self) -> None:
        if self._session.acting:
            if self._dealing and not self._session.typing:
                self._guard.prolong(self._session.now())
            else:
                self._guard.end()
            self._dealing = False
        self.refresh()

    def refresh(self) -> None:
        now = self._session.now()
        lines = self._session.board.due.lines(now, _AHEAD, _MOST_ALIKE, self._session.duty_in_hand())
        before, self._lines = self._lines, {line.key: line for line in lines}
        due = [line for line in lines if line.first.due <= now]
        self._follow([line for line in due if line.key not in before], due)
        self._arrange()
        self.duties.refresh()
        overdue = sum(line.count for line in due)
        self.count.say(f"{overdue:,} now" if overdue else "", "danger")
        self.sounder.heed(due)
        self._offer()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and watched is self.duties.viewport():
            self._arrange()
            if self._picked and self._held:
                self.duties.select(self._held, scroll=True)
        elif event.type() == QEvent.Type.MouseButtonPress:
            self._guard.end()
        elif event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent):
            return self._on_key(event)
        return False

    def _on_key(self, event: QKeyEvent) -> bool:
        if event.key() in _CHOOSING:
            self._guard.end()
        elif event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._guard.end()
            self.deal()
            return True
        elif event.key() == Qt.Key.Key_Delete:
            self._dismiss()
            return True
        return False

    def obeys(self, kind: str, line: str = "") -> bool:
        """Whether the key, pressed now, may deal with this kind of duty. If not, the person is told."""
        script = line in self._lines and self._lines[line].first.command == DONE
        if self._guard.allows(kind, line, self._lines, self._session.now(), script):
            self._dealing = True
            return True
        self._session.said.emit(_ANOTHER_KIND, "warn")
        return False

    def deal(self) -> None:
        """For the key: as the button does, but never on past the duties that it was being pressed for."""
        line = self._lines.get(self.duties.selected)
        if line is None or not self._shown:
            self._guard.prolong(self._session.now())
            self.duties.enter()
            return
        action = self._action(line)
        if self.obeys(f"{line.first.kind} {action.command if action else line.first.command}", line.key):
            self._deal()
        else:
            self.duties.setFocus()

    def _deal(self) -> None:
        """Do what the line in hand asks for, or open its form."""
        line = self._lines.get(self.duties.selected)
        if line is None or not self._shown:
            self.duties.enter()
            return
        duty, session = line.first, self._session
        self._show_subject(duty)
        if action := self._action(line):
            # By its form, so that a key pressed once too often sends no unit and records no request.
            run = session.act if action.command == duty.command == "dispatch" else session.ask
            run(action.command, **action.values)
        elif duty.command == "assign":
            session.ask("assign", unit="")
        else:
            own_form = RULES[duty.kind].asks and duty.command != DONE
            self._run(duty.command, own_form or duty.command == "medevac" or duty.values.get("step") == ROLL)

    def _action(self, line: DueLine) -> NextAction | None:
        return for_duty(line.first, self._session.board)

    def _follow(self, new: list[DueLine], due: list[DueLine]) -> None:
        """Unless a line is in hand, the most urgent script is. It never changes under the pointer, and never
        scrolls what is more urgent out of sight. While a Mayday has the air, no other script is put forward."""
        maydays, before = len(self._session.op.maydays_in_force()), self._maydays
        self._maydays = maydays
        if maydays:
            new, due = [], []
            self._held = self._held if self._picked and maydays <= before else ""
        acting = self._session.acting
        if acting and (raised := next(filter(self._is_ready, new), None)):
            self._held, self._picked = raised.key, False
        spent = acting and (line := self._lines.get(self.duties.selected)) and self._is_stuck(line)
        if self._held not in self._lines or (spent and self._held == self.duties.selected):
            self._held = ""
        if not (self._held or maydays or spent) and self.underMouse() and self.duties.selected in self._lines:
            return
        in_turn = chain(filter(self._is_ready, due), filter(_is_spoken, due))
        wanted = self._held or next((line.key for line in in_turn), "")
        if wanted != self.duties.selected:
            self.duties.select(wanted)
            if not (self._picked and self._held):
                self.duties.scrollToTop()

    def _is_ready(self, line: DueLine) -> bool:
        return _is_spoken(line) and not self._is_stuck(line)

    def _is_stuck(self, line: DueLine) -> bool:
        """It asks for units to be sent, and none is free."""
        action = self._action(line) if line.first.command == "dispatch" else None
        return bool(action and action.verb is Verb.MUTUAL_AID)

    def _arrange(self) -> None:
        """A line that is put in hand from below the last row in sight takes that row, under what is more urgent."""
        listed, in_hand = list(self._lines), self.duties.selected
        last = self._rows_in_sight() - 1
        clicked = self._picked and self._held == in_hand
        if in_hand in listed[last:] and (not clicked or in_hand in self._listed[: last + 1]):
            listed.remove(in_hand)
            listed.insert(last, in_hand)
        if listed != self._listed:
            self._listed = listed
            self.duties.reset_to(list(enumerate(listed)))

    def _row(self, key: str) -> ListRow:
        if (line := self._lines.get(key)) is None:
            return ListRow()
        late = self._session.now() - line.first.due
        if late < timedelta():
            soon = late > timedelta(minutes=-1)
            left = f"{-late.total_seconds():.0f} s" if soon else _span(timedelta(seconds=59) - late)
            return ListRow((Cell(line.text, "dim"), Cell(f"in {left}", "dim")))
        words = Cell(line.text, tag="!" if line.first.firm else "", tag_tone="danger", bold=line.life_safety)
        if line.first.policy.expires and not line.life_safety:
            return ListRow((words, Cell("now", "accent", bold=True)))
        return ListRow((words, Cell("now" if late < timedelta(minutes=1) else f"+{_span(late)}", "danger", bold=True)))

    def _pick(self, key: str) -> None:
        self._held, self._picked, self._shown_for = key, True, ""
        self._show_subject(self._lines[key].first)
        self._offer()

    def _show_subject(self, duty: Duty) -> None:
        sort, name = duty.about
        if sort == "call":
            self._session.select_call(name)
        elif sort == "incident":
            self._session.show_incident(name)
        elif sort == "unit":
            self._session.select_unit(name)
        elif sort == "mayday":
            self.mayday_picked.emit(name)

    def _offer(self) -> None:
        line, session = self._lines.get(self.duties.selected), self._session
        offer(self.meet, line is not None)
        put_off = self._ways_to_put_off(line) if line else {f"Snooze {_SNOOZE_MINUTES} min": self._snooze}
        offer(self.put_off, line is not None and bool(put_off), shown=bool(put_off))
        set_caption(self.put_off, next(iter(put_off), ""))
        offer(self.mute, shown=self.sounder.muted or self.sounder.sounding)
        if line is None:
            self._shown = []
            set_caption(self.meet, "Deal with it")
            self.script.show_words("", "")
            return
        duty, rule = line.first, RULES[line.first.kind]
        members = gathered(session.board.due.members(line) if duty.group else [duty])
        # The list that was picked is the one being read out, so a call that comes in meanwhile does not join it.
        read = {each.key for each in self._shown} if self._shown_for == line.key else set()
        self._shown, self._shown_for = [each for each in members if each.key in read] or list(members), line.key
        stuck = self._is_stuck(line)
        set_caption(self.meet, self._caption(line), 28)
        other = rule.other if duty.command == rule.command and not stuck else ""
        offer(self.other, shown=bool(other))
        set_caption(self.other, rule.other_label or (COMMANDS[other].label if other else ""))
        script = script_for(self._shown, session.now(), session.op.zone)
        place = self.duties.rows.order.place_of(line.key) or 0
        unseen = not 0 <= place - self.duties.verticalScrollBar().value() < self._rows_in_sight()
        phone = f"Phone {phone}" if (phone := duty.details.get("phone")) else ""
        advice = f"{line.text}. {_NOBODY_FREE}" if stuck else line.text if other or unseen or phone else ""
        title = joined(line.text if unseen and script else "", phone if script else "")
        self.script.show_words(line.key, script, advice, title)

    def _caption(self, line: DueLine) -> str:
        duty, rule = line.first, RULES[line.first.kind]
        if action := self._action(line):
            return f"{action.label}: call {duty.subject}"
        verb = rule.label if rule.label and duty.command == rule.command else COMMANDS[duty.command].label
        if duty.about[0] not in ("call", "unit", "incident") or not duty.subject:
            return verb
        if len(self._shown) > 1:
            return f"{verb}: all {len(self._shown):,}"
        return f"{verb}: call {duty.subject}" if duty.about[0] == "call" else f"{verb}: {duty.subject}"

    def _rows_in_sight(self) -> int:
        return max(self.duties.viewport().height() // look.px(ROW_EMS), 1)

    def _other(self) -> None:
        if self._shown:
            self._run(RULES[self._shown[0].kind].other, asks=False)

    def _run(self, name: str, asks: bool) -> None:
        known = COMMANDS[name].parameters
        values = {key: value for key, value in values_for(self._shown).items() if key in known}
        (self._session.ask if asks else self._session.act)(name, **values)

    def _mute(self) -> None:
        self.sounder.muted = not self.sounder.muted
        set_caption(self.mute, "Muted" if self.sounder.muted else "Mute")
        self.mute.setCheckable(self.sounder.muted)
        self.mute.setChecked(self.sounder.muted)
        self._offer()

    def _ways_to_put_off(self, line: DueLine) -> dict[str, Callable[[], None]]:
        """By their captions. The first has the button, and the list's menu has them all."""
        duty, ways = line.first, dict[str, Callable[[], None]]()
        if _is_one_gone(line):
            ways["Keep open"] = partial(self._session.act, "keep", subject=line.subject)
        elif not duty.firm:
            ways[f"Snooze {_SNOOZE_MINUTES} min"] = self._snooze
        if can_dismiss(duty):
            ways["Dismiss…"] = self._dismiss
        return ways

    def _put_off(self) -> None:
        if (line := self._lines.get(self.duties.selected)) and (ways := self._ways_to_put_off(line)):
            next(iter(ways.values()))()

    def _snooze(self) -> None:
        if line := self._lines.get(self.duties.selected):
            subject = line.first.key if line.count == 1 else line.first.group
            self._session.act("snooze", rule=line.first.kind, minutes=str(_SNOOZE_MINUTES), subject=subject)

    def _dismiss(self) -> None:
        """They are named one by one, so that a duty which comes in while the reason is typed is not dismissed too."""
        if line := self._lines.get(self.duties.selected):
            keys = KEYS_APART.join(duty.key for duty in self._session.board.due.members(line) or [line.first])
            self._session.ask("waive", rule=line.first.kind, subject=keys)

    def _menu(self, point: QPoint) -> None:
        if line := self._lines.get(self.duties.selected):
            pop_up(self.duties, point, partial(self._fill_menu, line))

    def _fill_menu(self, line: DueLine, menu: QMenu) -> None:
        for words, way in {self._caption(line): self._deal, **self._ways_to_put_off(line)}.items():
            add_item(menu, words, way)


def _span(span: timedelta) -> str:
    """With its unit, in the room that the column has."""
    hours = span.total_seconds() / 3600
    return f"{hours:.1f} h" if 1 <= hours < 48 else span_words(span)


def _is_spoken(line: DueLine) -> bool:
    """A Mayday's words are in its own band."""
    duty = line.first
    ready = duty.command == DONE or (duty.firm and bool(RULES[duty.kind].other or RULES[duty.kind].label))
    return (ready or duty.command == "dispatch") and duty.kind != "mayday" and not RULES[duty.kind].minor


def _is_one_gone(line: DueLine) -> bool:
    return line.first.rule == "left-feed" and line.count == 1
