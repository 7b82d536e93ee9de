"""An operation with everything that is computed from it. Each part is built when first wanted, then kept current."""

from collections.abc import Callable, Collection, Iterable
from datetime import datetime
from functools import cached_property

from stormdesk.model.entry import Entry
from stormdesk.model.operation import Change, Operation
from stormdesk.model.recording import ANY_KEY, WHOLE, Part
from stormdesk.model.region.hospital import Hospital
from stormdesk.model.region.places import Point
from stormdesk.model.review.facts import ReviewFact
from stormdesk.model.review.finding import Finding
from stormdesk.model.watch import Watch
from stormdesk.rules.casualty.situation import Casualties
from stormdesk.rules.dispatch.procedure_cache import ProcedureCache
from stormdesk.rules.dispatch.repeats import Repeats
from stormdesk.rules.dispatch.stack import Stack
from stormdesk.rules.dispatch.suggest import Suggestions
from stormdesk.rules.duties.due import DueList
from stormdesk.rules.travel.drive import Drive
from stormdesk.rules.travel.router import Router, RouteRequest
from stormdesk.rules.triage import Triage

_ROADS: Part = ("roads", WHOLE, WHOLE)
_HOSPITALS: Part = ("hospitals", ANY_KEY, WHOLE)
_POLICY: Part = ("setup", WHOLE, "policy")


class Board:
    """What the window, the command line and the reports all look at."""

    def __init__(self, op: Operation, read_blob: Callable[[str], bytes | None] = lambda _: None) -> None:
        self.op, self._read_blob = op, read_blob
        self.router = Router(op, read_blob)
        self._casualty_watch, self._scenes = Watch(op), ProcedureCache(op)
        self._nearby: dict[Point | None, list[Hospital]] = {}
        self.drafts: list[Finding] | None = None  # as the author has seen them; they are slow to work out

    @cached_property
    def casualties(self) -> Casualties:
        self._casualty_watch = Watch(self.op)
        for part in (_ROADS, _HOSPITALS, _POLICY):  # it reads these through the router and the nearby hospitals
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
        return DueList(self.op, self.casualties)

    @cached_property
    def suggestions(self) -> Suggestions:
        return Suggestions(self.op, self.stack, self.router, self._scenes)

    def as_of(self, time: datetime, sorts: Collection[str] = ()) -> "Board":
        past = Board(self.op.as_of(time, sorts), self._read_blob)
        past.router.share(self.router)
        return past

    def add(self, entries: Iterable[Entry]) -> Change:
        return self._follow(self.op.add(entries))

    def rerouted(self, answers: Iterable[tuple[RouteRequest, dict[Point, Drive]]]) -> Change:
        """Take in drive times that were worked out elsewhere."""
        trips = []
        for question, answer in answers:
            self.router.learn(question, answer)
            trips.append(question.trip)
        if all(trip.inbound for trip in trips):  # a unit's drive to a call, which no plan uses
            return self._follow(Change())
        return self._follow(Change(region={"drives"}, written={_ROADS}))

    def _follow(self, change: Change) -> Change:
        built = vars(self)
        if not all(isinstance(entry.fact, ReviewFact) for entry in change.entries):
            self.drafts = None
        if not change.written.isdisjoint((_HOSPITALS, _POLICY)):
            self._nearby = {}
        if self._casualty_watch.any_stale(change.written):
            built.pop("casualties", None)
        for stale in ("suggestions", *(("triage", "repeats") if change.policy else ())):
            built.pop(stale, None)
        if "due" in built and self.due.wholly_stale(change):
            built.pop("due", None)
        self._scenes.update(change)
        if "stack" in built:
            self.stack.update(change.calls)
        if "repeats" in built:
            self.repeats.update(change.calls)
        if "due" in built:
            self.due.update(change, self.casualties)
        return change
