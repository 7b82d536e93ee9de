"""What the rules that draft findings share: their weighing and their wording."""

import math
from datetime import timedelta

from stormdesk.model.calls.call import Call
from stormdesk.model.review.finding import Evidence, Finding

MOST_EVIDENCE = 8  # the cases that one finding lists


def gravity(weight: float, count: int, worst: timedelta = timedelta()) -> float:
    """What findings are ranked by. The kind of lapse counts most; how often and how long can each add a quarter."""
    how_often = min(math.log10(count), 1)
    how_long = min(worst / timedelta(hours=1), 1)
    return weight * (1 + how_often / 4 + how_long / 4)


def drafted(
    key: str, text: str, *, capability: str, rule: str, evidence: list[Evidence], weight: float, good: bool = False
) -> Finding:
    """A finding that lists the first few of its `evidence`, and counts the rest."""
    return Finding(
        key=key,
        text=text,
        capability=capability,
        good=good,
        rule=rule,
        evidence=tuple(evidence[:MOST_EVIDENCE]),
        more=max(0, len(evidence) - MOST_EVIDENCE),
        gravity=weight,
    )


def call_text(call: Call, noun: str = "Call") -> str:
    """A call by its number and type, with no nature or address, since what was typed may name a person."""
    if call.call_type:
        return f"{noun} {call.number} ({call.call_type.replace('-', ' ')})"
    return f"{noun} {call.number}"


def length_text(span: timedelta) -> str:
    """A length of time as it would be said: 45 s, 7 min, 2 h 5 min."""
    total_seconds = int(span.total_seconds())
    if total_seconds < 60:
        return f"{total_seconds} s"
    total_minutes, seconds = divmod(total_seconds, 60)
    hours, minutes = divmod(total_minutes, 60)
    if total_minutes < 10 and seconds:
        return f"{minutes} min {seconds} s"
    if not hours:
        return f"{minutes} min"
    if not minutes:
        return f"{hours:,} h"
    return f"{hours:,} h {minutes} min"


def was_or_were(number: int) -> str:
    return "was" if number == 1 else "were"
