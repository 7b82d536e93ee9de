"""Hospitals in rings around a scene: the first ring is notified, and the next only if it is needed.

The policy's mode decides how rings are drawn: "bands" by drive time alone, "fixed" from the agency's own lists alone,
and "adaptive" from any such lists first, and then by drive time and what each hospital can treat.
"""

import math
import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import islice
from operator import itemgetter
from types import MappingProxyType

from msgspec import Struct

from stormdesk.model.ids import key_of
from stormdesk.model.policy.plan import RingPolicy
from stormdesk.model.region.hospital import Hospital, Standing
from stormdesk.model.region.places import METERS_PER_DEGREE, Point
from stormdesk.rules.travel.drive import Drive

# How many hospitals are routed to. These are well over what rings need, since the nearest by road may not be the
# nearest in a straight line.
_MOST_NEAREST = 120
_MOST_MAJOR_CENTERS = 18
_MOST_SPECIAL_CENTERS = 3  # for children, and for burns
_FARTHEST_DEGREES = 1_000_000 / METERS_PER_DEGREE  # keeps the mainland out of an island's rings

_Rings = dict[str, int]  # each hospital's ring, by its id
_Minutes = Mapping[str, float]  # by hospital id


class RingedHospital(Struct, frozen=True):
    """A hospital, with its ring and its drive time from a scene."""

    hospital: Hospital
    ring: int
    minutes: float | None  # None when it is unknown, or the hospital is cut off
    by: str  # "road", "estimate", or "fixed" when there is no drive to it
    cut_off: bool = False


class _ListedName(Struct, frozen=True):
    """A name in one of the policy's fixed lists, with every hospital that it could mean."""

    ring: int
    name: str
    hospitals: list[Hospital]


def takes_adults(hospital: Hospital) -> bool:
    return not hospital.children_only


def is_major(hospital: Hospital) -> bool:
    """An adult Level I or II trauma center."""
    return hospital.trauma in (1, 2) and not hospital.children_only


def is_child_major(hospital: Hospital) -> bool:
    """A pediatric Level I or II trauma center. A children's hospital with a plain level is one."""
    return hospital.child_trauma in (1, 2) or (hospital.trauma in (1, 2) and bool(hospital.children_only))


def is_burn_center(hospital: Hospital) -> bool:
    return bool(hospital.burns)


def candidates(hospitals: Iterable[Hospital], scene: Point | None, policy: RingPolicy) -> list[Hospital]:
    """The hospitals worth finding a route to, and those on a fixed list."""
    hospitals = list(hospitals)
    chosen = []
    if scene and policy.mode != "fixed":
        chosen += _near(hospitals, scene)
    if policy.mode != "bands":
        chosen += [hospital for hospital in hospitals if hospital.ring and not _is_excluded(hospital)]
        for listed in _listed_names(hospitals, policy):
            chosen += listed.hospitals
    return list({hospital.id: hospital for hospital in chosen}.values())


def unknown_names(hospitals: Iterable[Hospital], policy: RingPolicy, placed: bool = True) -> list[str]:
    """The names in the policy's fixed lists that mean no hospital, or several with no way to tell the nearest.

    `placed` is whether the scene is on the map.
    """
    if policy.mode == "bands":
        return []
    unknown = []
    for listed in _listed_names(hospitals, policy):
        can_choose = placed and any(hospital.point for hospital in listed.hospitals)
        if len(listed.hospitals) != 1 and not can_choose:
            unknown.append(listed.name)
    return unknown


def draw_rings(
    hospitals: Sequence[Hospital],
    drives: Mapping[str, Drive],
    policy: RingPolicy,
    kept: Mapping[str, int] = MappingProxyType({}),
    usual: Mapping[str, Drive] = MappingProxyType({}),
) -> list[RingedHospital]:
    """The hospitals that are in a ring, by ring and then by drive time.

    `kept` is the ring of each hospital that has been notified, which may move inward but never outward.
    `usual` has the drives with no closures, so that a hospital that is cut off can be shown in its usual ring.
    """
    by_id = {hospital.id: hospital for hospital in hospitals}
    minutes = _minutes(drives)
    rings = _rings(by_id, minutes, policy, kept)

    cut_off = [key for key in drives if key not in minutes and key in by_id and by_id[key].receives]
    if cut_off and policy.mode != "fixed":
        usual_minutes = minutes | _minutes(usual)
        usual_rings = _rings(by_id, usual_minutes, policy, kept)
        last_ring = max(rings.values(), default=1)
        for key in cut_off:
            if key in usual_rings:
                rings.setdefault(key, usual_rings[key])
            elif key not in usual_minutes:
                rings.setdefault(key, last_ring)

    rings = _renumbered(rings)  # `kept` has the numbers as they were shown.
    for key, kept_ring in kept.items():
        if key in by_id:
            rings[key] = min(kept_ring, rings.get(key, kept_ring))
    rings = _renumbered(rings)

    order = sorted(rings, key=lambda key: (rings[key], minutes.get(key, math.inf), by_id[key].name, key))
    return [_ringed(by_id[key], rings[key], drives.get(key)) for key in order]


def _is_excluded(hospital: Hospital) -> bool:
    return hospital.standing is Standing.EXCLUDED


def _near(hospitals: Sequence[Hospital], scene: Point) -> list[Hospital]:
    """The nearest hospitals and special centers in a straight line, and one major center however far it is."""
    lat, lon = scene
    east_scale = math.cos(math.radians(lat))
    distances = []
    for hospital in hospitals:
        if hospital.point and hospital.receives:
            north = hospital.point[0] - lat
            east = (hospital.point[1] - lon + 180) % 360 - 180  # the short way around the world
            distances.append((math.hypot(north, east * east_scale), hospital))
    distances.sort(key=itemgetter(0))
    nearest = [hospital for _, hospital in distances]
    in_reach = bisect_left(distances, _FARTHEST_DEGREES, key=itemgetter(0))
    region = nearest[: max(in_reach, 1)]
    return [
        *region[:_MOST_NEAREST],
        *_first(region, is_major, _MOST_MAJOR_CENTERS),
        *_first(region, is_child_major, _MOST_SPECIAL_CENTERS),
        *_first(region, is_burn_center, _MOST_SPECIAL_CENTERS),
        *_first(nearest, is_major),
    ]


def _first(hospitals: Iterable[Hospital], test: Callable[[Hospital], bool], most: int = 1) -> list[Hospital]:
    return list(islice(filter(test, hospitals), most))


def _minutes(drives: Mapping[str, Drive]) -> dict[str, float]:
    return {key: drive.minutes for key, drive in drives.items() if drive.minutes is not None}


def _renumbered(rings: _Rings) -> _Rings:
    """The rings numbered from 1, with none skipped."""
    numbers = {ring: number for number, ring in enumerate(sorted(set(rings.values())), start=1)}
    return {key: numbers[ring] for key, ring in rings.items()}


def _ringed(hospital: Hospital, ring: int, drive: Drive | None) -> RingedHospital:
    if drive is None:
        return RingedHospital(hospital, ring, minutes=None, by="fixed")
    return RingedHospital(hospital, ring, drive.minutes, drive.by, cut_off=drive.minutes is None)


def _rings(by_id: Mapping[str, Hospital], minutes: _Minutes, policy: RingPolicy, kept: Mapping[str, int]) -> _Rings:
    fixed = {} if policy.mode == "bands" else _fixed_rings(by_id, minutes, policy)
    others = [hospital for key, hospital in by_id.items() if key in minutes and key not in fixed and hospital.receives]
    if policy.mode == "fixed" or not others:
        return fixed
    others.sort(key=lambda hospital: (minutes[hospital.id], hospital.id))
    if policy.mode == "bands":
        return _band_rings(others, minutes, policy)
    if not fixed:
        return _adaptive_rings(others, minutes, policy, kept)
    last_fixed = max(fixed.values())
    beyond = _adaptive_rings(others, minutes, policy, kept={})
    return fixed | {key: last_fixed + ring for key, ring in beyond.items()}


def _within(nearest: Sequence[Hospital], minutes: _Minutes, most: float) -> list[Hospital]:
    return [hospital for hospital in nearest if minutes[hospital.id] <= most]


def _band_rings(nearest: Sequence[Hospital], minutes: _Minutes, policy: RingPolicy) -> _Rings:
    farthest = max(policy.bands[-1], policy.region_minutes, minutes[nearest[0].id])
    in_region = _within(nearest, minutes, farthest)
    return {hospital.id: bisect_left(policy.bands, minutes[hospital.id]) + 1 for hospital in in_region}


def _adaptive_rings(
    nearest: Sequence[Hospital], minutes: _Minutes, policy: RingPolicy, kept: Mapping[str, int]
) -> _Rings:
    """The first two rings each take the centers that they must have, and then fill up with the nearest."""
    rings: _Rings = {}

    def fill(ring: int, required: list[Hospital], others: Sequence[Hospital], total: int) -> None:
        notified = [hospital for hospital in nearest if kept.get(hospital.id) == ring]
        for hospital in required + notified:
            rings.setdefault(hospital.id, ring)
        for hospital in others:
            if len(rings) >= total:
                break
            rings.setdefault(hospital.id, ring)

    close = _within(nearest, minutes, minutes[nearest[0].id] + policy.first_minutes)
    fill(1, required=_first(nearest, takes_adults) + _first(nearest, is_major), others=close, total=policy.first_most)

    in_reach = _within(nearest, minutes, policy.trauma_minutes)
    centers = [
        *_first(in_reach, is_major, policy.trauma_centers),
        *_first(in_reach, is_child_major),
        *_first(in_reach, is_burn_center),
    ]
    fill(2, required=centers, others=nearest, total=policy.first_two)

    later = [hospital for hospital in _within(nearest, minutes, policy.region_minutes) if hospital.id not in rings]
    for index, hospital in enumerate(later):
        rings[hospital.id] = 3 + index // policy.later_size
    return rings


def _fixed_rings(by_id: Mapping[str, Hospital], minutes: _Minutes, policy: RingPolicy) -> _Rings:
    """The rings that the agency has given. A doubtful site counts, since putting it in a ring confirms it."""
    rings = {key: hospital.ring for key, hospital in by_id.items() if hospital.ring and not _is_excluded(hospital)}
    # The lists are taken last to first, so that a hospital on two of them gets the nearer ring.
    for listed in reversed(_listed_names(by_id.values(), policy)):
        timed = [hospital.id for hospital in listed.hospitals if hospital.id in minutes]
        if timed:
            rings[min(timed, key=lambda key: minutes[key])] = listed.ring
        elif len(listed.hospitals) == 1:
            rings[listed.hospitals[0].id] = listed.ring
    return rings


def _listed_names(hospitals: Iterable[Hospital], policy: RingPolicy) -> list[_ListedName]:
    """Each name in the policy's lists. It means the hospitals with that id or name, or else all that have its words."""
    if not policy.fixed:
        return []
    usable = [hospital for hospital in hospitals if not _is_excluded(hospital)]
    by_name = defaultdict(list)
    for hospital in usable:
        for key in {key_of(hospital.id), key_of(hospital.name), key_of(f"{hospital.name}, {hospital.town}")}:
            by_name[key].append(hospital)

    listed = []
    for ring, names in enumerate(policy.fixed, start=1):
        for name in names:
            meant = by_name[key_of(name)]
            words = _words(name)
            if words and not meant:
                meant = [hospital for hospital in usable if words <= _words(hospital.label)]
            listed.append(_ListedName(ring, name, meant))
    return listed


@lru_cache(maxsize=20_000)
def _words(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"\w+", text.casefold()))
