"""Which vehicles have patients aboard, so that a unit on its way to a hospital is not taken to be free."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import datetime
from typing import NamedTuple

from stormdesk.model.calls.call import Assignment
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.ids import squeezed
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.units.facts import UnitService


class Aboard(NamedTuple):
    """A patient who has left in a vehicle, and is not known to have arrived."""

    since: datetime
    rank: tuple[int, str, int]  # of the entry that sent them, which settles a tie in time
    patient: int
    hospital: str


def aboard_by_vehicle(incidents: Iterable[Incident]) -> dict[str, list[Aboard]]:
    """By the `squeezed` name, since a vehicle is free text."""
    found = defaultdict(list)
    for patient in (each for incident in incidents for each in incident.patients.values()):
        leg = patient.leg
        if leg and squeezed(leg.vehicle):
            said = leg.aims[-1].said
            found[squeezed(leg.vehicle)].append(Aboard(said.at, logical_order(said), patient.number, leg.hospital))
    return dict(found)


def still_aboard(aboard: list[Aboard], entries: list[Entry], assignments: Collection[Assignment]) -> tuple[Aboard, ...]:
    """Arrivals often go unreported. A unit that has since been sent to a call, cleared or come in service is back."""
    signs = [(e.at, logical_order(e)) for e in entries if isinstance(e.fact, UnitService) and e.fact.in_service]
    signs += [(each.since, each.rank) for each in assignments if each.begun]
    # A call that is closed over its head says nothing of where the unit is.
    signs += [(each.cleared, each.rank) for each in assignments if each.cleared and not each.ending]
    back = max(signs, default=None)
    return tuple(sorted(each for each in aboard if back is None or (each.since, each.rank) > back))
