"""The card that keeps the next call of the call-down list in view."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPlainTextEdit

from stormdesk.commands.incidents.calldown import party_words
from stormdesk.model.incidents.facts import Contacted
from stormdesk.model.messages.facts import MessageQueued
from stormdesk.model.operation import Change
from stormdesk.rules.casualty.calldown import Party
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.actions import board_at
from stormdesk.ui.widgets.basic import Line, Pane, button, label, offer, row, set_caption
from stormdesk.ui.widgets.theme import look
from stormdesk.views.casualties.call_card import CardChoice, call_card, duty_key, updated_choice, will_give_beds
from stormdesk.views.casualties.messages import alert_button

_SCRIPT_EMS = 4.7
_ABOUT_REACHED = "Records it at once. Incident > Reached also takes a name."
_ABOUT_ANSWER = "Records that it was reached, and what it said: how many it can send, or whether the EOC opens."
_ABOUT_ALERT = "Shows the text or e-mail, and who would get it, before anything is sent."


class NextCall(Pane):
    """A card with the party to call, its number, the words to read out, and a button for each way the call can go."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._choice = CardChoice()
        self.name = Line("Party to call")
        self.phone = label(style="large")
        self.phone.setAccessibleName("Its number")
        self.phone.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.words = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.words.setAccessibleName("Words to read out")
        self.buttons = (
            button("Reached", self._on_reached, tone="accent", about=_ABOUT_REACHED),
            button("Tried", partial(self._record, "tried")),
            button("Not needed…", self._on_not_needed),
        )
        self.alert = button("Alert", self._on_alert, tone="accent", about=_ABOUT_ALERT)
        self.alert.hide()
        self.answer = button("Answer…", self._on_answer, about=_ABOUT_ANSWER)
        heading = row(label("Next call", "title"), self.name, self.phone, *self.buttons, self.alert, gap=7)
        self.lay_out(heading, row(self.words, self.answer, margin=3))
        self.restyle()
        session.changed.connect(self._on_change)
        session.duty_in_hand = self._duty_in_hand
        session.in_view.update(dict.fromkeys(("reached", "tried", "answer"), self._arguments_in_view))

    @property
    def party(self) -> Party | None:
        return self._choice.party_in(self._session.situation)

    def restyle(self) -> None:
        self.words.setFixedHeight(look.px(_SCRIPT_EMS))

    def choose(self, key: str) -> None:
        """Put up a party out of turn."""
        self._choice = CardChoice(key)
        self._session.casualty_selected.emit()

    def refresh(self) -> None:
        party = self._update_party()
        card = call_card(party, self._session.situation, self._session.op)
        self.name.say(card.name.text, card.name.tone)
        self.phone.setText(card.phone)
        if card.script != self.words.toPlainText():
            self.words.setPlainText(card.script)
        offer(self.words, shown=party is not None)
        for answer in self.buttons:
            offer(answer, enabled=party is not None)
        offer(self.answer, shown=bool(party and not party.hospital))
        self._refresh_alert()

    def _refresh_alert(self) -> None:
        ctx = self._session.desk.context()
        alert = alert_button(self._session.situation, board_at(self._session), ctx.station, ctx.file)
        set_caption(self.alert, alert.label)
        offer(self.alert, enabled=alert.enabled, shown=alert.shown)

    def _on_alert(self) -> None:
        from stormdesk.ui.casualties.alert_dialog import AlertDialog  # The first paint has no need of it.

        situation = self._session.situation
        if situation:
            AlertDialog(self._session, situation, self).show()

    def _update_party(self) -> Party | None:
        self._choice = updated_choice(self._choice, self._session.situation, board_at(self._session))
        return self.party

    def _party_in_sight(self) -> Party | None:
        """A card that is out of sight has no say, and a typed line then means the party that leads the Due list."""
        if self.isVisible():
            return self._update_party()
        return None

    def _duty_in_hand(self) -> str:
        party = self._party_in_sight()
        situation = self._session.situation
        if party is None or situation is None:
            return ""
        return duty_key(party, situation, board_at(self._session))

    def _arguments_in_view(self) -> dict[str, str]:
        """What `reached`, `tried` and `answer` mean when they name no party."""
        party = self._party_in_sight()
        situation = self._session.situation
        if party is None or situation is None:
            return {}
        return {"incident": situation.incident.label, "party": party_words(party, situation, self._session.board)}

    def _on_change(self, change: Change | None) -> None:
        """Once this desk has recorded a call or sent an alert its phone is free, so the card moves on."""
        if not (self._session.acting and change):
            return
        if any(isinstance(entry.fact, Contacted | MessageQueued) for entry in change.entries):
            self._choice = CardChoice()
            self._session.casualty_selected.emit()

    def _record(self, command: str) -> None:
        party = self.party
        if party:
            self._session.act(command, party=party.key)

    def _on_reached(self) -> None:
        """Record the call. If a hospital is about to give its beds, open the form for them."""
        party = self.party
        self._record("reached")
        was_recorded = self.party != party
        if party and was_recorded and will_give_beds(party):
            self._session.select_hospital(party.hospital)
            self._session.ask("beds")

    def _on_answer(self) -> None:
        self._session.ask("answer", **self._arguments_in_view())

    def _on_not_needed(self) -> None:
        party = self.party
        self._session.ask("skip", party=party.name if party else "")
