"""The Mayday band: its clock, the four details, the checklist and the roll, above whichever view is in front."""

from functools import partial

from PySide6.QtCore import QTimer, QUrl, Signal
from PySide6.QtWidgets import QFormLayout, QFrame, QLineEdit, QMenu

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.model.district.mayday import DETAILS, Mayday
from stormdesk.model.phrases import brief, joined, some
from stormdesk.rules.dispatch.roll import outstanding, roll_of
from stormdesk.rules.duties.duty import Duty
from stormdesk.rules.duties.registry import duties_of
from stormdesk.rules.duties.units.mayday import LISTEN, ROLL
from stormdesk.ui.shell.menus import add_item
from stormdesk.ui.shell.pasting import LONGEST
from stormdesk.ui.shell.session import Session
from stormdesk.ui.storm.scene_text import roll_text
from stormdesk.ui.widgets.basic import (
    Line,
    Pane,
    button,
    column,
    label,
    menu_button,
    offer,
    row,
    set_caption,
    stopwatch,
    tip,
)
from stormdesk.ui.widgets.links import follow, link
from stormdesk.ui.widgets.rich_text import Details, para, toned
from stormdesk.ui.widgets.script import ScriptBox
from stormdesk.ui.widgets.theme import look

_PROMPTS = ("floor, side, room", "name and company", "lost, trapped, injured", "air left, what they are doing")
_AT_A_FIRE = ("Call", "Unit", "Alarm", "Scene", "Mayday")  # the groups of the commands that are typed meanwhile
_ALSO_DETAILS = ("mayday", "missing", "lost", "emergency", "oos", "unit-no-answer", "news", "staging", "cross")
_SAVED_AFTER_MS = 3000
_LISTEN = "Say nothing yet. Write down what you hear, and let command answer."


def enter_details(fields: dict[str, QLineEdit]) -> None:
    """The keyboard goes to the first that is still empty."""
    next((field for field in fields.values() if not field.text()), fields[DETAILS[0]]).setFocus()


class MaydayBand(Pane):
    ended = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._id, self._known, self._step = session, "", set[str](), ""
        self.clock = label(style="large")
        self.clock.setAccessibleName("Mayday clock")
        self.call = menu_button("Which call?", self._fill_calls)
        self.call.setMinimumWidth(look.px(5))  # it gives way before the clock does
        self.turn = button("", self._turn)
        self.fields = {name: self._field(name, prompt) for name, prompt in zip(DETAILS, _PROMPTS, strict=True)}
        self.heard = Line("Also heard")
        self.steps, self.roll = Details("Mayday checklist"), Details("Accountability roll")
        self.done = button("Done", self.next_step, "accent", "F10")
        self.silent = button(COMMANDS["mayday-no-answer"].label, partial(self._act, "mayday-no-answer"))
        self.script = ScriptBox(session, self.done, self.silent, lines=3.45, across=True)
        self._saver = QTimer(self, singleShot=True, interval=_SAVED_AFTER_MS)
        self._saver.timeout.connect(self._save_meanwhile)
        self._lay_out()
        self.steps.verticalScrollBar().rangeChanged.connect(lambda: self.steps.scrollToAnchor("now"))
        for text in (self.steps, self.roll):
            text.anchorClicked.connect(self._follow)
        session.changed.connect(self.refresh)
        session.ticked.connect(self._tick)
        self.hide()
        self.refresh()

    @property
    def mayday(self) -> Mayday | None:
        found = self._session.op.maydays.get(self._id)
        return found if found and not found.ended else None

    @property
    def has_a_step(self) -> bool:
        """The roll is not one: a key pressed once too often must not account for everybody."""
        return self.mayday is not None and self._step not in ("", ROLL)

    def enter(self) -> None:
        enter_details(self.fields)

    def save(self) -> None:
        """A detail that cannot be saved stays marked as typed, and is tried again."""
        self._saver.stop()
        for name, field in self.fields.items():
            if (mayday := self.mayday) and field.isModified():
                values = {"heard": f"{name} {field.text()}", "mayday": mayday.number}
                same = field.text().strip() == mayday.details[name]
                field.setModified(not (same or self._session.do(Request(COMMANDS["mayday"], values))))

    def turn_to(self, mayday_id: str) -> None:
        self.save()
        self._show(mayday_id)
        self.refresh()

    def next_step(self) -> None:
        if self._step:
            self._act("mayday-done", step=self._step)

    def restyle(self) -> None:
        self.setFixedHeight(min(look.px(18.4), max(self.window().height() * 2 // 5, look.px(16))))

    def refresh(self) -> None:
        """A new Mayday comes to the front, but not while the last one's details are being typed."""
        in_force = self._session.op.maydays_in_force()
        new = [each.id for each in in_force if each.id not in self._known]
        self._known = {each.id for each in in_force}
        typing = any(field.isModified() for field in self.fields.values())
        if self.mayday is None or (new and not typing):
            self._show((new or [each.id for each in in_force] or [""])[-1])
        if (mayday := self.mayday) is None:
            if not self.isHidden():
                if self.isAncestorOf(self.window().focusWidget()):
                    self.ended.emit()
                self.hide()
            return
        if self.isHidden():
            self.restyle()
            self.show()
        others = [each.label for each in in_force if each is not mayday]
        offer(self.turn, shown=bool(others))
        set_caption(self.turn, f"Show {some(others, 1)}")
        self._show_details(mayday)
        self._show_steps(mayday)
        self._show_roll(mayday)
        self._tick()

    def _field(self, name: str, prompt: str) -> QLineEdit:
        field = QLineEdit(placeholderText=prompt, maxLength=LONGEST)
        field.setAccessibleName(name.capitalize())
        field.textEdited.connect(lambda: self._saver.start())
        field.editingFinished.connect(self.save)
        following = DETAILS[(DETAILS.index(name) + 1) % len(DETAILS)]
        field.editingFinished.connect(lambda: field.setCursorPosition(0) if not field.hasFocus() else None)
        field.returnPressed.connect(partial(self._on_enter, name, following))
        return field

    def _on_enter(self, name: str, following: str) -> None:
        """F12 leaves the keyboard in these fields, and a chief who is not looking goes on typing commands."""
        field = self.fields[name]
        line = field.text()
        if not (field.isModified() and self.mayday and self._is_a_command(line)):
            self.fields[following].setFocus()
            return
        field.setText(self.mayday.details[name])
        self.ended.emit()  # which gives the bar the keyboard
        self._session.do(line)

    def _is_a_command(self, line: str) -> bool:
        """ "E1 missing" and "E1 lost" describe the Mayday, so only a line that can mean nothing else counts."""
        request = self._session.request_in(line)
        if request is None or request.command.name in _ALSO_DETAILS or request.command.group not in _AT_A_FIRE:
            return False
        if request.command.name == "call":
            return "address" in request.values
        return self._session.preview(line).outcome is not None

    def _save_meanwhile(self) -> None:
        """Not what may be a command that is half typed."""
        typed = (field.text().casefold().partition(" ")[0] for field in self.fields.values() if field.isModified())
        if not any(word in ("call", "mayday", "note") for word in typed):
            self.save()

    def _lay_out(self) -> None:
        heading = QFrame()
        heading.setProperty("fill", "danger")
        another, over = (
            button("Another", self._another),
            button("Mayday over…", self._over),
        )
        heading.setLayout(top := row(self.clock, self.call, None, self.turn, another, over, margin=2, gap=8))
        top.setContentsMargins(10, 2, 3, 2)
        details = QFormLayout()
        details.setVerticalSpacing(3)
        details.setContentsMargins(6, 4, 0, 0)
        details.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for name, field in self.fields.items():
            details.addRow(label(name.capitalize()), field)
        details.addRow(self.heard)
        body = row(details, self.steps, self.roll, gap=4)
        for place, share in enumerate((39, 39, 22)):
            body.setStretch(place, share)
        self.setLayout(column(heading, body, self.script, margin=1, gap=0))
        self.restyle()

    def _show(self, mayday_id: str) -> None:
        if mayday_id != self._id:
            self._id = mayday_id
            for field in self.fields.values():
                field.setText("")

    def _tick(self) -> None:
        if mayday := self.mayday:
            self.clock.setText(f"{mayday.label.upper()}   {stopwatch(self._session.now() - mayday.declared)}")

    def _show_details(self, mayday: Mayday) -> None:
        for name, text in mayday.details.items():
            if not (field := self.fields[name]).isModified() and field.text().strip() != text:
                field.setText(text)
            if not field.hasFocus():
                field.setCursorPosition(0)
            field.setToolTip(tip(text))
        self.heard.say(joined(*reversed(mayday.heard)), "text")
        call = self._session.op.call(mayday.call)
        set_caption(
            self.call, f"Call {call.number}: {brief(call.address or call.nature, 22)} ▾" if call else "Which call? ▾"
        )

    def _show_steps(self, mayday: Mayday) -> None:
        session = self._session
        duties = list(duties_of(("mayday", mayday.id), session.op, session.board.casualties, with_past=True))
        duties = [duty for duty in duties if duty.kind == "mayday"]
        now = next((duty for duty in duties if not duty.met), None)
        step = now.covers[0] if now else ""
        moved, self._step = step != self._step, step
        lines = (self._step_line(duty, now, mayday) for duty in duties if duty.covers[0] != ROLL)
        self.steps.tell(self._step, "".join(lines))
        if moved:
            self.steps.scrollToAnchor("now")
        listening = self._step == LISTEN
        advice = (
            _LISTEN
            if listening
            else _words(now)
            if now
            else "Every step is done. Press Mayday over when command ends it."
        )
        self.script.show_words(self._step, now.script(session.now(), session.op.zone) if now else "", advice)
        set_caption(
            self.done,
            COMMANDS["mayday-ack"].label if listening else "All accounted for" if self._step == ROLL else "Done",
        )
        offer(self.silent, shown=listening)
        offer(self.done, enabled=now is not None)

    def _step_line(self, duty: Duty, now: Duty | None, mayday: Mayday) -> str:
        """Once command has had its turn, a later step can be ticked out of order."""
        if duty.met:
            return para(toned(f"✓ {_words(duty)}", "good"))
        if duty is now:
            return para(f'<a name="now">{toned(f"► {_words(duty)}", "text", True)}</a>')
        tick = link("☐", "mayday-done", step=duty.covers[0], mayday=mayday.number)
        return para(toned("☐") if self._step == LISTEN else tick, toned(_words(duty)))

    def _show_roll(self, mayday: Mayday) -> None:
        answers = roll_of(mayday, self._session.op)
        left = len(outstanding(answers))
        parts = [] if mayday.call else [para(toned("Say which call, above, for the roll of its units.", "warn"))]
        if left:
            parts.insert(0, para(toned(f"Roll: {left} to account for", "danger", True)))
        elif mayday.call and answers:
            parts.append(para(toned("Roll: all accounted for", "good", True)))
        elif mayday.call:
            parts.append(para(toned("No unit is on that call.", "warn")))
        self.roll.tell(mayday.id, "".join(parts) + (roll_text(answers, self._session) if answers else ""))

    def _fill_calls(self, menu: QMenu) -> None:
        op = self._session.op
        worked = {unit.current.call: op.calls[unit.current.call] for unit in op.units.values() if unit.current}
        for call in sorted(worked.values(), key=lambda call: (call.priority.order, call.serial)):
            units = some([each.unit for each in call.working], 4)
            add_item(
                menu,
                joined(call.number, brief(call.summary, 45), units),
                partial(self._act, "mayday-call", call=call.number),
            )
        add_item(
            menu,
            "Another call…",
            partial(self._session.ask, "mayday-call", mayday=self.mayday.number if self.mayday else ""),
        )

    def _turn(self) -> None:
        ids = [each.id for each in self._session.op.maydays_in_force()]
        self.turn_to(ids[(ids.index(self._id) + 1) % len(ids)])

    def _another(self) -> None:
        self._act("mayday-another")
        self.enter()

    def _over(self) -> None:
        """Through its form, which names it and anyone not accounted for. One stray click must not end it."""
        self.save()
        if mayday := self.mayday:
            self._session.ask("mayday-over", mayday=mayday.number)

    def _follow(self, url: QUrl) -> None:
        self.save()
        follow(self._session, url)

    def _act(self, name: str, /, **values: str) -> None:
        self.save()
        if mayday := self.mayday:
            self._session.act(name, mayday=mayday.number, **values)


def _words(duty: Duty) -> str:
    words = duty.words.partition(": ")[2] or duty.words
    return words[:1].upper() + words[1:]
