"""Phrases that the report's sentences share."""

from collections.abc import Sequence
from datetime import datetime

from stormdesk.model.phrases import counted
from stormdesk.model.times import clock_text
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.finding import was_or_were


def listed(parts: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    if len(parts) < 2:
        return "".join(parts)
    return f"{', '.join(parts[:-1])} and {parts[-1]}"


def were(number: int, noun: str = "") -> str:
    """Such as "3 calls were", or with no noun "1 was"."""
    subject = counted(number, noun) if noun else f"{number:,}"
    return f"{subject} {was_or_were(number)}"


def when(moment: datetime, figures: NightFigures) -> str:
    """The time, with its date unless the whole record lies in one day."""
    zone = figures.op.zone
    start, end = figures.period or (moment, moment)
    time = clock_text(moment, zone, moment)
    if start.astimezone(zone).date() == end.astimezone(zone).date():
        return time
    month = clock_text(moment, zone).split()[1]
    return f"{time} on {moment.astimezone(zone).day} {month}"
