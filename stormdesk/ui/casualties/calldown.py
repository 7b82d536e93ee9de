"""The call-down list, and the card that keeps the next call in view."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QPlainTextEdit

from stormdesk.commands.incidents.calldown import party_words
from stormdesk.model.incidents.facts import Contacted, Result
from stormdesk.model.operation import Change
from stormdesk.model.phrases import joined
from stormdesk.rules.casualty.calldown import Party, words_for
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties.incidents.next_call import calls_in_turn, next_call
from stormdesk.ui.casualties.page import CasualtyTab
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import Line, Pane, button, label, offer, row
from stormdesk.ui.widgets.rows import Cell, ListColumn, ListRow
from stormdesk.ui.widgets.theme import look

_COLUMNS = (
    ListColumn("Tier", 5.2),
    ListColumn("Party", share=5),
    ListColumn("Number", 7.5),
    ListColumn("State", share=6),
)
_STATE_TONES: dict[str, str] = {Result.REACHED: "good", Result.TRIED: "warn", Result.SKIPPED: "dim"}


class CallDownPage(CasualtyTab):
    """Every party, in calling order."""

    chosen = Signal(str)

    def __init__(self, session: Session) -> None:
        empty = "Nobody to notify. The list runs from five victims to transport."
        super().__init__(session, "Call-down", _COLUMNS, empty)
        hint = Line("Hint")
        hint.say("Click a party to call it out of turn.")
        self.lay_out(hint, button("Add a contact…", lambda: session.ask("contact")))

    def count(self) -> int:
        return sum(party.due is not None for party in self.situation.parties) if self.situation else 0

    def rows(self) -> dict[str, ListRow]:
        return {party.key: self._row(party) for party in self.situation.parties} if self.situation else {}

    def picked(self, key: str) -> None:
        self.chosen.emit(key)

    def _row(self, party: Party) -> ListRow:
        session, last = self.session, party.last
        again = f"again at {session.time(party.due)}" if party.due and last else ""
        state = party.state if party.due else "never told"
        if last:
            state = f"{party.state} {session.time(last.at)}"
        words = joined(
            state,
            party.urgency.words if party.due else "",
            last.said.note if last else "",
            again or (f"by {last.operator}" if last else ""),
        )
        news = party.notice.said.news.upper() if party.notice else ""
        return ListRow(
            (
                Cell(joined(str(party.role.tier), f"ring {party.ring}" if party.ring else ""), "dim"),
                Cell(party.name, bold=party.due is not None),
                Cell(party.phone or "no number", "text" if party.phone else "dim"),
                Cell(words, _STATE_TONES.get(party.state, "text"), tag=news, tag_tone="warn" if party.due else "dim"),
            )
        )


class NextCall(Pane):
    """It shows the party that a person chose, or else the next. It changes only once that one has been dealt with."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._key = session, ""
        self._seen: object = None  # where the party stood when it was put up
        self.title, self.name, self.phone = label("Next call", "title"), Line("Party to call"), label(style="large")
        self.phone.setAccessibleName("Its number")
        self.phone.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.words = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.words.setAccessibleName("Words to read out")
        self.buttons = (
            button("Reached", self._reached, "accent", "Records it at once. Incident > Reached also takes a name."),
            button("Tried", lambda: self._record("tried")),
            button("Not needed…", lambda: session.ask("skip", party=self.party.name if self.party else "")),
        )
        self.lay_out(row(self.title, self.name, self.phone, *self.buttons, gap=7), row(self.words, margin=3))
        self.restyle()
        session.changed.connect(self._on_change)
        session.duty_in_hand = self._duty
        session.in_view.update(reached=self._in_view, tried=self._in_view)

    @property
    def party(self) -> Party | None:
        situation = self._session.situation
        return next((each for each in situation.parties if each.key == self._key), None) if situation else None

    def restyle(self) -> None:
        self.words.setFixedHeight(look.px(4.7))

    def choose(self, key: str) -> None:
        self._key, self._seen = key, None
        self._session.casualty_selected.emit()

    def refresh(self) -> None:
        party, situation = self._settle(), self._session.situation
        untold = sum(each.untold for each in situation.parties) if situation else 0
        if party:
            self.name.say(joined(party.name, party.urgency.words), "text")
        elif untold:
            self.name.say(f"No call is due, but {untold} never heard of it", "warn")
        else:
            self.name.say("Everyone has been told", "good")
        self.phone.setText((party.phone or "no number")[:34] if party else "")
        words = words_for(party, situation.incident, self._session.op) if party and situation else ""
        if words != self.words.toPlainText():
            self.words.setPlainText(words)
        offer(self.words, shown=party is not None)
        for each in self.buttons:
            offer(each, party is not None)

    def _settle(self) -> Party | None:
        """An arrival must not swap the name under someone who is on the phone to it."""
        session, situation, party = self._session, self._session.situation, self.party
        if situation and (party is None or self._seen not in (None, self._standing(party, situation))):
            party = next_call(situation, session.board.due, session.op.policy, session.now())
        self._key = party.key if party else ""
        self._seen = self._standing(party, situation) if situation and party else None
        return party

    def _standing(self, party: Party, situation: Situation) -> object:
        return situation.incident.id, party.attempts, party.notice, bool(self._duty_of(party, situation))

    def _duty_of(self, party: Party, situation: Situation) -> str:
        owed = calls_in_turn(situation, self._session.board.due, self._session.now())
        return next((key for key, each in owed.items() if each.key == party.key), "")

    def _duty(self) -> str:
        party, situation = self._settle() if self.isVisible() else None, self._session.situation
        return self._duty_of(party, situation) if party and situation else ""

    def _in_view(self) -> dict[str, str]:
        """Out of sight it has no say, and a line means the party that leads the Due list."""
        party, situation = self._settle() if self.isVisible() else None, self._session.situation
        if party is None or situation is None:
            return {}
        return {"incident": situation.incident.label, "party": party_words(party, situation, self._session.board)}

    def _on_change(self, change: Change | None) -> None:
        """Once this desk has recorded any call, the phone is free, and the card agrees with the message's next."""
        if self._session.acting and change and any(isinstance(each.fact, Contacted) for each in change.entries):
            self._key = ""
            self._session.casualty_selected.emit()

    def _record(self, name: str) -> None:
        if party := self.party:
            self._session.act(name, party=party.key)

    def _reached(self) -> None:
        """A hospital's answer is its beds, so the poll is ready for it."""
        party = self.party
        self._record("reached")
        if party and party.hospital and not party.told and party.due and self.party != party:
            self._session.select_hospital(party.hospital)
            self._session.ask("beds")
