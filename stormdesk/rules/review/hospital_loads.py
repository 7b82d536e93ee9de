"""What each hospital received, against what it could take at the time."""

from dataclasses import dataclass
from datetime import datetime

from stormdesk.model.region.facts import BEDS, Polled, WalkedIn
from stormdesk.model.region.hospital import PLANNED, Hospital
from stormdesk.rules.board import Board
from stormdesk.rules.casualty.beds import Beds, Overload


@dataclass(frozen=True)
class HospitalLoad:
    """One hospital's night."""

    hospital: Hospital
    beds: Beds  # as the record ends
    first: datetime | None  # when its first patient left the scene
    over: tuple[Overload, ...]  # the worst of each category
    known: bool  # every patient counted against a capacity that the hospital or the agency gave

    @property
    def total(self) -> int:
        return self.beds.sent.total() + self.beds.walked_in.total()


def hospital_loads(board: Board) -> list[HospitalLoad]:
    """Those that had a patient, busiest first.

    A hospital was over if the board ever said so. A later poll does not hide that.
    """
    op = board.op
    patients = [each for incident in op.incidents.values() for each in incident.patients.values() if each.left]
    used = {each.hospital for each in patients} | {key for key, news in op.hospital_news.items() if news.walk_ins}
    hospitals = [op.hospitals[key] for key in used if key in op.hospitals]
    walk_ins = [(e.at, getattr(e.fact, "hospital", "")) for e in op.about(BEDS) if hasattr(e.fact, "category")]
    comings = sorted({*((each.left, each.hospital) for each in patients if each.left), *walk_ins})
    loads = (
        HospitalLoad(
            each,
            board.casualties.beds(each),
            next((at for at, key in comings if key == each.id), None),
            _worst_of_each_category(board.casualties.overloads(each)),
            _capacity_was_known(each, board),
        )
        for each in hospitals
    )
    had_any = (each for each in loads if each.total or each.over)
    return sorted(had_any, key=lambda each: (-each.total, each.hospital.label))


def _worst_of_each_category(overloads: list[Overload]) -> tuple[Overload, ...]:
    """Going over a figure that somebody gave matters more than going over an assumed one."""
    worst_last = sorted(overloads, key=lambda each: (each.basis != "assumed", each.used - each.capacity))
    worst = {each.category: each for each in worst_last}
    return tuple(worst[category] for category in PLANNED if category in worst)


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
