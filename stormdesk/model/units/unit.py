"""A unit as it stands: its own entries, and its assignments on any call."""

from collections.abc import Collection
from datetime import datetime
from enum import StrEnum

from msgspec import Struct

from stormdesk.model.calls.call import Assignment
from stormdesk.model.entry import Entry, logical_order, story_order
from stormdesk.model.incidents.loaded_vehicles import Aboard
from stormdesk.model.marks.marks import NO_MARKS, Marks, marks_in
from stormdesk.model.region.places import Point
from stormdesk.model.units.facts import UnitElsewhere, UnitEquipped, UnitHeard, UnitListed, UnitRemoved, UnitService


class UnitStatus(StrEnum):
    AVAILABLE = "available"
    DISPATCHED = "dispatched"
    ENROUTE = "enroute"
    ONSCENE = "onscene"
    OOS = "oos"


_AT_WORK = {status.value: status for status in (UnitStatus.ENROUTE, UnitStatus.ONSCENE)}
STAGE_WORDS = {"enroute": "en route", "onscene": "on scene", "oos": "out of service", "cleared": "clear"}


def spoken(stage: str) -> str:
    """A unit's status or an assignment's stage as it is said on the radio."""
    return STAGE_WORDS.get(stage, str(stage))


MDC = "mdc"  # the equipment that is a mobile data computer


class Elsewhere(Struct, frozen=True, gc=False):
    """A call that CAD has a unit on, and that the feed's filter keeps off the board."""

    since: datetime
    status: UnitStatus
    nature: str
    address: str

    @property
    def summary(self) -> str:
        return " at ".join(filter(None, (self.nature or "a call", self.address)))


class Unit(Struct, kw_only=True, gc=False):
    """Built only by the fold, and replaced whole when anything about it changes."""

    key: str
    name: str
    type: str = ""
    station: str = ""
    home: Point | None = None
    in_service: bool = True
    service_note: str = ""
    service_since: datetime | None = None
    current: Assignment | None = None
    also_on: tuple[Assignment, ...] = ()  # older calls that CAD still lists it on
    queue: tuple[Assignment, ...] = ()
    last: Assignment | None = None  # the latest that has ended
    checks: tuple[datetime, ...] = ()  # when it was heard from with no change of status
    heard: datetime | None = None
    equipment: tuple[str, ...] = ()  # beyond what its type has
    marks: Marks = NO_MARKS
    carrying: tuple[Aboard, ...] = ()  # an incident's patients, on their way to a hospital
    elsewhere: Elsewhere | None = None
    in_mayday: bool = False  # it has called a Mayday that is still in force
    sent_by_person: bool = False  # a person has given it a call, which makes another agency's unit our aid
    ours: bool = True  # false for one known only from CAD, where the agency has a roster

    @property
    def status(self) -> UnitStatus:
        if not self.in_service:
            return UnitStatus.OOS
        if self.current:
            return UnitStatus(self.current.stage)
        return self.elsewhere.status if self.elsewhere else UnitStatus.AVAILABLE

    @property
    def free(self) -> bool:
        return self.in_service and not (self.current or self.carrying or self.elsewhere or self.in_mayday)


def _began(assignment: Assignment) -> tuple[datetime, tuple[int, str, int]]:
    return assignment.since, assignment.rank


def fold_unit(key: str, entries: list[Entry], assignments: Collection[Assignment]) -> Unit | None:
    """None for a unit that is not on the board. One with work in hand is on it, listed or not."""
    unended = sorted((a for a in assignments if a.ended is None), key=_began)
    unit = Unit(key=key, name=unended[0].unit if unended else key)
    if not (_apply_roster(unit, entries) or unended):
        return None
    unit.marks = marks_in(story := story_order(entries))
    for entry in story:
        if isinstance(entry.fact, UnitService):
            unit.in_service, unit.service_note = entry.fact.in_service, entry.fact.reason
            unit.service_since = entry.at
        elif isinstance(entry.fact, UnitHeard):
            unit.checks += (entry.at,)
    unit.elsewhere = _elsewhere(entries)
    unit.sent_by_person = any(a.by_person for a in assignments)
    working = [a for a in unended if a.begun]
    unit.current, unit.also_on = (working[-1], tuple(working[:-1])) if working else (None, ())
    unit.queue = tuple(a for a in unended if not a.begun)
    unit.last = max((a for a in assignments if a.ended and a.begun), key=_began, default=None)
    if working:
        unit.heard = max([*unit.checks, *(max(a.contacts) for a in assignments if a.contacts)])
    return unit


def _elsewhere(entries: list[Entry]) -> Elsewhere | None:
    """The feed's last word, unless a person has since said that the unit is back from that call."""
    elsewhere: Elsewhere | None = None
    call, back_from = "", ""
    for entry in sorted(entries, key=logical_order):
        fact = entry.fact
        if isinstance(fact, UnitElsewhere):
            since = elsewhere.since if elsewhere and fact.call == call else entry.at
            status = _AT_WORK.get(fact.stage, UnitStatus.DISPATCHED)
            call = fact.call
            back_from = back_from if call == back_from else ""
            elsewhere = Elsewhere(since, status, fact.nature, fact.address) if call != back_from else None
        elif isinstance(fact, UnitService) and fact.in_service and elsewhere and entry.at >= elsewhere.since:
            elsewhere, back_from = None, call
    return elsewhere


def _apply_roster(unit: Unit, entries: list[Entry]) -> bool:
    listed = False
    for entry in sorted(entries, key=logical_order):
        if isinstance(fact := entry.fact, UnitListed):
            listed = True
            unit.name, unit.type, unit.station, unit.home = fact.unit, fact.type, fact.station, fact.point
        elif isinstance(fact, UnitRemoved):
            listed = False
        elif isinstance(fact, UnitEquipped):
            unit.equipment = fact.equipment
    return listed
