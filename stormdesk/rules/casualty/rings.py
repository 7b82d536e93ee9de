"""Hospitals in rings around a scene: the first is notified, and the next only if it is needed."""

import math
import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from types import MappingProxyType

from stormdesk.model.ids import key_of
from stormdesk.model.policy.plan import RingPolicy
from stormdesk.model.region.hospital import Hospital, Standing
from stormdesk.model.region.places import METERS_PER_DEGREE, Point
from stormdesk.rules.travel.drive import Drive

_NEAREST, _MAJOR, _SPECIAL = 120, 18, 3  # well over what rings need, since roads do not keep the straight line's order
_FARTHEST = 1_000_000 / METERS_PER_DEGREE  # keeps the mainland out of an island's rings


@dataclass(frozen=True)
class Ringed:
    hospital: Hospital
    ring: int
    minutes: float | None  # None when it is unknown, or the hospital is cut off
    by: str  # "road", "estimate", or "fixed" when there is no drive to it
    cut_off: bool = False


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
    chosen = _near(hospitals, scene) if scene and policy.mode != "fixed" else []
    if policy.mode != "bands":
        chosen += [h for h in hospitals if h.ring and h.standing is not Standing.EXCLUDED]
        chosen += [h for _, _, named in _named(hospitals, policy) for h in named]
    return list({hospital.id: hospital for hospital in chosen}.values())


def unknown_names(hospitals: Iterable[Hospital], policy: RingPolicy, placed: bool = True) -> list[str]:
    """The entries in the policy's fixed lists that name no hospital, or several with no way to tell the nearest."""
    entries = () if policy.mode == "bands" else _named(hospitals, policy)
    return [name for _, name, named in entries if len(named) != 1 and not (placed and any(h.point for h in named))]


def draw_rings(
    hospitals: Sequence[Hospital],
    drives: Mapping[str, Drive],
    policy: RingPolicy,
    kept: Mapping[str, int] = MappingProxyType({}),
    usual: Mapping[str, Drive] = MappingProxyType({}),
) -> list[Ringed]:
    """`kept` is the ring of each one already notified. `usual`, the drives with no closures, places one cut off."""
    by_id = {hospital.id: hospital for hospital in hospitals}
    minutes = _minutes(drives)
    rings = _rings(by_id, minutes, policy, kept)
    cut_off = [key for key in drives if key not in minutes and key in by_id and by_id[key].receives]
    if cut_off and policy.mode != "fixed":
        before = minutes | _minutes(usual)
        was, last = _rings(by_id, before, policy, kept), max(rings.values(), default=1)
        rings = {key: was.get(key, last) for key in cut_off if key in was or key not in before} | rings
    rings = _numbered(rings)  # as they are shown, which is how `kept` has them
    rings = _numbered(rings | {key: min(ring, rings.get(key, ring)) for key, ring in kept.items() if key in by_id})
    order = sorted(rings, key=lambda key: (rings[key], minutes.get(key, math.inf), by_id[key].name, key))
    return [_ringed(by_id[key], rings[key], drives.get(key)) for key in order]


def _near(hospitals: Sequence[Hospital], scene: Point) -> list[Hospital]:
    (lat, lon), east = scene, math.cos(math.radians(scene[0]))
    placed = [h for h in hospitals if h.point and h.receives]
    away = [math.hypot(p[0] - lat, ((p[1] - lon + 180) % 360 - 180) * east) for h in placed if (p := h.point)]
    order = sorted(range(len(placed)), key=away.__getitem__)
    region = [placed[n] for n in order[: max(bisect_left(order, _FARTHEST, key=away.__getitem__), 1)]]
    chosen = region[:_NEAREST] + _first(region, is_major, _MAJOR)
    chosen += _first(region, is_child_major, _SPECIAL) + _first(region, is_burn_center, _SPECIAL)
    return chosen + _first((placed[n] for n in order), is_major)


def _first(hospitals: Iterable[Hospital], test: Callable[[Hospital], bool], most: int = 1) -> list[Hospital]:
    return list(islice(filter(test, hospitals), most))


def _minutes(drives: Mapping[str, Drive]) -> dict[str, float]:
    return {key: drive.minutes for key, drive in drives.items() if drive.minutes is not None}


def _numbered(rings: Mapping[str, int]) -> dict[str, int]:
    """From 1, with none skipped."""
    number = {ring: n for n, ring in enumerate(sorted(set(rings.values())), 1)}
    return {key: number[ring] for key, ring in rings.items()}


def _ringed(hospital: Hospital, ring: int, drive: Drive | None) -> Ringed:
    if drive is None:
        return Ringed(hospital, ring, None, "fixed")
    return Ringed(hospital, ring, drive.minutes, drive.by, drive.minutes is None)


def _rings(
    by_id: Mapping[str, Hospital], minutes: Mapping[str, float], policy: RingPolicy, kept: Mapping[str, int]
) -> dict[str, int]:
    fixed = {} if policy.mode == "bands" else _fixed(by_id, minutes, policy)
    rest = [h for key, h in by_id.items() if key in minutes and key not in fixed and h.receives]
    if policy.mode == "fixed" or not rest:
        return fixed
    rest.sort(key=lambda h: (minutes[h.id], h.id))
    if policy.mode == "bands":
        edge = max(policy.bands[-1], policy.region_minutes, minutes[rest[0].id])
        return {h.id: bisect_left(policy.bands, minutes[h.id]) + 1 for h in rest if minutes[h.id] <= edge}
    last = max(fixed.values(), default=0)
    return fixed | {key: last + ring for key, ring in _adaptive(rest, minutes, policy, {} if fixed else kept).items()}


def _adaptive(
    nearest: Sequence[Hospital], minutes: Mapping[str, float], policy: RingPolicy, kept: Mapping[str, int]
) -> dict[str, int]:
    """Each ring takes what it is promised, and then fills up with the nearest."""
    rings: dict[str, int] = {}

    def fill(ring: int, promised: list[Hospital], others: Sequence[Hospital], total: int) -> None:
        for hospital in promised + [h for h in nearest if kept.get(h.id) == ring]:
            rings.setdefault(hospital.id, ring)
        rings.update((h.id, ring) for h in _first(others, lambda h: h.id not in rings, max(total - len(rings), 0)))

    def within(most: float) -> list[Hospital]:
        return [h for h in nearest if minutes[h.id] <= most]

    close = within(minutes[nearest[0].id] + policy.first_minutes)
    fill(1, _first(nearest, takes_adults) + _first(nearest, is_major), close, policy.first_most)
    reach = within(policy.trauma_minutes)
    centers = _first(reach, is_major, policy.trauma_centers) + _first(reach, is_child_major)
    fill(2, centers + _first(reach, is_burn_center), nearest, policy.first_two)
    later = [h for h in within(policy.region_minutes) if h.id not in rings]
    return rings | {h.id: 3 + n // policy.later_size for n, h in enumerate(later)}


def _fixed(by_id: Mapping[str, Hospital], minutes: Mapping[str, float], policy: RingPolicy) -> dict[str, int]:
    """An agency that puts a doubtful site in a ring has confirmed it."""
    rings = {key: h.ring for key, h in by_id.items() if h.ring and h.standing is not Standing.EXCLUDED}
    for ring, _, named in reversed(_named(by_id.values(), policy)):
        timed = [h for h in named if h.id in minutes]
        rings |= {
            h.id: ring for h in ([min(timed, key=lambda h: minutes[h.id])] if timed else named * (len(named) == 1))
        }
    return rings


def _named(hospitals: Iterable[Hospital], policy: RingPolicy) -> list[tuple[int, str, list[Hospital]]]:
    """Each entry in the policy's lists, with its ring and every hospital that answers to it, or else has its words."""
    if not policy.fixed:
        return []
    known, usable = defaultdict(list), [each for each in hospitals if each.standing is not Standing.EXCLUDED]
    for hospital in usable:
        for key in {key_of(hospital.id), key_of(hospital.name), key_of(f"{hospital.name}, {hospital.town}")}:
            known[key].append(hospital)

    def answering(name: str) -> list[Hospital]:
        return known[key_of(name)] or [each for each in usable if set() < _words(name) <= _words(each.label)]

    return [(ring, name, answering(name)) for ring, names in enumerate(policy.fixed, 1) for name in names]


@lru_cache(maxsize=20_000)
def _words(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"\w+", text.casefold()))
