"""What each hospital received, against what it could take at the time."""

from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import NamedTuple

from stormdesk.board import Board
from stormdesk.casualty.beds import Beds
from stormdesk.model.casualty_facts import BEDS, Polled, Retriaged, WalkedIn
from stormdesk.model.hospital import PLANNED, Category, Hospital

_SORTS = ("setup", "incident", "hospitals", "beds")


class Excess(NamedTuple):
    at: datetime
    category: Category
    used: int
    capacity: int
    basis: str


@dataclass(frozen=True)
class Load:
    hospital: Hospital
    beds: Beds  # as the record ends
    first: datetime | None  # when its first patient left the scene
    over: tuple[Excess, ...]  # the worst of each category
    known: bool  # every patient counted against a capacity that the hospital or the agency gave

    @property
    def total(self) -> int:
        return self.beds.sent.total() + self.beds.walked_in.total()


def hospital_loads(board: Board) -> list[Load]:
    """Those that had a patient, busiest first.

    A hospital was over if the board ever said so. A later poll does not hide that.
    """
    op = board.op
    patients = [each for incident in op.incidents.values() for each in incident.patients.values() if each.left]
    used = {each.hospital for each in patients} | {key for key, news in op.hospital_news.items() if news.walk_ins}
    hospitals = [op.hospitals[key] for key in used if key in op.hospitals]
    walk_ins = [(e.at, getattr(e.fact, "hospital", "")) for e in op.about(BEDS) if hasattr(e.fact, "category")]
    comings = sorted({*((each.left, each.hospital) for each in patients if each.left), *walk_ins})
    worst: dict[tuple[str, Category], Excess] = {}
    boards = cache(lambda at: board.as_of(at, _SORTS))
    for at, key in _peaks(comings, board):
        then = boards(at)
        beds = then.casualties.beds(then.op.hospitals[key]) if key in then.op.hospitals else None
        for category in PLANNED:
            if beds and beds.over(category):
                found = Excess(at, category, beds.used[category], beds.capacity[category], beds.basis)
                worst[key, category] = max(
                    worst.get((key, category), found), found, key=lambda each: each.used - each.capacity
                )
    loads = (
        Load(
            each,
            board.casualties.beds(each),
            next((at for at, key in comings if key == each.id), None),
            tuple(excess for (key, _), excess in worst.items() if key == each.id),
            _capacity_was_known(each, board),
        )
        for each in hospitals
    )
    return sorted((each for each in loads if each.total), key=lambda each: (-each.total, each.hospital.label))


def _peaks(comings: list[tuple[datetime, str]], board: Board) -> list[tuple[datetime, str]]:
    """When a hospital can have gone over: at its last patient before each poll, at a poll, and at a re-triage."""
    op = board.op
    polls = [(entry.at, entry.fact.hospital) for entry in op.about(BEDS) if isinstance(entry.fact, Polled)]
    last = {(key, sum(when <= at for when, whose in polls if whose == key)): (at, key) for at, key in comings}
    retriaged = [
        (entry.at, patient.hospital)
        for incident in op.incidents.values()
        for entry in op.about(("incident", incident.id))
        if isinstance(entry.fact, Retriaged) and (patient := incident.patients.get(entry.fact.patient))
    ]
    used = {key for _, key in comings}
    return sorted({*last.values(), *((at, key) for at, key in (*polls, *retriaged) if key in used)})


def _capacity_was_known(hospital: Hospital, board: Board) -> bool:
    """A poll vouches for those who came after it or were on their way, and not for those who were there already."""
    if all(getattr(hospital, category) is not None for category in PLANNED):
        return True
    op = board.op
    news = [entry for entry in op.about(BEDS) if getattr(entry.fact, "hospital", "") == hospital.id]
    polled = min((entry.at for entry in news if isinstance(entry.fact, Polled)), default=None)
    patients = (each for incident in op.incidents.values() for each in incident.patients.values())
    came = [each.arrived for each in patients if each.hospital == hospital.id and each.arrived]
    came += [entry.at for entry in news if isinstance(entry.fact, WalkedIn)]
    return polled is not None and all(at >= polled for at in came)
