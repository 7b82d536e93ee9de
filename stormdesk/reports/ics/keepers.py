"""Who has an activity log, and which events belong in it. No event is in the logs of two people."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime

from msgspec import Struct

from stormdesk.model.calls.call import CALL_ENDED
from stormdesk.model.calls.facts import Canceled, Closed, Covered, Held, Joined, Ranked, Restacked, Stage, Staged
from stormdesk.model.district.facts import CompaniesNormal, FallbackSet, PostFilled, StormDeclared, StormFact
from stormdesk.model.entry import Entry
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.incidents.facts import Activated, Announced, Detailed, IncidentOpened, Requested, RequestMoved
from stormdesk.model.incidents.resource_facts import UnitPosted
from stormdesk.model.incidents.trips import Trip
from stormdesk.model.journal_facts import Logged
from stormdesk.model.marks.facts import DistrictMarked, MaydayMarked
from stormdesk.model.messages.facts import MessageFact, ReplyReceived
from stormdesk.model.operation import Operation
from stormdesk.model.units.facts import UnitFact
from stormdesk.reports.ics.notable import is_notable
from stormdesk.rules.review.workload import trips_by_vehicle

# The positions that have a log.
SPOC = "SPOC"
AIDE = "SPOC's aide"
LIAISON = "EOC liaison"
OPERATOR = "Operator"
UNIT = "Unit"
_PRINTING_ORDER = (SPOC, AIDE, LIAISON, OPERATOR, UNIT)
_STORM_POSTS = {"spoc": SPOC, "aide": AIDE}

_SPOC_DECISIONS = (
    StormFact,
    Logged,
    FallbackSet,
    DistrictMarked,
    MaydayMarked,
    IncidentOpened,
    Held,
    Covered,
    Canceled,
    Restacked,
    Joined,
)
_SPOC_STAGES = (Stage.QUEUED, Stage.DISPATCHED, Stage.WITHDRAWN)
_LIAISON_FACTS = (Activated, Requested, RequestMoved, Announced)


class Spell(Struct):
    """One person's time in a post."""

    position: str
    began: datetime
    ended: datetime | None = None


class Keeper(Struct):
    """A person or a unit, with the positions that it held and the entries of its log."""

    name: str
    positions: set[str] = set()
    spells: list[Spell] = []
    entries: list[Entry] = []

    @property
    def held(self) -> list[str]:
        """Its positions, the foremost first."""
        return sorted(self.positions, key=_PRINTING_ORDER.index)

    @property
    def is_person(self) -> bool:
        return self.positions != {UNIT}

    def keep(self, entry: Entry) -> None:
        if not self.entries or self.entries[-1] is not entry:
            self.entries.append(entry)


def keepers(op: Operation, events: list[Entry]) -> list[Keeper]:
    """Everyone who has a log, in the order that the logs are printed."""
    staff = _Staff(op)
    vehicles = _vehicles_by_entry(op)
    for entry in events:
        staff.take(entry)
        for name in (*_units_named(entry.fact, op), *_units_cut_short(entry, op), *vehicles.get(entry.id, ())):
            staff.keeper(name, UNIT).keep(entry)
    return sorted(staff.logs.values(), key=_printing_order)


class _Staff:
    """The logs so far, and who holds each post, as the night is read in order."""

    def __init__(self, op: Operation) -> None:
        self._op = op
        self.logs: dict[str, Keeper] = {}
        self._holders: dict[str, tuple[Keeper, Spell]] = {}  # by position
        self._declared: tuple[Entry, Keeper | None] | None = None  # storm status with no SPOC yet, and whose log has it

    def keeper(self, name: str, position: str) -> Keeper:
        keeper = self.logs.setdefault(squeezed(name) or name, Keeper(name))
        keeper.positions.add(position)
        return keeper

    def take(self, entry: Entry) -> None:
        """Put the entry in the log of the one person whose activity it was, if it is notable."""
        fact = entry.fact
        typist = None
        if entry.operator and not entry.via and not self._op.ledger.reply_behind(entry):
            typist = self.keeper(entry.operator, OPERATOR)
        appointment = _appointment(fact)
        if appointment:
            owner = self._appoint(*appointment, entry.at) or typist
        else:
            owner = self._answerable_for(entry) or typist
        if owner and is_notable(entry, self._op):
            owner.keep(entry)

        if isinstance(fact, StormDeclared) and SPOC not in self._holders:
            self._declared = entry, owner
        if isinstance(fact, CompaniesNormal):
            self._declared = None
            for position in _STORM_POSTS.values():
                self._vacate(position, entry.at)

    def _answerable_for(self, entry: Entry) -> Keeper | None:
        """The holder of the post whose business the entry is, whoever typed it."""
        position = ""
        if _is_spoc_decision(entry):
            position = SPOC
        elif isinstance(entry.fact, _LIAISON_FACTS):
            position = LIAISON
        if position in self._holders:
            return self._holders[position][0]
        return None

    def _appoint(self, position: str, name: str, at: datetime) -> Keeper | None:
        """Fill a post. A hand-over ends the log of whoever is relieved, and a first appointment begins the holder's."""
        relieved = self._vacate(position, at)
        if not name:
            return relieved
        holder = self.keeper(name, position)
        holder.spells.append(Spell(position, at))
        self._holders[position] = holder, holder.spells[-1]
        if position == SPOC:
            self._pass_declaration_to(holder)
        return relieved or holder

    def _vacate(self, position: str, at: datetime) -> Keeper | None:
        if position not in self._holders:
            return None
        holder, spell = self._holders.pop(position)
        spell.ended = at
        return holder

    def _pass_declaration_to(self, spoc: Keeper) -> None:
        """Storm status is declared before its SPOC is named, and belongs in that SPOC's log."""
        if self._declared is None:
            return
        declaration, owner = self._declared
        self._declared = None
        if owner:
            owner.entries.remove(declaration)
        spoc.entries.append(declaration)
        spoc.entries.sort(key=lambda entry: entry.at)


def _printing_order(keeper: Keeper) -> tuple[int, datetime | str]:
    """Those who held a post go by when they first did, and the others by name."""
    position = keeper.held[0]
    first = next((spell.began for spell in keeper.spells if spell.position == position), keeper.name)
    return _PRINTING_ORDER.index(position), first


def _vehicles_by_entry(op: Operation) -> dict[str, list[str]]:
    """The vehicles whose trip each entry began, redirected or ended. The entry for an arrival names no vehicle."""
    vehicles = defaultdict(list)
    for name, trips in trips_by_vehicle(op).values():
        for trip in trips:
            for entry in _entries_of(trip):
                vehicles[entry.id].append(name)
    return vehicles


def _entries_of(trip: Trip) -> Iterator[Entry]:
    for rider in trip.riders:
        for aim in rider.leg.aims:
            yield aim.said
        if rider.leg.ending:
            yield rider.leg.ending


def _appointment(fact: Fact) -> tuple[str, str] | None:
    """The position that the fact fills, and who now holds it."""
    if isinstance(fact, PostFilled) and fact.post in _STORM_POSTS:
        return _STORM_POSTS[fact.post], fact.name
    if isinstance(fact, Detailed) and fact.field == "liaison":
        return LIAISON, fact.value
    return None


def _is_spoc_decision(entry: Entry) -> bool:
    fact = entry.fact
    if isinstance(fact, Staged):
        return fact.stage in _SPOC_STAGES and not entry.via
    if isinstance(fact, Ranked):
        return fact.by_person
    return isinstance(fact, _SPOC_DECISIONS)


def _units_cut_short(entry: Entry, op: Operation) -> list[str]:
    """The units that were still on a call when this entry ended it."""
    call = op.call(entry.fact.call) if isinstance(entry.fact, Closed | Canceled) else None
    runs = call.assignments if call else ()
    return [run.unit for run in runs if run.unit and run.ending == CALL_ENDED and run.ended == entry.at]


def _units_named(fact: Fact, op: Operation) -> list[str]:
    if isinstance(fact, Staged | UnitFact | UnitPosted):
        return [fact.unit] if fact.unit else []
    if isinstance(fact, MessageFact | ReplyReceived):
        return []  # The communications log has their words, and what a reply changed is an entry of its own.
    # The `unit` of any other fact may be a person or an agency, so only names on the roster count.
    return [name for name in getattr(fact, "unit", "").split(", ") if key_of(name) in op.units]
