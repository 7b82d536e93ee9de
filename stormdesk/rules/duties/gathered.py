"""Several alike duties that one telephone call deals with, such as telling a utility of many calls."""

from collections.abc import Sequence
from datetime import datetime
from zoneinfo import ZoneInfo

from stormdesk.rules.duties.duty import Duty

KEY_SEPARATOR = " || "  # between the keys of the duties on one line of the Due list


def gathered(duties: Sequence[Duty]) -> Sequence[Duty]:
    """The duties that the first one's command meets: all of them if it takes a list of calls."""
    if "calls" in duties[0].values:
        return duties
    return duties[:1]


def values_for(duties: Sequence[Duty]) -> dict[str, str]:
    """The arguments for the command that meets them all.

    The calls are named one by one, so that a call which arrives while the list is read out is not taken as told.
    """
    values = dict(duties[0].values)
    if len(duties) > 1:
        values["calls"] = ",".join(duty.subject for duty in duties)
    return values


def script_for(duties: Sequence[Duty], now: datetime, zone: ZoneInfo) -> str:
    """The first duty's script, followed by a line for each of the others."""
    first = duties[0].script(now, zone)
    if not first or len(duties) == 1:
        return first
    others = [f"{duty.details['what']} at {duty.details['address']}" for duty in duties[1:]]
    return "\n".join([first, f"There are {len(others):,} more:", *others])
