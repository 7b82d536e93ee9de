"""What each hospital received, against what it could take at the time."""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from stormdesk.board import Board
from stormdesk.casualty.beds import Beds
from stormdesk.model.casualty_facts import BEDS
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

    @property
    def total(self) -> int:
        return self.beds.sent.total() + self.beds.walked_in.total()


def hospital_loads(board: Board) -> list[Load]:
    """Those that had a patient, busiest first. A later poll does not hide an overload, or make one."""
    op = board.op
    patients = [each for incident in op.incidents.values() for each in incident.patients.values() if each.left]
    used = {each.hospital for each in patients} | {key for key, news in op.hospital_news.items() if news.walk_ins}
    hospitals = [op.hospitals[key] for key in used if key in op.hospitals]
    walk_ins = [(e.at, getattr(e.fact, "hospital", "")) for e in op.about(BEDS) if hasattr(e.fact, "category")]
    comings = sorted({*((each.left, each.hospital) for each in patients if each.left), *walk_ins})
    worst: dict[tuple[str, Category], Excess] = {}
    for at, key in _last_before_each_poll(comings, board):
        then = board.as_of(at, _SORTS)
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
        )
        for each in hospitals
    )
    return sorted((each for each in loads if each.total), key=lambda each: (-each.total, each.hospital.label))


def _last_before_each_poll(comings: list[tuple[datetime, str]], board: Board) -> list[tuple[datetime, str]]:
    """Between two reports from a hospital its load only grows, so the last patient before each is the peak."""
    reports = [(e.at, getattr(e.fact, "hospital", "")) for e in board.op.about(BEDS) if not hasattr(e.fact, "category")]
    peaks = {(key, sum(when <= at for when, whose in reports if whose == key)): (at, key) for at, key in comings}
    return list(peaks.values())
