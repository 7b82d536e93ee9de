"""Which feeds list a call. Each feed marks only its own calls as gone."""

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import InFeed
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.ids import derived_id
from stormdesk.model.operation import Operation

_UNNAMED = ""  # the feed of a mark from a release that had only one


def feed_id(address: str) -> str:
    return derived_id("feed", address)[:8]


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
