"""A file or folder that CAD keeps exporting to, as a source."""

from datetime import timedelta
from pathlib import Path

from msgspec.structs import replace

from stormdesk.app.importing.feed import POLL_SECONDS, Feed
from stormdesk.app.importing.feed_origin import Origin
from stormdesk.app.sources.reader import Access, Look, Outlook, Reader, held_back_words, sample_line
from stormdesk.model.errors import Refusal
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted
from stormdesk.model.sources.facts import CRS, EARLIER, SourceSettings

_LONGEST_SAMPLE = 50
_CLOCKS_MAY_DIFFER = timedelta(minutes=2)  # a file's time is by the clock of the computer that holds it


class FolderReader(Reader):
    """The reader of a watched file or folder."""

    every = POLL_SECONDS

    def __init__(self, settings: SourceSettings, access: Access) -> None:
        super().__init__(settings, access)
        self._feed = feed_at(Path(settings.address), settings)

    @classmethod
    def checked(cls, settings: SourceSettings, op: Operation) -> SourceSettings:
        check_system(settings)
        path = Path(settings.address)
        if not path.exists():
            raise Refusal(f"{path} does not exist.")
        return replace(settings, address=str(path.resolve()))

    def look(self, outlook: Outlook) -> Look:
        self._feed.settle = not outlook.once
        self._feed.name.is_read_once = outlook.once
        if EARLIER not in self.settings.options:
            self._feed.pages_since = outlook.began - _CLOCKS_MAY_DIFFER
        look = look_at(self._feed, outlook)
        earlier = len(self._feed.held_back)
        if not earlier:
            return look
        return replace(look, earlier=earlier, warnings=[*look.warnings, held_back_words(earlier, "page")])


def check_system(settings: SourceSettings) -> None:
    """Refuses a coordinate system that is not known."""
    if settings.options.get(CRS):
        from stormdesk.importers.gis.projection import named_system

        named_system(settings.options[CRS])


def feed_at(origin: Path | Origin, settings: SourceSettings) -> Feed:
    crs = settings.options.get(CRS, "")
    return Feed(origin, settings.only, settle=False, close_gone=settings.close_gone, crs=crs)


def look_at(feed: Feed, outlook: Outlook) -> Look:
    """One look at a list of CAD's calls, wherever it is kept."""
    update = feed.poll(outlook.setup, outlook.now, outlook.units)
    if feed.is_down:
        raise Refusal(feed.faults[0])
    sample = []
    if outlook.is_trial:
        sample = [sample_line(record, outlook) for record in feed.newest(_LONGEST_SAMPLE)]
    return Look(
        summary=counted(feed.listed, "call"),
        delivery=update,
        changed=feed.quiet_since,
        faults=feed.faults,
        warnings=feed.warnings,
        sample=sample,
    )
