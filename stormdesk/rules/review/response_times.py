"""How long each step of a response took."""

from dataclasses import dataclass
from datetime import datetime

from stormdesk.model.operation import Operation
from stormdesk.rules.duties.duty import earliest
from stormdesk.rules.review.waits import nearest_rank

Span = tuple[datetime | None, datetime | None]  # a start and an end, either of which the record may lack


@dataclass(frozen=True)
class Spread:
    """The median and 90th percentile of some times, in seconds. The fields' names are keys in JSON output."""

    n: int
    p50: int | None
    p90: int | None
    excluded: int  # spans that end before they start, which are recording errors


def spread(spans: list[Span]) -> Spread:
    lengths = [int((end - start).total_seconds()) for start, end in spans if start and end]
    valid = sorted(seconds for seconds in lengths if seconds >= 0)
    excluded = len(lengths) - len(valid)
    if not valid:
        return Spread(n=0, p50=None, p90=None, excluded=excluded)
    return Spread(n=len(valid), p50=nearest_rank(valid, 50), p90=nearest_rank(valid, 90), excluded=excluded)


def response_times(op: Operation) -> dict[str, Spread]:
    """Processing and response are per call. Turnout and travel are per assignment."""
    spans: dict[str, list[Span]] = {"processing": [], "turnout": [], "travel": [], "response": []}
    for call in op.calls.values():
        runs = [run.as_measured for run in call.assignments if not run.moved]
        spans["processing"].append((call.received, earliest(*(run.dispatched for run in runs))))
        spans["response"].append((call.received, earliest(*(run.onscene for run in runs))))
        spans["turnout"] += [(run.dispatched, run.enroute) for run in runs]
        spans["travel"] += [(run.enroute, run.onscene) for run in runs]
    return {step: spread(spans[step]) for step in spans}
