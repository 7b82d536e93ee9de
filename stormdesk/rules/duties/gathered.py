"""Alike duties that one telephone call deals with."""

from collections.abc import Sequence
from datetime import datetime
from zoneinfo import ZoneInfo

from stormdesk.rules.duties.duty import Duty


def gathered(duties: Sequence[Duty]) -> Sequence[Duty]:
    """Those that the first one's action also meets."""
    return duties if "calls" in duties[0].values else duties[:1]


def values_for(duties: Sequence[Duty]) -> dict[str, str]:
    """The calls are named one by one, so that one which arrives while the list is read is not taken as told."""
    calls = {"calls": ",".join(each.subject for each in duties)} if len(duties) > 1 else {}
    return {**duties[0].values, **calls}


def script_for(duties: Sequence[Duty], now: datetime, zone: ZoneInfo) -> str:
    first = duties[0].script(now, zone)
    if not first or len(duties) == 1:
        return first
    others = [f"{each.details['what']} at {each.details['address']}" for each in duties[1:]]
    return "\n".join([first, f"There are {len(others):,} more:", *others])
