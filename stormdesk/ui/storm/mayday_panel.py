"""What the Mayday band holds: the clock, the four details, the checklist, the roll and the words to say."""

from functools import partial

from PySide6.QtCore import QTimer, QUrl, Signal
from PySide6.QtWidgets import QFormLayout, QFrame, QLineEdit, QMenu, QWidget

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.commands.keys import WINDOW_KEYS
from stormdesk.model.district.mayday import DETAILS, Mayday
from stormdesk.ui.shell.pasting import LONGEST
from stormdesk.ui.shell.session import Session
from stormdesk.ui.storm.mayday_fields import enter_details
from stormdesk.ui.widgets.actions import board_at, command_label, follow, perform
from stormdesk.ui.widgets.basic import Line, add_item, button, column, label, menu_button, offer, row, set_caption, tip
from stormdesk.ui.widgets.rich_text import Details
from stormdesk.ui.widgets.script import ScriptBox
from stormdesk.ui.widgets.theme import look
from stormdesk.views.actions import Action
from stormdesk.views.storm import mayday as view

_PROMPTS = ("floor, side, room", "name and company", "lost, trapped, injured", "air left, what they are doing")
_SHARES = (39, 39, 22)  # of the width, for the details, the checklist and the roll
_SAVED_AFTER_MS = 3000
# A line typed into a detail is carried out as a command only if the command is in one of these groups,
_COMMAND_GROUPS = ("Call", "Unit", "Alarm", "Scene", "Mayday")
# and is not one of these, whose words may as well describe the Mayday: "E1 missing", "E1 lost".
_ALSO_DETAILS = ("mayday", "missing", "lost", "emergency", "oos", "unit-no-answer", "news", "staging", "cross")
_COMMAND_OPENINGS = ("call", "mayday", "note")


class MaydayPanel(QWidget):
    """One Mayday at a time, with a button to turn to any other that is in force."""

    command_typed = Signal()  # into one of the details, so the keyboard belongs in the command bar

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._id = ""  # of the Mayday in front
        self._known: set[str] = set()  # the ids of those in force at the last refresh
        self._checklist = view.Checklist()

        self.clock = label(style="large")
        self.clock.setAccessibleName("Mayday clock")
        self.call = menu_button("Which call?", self._fill_calls)
        self.call.setMinimumWidth(look.px(5))  # it gives way before the clock does
        self.turn = button("", self._turn_to_next)
        self.fields = {name: self._make_field(name, prompt) for name, prompt in zip(DETAILS, _PROMPTS, strict=True)}
        self.heard = Line("Also heard")
        self.steps = Details("Mayday checklist")
        self.roll = Details("Accountability roll")
        self.done = button("Done", self.next_step, "accent", about=WINDOW_KEYS["Deal with the duty in hand"])
        self.silent = button(command_label("mayday-no-answer"), partial(self._act, "mayday-no-answer"))
        self.script = ScriptBox(session, self.done, self.silent, lines=3.45, across=True)
        self._lay_out()

        self._saver = QTimer(self, singleShot=True, interval=_SAVED_AFTER_MS)
        self._saver.timeout.connect(self._save_during_pause)
        self.steps.verticalScrollBar().rangeChanged.connect(self._scroll_to_current_step)
        self.steps.anchorClicked.connect(self._follow)
        self.roll.anchorClicked.connect(self._follow)
        session.ticked.connect(self._show_clock)

    @property
    def mayday(self) -> Mayday | None:
        """The Mayday in front, while it is in force."""
        mayday = self._session.op.maydays.get(self._id)
        if mayday and not mayday.ended:
            return mayday
        return None

    @property
    def has_a_step(self) -> bool:
        return self.mayday is not None and self._checklist.key_may_tick

    def refresh(self) -> None:
        self._choose_front()
        mayday = self.mayday
        if mayday is None:
            return
        turn_caption = view.turn_caption(mayday, self._session.op)
        offer(self.turn, shown=bool(turn_caption))
        set_caption(self.turn, turn_caption)
        set_caption(self.call, f"{view.call_caption(mayday, self._session.op)} ▾")
        self._show_details(mayday)
        self._show_checklist(mayday)
        self.roll.present(mayday.id, view.roll_details(mayday, board_at(self._session)))
        self._show_clock()

    def save(self) -> None:
        """Record the details that have been typed. One that cannot be saved stays marked, and is tried again."""
        self._saver.stop()
        for name, field in self.fields.items():
            mayday = self.mayday
            if mayday and field.isModified():
                field.setModified(not self._record_detail(mayday, name, field.text()))

    def turn_to(self, mayday_id: str) -> None:
        self.save()
        self._put_in_front(mayday_id)
        self.refresh()

    def next_step(self) -> None:
        if self._checklist.step:
            self._act("mayday-done", step=self._checklist.step)

    # Building

    def _make_field(self, name: str, prompt: str) -> QLineEdit:
        field = QLineEdit(placeholderText=prompt, maxLength=LONGEST)
        field.setAccessibleName(name.capitalize())
        field.textEdited.connect(lambda: self._saver.start())
        field.editingFinished.connect(self.save)
        field.editingFinished.connect(partial(_show_beginning, field))
        field.returnPressed.connect(partial(self._on_enter, name))
        return field

    def _lay_out(self) -> None:
        another = button("Another", self._declare_another)
        over = button("Mayday over…", self._ask_to_end)
        top = row(self.clock, self.call, None, self.turn, another, over, gap=8)
        top.setContentsMargins(10, 2, 3, 2)
        heading = QFrame()
        heading.setProperty("fill", "danger")
        heading.setLayout(top)

        details = QFormLayout()
        details.setVerticalSpacing(3)
        details.setContentsMargins(6, 4, 0, 0)
        details.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for name, field in self.fields.items():
            details.addRow(label(name.capitalize()), field)
        details.addRow(self.heard)

        body = row(details, self.steps, self.roll, gap=4)
        for position, share in enumerate(_SHARES):
            body.setStretch(position, share)
        self.setLayout(column(heading, body, self.script, gap=0))

    # Showing

    def _choose_front(self) -> None:
        """A new Mayday comes to the front, but not while the last one's details are being typed."""
        in_force = [mayday.id for mayday in self._session.op.maydays_in_force()]
        new = [mayday_id for mayday_id in in_force if mayday_id not in self._known]
        self._known = set(in_force)
        typing = any(field.isModified() for field in self.fields.values())
        if self.mayday is None or (new and not typing):
            candidates = new or in_force
            self._put_in_front(candidates[-1] if candidates else "")

    def _put_in_front(self, mayday_id: str) -> None:
        if mayday_id != self._id:
            self._id = mayday_id
            for field in self.fields.values():
                field.setText("")

    def _show_clock(self) -> None:
        mayday = self.mayday
        if mayday:
            self.clock.setText(view.clock_words(mayday, self._session.now()))

    def _show_details(self, mayday: Mayday) -> None:
        for name, text in mayday.details.items():
            field = self.fields[name]
            if not field.isModified() and field.text().strip() != text:
                field.setText(text)
            _show_beginning(field)
            field.setToolTip(tip(text))
        self.heard.say(view.also_heard(mayday), "text")

    def _show_checklist(self, mayday: Mayday) -> None:
        checklist = view.checklist_of(mayday, board_at(self._session))
        has_moved_on = checklist.step != self._checklist.step
        self._checklist = checklist
        self.steps.present(checklist.step, checklist.lines)
        if has_moved_on:
            self._scroll_to_current_step()
        self.script.show_words(checklist.step, checklist.script, checklist.advice)
        set_caption(self.done, checklist.done_caption(command_label))
        offer(self.done, enabled=bool(checklist.step))
        offer(self.silent, shown=checklist.listening)

    def _scroll_to_current_step(self) -> None:
        self.steps.scrollToAnchor(view.CURRENT_STEP)

    def _fill_calls(self, menu: QMenu) -> None:
        mayday = self.mayday
        if mayday:
            for action in view.call_choices(mayday, self._session.op):
                add_item(menu, action.label, partial(self._perform, action))

    # Typing the details

    def _record_detail(self, mayday: Mayday, name: str, text: str) -> bool:
        """Returns whether the record now has this detail."""
        if text.strip() == mayday.details[name]:
            return True
        request = Request(COMMANDS["mayday"], {"heard": f"{name} {text}", "mayday": mayday.number})
        return self._session.do(request) is not None

    def _save_during_pause(self) -> None:
        """Save, unless what has been typed may be the first half of a command."""
        for field in self.fields.values():
            first_word = field.text().casefold().partition(" ")[0]
            if field.isModified() and first_word in _COMMAND_OPENINGS:
                return
        self.save()

    def _on_enter(self, name: str) -> None:
        """The Mayday key puts the keyboard in these fields, and a chief who is not looking goes on typing commands."""
        field = self.fields[name]
        line = field.text()
        mayday = self.mayday
        if mayday and field.isModified() and self._is_a_command(line):
            field.setText(mayday.details[name])
            self.command_typed.emit()
            self._session.do(line)
        else:
            following = DETAILS[(DETAILS.index(name) + 1) % len(DETAILS)]
            self.fields[following].setFocus()

    def _is_a_command(self, line: str) -> bool:
        """Whether the line can only be a command, and not a detail of the Mayday."""
        typed = self._session.desk.read(line)
        if typed.is_free:  # a Mayday's details are free words too
            return typed.only_moves_units and self._session.preview(line).outcome is not None
        request = self._session.request_in(line)
        if request is None:
            return False
        if request.command.name in _ALSO_DETAILS or request.command.group not in _COMMAND_GROUPS:
            return False
        if request.command.name == "call":
            return "address" in request.values
        return self._session.preview(line).outcome is not None

    # Acting. What has been typed is saved first.

    def _turn_to_next(self) -> None:
        ids = [mayday.id for mayday in self._session.op.maydays_in_force()]
        following = (ids.index(self._id) + 1) % len(ids)
        self.turn_to(ids[following])

    def _declare_another(self) -> None:
        self._act("mayday-another")
        enter_details(self.fields)

    def _ask_to_end(self) -> None:
        """One stray click must not end a Mayday, so this opens the form, which names anyone not accounted for."""
        self.save()
        if self.mayday:
            self._session.ask("mayday-over", mayday=self.mayday.number)

    def _act(self, command: str, /, **values: str) -> None:
        self.save()
        if self.mayday:
            self._session.act(command, mayday=self.mayday.number, **values)

    def _perform(self, action: Action) -> None:
        self.save()
        perform(self._session, action)

    def _follow(self, url: QUrl) -> None:
        self.save()
        follow(self._session, url)


def _show_beginning(field: QLineEdit) -> None:
    """Scroll a long detail back to its first words, unless it is being typed."""
    if not field.hasFocus():
        field.setCursorPosition(0)
