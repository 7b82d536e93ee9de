"""Which feeds list a call. Each feed marks only its own calls as gone."""

import re
from collections.abc import Collection
from pathlib import PurePath

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import InFeed
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.ids import derived_id
from stormdesk.model.operation import Operation

_UNNAMED = ""  # the feed of a mark from a release that had only one
_SERIES = "s"  # it begins the id of a series of files, and is no digit of any other id
_TIME_STAMP = r"\d(?:[-_.:T ]?\d){3,}"


def feed_id(address: str) -> str:
    return derived_id("feed", address)[:8]


class FeedName:
    """The id that a feed marks its calls with.

    It goes by the address, except that a script may hand over each export once, under a new name. Such files are one
    feed if their names differ only in a time stamp, or if one repeats a call of another.
    """

    def __init__(self, address: str) -> None:
        self.id = feed_id(address)
        self.is_a_file = False
        self.is_read_once = False
        self._path = PurePath(address)
        self._is_settled = False

    def settle(self, op: Operation, station: str, listed: Collection[str]) -> None:
        """`listed` has the ids of the feed's calls that are on the board. The first answer stands."""
        if self.is_a_file and not self._is_settled:
            self.id = self._id_among(op, station, listed)
        self._is_settled = True

    def _id_among(self, op: Operation, station: str, listed: Collection[str]) -> str:
        own_entries = (entry for entry in op.ledger.entries if entry.station == station)
        marks = [entry.fact for entry in own_entries if isinstance(entry.fact, InFeed)]
        in_use = {mark.feed for mark in marks}
        series = _SERIES + feed_id(str(self._path.parent / re.sub(_TIME_STAMP, "#", self._path.name)))
        if self.id in in_use:
            return self.id
        if series in in_use:
            return series
        if not self.is_read_once:
            return self.id
        repeated = (mark.feed for mark in reversed(marks) if op.canonical(mark.call) in listed)
        return next((feed for feed in repeated if feed.startswith(_SERIES)), series)


class FeedMarks:
    """The last word of each feed on one call."""

    def __init__(self, call: Call, op: Operation) -> None:
        self._op = op
        self._last: dict[str, tuple[Entry, InFeed]] = {}
        for entry in sorted(op.entries_of(call.id), key=logical_order):
            if isinstance(entry.fact, InFeed):
                self._last[entry.fact.feed] = entry, entry.fact

    def lists(self, feed: str) -> bool:
        """Whether the feed's last word was that it has the call."""
        if feed not in self._last:
            return False
        _, mark = self._last[feed]
        return mark.present and not mark.only_in_others

    def is_followed_by(self, feed: str) -> bool:
        """Whether it is for this feed to say that the call is gone."""
        if feed not in self._last:
            return self._last.keys() == {_UNNAMED}
        _, mark = self._last[feed]
        return not mark.only_in_others

    def is_in_another(self, feed: str, station: str) -> bool:
        """Another station's feed does not count, since it is most likely the same export under another path."""
        given_up = {feed, _UNNAMED, *map(feed_id, self._op.sources.earlier_addresses)}
        others = (other for other, (entry, _) in self._last.items() if entry.station == station)
        return any(self.lists(other) for other in others if other not in given_up)
