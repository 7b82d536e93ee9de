"""Each unit or vehicle that worked, with its owner, rate and crews. One that has since left the board still counts."""

from datetime import datetime

from msgspec import Struct

from stormdesk.model.calls.facts import CallFact
from stormdesk.model.costs.terms import Terms
from stormdesk.model.entry import Entry, logical_order, story_order
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.incidents.facts import IncidentFact
from stormdesk.model.incidents.resource_facts import UnitPosted
from stormdesk.model.incidents.trips import Trip
from stormdesk.model.operation import Operation
from stormdesk.model.units.crew import Crew, crews_in
from stormdesk.model.units.facts import UnitListed, UnitRated, UnitUsualCrew
from stormdesk.model.units.ownership import came_with_calls
from stormdesk.rules.costs.work import Work, work_of
from stormdesk.rules.review.workload import trips_by_vehicle


class Resource(Struct, kw_only=True):
    """A unit or a vehicle, as the cost summary sees it."""

    name: str
    work: Work
    crews: tuple[Crew, ...]
    type: str = ""
    ours: bool = False
    rate: float | None = None
    cost_code: str = ""
    usual_crew: int | None = None

    def crew_at(self, time: datetime) -> Crew:
        given = [crew for crew in self.crews if crew.since and crew.since <= time]
        return given[-1] if given else Crew(self.usual_crew)


def names_at_work(op: Operation) -> dict[str, str]:
    """By its key, the name of every unit that is on the board, or was on a call or at an incident."""
    names: dict[str, str] = {}
    for call in op.calls.values():
        names |= {key_of(assignment.unit): assignment.unit for assignment in call.assignments if assignment.unit}
    for sort, key in op.ledger.subjects():
        if sort == "unit":
            for entry in story_order(op.about((sort, key))):
                if isinstance(entry.fact, UnitPosted | UnitListed):
                    names[key] = entry.fact.unit
    return names | {key: unit.name for key, unit in op.units.items()}


def added_late(op: Operation, terms: Terms) -> set[str]:
    """The keys of the units typed onto a roster after the work began, as aid is, whose owner nobody has given."""
    early: set[str] = set()
    late = set()
    work_has_begun = False
    for entry in sorted(op.ledger.entries, key=logical_order):
        fact = entry.fact
        work_has_begun = work_has_begun or (entry.live and isinstance(fact, CallFact | IncidentFact))
        if not isinstance(fact, UnitListed):
            continue
        if work_has_begun and not entry.via:
            late.add(key_of(fact.unit))
        elif not work_has_begun or not came_with_calls(entry, op.ledger):
            early.add(key_of(fact.unit))
    return late - early - terms.owners.keys() if early else set()


def resources_of(op: Operation, terms: Terms) -> list[Resource]:
    names = names_at_work(op)
    keys = {squeezed(name): key for key, name in names.items()}
    trips: dict[str, list[Trip]] = {}
    for key, vehicle in trips_by_vehicle(op).items():
        if key not in names:  # A vehicle is free text, and its unit may have left the board.
            key = keys.get(squeezed(vehicle.name), key)
        names.setdefault(key, vehicle.name)
        trips[key] = sorted([*trips.get(key, ()), *vehicle.trips], key=lambda trip: trip.left)

    resources = []
    for key, name in names.items():
        entries = op.about(("unit", key))
        story = story_order(entries)
        work = work_of(name, story, op.assignments_of(key), trips.get(key, []), op)
        if work.spans or work.standby or work.missing:
            resource = Resource(name=name, work=work, crews=crews_in(story), ours=_is_ours(key, entries, op, terms))
            _apply_roster(resource, entries)
            resources.append(resource)
    return sorted(resources, key=lambda resource: _natural_order(resource.name))


def _is_ours(key: str, entries: list[Entry], op: Operation, terms: Terms) -> bool:
    """Stricter than `Unit.ours`, which also takes in the aid that a person has given a call."""
    if key in terms.owners:
        return terms.owners[key].ours
    listings = [entry for entry in entries if isinstance(entry.fact, UnitListed)]
    if any(not came_with_calls(entry, op.ledger) for entry in listings):
        return True
    if key in op.units and op.ownership.is_listed(op.units[key], op.policy.units):
        return True
    return bool(op.assignments_of(key)) and not op.ownership.has_roster


def _apply_roster(resource: Resource, entries: list[Entry]) -> None:
    for entry in sorted(entries, key=logical_order):
        fact = entry.fact
        if isinstance(fact, UnitListed | UnitPosted):
            resource.type = fact.type or resource.type
        elif isinstance(fact, UnitUsualCrew):
            resource.usual_crew = fact.count
        elif isinstance(fact, UnitRated):
            resource.rate = fact.rate
            resource.cost_code = fact.cost_code


def _natural_order(name: str) -> tuple[str, int, str]:
    """E2 comes before E10."""
    key = key_of(name)
    return key.rstrip("0123456789"), len(key), key
