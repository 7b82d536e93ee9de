"""A unit as it stands: its own entries, and its assignments on any call."""

from collections.abc import Collection
from datetime import datetime
from enum import StrEnum
from operator import attrgetter

from msgspec import Struct

from stormdesk.model.calls.call import CALL_ENDED, Assignment
from stormdesk.model.entry import Entry, logical_order, story_order
from stormdesk.model.incidents.loaded_vehicles import Aboard
from stormdesk.model.incidents.resource_facts import PostStage
from stormdesk.model.marks.marks import NO_MARKS, Marks, marks_in
from stormdesk.model.phrases import what_and_where
from stormdesk.model.region.places import Point
from stormdesk.model.units.crew import Crew, crews_in
from stormdesk.model.units.facts import (
    UnitAddressed,
    UnitElsewhere,
    UnitEquipped,
    UnitHeard,
    UnitListed,
    UnitQuartered,
    UnitRated,
    UnitRemoved,
    UnitService,
    UnitTransporting,
    UnitUsualCrew,
)
from stormdesk.model.units.postings import Posting, postings_in
from stormdesk.model.units.transports import Transport, transports_in

MDC = "mdc"  # the equipment that is a mobile data computer

_IN_ORDER_BEGUN = attrgetter("since", "order")


class UnitStatus(StrEnum):
    """What a unit is doing."""

    AVAILABLE = "available"
    DISPATCHED = "dispatched"
    ENROUTE = "enroute"
    ONSCENE = "onscene"
    OOS = "oos"  # out of service


class Elsewhere(Struct, frozen=True, gc=False):
    """A call that CAD has a unit on, and that the feed's filter keeps off the board."""

    since: datetime
    status: UnitStatus
    nature: str
    address: str

    @property
    def summary(self) -> str:
        return what_and_where(self.nature or "a call", self.address)


class Unit(Struct, kw_only=True, gc=False):
    """An engine, ambulance or other unit. Only the fold builds one, and any change replaces it whole."""

    key: str
    name: str
    type: str = ""
    station: str = ""
    home: Point | None = None
    in_service: bool = True
    service_note: str = ""
    service_since: datetime | None = None
    current: Assignment | None = None  # the latest that it is working
    also_on: tuple[Assignment, ...] = ()  # older calls that CAD still lists it on
    queue: tuple[Assignment, ...] = ()
    last: Assignment | None = None  # the latest that has ended
    last_reached: Assignment | None = None  # the latest that has ended, of those that it got to
    checks: tuple[datetime, ...] = ()  # when it was heard from with no change of status
    heard: datetime | None = None  # when it was last heard from, if it is working or transporting
    equipment: tuple[str, ...] = ()  # beyond what its type has
    marks: Marks = NO_MARKS
    carrying: tuple[Aboard, ...] = ()  # an incident's patients, on their way to a hospital
    transports: tuple[Transport, ...] = ()  # its trips with the patients of ordinary calls
    postings: tuple[Posting, ...] = ()  # its spells at incidents
    posting: Posting | None = None  # the last of them, while it lasts
    crews: tuple[Crew, ...] = ()  # each that was given, oldest first
    usual_crew: int | None = None  # by the roster
    email: str = ""
    mobile: str = ""  # takes text messages
    rate: float | None = None  # dollars an hour
    cost_code: str = ""
    quartered: datetime | None = None  # when it last said that it was in quarters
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
        if self.elsewhere:
            return self.elsewhere.status
        if self.posting:
            return UnitStatus.DISPATCHED if self.posting.stage is PostStage.ASSIGNED else UnitStatus.ONSCENE
        return UnitStatus.AVAILABLE

    @property
    def free(self) -> bool:
        return self.in_service and not (self.committed or self.in_mayday)

    @property
    def committed(self) -> bool:
        """Whether it is on a call or a trip, by any source, or is held for an incident."""
        return bool(self.current or self.elsewhere or self.posting) or self.transporting

    @property
    def transport(self) -> Transport | None:
        """The trip from an ordinary call that it has not come back from."""
        if self.transports and self.transports[-1].ended is None:
            return self.transports[-1]
        return None

    @property
    def transporting(self) -> bool:
        """Whether it is on a trip to a hospital, for an incident or for an ordinary call."""
        return bool(self.carrying or self.transport)

    @property
    def crew(self) -> Crew:
        return self.crews[-1] if self.crews else Crew(self.usual_crew)

    def crew_at(self, time: datetime) -> Crew:
        for crew in reversed(self.crews):
            if crew.since and crew.since <= time:
                return crew
        return Crew(self.usual_crew)


def fold_unit(key: str, entries: list[Entry], assignments: Collection[Assignment]) -> Unit | None:
    """The unit, or None if it is not on the board. One with work in hand is on it, listed or not."""
    unended = sorted((assignment for assignment in assignments if assignment.ended is None), key=_IN_ORDER_BEGUN)
    unit = Unit(key=key, name=unended[0].unit if unended else key)
    listed = _apply_roster(unit, entries)
    story = story_order(entries)
    unit.postings = postings_in(story, assignments)
    if unit.postings and unit.postings[-1].ended is None:
        unit.posting = unit.postings[-1]
    if unit.posting and not listed:
        unit.name = unit.posting.unit
        unit.type = unit.posting.type or unit.type
    if not (listed or unended or unit.posting):
        return None

    unit.marks = marks_in(story)
    for entry in story:
        if isinstance(entry.fact, UnitService):
            unit.in_service = entry.fact.in_service
            unit.service_note = entry.fact.reason
            unit.service_since = entry.at
        elif isinstance(entry.fact, UnitHeard | UnitTransporting):
            unit.checks += (entry.at,)
        elif isinstance(entry.fact, UnitQuartered):
            unit.checks += (entry.at,)
            unit.quartered = entry.at
    if unit.posting and not listed:  # another agency's unit is in service again once it is assigned again
        unit.in_service = True
    unit.crews = crews_in(story)
    unit.transports = transports_in(story, assignments)
    unit.elsewhere = _elsewhere(entries)

    unit.sent_by_person = any(assignment.by_person for assignment in assignments)
    unit.queue = tuple(assignment for assignment in unended if not assignment.begun)
    finished = [assignment for assignment in assignments if assignment.ended and assignment.begun]
    unit.last = max(finished, key=_IN_ORDER_BEGUN, default=None)
    unit.last_reached = max(filter(_was_reached, finished), key=_IN_ORDER_BEGUN, default=None)
    working = [assignment for assignment in unended if assignment.begun]
    if working:
        unit.current = working[-1]
        unit.also_on = tuple(working[:-1])
        contacts = [contact for assignment in assignments for contact in assignment.contacts]
        unit.heard = max([*unit.checks, *contacts])
    elif unit.transport:
        unit.heard = max(unit.checks)
    return unit


def _was_reached(assignment: Assignment) -> bool:
    """Arrivals often go unlogged, so a unit is taken to have got there unless it was taken off on the way."""
    return bool(assignment.onscene) or assignment.from_cad or assignment.ending in ("", CALL_ENDED)


def _elsewhere(entries: list[Entry]) -> Elsewhere | None:
    """The feed's last word of a hidden call, unless a person has since said that the unit is back from that call."""
    elsewhere: Elsewhere | None = None
    call_id = ""  # the hidden call that the feed last had the unit on
    is_back = False
    for entry in sorted(entries, key=logical_order):
        fact = entry.fact
        if isinstance(fact, UnitElsewhere):
            if fact.call != call_id:
                call_id = fact.call
                elsewhere = None
                is_back = False
            if call_id and not is_back:
                since = elsewhere.since if elsewhere else entry.at
                elsewhere = Elsewhere(since, _status_at(fact.stage), fact.nature, fact.address)
        elif isinstance(fact, UnitService) and fact.in_service and elsewhere and entry.at >= elsewhere.since:
            elsewhere = None
            is_back = True
    return elsewhere


def _status_at(stage: str) -> UnitStatus:
    if stage in (UnitStatus.ENROUTE, UnitStatus.ONSCENE):
        return UnitStatus(stage)
    return UnitStatus.DISPATCHED


def _apply_roster(unit: Unit, entries: list[Entry]) -> bool:
    """Fill in what the roster says of the unit. Returns whether it is still listed."""
    listed = False
    for entry in sorted(entries, key=logical_order):
        fact = entry.fact
        if isinstance(fact, UnitListed):
            listed = True
            unit.name = fact.unit
            unit.type = fact.type
            unit.station = fact.station
            unit.home = fact.point
        elif isinstance(fact, UnitRemoved):
            listed = False
        elif isinstance(fact, UnitEquipped):
            unit.equipment = fact.equipment
        elif isinstance(fact, UnitUsualCrew):
            unit.usual_crew = fact.count
        elif isinstance(fact, UnitAddressed):
            unit.email = fact.email
            unit.mobile = fact.mobile
        elif isinstance(fact, UnitRated):
            unit.rate = fact.rate
            unit.cost_code = fact.cost_code
    return listed
