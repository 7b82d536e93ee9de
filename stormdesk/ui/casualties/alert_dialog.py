"""The preview of an alert: its words, who gets them, and the button that sends them."""

from PySide6.QtWidgets import QWidget

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.model.messages.facts import MessageQueued
from stormdesk.rules.casualty.situation import Situation
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import button, column, label, offer, row, set_caption
from stormdesk.ui.widgets.dialogs import ManyButtons
from stormdesk.ui.widgets.rich_text import Details
from stormdesk.ui.widgets.theme import look
from stormdesk.views.casualties.messages import alert_preview, send_label
from stormdesk.views.details import dim, paragraph

_WIDTH_EMS = 46
_HEIGHT_EMS = 37
_NOT_REACHED = "Sent is not reached: whoever does not answer comes back to the phone list."


class AlertDialog(ManyButtons):
    """A preview of what `alert` would queue for one incident. It follows the board for as long as it is open."""

    def __init__(self, session: Session, situation: Situation, parent: QWidget) -> None:
        super().__init__(f"Alert: {situation.incident.label}", parent)
        self._session = session
        self._incident_id = situation.incident.id
        self._request = Request(COMMANDS["alert"], {"incident": situation.incident.label})
        self.details = Details("Words and recipients")
        self.send = button("Send", self._send, tone="accent")
        note = _NOT_REACHED
        if session.op.setup.drill:
            note = f"A drill sends nothing, and the replies are simulated. {note}"
        buttons = row(self.send, None, button("Cancel", self.reject))
        self.setLayout(column(self.details, label(note, wrap=True), buttons, margin=8))
        self.resize(look.px(_WIDTH_EMS), look.px(_HEIGHT_EMS))
        session.changed.connect(self._refresh)
        self._refresh()
        self.send.setFocus()

    def _refresh(self) -> None:
        preview = self._session.preview(self._request)
        situation = self._session.board.casualties.situations.get(self._incident_id)
        drafts = preview.outcome.drafts if preview.outcome else ()
        queued = [draft.fact for draft in drafts if isinstance(draft.fact, MessageQueued)]
        if queued and situation:
            self.details.present("alert", alert_preview(queued, situation, self._session.op))
        else:
            why_not = preview.outcome.message if preview.outcome else preview.words
            self.details.present("alert", [paragraph(dim(why_not))])
        set_caption(self.send, send_label(queued))
        offer(self.send, enabled=bool(queued))

    def _send(self) -> None:
        if self._session.do(self._request):
            self.accept()
