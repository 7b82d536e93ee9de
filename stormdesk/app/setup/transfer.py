"""An agency's set-up, apart from the work: what goes on to its next operation, or to another laptop."""

from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted
from stormdesk.model.policy.amendments import CallTypesSet, TimersSet, type_key
from stormdesk.model.policy.facts import Configured, DispatchingSet, Opened, Taught
from stormdesk.model.region.facts import HOSPITALS, BoxesListed, ContactListed, HospitalCorrected, HospitalsListed
from stormdesk.model.region.region import hospital_corrections, hospital_lists
from stormdesk.model.units.facts import UnitEquipped, UnitListed
from stormdesk.model.units.roster import own_units
from stormdesk.storage.journal.store import Journal
from stormdesk.system.collector import bulk


class Carried(NamedTuple):
    op: Operation  # that it comes from
    facts: list[Fact]  # all but the policy, which is renewed
    blobs: list[bytes]

    @property
    def summary(self) -> str:
        op, setup = self.op, self.op.setup
        counts = (
            (sum(isinstance(each, UnitListed) for each in self.facts), "unit"),
            (len(op.contacts), "contact"),
            (len(op.hospitals), "hospital"),
            (sum(len(box.cards) or 1 for box in op.boxes.by_number.values()), "run card"),
            (len(setup.call_types.keys() | map(type_key, setup.taught)), "own call type"),
            (len(setup.timers), "own timer"),
        )
        parts = [counted(count, noun) for count, noun in counts if count] + ["roads"] * bool(op.roads.loaded)
        return ", ".join(filter(None, (setup.agency, *parts, f"{op.policy.name} procedures")))


def read_setup(path: Path) -> Carried:
    """From a set-up file or an operation, neither of which is changed."""
    with closing(Journal(path)) as journal, bulk():
        op = Operation(journal.read_new())
        if journal.faults and (op.setup.setup_only or not op.setup.id):
            raise Refusal(f"{path} is damaged. Save the set-up again where it came from. {journal.faults[0]}")
        return carried(op, journal.blob)


def is_setup_file(path: Path) -> bool:
    with suppress(Refusal), closing(Journal(path)) as journal, bulk():
        return any(isinstance(each.fact, Opened) and each.fact.setup_only for each in journal.read_new())
    return False


def carried(op: Operation, read_blob: Callable[[str], bytes | None]) -> Carried:
    names = op.setup.logo, op.roads.loaded.blob if op.roads.loaded else ""
    return Carried(op, _facts_of(op), [blob for name in names if name and (blob := read_blob(name))])


def _facts_of(op: Operation) -> list[Fact]:
    setup, hospitals, units = op.setup, op.about(HOSPITALS), own_units(op)
    return [
        *([TimersSet(tuple(setup.timers.values()))] if setup.timers else []),
        *([CallTypesSet(tuple(setup.call_types.values()))] if setup.call_types else []),
        *(Configured(key, value) for key in ("agency", "paper", "logo") if (value := getattr(setup, key))),
        *([DispatchingSet(setup.dispatches)] if setup.dispatches is not None else []),
        *(UnitListed(unit.name, unit.type, unit.station, unit.home) for unit in units),
        *(UnitEquipped(unit.name, unit.equipment) for unit in units if unit.equipment),
        *([BoxesListed(tuple(op.boxes.by_number.values()))] if op.boxes else []),
        *(Taught(nature, priority) for nature, priority in setup.taught.items()),
        *setup.mappings.values(),
        *hospital_lists(hospitals).values(),
        *hospital_corrections(hospitals),
        *map(ContactListed, op.contacts.values()),
        *filter(None, [op.roads.loaded]),
        *op.roads.places.values(),
    ]


def feed_of(op: Operation, station: str) -> list[Fact]:
    """The CAD feed that this station watched. Another's is left behind, since its path means nothing here."""
    return [op.setup.feeds[station]] if station in op.setup.feeds else []


def lacking(op: Operation, source: Carried) -> Iterator[Fact]:
    """What of another's set-up this operation does not have, so that loading it twice writes nothing."""
    held, setup, lists = _facts_of(op), op.setup, hospital_lists(op.about(HOSPITALS))
    for fact in source.facts:
        match fact:
            case TimersSet():
                if timers := tuple(each for each in fact.timers if each != setup.timers.get(each.name)):
                    yield TimersSet(timers)
            case CallTypesSet():
                if types := tuple(each for each in fact.types if each != setup.call_types.get(type_key(each.name))):
                    yield CallTypesSet(types)
            case BoxesListed():
                if boxes := tuple(box for box in fact.boxes if box != op.boxes.by_number.get(key_of(box.number))):
                    yield BoxesListed(boxes)
            case HospitalsListed():
                said = {each.id: each for each in lists[fact.source].hospitals} if fact.source in lists else {}
                if hospitals := tuple(each for each in fact.hospitals if each != said.get(each.id)):
                    yield replace(fact, hospitals=hospitals)
            case HospitalCorrected(hospital, removed=True):
                # One that this operation has may be in use tonight, and loading takes nothing away.
                if hospital.id not in op.hospitals and fact not in held:
                    yield fact
            case HospitalCorrected(hospital):
                theirs = source.op.hospitals.get(hospital.id)
                if theirs and theirs != op.hospitals.get(hospital.id) and not _all_held(hospital.id, source, held):
                    yield fact
            case _ if fact not in held:
                yield fact


def _all_held(hospital_id: str, source: Carried, held: list[Fact]) -> bool:
    """A hospital's corrections go over together, since their order matters."""
    about = (each for each in source.facts if isinstance(each, HospitalCorrected) and each.hospital.id == hospital_id)
    return all(each in held for each in about)
