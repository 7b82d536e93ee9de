"""The parts of a policy for hospital rings and the distribution plan. The defaults come from no standard."""

from itertools import pairwise
from typing import Annotated, Literal

from msgspec import Meta, Struct, field

Minutes = Annotated[float, Meta(ge=0, le=1440)]
Hospitals = Annotated[int, Meta(ge=1, le=100)]
Patients = Annotated[int, Meta(ge=0, le=10_000)]


class RingPolicy(Struct, frozen=True, kw_only=True):
    """The settings by which hospital rings are drawn."""

    mode: Literal["adaptive", "bands", "fixed"] = "adaptive"
    first_most: Annotated[int, Meta(ge=2, le=100)] = 8  # the most hospitals in the first ring
    first_minutes: Minutes = 20  # how far the first ring reaches beyond the nearest hospital
    first_two: Hospitals = 20  # how many hospitals the first two rings hold together
    # How many major trauma centers the first two rings must have. `name` is the key that stored policies hold.
    trauma_centers: Annotated[int, Meta(ge=0, le=12)] = field(default=6, name="trauma_centres")
    trauma_minutes: Minutes = 90  # how far to look for those centers
    later_size: Hospitals = 20  # how many hospitals each later ring holds
    region_minutes: Minutes = 180  # how far the last ring reaches
    bands: Annotated[tuple[Minutes, ...], Meta(min_length=1)] = (15, 30, 60)  # the edge of each ring in "bands" mode
    fixed: tuple[tuple[str, ...], ...] = ()  # a list for each ring, of ids, names, or "name, town"

    def __post_init__(self) -> None:
        if any(inner >= outer for inner, outer in pairwise(self.bands)):
            raise ValueError("each of the bands must be longer than the one before")


class Wave(Struct, frozen=True, kw_only=True):
    """The patients a hospital is assumed to take until it has been asked."""

    immediate: Patients
    delayed: Patients
    minor: Patients


class PlanPolicy(Struct, frozen=True, kw_only=True):
    """Default capacities and the plan's preferences."""

    level_1: Wave = Wave(immediate=10, delayed=12, minor=15)
    level_2: Wave = Wave(immediate=6, delayed=10, minor=15)
    level_3: Wave = Wave(immediate=3, delayed=8, minor=15)
    general: Wave = Wave(immediate=2, delayed=6, minor=15)
    small: Wave = Wave(immediate=1, delayed=3, minor=8)
    small_beds: Patients = 50  # a hospital with fewer is small
    trauma_minutes: Minutes = 60  # a trauma center beyond this is too far for an Immediate patient
    level_3_minutes: Minutes = 10  # the detour worth making to be stabilized where there is a surgeon
    # The drive beyond the nearest hospital that is worth making for a children's or burn center.
    center_minutes: Minutes = field(default=40, name="centre_minutes")
    minor_minutes: Minutes = 45  # the detour worth making to spare the nearest hospital, or a trauma center
    spread_minutes: Minutes = 5  # the detour worth making to avoid a hospital that is a quarter fuller
    silent_minutes: Minutes = 10  # the detour worth making, for an Immediate patient, past a site that does not answer
    longest_minutes: Minutes = 240  # nobody is sent farther than this beyond the nearest hospital
    ring_minutes: Annotated[float, Meta(gt=0, le=1440)] = 30  # stands for each ring when a drive is unknown
    share: Annotated[float, Meta(gt=0, le=1)] = 0.25  # of all the patients, the most that one hospital should get
    large: Patients = 40  # the share applies only to an incident with at least this many patients
