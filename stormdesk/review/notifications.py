"""Who had to be told what, and how long it took."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from stormdesk.casualty.calldown import Party
from stormdesk.model import casualty_facts
from stormdesk.model.incident import Incident
from stormdesk.model.operation import Operation
from stormdesk.review.compliance import Judged, Result, call_of
from stormdesk.review.night import Night

_CALL_DOWN = "call-down"


class Notification(NamedTuple):
    party: str
    about: str
    owed: datetime
    made: datetime | None
    result: Result

    @property
    def delay(self) -> timedelta:
        return max((self.made or self.owed) - self.owed, timedelta())


def notifications(night: Night) -> list[Notification]:
    """In the order they were owed."""
    op, found = night.op, list[Notification]()
    for tally in night.compliance:
        if tally.key in ("notify", _CALL_DOWN):
            found += (_of_duty(each, op) for each in tally.duties)
    if op.policy.is_on(_CALL_DOWN) and (rule := op.policy.review.rules.get(_CALL_DOWN)):
        limit = timedelta(minutes=op.policy.duties[_CALL_DOWN].minutes + rule.allow)
        for each in night.board.casualties.situations.values():
            found += (first for party in each.parties for first in _first_report(party, each.incident, limit))
    return sorted(found, key=lambda each: (each.owed, each.delay))


def _of_duty(judged: Judged, op: Operation) -> Notification:
    duty, call = judged.duty, call_of(judged.duty, op)
    later = ", later news" * bool(duty.details.get("news"))
    about = f"Call {call.number}" if call else duty.details.get("incident", "") + later
    return Notification(duty.details.get("party", ""), about, duty.raised, duty.met, judged.result)


def _first_report(party: Party, incident: Incident, limit: timedelta) -> Iterator[Notification]:
    """Once there is later news, a party's duty is about that, and no longer shows how soon it first heard."""
    reached = (each for each in party.attempts if each.said.result is casualty_facts.Result.REACHED)
    first = next(reached, None)
    if party.notice and first and first.said.notice != party.notice.said.notice and incident.major_since:
        # A hospital outside the open rings was owed nothing until somebody chose to call it.
        owed = incident.rings.get(party.ring, first.at) if party.ring > 1 else incident.major_since
        result = Result.ON_TIME if first.at <= owed + limit else Result.LATE
        yield Notification(party.name, incident.label, min(owed, first.at), first.at, result)
