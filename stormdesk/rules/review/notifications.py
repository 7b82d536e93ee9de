"""Who had to be told what, and how long it took."""

from datetime import datetime, timedelta
from typing import NamedTuple

from stormdesk.model.operation import Operation
from stormdesk.rules.duties.incidents.calldown import CALL_DOWN
from stormdesk.rules.review.compliance import DutyResult, Judged, call_of
from stormdesk.rules.review.night import Night


class NotificationTime(NamedTuple):
    party: str
    about: str
    owed: datetime
    made: datetime | None
    result: DutyResult

    @property
    def delay(self) -> timedelta:
        return max((self.made or self.owed) - self.owed, timedelta())


def notifications(night: Night) -> list[NotificationTime]:
    """In the order they were owed."""
    tallies = (each for each in night.compliance if each.key in ("notify", CALL_DOWN))
    found = (_of_duty(each, night.op) for tally in tallies for each in tally.duties)
    return sorted(found, key=lambda each: (each.owed, each.delay))


def _of_duty(judged: Judged, op: Operation) -> NotificationTime:
    duty, call = judged.duty, call_of(judged.duty, op)
    later = f", {news.split()[-1]}" if (news := duty.details.get("news")) else ""
    about = f"Call {call.number}" if call else duty.details.get("incident", "") + later
    return NotificationTime(duty.details.get("party", ""), about, duty.raised, judged.met, judged.result)
