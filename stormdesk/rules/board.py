"""An operation with everything that is computed from it. Each part is built when first wanted, then kept current."""

from collections.abc import Callable, Collection, Iterable
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING

from stormdesk.model.calls.call import Call
from stormdesk.model.entry import Entry
from stormdesk.model.operation import Change, Operation
from stormdesk.model.recording import ANY_KEY, WHOLE, Part
from stormdesk.model.region.places import Point
from stormdesk.model.review.facts import ReviewFact
from stormdesk.model.watch import Watch
from stormdesk.rules.casualty.situation import Casualties, Nearby
from stormdesk.rules.dispatch.procedure_cache import ProcedureCache
from stormdesk.rules.dispatch.repeats import Repeats
from stormdesk.rules.dispatch.stack import Stack
from stormdesk.rules.dispatch.suggest import Suggestions
from stormdesk.rules.duties.due import DueList
from stormdesk.rules.duties.saved import SavedDuties
from stormdesk.rules.travel.drive import Drive
from stormdesk.rules.travel.router import Router, RouteRequest
from stormdesk.rules.triage.ranking import Triage

if TYPE_CHECKING:
    from stormdesk.model.review.finding import Finding
    from stormdesk.rules.dispatch.call_words import CallWords
    from stormdesk.rules.places.book import Book
    from stormdesk.rules.places.earlier import EarlierCalls
    from stormdesk.rules.places.finder import Finder

_ROADS: Part = ("roads", WHOLE, WHOLE)
_HOSPITALS: Part = ("hospitals", ANY_KEY, WHOLE)
_POLICY: Part = ("setup", WHOLE, "policy")


class Board:
    """An operation with its stack, duties, repeats and plans: what the window, `show` and the reports all look at."""

    def __init__(self, op: Operation, read_blob: Callable[[str], bytes | None] = lambda _: None) -> None:
        self.op = op
        self.router = Router(op, read_blob)
        # The review's findings as the author has seen them. They are slow to work out.
        self.draft_findings: list[Finding] | None = None
        self.repeats_can_wait = False  # true while a window is starting
        self._read_blob = read_blob
        self._casualty_watch = Watch(op)
        self._procedures = ProcedureCache(op)
        self._nearby: dict[Point | None, Nearby] = {}

    @cached_property
    def casualties(self) -> Casualties:
        self._casualty_watch = Watch(self.op)
        # These are read through the router and the list of nearby hospitals, where the watch cannot see it.
        for part in (_ROADS, _HOSPITALS, _POLICY):
            self._casualty_watch.note_for_all(part)
        return Casualties(self._casualty_watch.op, self.router, self._nearby)

    @cached_property
    def triage(self) -> Triage:
        return Triage(self.op.policy.triage, self.op.setup.ranks)

    @cached_property
    def stack(self) -> Stack:
        return Stack(self.op)

    @cached_property
    def repeats(self) -> Repeats:
        return Repeats(self.op)

    @cached_property
    def due(self) -> DueList:
        return self.due_from(None)

    def due_from(self, saved: SavedDuties | None) -> DueList:
        """A Due list for this board, which starts from any duties that were saved."""
        return DueList(self.op, self.casualties, saved, next_for=lambda unit: self.suggestions.next_for(unit))

    @cached_property
    def suggestions(self) -> Suggestions:
        return Suggestions(self.op, self.stack, self.router, self._procedures)

    @cached_property
    def places(self) -> "Finder":
        from stormdesk.rules.places.finder import Finder  # here and below: the first paint places nothing

        return Finder(self.op, self.books, self.router.roads, lambda: self.earlier_calls)

    @cached_property
    def earlier_calls(self) -> "EarlierCalls":
        from stormdesk.rules.places.earlier import EarlierCalls

        return EarlierCalls(self.op)

    @cached_property
    def call_words(self) -> "CallWords":
        from stormdesk.rules.dispatch.call_words import CallWords

        return CallWords(self.op)

    def books(self, without: str = "") -> tuple["Book", ...]:
        """The imported address files, less any of this name."""
        from stormdesk.rules.places.book import open_books

        sources = self.op.roads.addresses.values()
        return open_books(self._read_blob(source.blob) for source in sources if source.source != without)

    def repeats_for_row(self, call: Call) -> list[Call]:
        """The calls that a row says this one may repeat. A first paint shows none, and does not wait for the index."""
        if self.repeats_can_wait and not self._is_built("repeats"):
            return []
        return self.repeats.earlier(call)

    def as_of(self, time: datetime, sorts: Collection[str] = ()) -> "Board":
        """The board as it stood then. With `sorts`, it has only the subjects of those sorts."""
        past = Board(self.op.as_of(time, sorts), self._read_blob)
        past.router.share(self.router)
        return past

    def add(self, entries: Iterable[Entry]) -> Change:
        return self._follow(self.op.add(entries))

    def rerouted(self, answers: Iterable[tuple[RouteRequest, dict[Point, Drive]]]) -> Change:
        """Take in drive times that were worked out elsewhere."""
        plans_are_affected = False
        for request, drives in answers:
            self.router.learn(request, drives)
            if not (request.trip.inbound or request.trip.to_calls):  # no plan uses a unit's drive to a call
                plans_are_affected = True
        if plans_are_affected:
            return self._follow(Change(region={"drives"}, written={_ROADS}))
        return self._follow(Change())

    def _follow(self, change: Change) -> Change:
        """Drop each part that the change has made stale, and bring the others up to date."""
        if not all(isinstance(entry.fact, ReviewFact) for entry in change.entries):
            self.draft_findings = None
        if not change.written.isdisjoint((_HOSPITALS, _POLICY)):
            self._nearby = {}
        self._drop("suggestions")
        if self._casualty_watch.any_stale(change.written):
            self._drop("casualties")
        if change.policy:
            self._drop("triage")
            self._drop("repeats")
        if self._is_built("due") and self.due.wholly_stale(change):
            self._drop("due")

        self._procedures.update(change)
        if self._is_built("stack"):
            self.stack.update(change.calls)
        if self._is_built("repeats"):
            self.repeats.update(change.calls)
        if self._is_built("call_words"):
            self.call_words.update(change.calls)
        if self._is_built("earlier_calls"):
            self.earlier_calls.update(change.calls)
        if self._is_built("due"):
            self.due.update(change, self.casualties)
        return change

    def _is_built(self, part: str) -> bool:
        """A cached property keeps its value in the instance's dict."""
        return part in vars(self)

    def _drop(self, part: str) -> None:
        vars(self).pop(part, None)
