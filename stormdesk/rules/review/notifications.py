"""Who had to be told what, and how long it took."""

from datetime import datetime, timedelta
from typing import NamedTuple

from stormdesk.model.operation import Operation
from stormdesk.rules.duties.registry import RULES
from stormdesk.rules.review.compliance import DutyResult, Judged, call_of
from stormdesk.rules.review.night import Night


class NotificationTime(NamedTuple):
    """One notification that was owed, and when it was made."""

    party: str
    about: str
    owed: datetime
    made: datetime | None
    result: DutyResult

    @property
    def delay(self) -> timedelta:
        if self.made is None:
            return timedelta()
        return max(self.made - self.owed, timedelta())


def notifications(night: Night) -> list[NotificationTime]:
    """Every notification, in the order they were owed."""
    found = [_notification(judged, night.op) for judged in night.duties if RULES[judged.duty.kind].is_notification]
    return sorted(found, key=lambda notification: (notification.owed, notification.delay))


def _notification(judged: Judged, op: Operation) -> NotificationTime:
    details = judged.duty.details
    call = call_of(judged.duty, op)
    if call:
        about = f"Call {call.number}"
    else:
        about = details.get("incident", "")
        if details.get("news"):
            about += f", {details['news'].split()[-1]}"  # The last word is enough: "update" for "of the update".
    return NotificationTime(details.get("party", ""), about, judged.duty.raised, judged.met, judged.result)
