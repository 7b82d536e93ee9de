"""The duty toward patients aboard a vehicle that can no longer be counted on to get them to a hospital."""

from collections.abc import Iterator
from datetime import datetime

from msgspec import Struct

from stormdesk.model.entry import Entry, logical_order, story_order
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import PatientSent
from stormdesk.model.incidents.incident import Leg
from stormdesk.model.incidents.loaded_vehicles import Aboard, still_aboard
from stormdesk.model.incidents.trips import Rider, Trip
from stormdesk.model.marks.facts import MarkKind, UnitMarked
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import some
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.model.units.facts import UnitHeard, UnitRemoved, UnitService
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import DONE, Owed, done_at, due_after, earliest
from stormdesk.rules.duties.incidents.patient_names import MOST_PATIENTS_NAMED, number_of
from stormdesk.rules.duties.rule import Rule

STRANDED = "stranded"


class _Trouble(Struct, frozen=True):
    """Something that went wrong with a vehicle."""

    entry: Entry
    why: str
    over: datetime | None = None  # when the vehicle was known to be running again


@Rule(
    STRANDED,
    about=scopes.INCIDENT,
    title="Get another vehicle for patients whose own is in trouble",
    timed_from="the trouble is known",
    blanks=("patients", "unit", "why"),
    command="redirect",
    label="Another vehicle",
    asks=True,
    other=DONE,
    other_label="It can continue",
)
def _stranded(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A load has one such duty at a time, however much else goes wrong with its vehicle meanwhile."""
    for trip in situation.trips:
        unit = op.unit_named(trip.vehicle) if trip.vehicle else None
        unit_key = unit.key if unit else key_of(trip.vehicle)
        unit_entries = story_order(op.about(("unit", unit_key))) if unit_key else []
        if not unit_entries:
            continue
        riders = [rider for rider in trip.riders if rider.patient.incident == situation.incident.id]
        for trouble in sorted(_troubles(unit_key, unit_entries, op), key=lambda trouble: trouble.entry.at):
            stranded = [rider for rider in riders if _was_aboard(rider.leg, trouble, unit_key, unit_entries, op)]
            had_another_load = trip.followed and trip.followed < trouble.entry.at
            if stranded and not had_another_load:
                owed = _owed_for_load(trip, stranded, trouble, policy, op)
                yield owed
                if not (owed.met or owed.lapsed):
                    break


def _troubles(unit_key: str, unit_entries: list[Entry], op: Operation) -> Iterator[_Trouble]:
    for index, entry in enumerate(unit_entries):
        fact = entry.fact
        later_entries = unit_entries[index + 1 :]
        back = [later.at for later in later_entries if isinstance(later.fact, UnitService) and later.fact.in_service]
        if isinstance(fact, UnitService) and not fact.in_service:
            yield _Trouble(entry, "is out of service", over=earliest(*back))
        elif isinstance(fact, UnitRemoved):
            yield _Trouble(entry, "is off the board")
        elif isinstance(fact, UnitMarked) and fact.what == MarkKind.LOST:
            heard = [later.at for later in later_entries if isinstance(later.fact, UnitHeard)]
            yield _Trouble(entry, "is out of contact", over=earliest(*back, *heard))

    # The end of a Mayday says that the crew is safe, and nothing of the patients, so this trouble is never over.
    for mayday in op.maydays.values():
        for mark in mayday.marks.of(MarkKind.DECLARED, MarkKind.DETAIL):
            naming = op.ledger.find(mark.id) if key_of(mark.unit) == unit_key else None
            if naming:
                yield _Trouble(naming, "has had a Mayday")
                break


def _was_aboard(leg: Leg, trouble: _Trouble, unit_key: str, unit_entries: list[Entry], op: Operation) -> bool:
    """Whoever loaded a vehicle while knowing of its trouble has found it fit, so that patient does not count."""
    reported = trouble.entry
    if reported.at <= leg.left and op.ledger.causes.saw(leg.sent, reported):
        return False
    if leg.ending and _is_before(leg.ending, reported):
        return False
    earlier_entries = [entry for entry in unit_entries if _is_before(entry, reported)]
    calls_since = [sent for sent in op.assignments_of(unit_key) if leg.left < sent.since < reported.at]
    last_directed = leg.aims[-1].said
    load = Aboard(last_directed.at, logical_order(last_directed), 0, leg.hospital)
    return bool(still_aboard([load], earlier_entries, calls_since))


def _is_before(one: Entry, other: Entry) -> bool:
    return (one.at, logical_order(one)) < (other.at, logical_order(other))


def _owed_for_load(trip: Trip, riders: list[Rider], trouble: _Trouble, policy: DutyPolicy, op: Operation) -> Owed:
    """It is met when every patient has been sent on. It lapses if they got out of the vehicle in any other way."""
    aboard = [rider for rider in riders if not rider.leg.ended]
    all_out = None
    if not aboard:
        all_out = max(rider.leg.ended for rider in riders if rider.leg.ended)
    token = f"{trip.id}/{trouble.entry.id}"
    met = done_at(op.posture.marks, STRANDED, token)
    if all(rider.leg.ending and isinstance(rider.leg.ending.fact, PatientSent) for rider in riders):
        met = earliest(met, all_out)

    numbers = [number_of(rider.patient) for rider in aboard or riders]
    patients = some(numbers, MOST_PATIENTS_NAMED)
    since = max(trouble.entry.at, riders[0].leg.left)
    return Owed(
        since,
        due_after(since, policy),
        met=met,
        lapsed=earliest(all_out, trouble.over),
        details={"patients": patients, "unit": trip.vehicle, "why": trouble.why},
        part=token,
        subject=patients,
        values={"who": " ".join(numbers), "hospital": f"{op.hospital_name(trip.hospital)} [{trip.hospital}]"},
        covers=(token,),
    )
