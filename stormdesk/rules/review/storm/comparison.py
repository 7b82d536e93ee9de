"""One operation in the few figures by which it is set beside others."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from msgspec import Struct

from stormdesk.model.calls.priority import Priority
from stormdesk.model.phrases import counted
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.finding import length_text
from stormdesk.rules.review.load import busiest_hour
from stormdesk.rules.review.waits import WaitEnd, nearest_rank
from stormdesk.rules.review.wording import listed

_WORST_STREETS = 10


class Profile(Struct, frozen=True, kw_only=True):
    """An operation's figures. It holds no call, so the operation can be closed once this is made."""

    name: str
    start: datetime
    zone: ZoneInfo
    length: timedelta
    calls: int
    high: int
    busiest_hour: int
    hazards: int  # calls for a utility or the road crews
    high_wait: timedelta | None  # the median; None if most are not recorded
    longest_wait: timedelta | None
    patients: int
    streets: tuple[str, ...]  # those with the most calls
    lapses: frozenset[str]  # the keys of its findings to improve on


def profile_of(figures: NightFigures) -> Profile | None:
    """None if nothing happened in it."""
    if figures.period is None:
        return None
    op = figures.op
    start, end = figures.period
    busiest = busiest_hour(op)
    high_waits = [wait for wait in figures.waits if wait.call.priority is Priority.HIGH]
    sent = sorted(wait.length for wait in high_waits if wait.end is WaitEnd.SENT)
    high_wait = None
    if 2 * len(sent) > len(high_waits):
        high_wait = nearest_rank(sent, 50)
    longest_wait = None
    if figures.longest_waits and 2 * figures.unknown_waits < len(figures.waits):
        longest_wait = figures.longest_waits[0].length
    return Profile(
        name=f"{op.setup.name} (a drill)" if op.setup.drill else op.setup.name,
        start=start,
        zone=op.zone,
        length=end - start,
        calls=len(op.calls),
        high=sum(call.priority is Priority.HIGH for call in op.calls.values()),
        busiest_hour=busiest.calls if busiest else 0,
        hazards=figures.hazard_calls,
        high_wait=high_wait,
        longest_wait=longest_wait,
        patients=sum(incident.counted for incident in op.incidents.values()),
        streets=tuple(street.name for street in figures.places.streets[:_WORST_STREETS] if len(street.calls) > 1),
        lapses=frozenset(finding.key for finding in figures.findings if not finding.good and finding.rule),
    )


def comparison_sentences(this: Profile, others: Sequence[Profile]) -> Iterator[str]:
    beside = f"the {len(others)} other operations"
    if len(others) == 1:
        beside = f"“{others[0].name}”"
    calls = _range([each.calls for each in others])
    yield f"This operation had {counted(this.calls, 'call')}, against {calls} in {beside}."
    yield f"Its busiest hour had {this.busiest_hour:,}, against {_range([each.busiest_hour for each in others])}."
    waits = sorted(each.high_wait for each in others if each.high_wait is not None)
    if this.high_wait is not None and waits:
        span = " to ".join(dict.fromkeys(map(length_text, (waits[0], waits[-1]))))
        where = ", where that is recorded" if len(waits) < len(others) else ""
        yield f"The typical wait of a High call was {length_text(this.high_wait)}, against {span}{where}."
    elif this.high:
        yield "The records do not allow the waits of High calls to be compared."
    streets = [street for street in this.streets if any(street in each.streets for each in others)]
    if streets:
        yield f"Among the streets with the most calls, both here and in another, were: {listed(streets)}."


def _range(counts: list[int]) -> str:
    return " to ".join(dict.fromkeys((f"{min(counts):,}", f"{max(counts):,}")))
