"""The list of an incident's vehicles: the units that it holds, and each load that is on its way to a hospital."""

from msgspec import Struct

from stormdesk.model.ids import squeezed
from stormdesk.model.incidents.facts import is_flight
from stormdesk.model.incidents.resource_facts import PostStage
from stormdesk.model.incidents.trips import Trip
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import joined, spoken
from stormdesk.model.units.postings import Posting
from stormdesk.model.units.staging import posted_units, stage_now
from stormdesk.model.units.unit import Unit
from stormdesk.rules.casualty.inbound import coming, expected_at, load_words
from stormdesk.rules.casualty.situation import Situation
from stormdesk.views.actions import Action
from stormdesk.views.casualties.incident import overdue_patients, patient_number
from stormdesk.views.clocks import BoardAt
from stormdesk.views.rows import Cell, ListColumn, ListRow

COLUMNS = (
    ListColumn("Vehicle", share=3, keep_end=True),
    ListColumn("Where", share=7),
    ListColumn("Load", share=6),
    ListColumn("Since", ems=4.4),
    ListColumn("ETA", ems=5.2),
)
EMPTY = "No vehicle is staged or on its way to a hospital. Press Stage when one reports in."


class Vehicle(Struct, frozen=True):
    """One row: a load on its way, a unit that the incident holds, or both."""

    name: str
    trip: Trip | None = None
    unit: Unit | None = None
    posting: Posting | None = None


def vehicles_of(situation: Situation, op: Operation) -> dict[str, Vehicle]:
    """The loads in the order they left, and then the units that are held and empty."""
    held = {squeezed(unit.name): (unit, posting) for unit, posting in posted_units(situation.incident.id, op)}
    vehicles = {}
    for trip in situation.trips:
        if trip.aboard:
            unit, posting = held.get(squeezed(trip.vehicle), (None, None))
            vehicles[trip.id] = Vehicle(trip.vehicle, trip, unit, posting)
    for unit, posting in held.values():
        if not unit.carrying:
            vehicles[unit.key] = Vehicle(unit.name, None, unit, posting)
    return vehicles


def vehicle_rows(situation: Situation, at: BoardAt) -> dict[str, ListRow]:
    overdue = overdue_patients(at.board.due.of(("incident", situation.incident.id)), at.now)
    untold = {item.trip.id for item in coming(situation, at.op) if item.is_owed}
    rows = {}
    for key, vehicle in vehicles_of(situation, at.op).items():
        if vehicle.trip:
            is_late = any(patient_number(patient) in overdue for patient in vehicle.trip.aboard)
            rows[key] = _load_row(vehicle.trip, at, is_late=is_late, is_untold=key in untold)
        elif vehicle.unit and vehicle.posting:
            rows[key] = _held_row(vehicle.unit, vehicle.posting, at)
    return rows


def vehicle_actions(situation: Situation | None, key: str, op: Operation) -> list[Action]:
    vehicle = Vehicle("")
    if situation:
        vehicle = vehicles_of(situation, op).get(key, vehicle)
    load = {}
    hospital = {}
    if vehicle.trip:
        load = {"who": " ".join(map(patient_number, vehicle.trip.aboard))}
        hospital = {"hospital": f"{op.hospital_name(vehicle.trip.hospital)} [{vehicle.trip.hospital}]"}
    unit = {"units": vehicle.name}
    to_stage = {}
    if vehicle.posting and not vehicle.trip and stage_now(vehicle.posting, op) is PostStage.ASSIGNED:
        to_stage = unit
    return [
        Action("Stage…", "stage", to_stage, asks=True, enabled=situation is not None, tone="accent"),
        Action("Assign…", "commit", asks=True, enabled=situation is not None),
        Action("Release", "unstage", unit, enabled=vehicle.posting is not None),
        Action("Hospital told", "inbound-told", hospital, enabled=bool(load)),
        Action("Redirect…", "redirect", load, asks=True, enabled=bool(load)),
        Action("Arrived", "arrived", load, enabled=bool(load)),
    ]


def _load_row(trip: Trip, at: BoardAt, *, is_late: bool, is_untold: bool) -> ListRow:
    leg = next(rider.leg for rider in trip.riders if not rider.leg.ended)
    way = "by air to" if is_flight(leg.aims[-1].said) else "to"
    expected = expected_at(leg.aims[-1].said)
    eta = Cell(at.time(expected) if expected else "")
    if is_late:
        eta = Cell("! overdue", "danger", bold=True)
    return ListRow(
        (
            Cell(trip.vehicle or "not named", bold=True),
            Cell(f"{way} {at.op.hospital_title(trip.hospital)}", tag="NOT TOLD" if is_untold else ""),
            Cell(load_words(trip.aboard, at.op)),
            Cell(at.time(trip.left), "dim"),
            eta,
        )
    )


def _held_row(unit: Unit, posting: Posting, at: BoardAt) -> ListRow:
    stage = stage_now(posting, at.op)
    where = Cell(spoken(stage))
    since = ""
    if stage is posting.stage:
        since = at.time(posting.since)
        where = Cell(joined(spoken(stage), posting.place), "text" if stage is PostStage.ASSIGNED else "good")
    return ListRow(
        (Cell(unit.name, bold=True), where, Cell(joined(unit.type, "empty"), "dim"), Cell(since, "dim"), Cell())
    )
