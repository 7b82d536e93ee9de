"""How long each step of a response took."""

from dataclasses import dataclass
from datetime import datetime

from stormdesk.model.operation import Operation
from stormdesk.rules.review.waits import ranked

Span = tuple[datetime | None, datetime | None]


@dataclass(frozen=True)
class Spread:
    """Seconds, by nearest rank. A span that ends before it starts is a recording error: it is counted apart."""

    n: int
    p50: int | None
    p90: int | None
    excluded: int


def spread(spans: list[Span]) -> Spread:
    seconds = [int((end - start).total_seconds()) for start, end in spans if start and end]
    good = sorted(each for each in seconds if each >= 0)
    p50, p90 = (ranked(good, percent) if good else None for percent in (50, 90))
    return Spread(len(good), p50, p90, len(seconds) - len(good))


def response_times(op: Operation) -> dict[str, Spread]:
    """Processing and response are per call; turnout and travel are per assignment."""
    spans: dict[str, list[Span]] = {"processing": [], "turnout": [], "travel": [], "response": []}
    for call in op.calls.values():
        sent = [each for each in call.assignments if not each.moved]
        spans["processing"].append((call.received, min((a.dispatched for a in sent if a.dispatched), default=None)))
        spans["response"].append((call.received, min((a.onscene for a in sent if a.onscene), default=None)))
        spans["turnout"] += [(a.dispatched, a.enroute) for a in sent]
        spans["travel"] += [(a.enroute, a.onscene) for a in sent]
    return {step: spread(each) for step, each in spans.items()}
