"""A multiple-victim incident: the calls to make and the requests to follow, with its patients' and hospitals' rules."""

from collections.abc import Iterator
from datetime import timedelta

from stormdesk.model.incidents.eoc import eoc_of
from stormdesk.model.incidents.facts import News, Result
from stormdesk.model.incidents.incident import AWAITED, ResourceRequest
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, some
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.casualty.calldown import EVERYONE
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties.duty import Owed, Rule, after
from stormdesk.rules.duties.incidents import clashes, hospitals, patients, stranded

CALL_DOWN = "call-down"
NEWS = {News.UPDATE: "of the update", News.STAND_DOWN: "of the stand-down", News.RESUMED: "that it has resumed"}


def _notify(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A try does not meet it, but puts it off until the next try is due."""
    grace = timedelta(minutes=policy.minutes)
    which = f"{situation.incident.label}:" if len(op.incidents) > 1 else ""
    for place, party in enumerate(situation.parties):
        news = NEWS[party.notice.said.news] if party.notice else ""
        phone = party.phone or "no number on file"
        details = ("party", party.name), ("phone", phone), ("news", news), ("which", which)
        if party.since and party.due:
            due = party.due if party.last else party.due + grace
            yield Owed(party.since, due, None, details, party.name, party.key, turn=(*party.turn, place))
        elif party.since and party.last and party.last.said.result is Result.REACHED:
            yield Owed(party.since, party.since + grace, party.last.at, details, party.name, party.key)


def _never_told(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """At a stand-down the calls that were never made become one duty: to make them, or to say why not."""
    incident = situation.incident
    if incident.stood_down is None:
        return
    untold = [party for party in situation.parties if party.untold]
    settled = [party.settled for party in situation.parties if party.settled and not party.expecting]
    late = [call for call in settled if call.said.notice == incident.notices[-1].said.notice]
    names = [party.name for party in untold] or [call.said.name for call in late]
    if names:
        amount = "1 party" if len(names) == 1 else f"{len(names):,} parties"
        met = None if untold else max(call.at for call in late)
        details = ("parties", amount), ("names", some(names, 3))
        yield Owed(incident.stood_down, after(incident.stood_down, policy), met, details, values={"party": EVERYONE})


def _liaison(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for vacancy in eoc_of(op.incidents.values()).vacancies:
        if vacancy.incident == situation.incident.id:
            yield Owed(vacancy.since, after(vacancy.since, policy), vacancy.filled, lapsed=vacancy.closed)


def _requests(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """One that nobody has answered is chased. After a stand-down, whatever is still coming must be turned back."""
    ended = situation.incident.stood_down
    for request in situation.incident.requests.values():
        if ended is None or (request.answered and request.answered < ended):
            yield _of_request(
                request, "not confirmed", Owed(request.asked, after(request.asked, policy), request.answered)
            )
        closed = None if request.status in AWAITED else request.since
        if ended and (closed is None or closed > ended):
            since = max(ended, request.asked)
            owed = _of_request(request, "still coming after the stand-down", Owed(since, since, closed))
            yield owed._replace(part=f"{request.id} stood down")


def _of_request(request: ResourceRequest, why: str, owed: Owed) -> Owed:
    number = f"R{request.number}"
    details = ("request", number), ("what", brief(request.what, 40)), ("why", why)
    return owed._replace(details=details, subject=number, part=request.id)


RULES = (
    stranded.RULE,
    *patients.OF_LIFE,
    *clashes.RULES,
    *hospitals.OF_RINGS,
    Rule(CALL_DOWN, _notify, "reached", ("party", "phone", "news", "which"), "party", shown="notify", shows_first=True),
    *hospitals.OF_BEDS,
    *patients.OF_RECORD,
    Rule("liaison", _liaison, "liaison"),
    Rule("never-told", _never_told, "skip", ("parties", "names"), asks=True),
    Rule("request", _requests, "resource", ("request", "what", "why"), "request", asks=True),
)
