"""An operation's live sources and their outages, and the fold that makes them."""

from datetime import datetime

from msgspec import Struct

from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.ids import derived_id
from stormdesk.model.policy.setup import Setup
from stormdesk.model.sources.facts import FOLDER, SourceSet, SourceSettings, SourceTrouble


class Outage(Struct):
    """A time in which one station could not rely on one source."""

    id: str  # of the entry that began it
    station: str
    fact: SourceTrouble
    since: datetime
    recovered: datetime | None = None
    given_up: datetime | None = None  # when the source was paused or removed

    @property
    def ended(self) -> datetime | None:
        return self.recovered or self.given_up


class Sources(Struct):
    """The sources that are set up, and what has gone wrong with any source."""

    listed: dict[str, SourceSettings] = {}  # by id
    set_by: dict[str, str] = {}  # the station that last changed each, or removed it
    outages: list[Outage] = []
    unended: dict[tuple[str, str, str], Outage] = {}  # by station, source and trouble
    earlier_addresses: set[str] = set()  # those of sources that have since been changed, paused or removed


def fold_sources(entries: list[Entry]) -> Sources:
    sources = Sources()
    for entry in sorted(entries, key=logical_order):
        fact = entry.fact
        if isinstance(fact, SourceSet):
            _set(sources, entry, fact)
        elif isinstance(fact, SourceTrouble):
            _note_trouble(sources, entry, fact)
    sources.earlier_addresses -= {source.address for source in sources.listed.values() if not source.paused}
    return sources


def _set(sources: Sources, entry: Entry, fact: SourceSet) -> None:
    source = fact.source
    sources.earlier_addresses.add(source.address)
    sources.listed[source.id] = source
    sources.set_by[source.id] = entry.station
    if fact.removed:
        del sources.listed[source.id]
    if fact.removed or source.paused:
        for key, outage in list(sources.unended.items()):
            if outage.fact.source == source.id:
                outage.given_up = max(entry.at, outage.since)
                del sources.unended[key]


def _note_trouble(sources: Sources, entry: Entry, fact: SourceTrouble) -> None:
    """A trouble that is told again has a new cause, and takes the place of the old one."""
    key = (entry.station, fact.source, fact.trouble)
    earlier = sources.unended.pop(key, None)
    if earlier:
        earlier.recovered = max(entry.at, earlier.since)
    if not fact.over:
        sources.unended[key] = Outage(entry.id, entry.station, fact, entry.at)
        sources.outages.append(sources.unended[key])


def station_feed(setup: Setup, station: str) -> SourceSettings | None:
    """The file or folder that an `import.feed` entry has this station watch, as a source."""
    feed = setup.feeds.get(station)
    if feed is None:
        return None
    return SourceSettings(derived_id("feed", station), FOLDER, "CAD feed", feed.path, feed.only, feed.close_gone)


def listed_at(sources: Sources, setup: Setup, station: str) -> list[SourceSettings]:
    """Every source in a station's list."""
    feed = station_feed(setup, station)
    if feed is None or feed.id in sources.listed:
        return list(sources.listed.values())
    return [feed, *sources.listed.values()]
