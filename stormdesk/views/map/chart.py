"""What the map is made from and what is on it, as plain data."""

from collections.abc import Sequence
from typing import Literal

from msgspec import Struct

from stormdesk.model.calls.call import Call
from stormdesk.model.operation import Operation
from stormdesk.model.region.places import Point
from stormdesk.model.units.unit import Unit
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.travel.roads import RoadMap
from stormdesk.views.clocks import BoardAt

MapMarkKind = Literal["scene", "hospital", "closure", "call", "place", "station", "unit", "mayday"]
CallState = Literal["waiting", "queued", "held", "working"]
UnitState = Literal["free", "sent here", "on scene", "out of service"]
Polyline = tuple[Point, ...]


class MapInputs(Struct, frozen=True):
    """The board, the roads and the selection that the map is made from."""

    at: BoardAt
    roads: RoadMap | None = None  # None if there are none, and until they have been unpacked
    situation: Situation | None = None  # of the incident in view
    call: Call | None = None
    hospital_id: str = ""
    unit: Unit | None = None
    chosen: frozenset[str] = frozenset()  # the ids of the calls that are selected together

    @property
    def op(self) -> Operation:
        return self.at.op


class LoadBar(Struct, frozen=True):
    """The figures of the bar under a hospital's name."""

    taken: int = 0
    planned: int = 0
    capacity: int = 0  # with none, there is no bar


class MapMark(Struct, frozen=True):
    """One symbol on the map, with its label."""

    kind: MapMarkKind
    key: str  # the id of what it stands for
    point: Point | None
    name: str
    tone: str
    about: str = ""  # the tooltip
    detail: str = ""  # a second line of the label
    short_detail: str = ""  # what is kept of that when the label has room for only one line
    alert: str = ""  # what stops a hospital from taking patients
    load: LoadBar = LoadBar()
    ring: int = 0
    major: bool = False  # always labeled, and kept in sight at the edge of the map
    selected: bool = False
    chosen: bool = False  # it is one of several calls that are selected together
    state: CallState | UnitState | None = None

    @property
    def title(self) -> str:
        """The first line of the tooltip."""
        return self.about.partition("\n")[0]

    @property
    def idle(self) -> bool:
        """Whether it is a hospital with nothing to report, whose label is the first to go in a crowd."""
        return self.kind == "hospital" and not (self.alert or self.selected or self.load.taken or self.load.planned)

    @property
    def is_high_call(self) -> bool:
        return self.kind == "call" and self.tone == "danger"

    @property
    def is_urgent_call(self) -> bool:
        """Whether it is a call that is, or may be, a life threat."""
        return self.kind == "call" and self.tone in ("danger", "unknown")

    @property
    def is_low_call(self) -> bool:
        """Whether it is a Low call or a closed one."""
        return self.kind == "call" and self.tone == "dim"


class Route(Struct, frozen=True):
    """The way from the scene to a hospital, or one leg of it."""

    path: Polyline
    estimated: bool  # a straight line, where there is no road to follow
    selected: bool


class RunStop(Struct, frozen=True):
    """One call in a unit's queue."""

    point: Point
    name: str  # its place in the queue, such as "2nd"


class RunLine(Struct, frozen=True):
    """A unit's queued calls, joined by straight lines that show their order and not the way to drive."""

    start: Point | None  # where the unit is
    stops: Sequence[RunStop]  # those that are on the map

    @property
    def path(self) -> Polyline:
        points = tuple(stop.point for stop in self.stops)
        if self.start:
            return self.start, *points
        return points


class AlertShape(Struct, frozen=True):
    """A weather alert in force."""

    name: str
    tone: str
    outlines: tuple[Polyline, ...]


class Chart(Struct, frozen=True):
    """Everything that is drawn over the roads."""

    marks: Sequence[MapMark] = ()  # those with first claim on the room come first
    routes: Sequence[Route] = ()
    closed: Sequence[Polyline] = ()  # the stretches of road that are shut
    scene: MapMark | None = None  # of the incident in view
    runs: Sequence[RunLine] = ()
    alerts: Sequence[AlertShape] = ()

    def of(self, kind: MapMarkKind) -> list[MapMark]:
        return [mark for mark in self.marks if mark.kind == kind]
