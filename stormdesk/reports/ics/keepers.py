"""Who has an activity log, and which events belong in it."""

from collections import defaultdict
from collections.abc import Iterator

from msgspec import Struct

from stormdesk.model.calls.facts import Canceled, Covered, Held, Joined, Ranked, Restacked, Stage, Staged
from stormdesk.model.district.facts import CompaniesNormal, FallbackSet, PostFilled, StormDeclared, StormFact
from stormdesk.model.entry import Entry
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import Activated, Announced, Detailed, IncidentOpened, Requested, RequestMoved
from stormdesk.model.incidents.trips import Trip
from stormdesk.model.journal_facts import Logged
from stormdesk.model.marks.facts import DistrictMarked, MaydayMarked
from stormdesk.model.operation import Operation
from stormdesk.model.units.facts import UnitFact
from stormdesk.rules.review.workload import trips_by_vehicle

# The positions that have a log.
SPOC = "SPOC"
AIDE = "SPOC's aide"
LIAISON = "EOC liaison"
OPERATOR = "Operator"
UNIT = "Unit"
_PRINTING_ORDER = (SPOC, AIDE, LIAISON, OPERATOR, UNIT)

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


class _Post(Struct, frozen=True):
    """A position that one person holds at a time."""

    position: str
    incident: str = ""  # a liaison's post belongs to one incident


_STORM_POSTS = {"spoc": _Post(SPOC), "aide": _Post(AIDE)}


class Keeper(Struct):
    """A person in one position, or a unit, with the entries of its log."""

    position: str
    name: str
    entries: list[Entry] = []


def keepers(op: Operation, events: list[Entry]) -> list[Keeper]:
    """Everyone who has a log, in the order that the logs are printed."""
    logs: dict[tuple[str, str], Keeper] = {}
    holders: dict[_Post, str] = {}
    # Storm status is declared before its SPOC is named. The declaration waits here, and opens that SPOC's log.
    declaration: Entry | None = None
    vehicles = _vehicles_by_entry(op)
    for entry in events:
        if isinstance(entry.fact, StormDeclared) and not holders.get(_Post(SPOC)):
            declaration = entry
        concerned = list(_concerned(entry, holders, op))
        concerned += [(UNIT, name) for name in vehicles.get(entry.id, ())]
        for position, name in concerned:
            keeper = logs.setdefault((position, key_of(name)), Keeper(position, name))
            if position == SPOC and declaration:
                keeper.entries.append(declaration)
                declaration = None
            if not keeper.entries or keeper.entries[-1] is not entry:
                keeper.entries.append(entry)
    return sorted(logs.values(), key=_printing_order)


def _printing_order(keeper: Keeper) -> tuple[int, str]:
    """Units go by name. People stay in the order in which they first appear."""
    rank = _PRINTING_ORDER.index(keeper.position)
    if keeper.position == UNIT:
        return rank, keeper.name
    return rank, ""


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


def _concerned(entry: Entry, holders: dict[_Post, str], op: Operation) -> Iterator[tuple[str, str]]:
    """The position and name of each log that the entry belongs in. It also brings `holders` up to date."""
    appointment = _appointment(entry.fact)
    if appointment:
        post, new_holder = appointment
        # A hand-over goes in the logs of both holders.
        for name in (holders.get(post), new_holder):
            if name:
                yield post.position, name
        holders[post] = new_holder
    for post, name in holders.items():
        if name and _belongs_to(post, name, entry):
            yield post.position, name
    if isinstance(entry.fact, CompaniesNormal):
        for post in _STORM_POSTS.values():
            holders[post] = ""
    if entry.operator and not entry.via:
        yield OPERATOR, entry.operator
    for name in _units_named(entry.fact, op):
        yield UNIT, name


def _appointment(fact: Fact) -> tuple[_Post, str] | None:
    """The post that the fact fills, and who now holds it."""
    if isinstance(fact, PostFilled) and fact.post in _STORM_POSTS:
        return _STORM_POSTS[fact.post], fact.name
    if isinstance(fact, Detailed) and fact.field == "liaison":
        return _Post(LIAISON, fact.incident), fact.value
    return None


def _belongs_to(post: _Post, holder: str, entry: Entry) -> bool:
    fact = entry.fact
    if post.position == SPOC:
        return _is_spoc_decision(entry)
    if post.position == LIAISON and isinstance(fact, _LIAISON_FACTS):
        return fact.incident == post.incident
    if post.position == AIDE and isinstance(fact, StormFact):
        return True
    return key_of(entry.operator) == key_of(holder) and not entry.via


def _is_spoc_decision(entry: Entry) -> bool:
    fact = entry.fact
    if isinstance(fact, Staged):
        return fact.stage in _SPOC_STAGES and not entry.via
    if isinstance(fact, Ranked):
        return fact.by_person
    return isinstance(fact, _SPOC_DECISIONS)


def _units_named(fact: Fact, op: Operation) -> list[str]:
    if isinstance(fact, Staged | UnitFact):
        return [fact.unit] if fact.unit else []
    # The `unit` of any other fact may be a person or an agency, so only names on the roster count.
    return [name for name in getattr(fact, "unit", "").split(", ") if key_of(name) in op.units]
