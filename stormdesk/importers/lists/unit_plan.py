"""Comparing a roster with the units that the operation has."""

from stormdesk.importers.lists.equipment import equipment_after
from stormdesk.importers.lists.plan import ListPlan
from stormdesk.importers.reading import Reading
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.records import UnitRecord
from stormdesk.model.units.facts import UnitAddressed, UnitEquipped, UnitListed, UnitRated, UnitService, UnitUsualCrew
from stormdesk.model.units.roster import visitors
from stormdesk.model.units.unit import Unit
from stormdesk.model.units.unit_types import unit_type


def plan_units(op: Operation, reading: Reading[UnitRecord], layout: str) -> ListPlan:
    """What a file leaves blank is kept as it is, and so is whether a known unit is in service."""
    plan = ListPlan()
    known_only_from_cad = visitors(op)
    claimed = {key_of(record.name) for record in reading.records}
    for record in reading.records:
        unit = _known_unit(op, record, claimed)
        if unit is None:
            plan.add(*_new_unit(op, record))
            continue
        claimed.add(unit.key)
        # Listing a unit that only CAD has named makes it the agency's own, even if nothing else changes.
        changes = _changes(op, unit, record, list_again=unit.key in known_only_from_cad)
        if changes:
            plan.update(*changes)
    return plan


def _known_unit(op: Operation, record: UnitRecord, claimed: set[str]) -> Unit | None:
    """The unit that a row means. "Engine 1" means E1 if their types agree and no other row has claimed E1."""
    unit = op.unit_named(record.name)
    if unit is None or unit.key == key_of(record.name):
        return unit
    if unit.key not in claimed and unit_type(record.name, record.type, op.policy.units) == unit.type:
        return unit
    return None


def _new_unit(op: Operation, record: UnitRecord) -> list[Fact]:
    kind = unit_type(record.name, record.type, op.policy.units)
    facts: list[Fact] = [UnitListed(record.name, kind, record.station, record.point)]
    if not record.in_service:
        facts.append(UnitService(record.name, False, "so the roster says"))
    equipment = equipment_after(record, ())
    if equipment:
        facts.append(UnitEquipped(record.name, equipment))
    if record.crew:
        facts.append(UnitUsualCrew(record.name, record.crew))
    return facts + _address_and_rate(Unit(key="", name=record.name), record)


def _changes(op: Operation, unit: Unit, record: UnitRecord, *, list_again: bool) -> list[Fact]:
    facts: list[Fact] = []
    kind = unit_type(record.name, record.type or unit.type, op.policy.units)
    listed = UnitListed(unit.name, kind, record.station or unit.station, record.point or unit.home)
    if list_again or listed != UnitListed(unit.name, unit.type, unit.station, unit.home):
        facts.append(listed)
    equipment = equipment_after(record, unit.equipment)
    if equipment != unit.equipment:
        facts.append(UnitEquipped(unit.name, equipment))
    if record.crew and record.crew != unit.usual_crew:
        facts.append(UnitUsualCrew(unit.name, record.crew))
    return facts + _address_and_rate(unit, record)


def _address_and_rate(unit: Unit, record: UnitRecord) -> list[Fact]:
    facts: list[Fact] = []
    addressed = UnitAddressed(unit.name, record.email or unit.email, record.mobile or unit.mobile)
    if addressed != UnitAddressed(unit.name, unit.email, unit.mobile):
        facts.append(addressed)
    rate = unit.rate if record.rate is None else record.rate
    rated = UnitRated(unit.name, rate, record.cost_code or unit.cost_code)
    if rated != UnitRated(unit.name, unit.rate, unit.cost_code):
        facts.append(rated)
    return facts
