"""Who has an activity log, and which events belong in it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from stormdesk.model.calls.facts import Canceled, Covered, Held, Joined, Ranked, Restacked, Stage, Staged
from stormdesk.model.district.facts import CompaniesNormal, FallbackSet, PostFilled, StormDeclared, StormFact
from stormdesk.model.entry import Entry
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import Activated, Announced, Detailed, IncidentOpened, Requested, RequestMoved
from stormdesk.model.journal_facts import Logged
from stormdesk.model.marks.facts import DistrictMarked, MaydayMarked
from stormdesk.model.operation import Operation
from stormdesk.model.units.facts import UnitFact
from stormdesk.rules.review.workload import trips_by_vehicle

SPOC, AIDE, LIAISON, OPERATOR, UNIT = "SPOC", "SPOC's aide", "EOC liaison", "Operator", "Unit"
_ORDER = (SPOC, AIDE, LIAISON, OPERATOR, UNIT)
_POSTS = {"spoc": SPOC, "aide": AIDE}
_DECISIONS = (
    *(StormFact, Logged, FallbackSet, DistrictMarked, MaydayMarked, IncidentOpened),
    *(Held, Covered, Canceled, Restacked, Joined),
)
_SENDING = (Stage.QUEUED, Stage.DISPATCHED, Stage.WITHDRAWN)
_FOR_A_LIAISON = (Activated, Requested, RequestMoved, Announced)

Post = tuple[str, str]  # a position, and the incident that it is for


@dataclass
class Keeper:
    position: str
    name: str
    entries: list[Entry] = field(default_factory=list)


def keepers(op: Operation, events: list[Entry]) -> list[Keeper]:
    found: dict[tuple[str, str], Keeper] = {}
    holders: dict[Post, str] = {}
    declared: list[Entry] = []  # storm status comes before its SPOC is named, and opens that log
    carriers = _carriers(op)
    for entry in events:
        if isinstance(entry.fact, StormDeclared) and not holders.get((SPOC, "")):
            declared = [entry]
        carried = [(UNIT, name) for name in carriers.get(entry.id, ())]
        for position, name in (*_concerned(entry, holders, op), *carried):
            keeper = found.setdefault((position, key_of(name)), Keeper(position, name))
            if position == SPOC:
                keeper.entries += declared
                declared = []
            if not keeper.entries or keeper.entries[-1] is not entry:
                keeper.entries.append(entry)
    return sorted(found.values(), key=lambda each: (_ORDER.index(each.position), each.name * (each.position == UNIT)))


def _carriers(op: Operation) -> dict[str, list[str]]:
    """By an entry's id, the vehicles whose trip it began, redirected or ended. An arrival itself names none."""
    found = defaultdict(list)
    for name, trips in trips_by_vehicle(op).values():
        for leg in (rider.leg for trip in trips for rider in trip.riders):
            for entry in filter(None, (*(aim.said for aim in leg.aims), leg.ending)):
                found[entry.id].append(name)
    return found


def _concerned(entry: Entry, holders: dict[Post, str], op: Operation) -> Iterator[tuple[str, str]]:
    """A hand-over is in the logs of both holders."""
    if appointment := _appointment(entry.fact):
        post, name = appointment
        yield from ((post[0], each) for each in (holders.get(post), name) if each)
        holders[post] = name
    yield from ((post[0], name) for post, name in holders.items() if name and _is_for(post, name, entry))
    if isinstance(entry.fact, CompaniesNormal):
        holders.update({(SPOC, ""): "", (AIDE, ""): ""})
    if entry.operator and not entry.via:
        yield OPERATOR, entry.operator
    yield from ((UNIT, name) for name in _units(entry.fact, op))


def _appointment(fact: Fact) -> tuple[Post, str] | None:
    if isinstance(fact, PostFilled):
        return ((_POSTS[fact.post], ""), fact.name) if fact.post in _POSTS else None
    if isinstance(fact, Detailed) and fact.field == "liaison":
        return (LIAISON, fact.incident), fact.value
    return None


def _is_for(post: Post, name: str, entry: Entry) -> bool:
    fact = entry.fact
    if post[0] == SPOC:
        sending = isinstance(fact, Staged) and fact.stage in _SENDING and not entry.via
        return sending or isinstance(fact, _DECISIONS) or (isinstance(fact, Ranked) and fact.by_person)
    if post[0] == LIAISON and isinstance(fact, _FOR_A_LIAISON):
        return fact.incident == post[1]
    own = key_of(entry.operator) == key_of(name) and not entry.via
    return own or (post[0] == AIDE and isinstance(fact, StormFact))


def _units(fact: Fact, op: Operation) -> list[str]:
    """A mark's `unit` may also be a person or an agency, so there only the roster's names count."""
    if isinstance(fact, Staged | UnitFact):
        return [fact.unit] if fact.unit else []
    return [name for name in getattr(fact, "unit", "").split(", ") if key_of(name) in op.units]
