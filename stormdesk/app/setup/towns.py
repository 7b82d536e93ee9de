"""Finding the district by the name of its town: in what the operation has loaded, and else in OpenStreetMap."""

import re
from collections.abc import Iterable, Iterator, Sequence
from statistics import median_low

from msgspec import Struct

from stormdesk.app.jobs.process import Progress
from stormdesk.channels.openstreetmap import search_towns
from stormdesk.model.calls.address_words import STATES
from stormdesk.model.phrases import brief
from stormdesk.model.region.capitals import ordinary_capitals
from stormdesk.model.region.hospital import Hospital
from stormdesk.model.region.places import Point, meters_between
from stormdesk.rules.places.towns import Towns
from stormdesk.rules.travel.scenery import TOWN, VILLAGE
from stormdesk.views.map.ground import Ground, features_of

_ONE_TOWN_METERS = 15_000  # A village and the township around it are one place to look for hospitals from.
_LONGEST_NAME = 120


class Town(Struct, frozen=True):
    """A place that a typed name may mean."""

    name: str
    point: Point


def towns_loaded(words: str, ground: Ground, hospitals: Sequence[Hospital], progress: Progress) -> list[Town]:
    """The map is of the district, so a town on it is meant before its namesakes in a national list of hospitals."""
    name, state = _name_and_state(words)
    wanted = Towns([name])
    on_the_map = []
    for feature in features_of(ground):
        progress(0)
        if feature and feature.kind in (TOWN, VILLAGE) and (wanted.has(feature.name) or feature.name == f"ZIP {name}"):
            on_the_map.append(Town(ordinary_capitals(feature.name), feature.parts[0][0]))
    return _distinct(on_the_map or _with_hospitals(wanted, state, hospitals))


def towns_online(words: str, progress: Progress) -> list[Town]:
    return _distinct(Town(brief(name, _LONGEST_NAME), point) for name, point in search_towns(words, progress))


def _name_and_state(words: str) -> tuple[str, str]:
    """Of "Oakton, IL" and "Oakton IL" alike."""
    name, comma, state = words.partition(",")
    head, _, last = words.rpartition(" ")
    if not comma and head and len(last) == 2 and last.casefold() in STATES:
        return head, last
    return name.strip(), re.sub(r"[\d.]", "", state).strip()


def _with_hospitals(wanted: Towns, state: str, hospitals: Sequence[Hospital]) -> Iterator[Town]:
    """The middle of a town's hospitals will do for it. Where a state is typed, the list must give that very one."""
    points: dict[str, list[Point]] = {}
    for hospital in hospitals:
        is_in_the_state = state.casefold() in ("", hospital.state.casefold())
        if hospital.point and is_in_the_state and wanted.has(hospital.town):
            name = ordinary_capitals(f"{hospital.town}, {hospital.state}".strip(", "))
            points.setdefault(name, []).append(hospital.point)
    for name, in_town in points.items():
        yield Town(name, (median_low(lat for lat, _ in in_town), median_low(lon for _, lon in in_town)))


def _distinct(towns: Iterable[Town]) -> list[Town]:
    kept: list[Town] = []
    for town in towns:
        if all(meters_between(town.point, other.point) > _ONE_TOWN_METERS for other in kept):
            kept.append(town)
    return kept
