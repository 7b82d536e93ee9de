"""What each hospital received, against what it could take at the time."""

from datetime import datetime

from msgspec import Struct

from stormdesk.model.entry import Entry
from stormdesk.model.incidents.incident import Patient
from stormdesk.model.operation import Operation
from stormdesk.model.region.facts import BEDS, Polled, WalkedIn
from stormdesk.model.region.hospital import PLANNED, Hospital
from stormdesk.rules.board import Board
from stormdesk.rules.casualty.beds import Beds, Overload


class HospitalLoad(Struct, frozen=True):
    """The patients that one hospital took over the whole operation."""

    hospital: Hospital
    beds: Beds  # as the record ends
    first: datetime | None  # when its first patient left the scene, or walked in
    over: tuple[Overload, ...]  # the worst of each category
    known: bool  # every patient was counted against a capacity that the hospital or the agency gave

    @property
    def total(self) -> int:
        return self.beds.sent.total() + self.beds.walked_in.total()


def hospital_loads(board: Board) -> list[HospitalLoad]:
    """The hospitals that had a patient, busiest first.

    A hospital was over its capacity if the board ever said so. A later poll does not hide that.
    """
    op = board.op
    used = {patient.hospital for patient in all_patients(op) if patient.left}
    used |= {key for key, news in op.hospital_news.items() if news.walk_ins}
    loads = [_load_of(op.hospitals[key], board) for key in used if key in op.hospitals]
    loads = [load for load in loads if load.total or load.over]
    return sorted(loads, key=lambda load: (-load.total, load.hospital.label))


def all_patients(op: Operation) -> list[Patient]:
    return [patient for incident in op.incidents.values() for patient in incident.patients.values()]


def _load_of(hospital: Hospital, board: Board) -> HospitalLoad:
    patients = [patient for patient in all_patients(board.op) if patient.hospital == hospital.id]
    news = [entry for entry in board.op.about(BEDS) if getattr(entry.fact, "hospital", "") == hospital.id]
    departures = [patient.left for patient in patients if patient.left]
    walk_ins = [entry.at for entry in news if hasattr(entry.fact, "category")]
    return HospitalLoad(
        hospital,
        beds=board.casualties.beds(hospital),
        first=min(departures + walk_ins, default=None),
        over=_worst_of_each_category(board.casualties.overloads(hospital)),
        known=_capacity_was_known(hospital, patients, news),
    )


def _worst_of_each_category(overloads: list[Overload]) -> tuple[Overload, ...]:
    """Going over a figure that somebody gave matters more than going over an assumed one."""
    worst_last = sorted(overloads, key=lambda over: (over.basis != "assumed", over.used - over.capacity))
    worst = {over.category: over for over in worst_last}
    return tuple(worst[category] for category in PLANNED if category in worst)


def _capacity_was_known(hospital: Hospital, patients: list[Patient], news: list[Entry]) -> bool:
    """A poll vouches for those who came after it or were on their way, and not for those who were there already."""
    if all(getattr(hospital, category) is not None for category in PLANNED):
        return True
    first_poll = min((entry.at for entry in news if isinstance(entry.fact, Polled)), default=None)
    arrivals = [patient.arrived for patient in patients if patient.arrived]
    arrivals += [entry.at for entry in news if isinstance(entry.fact, WalkedIn)]
    return first_poll is not None and all(at >= first_poll for at in arrivals)
