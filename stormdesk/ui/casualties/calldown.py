"""The call-down list, and the card that keeps the next call in view."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QPlainTextEdit

from stormdesk.casualty.calldown import Party, next_party, words_for
from stormdesk.model.casualty_facts import Result
from stormdesk.model.phrases import joined
from stormdesk.ui.casualties.page import Page
from stormdesk.ui.console import Console
from stormdesk.ui.rows import Cell, Column, Row
from stormdesk.ui.theme import look
from stormdesk.ui.widgets import Box, Line, button, label, offer, row

_COLUMNS = (Column("Tier", 5.2), Column("Party", share=5), Column("Number", 7.5), Column("State", share=6))
_STATE_TONES: dict[str, str] = {Result.REACHED: "good", Result.TRIED: "warn", Result.SKIPPED: "dim"}


class CallDownPage(Page):
    chosen = Signal(str)

    def __init__(self, console: Console) -> None:
        empty = (
            "Nobody to notify. The list runs from five victims to transport, until the stand-down has been passed on."
        )
        super().__init__(console, "Call-down", _COLUMNS, empty)
        hint = Line("Hint")
        hint.say("Click a party to call it out of turn.")
        self.lay_out(hint, button("Add a contact…", lambda: console.ask("contact")))

    def count(self) -> int:
        return sum(party.due is not None for party in self.situation.parties) if self.situation else 0

    def rows(self) -> dict[str, Row]:
        return {party.key: self._row(party) for party in self.situation.parties} if self.situation else {}

    def picked(self, key: str) -> None:
        self.chosen.emit(key)

    def _row(self, party: Party) -> Row:
        console, last = self.console, party.last
        again = f"again at {console.time(party.due)}" if party.due and last else ""
        state = f"{party.state} {console.time(last.at)}" if last else party.state if party.due else "never reached"
        words = joined(
            state,
            party.urgency.words if party.due else "",
            last.said.note if last else "",
            again or (f"by {last.operator}" if last else ""),
        )
        news = party.notice.said.news.upper() if party.notice else ""
        return Row(
            (
                Cell(joined(str(party.role.tier), f"ring {party.ring}" if party.ring else ""), "dim"),
                Cell(party.name, bold=party.due is not None),
                Cell(party.phone or "no number", "text" if party.phone else "dim"),
                Cell(words, _STATE_TONES.get(party.state, "text"), tag=news, tag_tone="warn" if party.due else "dim"),
            )
        )


class NextCall(Box):
    """It shows the party that a person chose, or else the next. It changes only once that one has been dealt with."""

    def __init__(self, console: Console) -> None:
        super().__init__()
        self._console, self._key = console, ""
        self._seen: object = None  # where the party stood when it was put up
        self.title, self.name, self.phone = label("Next call", "title"), Line("Party to call"), label(style="large")
        self.phone.setAccessibleName("Its number")
        self.phone.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.words = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.words.setAccessibleName("Words to read out")
        self.buttons = (
            button("Reached", self._reached, "accent", "Records it at once. Incident > Reached also takes a name."),
            button("Tried", lambda: self._record("tried")),
            button("Not needed…", lambda: console.ask("skip", party=self.party.name if self.party else "")),
        )
        self.lay_out(row(self.title, self.name, self.phone, *self.buttons, gap=7), row(self.words, margin=3))
        self.restyle()

    @property
    def party(self) -> Party | None:
        situation = self._console.situation
        return next((each for each in situation.parties if each.key == self._key), None) if situation else None

    def restyle(self) -> None:
        self.words.setFixedHeight(look.px(4.7))

    def choose(self, key: str) -> None:
        self._key, self._seen = key, None
        self.refresh()

    def refresh(self) -> None:
        """An arrival must not swap the name under someone who is on the phone to it."""
        situation, party = self._console.situation, self.party
        if situation and (
            party is None or self._seen not in (None, (situation.incident.id, party.attempts, party.notice))
        ):
            party = next_party(situation.parties, self._console.now())
        self._key = party.key if party else ""
        self._seen = (situation.incident.id, party.attempts, party.notice) if situation and party else None
        self.name.say(
            joined(party.name, party.urgency.words) if party else "Everyone has been told", "text" if party else "good"
        )
        self.phone.setText((party.phone or "no number")[:34] if party else "")
        words = words_for(party, situation.incident, self._console.op) if party and situation else ""
        if words != self.words.toPlainText():
            self.words.setPlainText(words)
        offer(self.words, shown=party is not None)
        for each in self.buttons:
            offer(each, party is not None)

    def _record(self, name: str) -> None:
        if party := self.party:
            self._console.act(name, party=party.key)

    def _reached(self) -> None:
        """A hospital's answer is its beds, so the poll is ready for it."""
        party = self.party
        self._record("reached")
        if party and party.hospital and not party.told and self.party != party:
            self._console.select_hospital(party.hospital)
            self._console.ask("beds")
