"""The Due pane: what is owed, most urgent first, and the button that deals with it."""

from datetime import timedelta

from stormdesk.commands import COMMANDS
from stormdesk.duties.due import DueLine
from stormdesk.duties.rules import RULES
from stormdesk.model.times import span_text
from stormdesk.ui.console import Console
from stormdesk.ui.row_list import RowList
from stormdesk.ui.rows import Cell, Column, Row
from stormdesk.ui.widgets import Box, Line, button, label, offer, row, set_caption

_COLUMNS = (Column("Duty", share=1), Column("Due", 3.4, right=True))
_AHEAD = timedelta(minutes=5)
_MOST_ALIKE = 3
_SNOOZE_MINUTES = 10


class DueBox(Box):
    def __init__(self, console: Console) -> None:
        super().__init__()
        self._console = console
        self._lines: dict[str, DueLine] = {}
        self.duties = RowList("Due", _COLUMNS, self._row)
        self.duties.empty_words = "Nothing is due."
        self.count = Line("Duties overdue")
        self.meet = button("Deal with it", self._meet, "accent")
        self.put_off = button("Snooze", self._put_off)
        self.lay_out(row(label("Due", "title"), self.count, self.meet, self.put_off, gap=6), self.duties)
        self.duties.picked.connect(self._pick)
        self.duties.opened.connect(self._meet)
        console.changed.connect(self.refresh)
        console.ticked.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        now = self._console.now()
        lines = self._console.board.due.lines(now, _AHEAD, _MOST_ALIKE)
        before, self._lines = list(self._lines), {line.key: line for line in lines}
        if before != list(self._lines):
            self.duties.reset_to(list(enumerate(self._lines)))
        self.duties.refresh()
        overdue = sum(line.count for line in lines if line.first.due <= now)
        self.count.say(f"{overdue:,} now" if overdue else "", "danger")
        self._offer()

    def _row(self, key: str) -> Row:
        if (line := self._lines.get(key)) is None:
            return Row()
        late = self._console.now() - line.first.due
        if late < timedelta():
            return Row((Cell(line.text, "dim"), Cell(f"in {span_text(timedelta(seconds=59) - late)}", "dim")))
        words = Cell(line.text, tag="!" if line.life_safety else "", tag_tone="danger", bold=line.life_safety)
        return Row((words, Cell(f"+{span_text(late)}", "danger", bold=True)))

    def _pick(self, key: str) -> None:
        sort, name = self._lines[key].first.about
        if sort == "call":
            self._console.select_call(name)
        elif sort == "incident":
            self._console.show_incident(name)
        else:
            self._console.select_unit(name)
        self._offer()

    def _offer(self) -> None:
        line = self._lines.get(self.duties.selected)
        offer(self.meet, line is not None)
        offer(self.put_off, line is not None and not line.life_safety)
        name = RULES[line.first.rule].command if line else ""
        set_caption(self.meet, f"{COMMANDS[name].label}: {line.first.subject}" if line else "Deal with it", 28)
        set_caption(self.put_off, "Keep open" if line and _is_one_gone(line) else f"Snooze {_SNOOZE_MINUTES} min")

    def _meet(self) -> None:
        if (line := self._lines.get(self.duties.selected)) is None:
            return
        self._pick(line.key)
        name = RULES[line.first.rule].command
        if line.first.about[0] != "call":
            rule = RULES[line.first.rule]
            values = {rule.argument: line.first.subject} if rule.argument else {}
            (self._console.ask if rule.asks else self._console.act)(name, **values)
        elif name == "assign" and (call := self._console.call):
            best = self._console.board.suggestions.for_call(call)
            divert = best and not best.now and line.life_safety
            self._console.ask("divert" if divert else name, unit=best.unit.name if best else "")
        else:
            self._console.ask(name)

    def _put_off(self) -> None:
        if (line := self._lines.get(self.duties.selected)) is None:
            return
        if _is_one_gone(line):
            self._console.act("keep", subject=line.subject)
        else:
            subject = line.subject if line.count == 1 else ""
            self._console.act("snooze", rule=line.first.rule, minutes=str(_SNOOZE_MINUTES), subject=subject)


def _is_one_gone(line: DueLine) -> bool:
    return line.first.rule == "left-feed" and line.count == 1
