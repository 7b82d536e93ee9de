"""How all the sources stand, in few enough words that the status strip always has room for them."""

from collections import defaultdict
from collections.abc import Sequence

from msgspec import Struct

from stormdesk.app.sources.running import Standing
from stormdesk.model.phrases import brief, counted

_DOWN = "DOWN"
_TO_CHECK = "to check"
_PAUSED = "paused"
_OFF = "off"
_STARTING = "starting"
_ON = "on"
_GRAVEST_FIRST = (_DOWN, _TO_CHECK, _PAUSED, _OFF, _STARTING, _ON)
_MOST_NAMED = 2
_LONGEST_NAME = 14


class Tally(Struct, frozen=True):
    """The words for the sources' button. They are empty if there is no source."""

    words: str = ""
    terse: str = ""
    heed: bool = False  # something may be missed


def tally_of(standings: Sequence[Standing]) -> Tally:
    """Only what is amiss is told. One or two such sources are named, and more are counted."""
    if not standings:
        return Tally()
    names: dict[str, list[str]] = defaultdict(list)
    for standing in standings:
        names[_condition(standing)].append(brief(standing.settings.name, _LONGEST_NAME))
    amiss = [condition for condition in _GRAVEST_FIRST if condition in names and condition != _ON]
    if not amiss:
        words = f"{counted(len(standings), 'source')} on"
        return Tally(words, words)

    gravest, *others = amiss
    counts = [f"{counted(len(names[gravest]), 'source')} {gravest}"]
    counts += [f"{len(names[condition])} {condition}" for condition in others]
    named = [f"{name} {condition}" for condition in amiss for name in names[condition]]
    if len(named) > _MOST_NAMED:
        named = counts
    heed = gravest in (_DOWN, _TO_CHECK, _PAUSED)
    mark = "! " if heed else ""
    return Tally(mark + ", ".join(named), mark + ", ".join(counts), heed)


def _condition(standing: Standing) -> str:
    if standing.is_down:
        return _DOWN
    if standing.trouble or standing.holds_back:
        return _TO_CHECK
    if standing.settings.paused:
        return _PAUSED
    if not standing.is_read:
        return _OFF
    return _ON if standing.has_answered else _STARTING
