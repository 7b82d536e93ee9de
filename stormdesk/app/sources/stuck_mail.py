"""The messages that a mailbox lists and has failed to give. They are set aside, so that later mail comes through."""

from collections.abc import Collection
from datetime import datetime, timedelta

from msgspec import Struct

from stormdesk.app.sources.reader import Outlook
from stormdesk.channels.mail.mailbox import Listed
from stormdesk.model.times import clock_text

_RESTS = (0, 5, 15, 60, 180)  # seconds after each failure. A try may hang, and hold up other mail meanwhile.


class _Stuck(Struct, frozen=True):
    """One such message."""

    message: Listed
    failures: int
    failed_at: datetime

    def is_due(self, now: datetime) -> bool:
        rest = timedelta(seconds=_RESTS[min(self.failures, len(_RESTS)) - 1])
        return not self.failed_at <= now < self.failed_at + rest


class StuckMail:
    """The stuck messages of one mailbox, by their ids."""

    def __init__(self) -> None:
        self._stuck: dict[str, _Stuck] = {}

    def __contains__(self, message_id: str) -> bool:
        return message_id in self._stuck

    def failed(self, message_id: str, message: Listed, now: datetime) -> None:
        earlier = self._stuck.get(message_id)
        self._stuck[message_id] = _Stuck(message, earlier.failures + 1 if earlier else 1, now)

    def forget(self, message_id: str) -> None:
        self._stuck.pop(message_id, None)

    def keep_only(self, message_ids: Collection[str]) -> None:
        self._stuck = {key: stuck for key, stuck in self._stuck.items() if key in message_ids}

    def due(self, now: datetime) -> list[Listed]:
        """Those to try again, with the likeliest first."""
        ordered = sorted(self._stuck.values(), key=lambda stuck: stuck.failures)
        return [stuck.message for stuck in ordered if stuck.is_due(now)]

    def faults(self, outlook: Outlook) -> list[str]:
        return [not_given(stuck.message, outlook) for stuck in reversed(self._stuck.values())]


def not_given(message: Listed, outlook: Outlook) -> str:
    which = f"message {message.uid}"
    if message.arrived:
        which = f"the message of {clock_text(message.arrived, outlook.setup.zone, outlook.now)}"
    return f"NOT taken: {which}, which the server will not give. It may be a call, so read it there or ask dispatch"
