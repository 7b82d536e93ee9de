"""What each of a call's sources last said of it. A source changes a detail only when its own value has changed."""

from collections.abc import Sequence

from stormdesk.importers.updates.following import is_within
from stormdesk.model.calls.call import DETAILS, Call
from stormdesk.model.calls.facts import Corrected, InFeed, Paged, Stated, Taken
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.records import CallRecord

PAGES = "pages"  # all pages count as one source; a feed has its own id


class OwnValues:
    """One source's word on one call, beside that of any others."""

    def __init__(self, source: str, entries: Sequence[Entry]) -> None:
        """`source` is "" for a file that a person imports, which is weighed by its age alone."""
        self._source = source
        self._sources: set[str] = set()
        self._standing: dict[str, str] = {}
        self._ever: set[tuple[str, str]] = set()
        self._own: dict[str, str] = {}
        if source:
            for entry in sorted((entry for entry in entries if entry.via), key=logical_order):
                self._follow(entry)
        self._is_alone = self._sources <= {source}

    def _follow(self, entry: Entry) -> None:
        """A source agrees with the call as it stood when they met, unless an entry says what it had instead."""
        fact = entry.fact
        if isinstance(fact, Taken):
            for field in DETAILS:
                self._stand(field, getattr(fact, field))
        elif isinstance(fact, Corrected):
            self._stand(fact.field, fact.value)
            if self._is_own(fact.source or (PAGES if fact.told else "")):
                self._own[fact.field] = _as_text(fact.value)
        elif isinstance(fact, Stated) and fact.source == self._source:
            self._own[fact.field] = fact.value
        elif isinstance(fact, Paged):
            self._meet(PAGES)
        elif isinstance(fact, InFeed):
            self._meet(fact.feed)

    def _stand(self, field: str, value: object) -> None:
        if value:
            self._standing[field] = _as_text(value)
            self._ever.add((field, _as_text(value)))

    def _meet(self, source: str) -> None:
        if self._is_own(source):
            source = self._source
            self._own = dict.fromkeys(DETAILS, "") | self._standing | self._own
        self._sources.add(source)

    def _is_own(self, source: str) -> bool:
        """An older file does not say which feed spoke."""
        return source == self._source or (not source and self._source != PAGES)

    def changes(self, fields: Sequence[str], record: CallRecord, known: Call) -> list[str]:
        """Of the fields in which the record differs from the call, those in which it has news."""
        if self._is_alone:
            return list(fields)
        changed = [field for field in fields if self._is_news(field, _as_text(getattr(record, field)), known)]
        if "address" not in changed and record.address and not is_within(record.address, known.address):
            return [field for field in changed if field != "point"]  # it is the point of another address
        return changed

    def _is_news(self, field: str, value: str, known: Call) -> bool:
        old = _as_text(getattr(known, field))
        own = self._own.get(field)
        if not old:
            return True
        if value == own or (own != old and (field, value) in self._ever):
            return False  # it has not changed, or is catching up
        if self._first_meets_pages(field):
            return is_within(old, value)
        return True

    def _first_meets_pages(self, field: str) -> bool:
        """A row has no time of its own, so nothing shows that it is newer than a page."""
        is_new_row = field not in self._own and self._source != PAGES
        return is_new_row and PAGES in self._sources and field in ("nature", "address")

    def disputed(self, record: CallRecord, known: Call, changed: Sequence[str]) -> list[str]:
        """The fields in which a feed that is new to the call says what no page has, and is not followed."""
        fields = []
        for field in ("nature", "address"):
            value = getattr(record, field)
            is_unheard = (field, value) not in self._ever and not is_within(value, getattr(known, field))
            if self._first_meets_pages(field) and field not in changed and is_unheard:
                fields.append(field)
        return fields

    def statements(self, record: CallRecord, known: Call, changed: Sequence[str]) -> list[Stated]:
        """The entries that remember those of the source's values that no correction will show."""
        if self._is_alone:
            return []
        stated = []
        for field in DETAILS:
            value = _as_text(getattr(record, field))
            remembered = self._own.get(field, _as_text(getattr(known, field)))
            if value and value != remembered and field not in changed:
                stated.append(Stated(known.id, self._source, field, value))
        return stated


def _as_text(value: object) -> str:
    if isinstance(value, tuple):
        return f"{value[0]}, {value[1]}"
    return str(value or "")
