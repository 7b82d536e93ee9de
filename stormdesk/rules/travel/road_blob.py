"""Roads as the bytes kept in an operation file. The format, in docs/reference/roads.md, must always stay readable."""

import zlib
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import Annotated

import msgspec

from stormdesk.model.errors import Refusal
from stormdesk.model.region.places import Point
from stormdesk.rules.travel.scenery import Feature
from stormdesk.rules.travel.stretch import RANKS, STEPS_PER_DEGREE, Road, Stretch

_MAGIC = b"SDROADS"
_VERSION = 1
_DAMAGED = "The stored roads are damaged. Import the road file again."

_Index = Annotated[int, msgspec.Meta(ge=0)]
_Steps = Annotated[list[int], msgspec.Meta(min_length=2)]  # a first coordinate, then the change at each point
_Row = tuple[_Index, _Index, _Index, _Steps, _Steps]  # start node, end node, road, latitudes, longitudes
_FeatureRow = tuple[str, str, list[tuple[list[int], list[int]]]]  # kind, name, and each part's latitudes and longitudes


class MapPart(msgspec.Struct, frozen=True, array_like=True):
    """One county of a map that is put together from counties. Its stretches and features follow the one's before."""

    county: str  # its five-digit code
    stretches: _Index
    features: _Index


class _Stored(msgspec.Struct, omit_defaults=True):
    """The JSON inside a blob."""

    credit: str
    roads: list[Road]
    stretches: Annotated[list[_Row], msgspec.Meta(min_length=1)]
    scenery: list[_FeatureRow] = []
    parts: list[MapPart] = []
    tags: dict[int, dict[str, str]] = {}  # by the index of a feature of the scenery


def encode(
    stretches: Sequence[Stretch], credit: str, scenery: Sequence[Feature] = (), parts: Sequence[MapPart] = ()
) -> bytes:
    road_indexes: dict[Road, int] = {}
    rows = []
    for stretch in stretches:
        road_index = road_indexes.setdefault(stretch.road, len(road_indexes))
        rows.append((stretch.start, stretch.end, road_index, *_line_steps(stretch.points)))
    roads = [road._replace(limit=float(road.limit)) for road in road_indexes]
    features = [(feature.kind, feature.name, list(map(_line_steps, feature.parts))) for feature in scenery]
    tags = {index: dict(feature.tags) for index, feature in enumerate(scenery) if feature.tags}
    body = msgspec.json.encode(_Stored(credit, roads, rows, features, list(parts), tags))
    return _MAGIC + bytes([_VERSION]) + zlib.compress(body)


def decode(blob: bytes) -> tuple[list[Stretch], str, list[Feature], list[MapPart]]:
    """The stretches, the credit for the map, its scenery and its parts."""
    if not blob.startswith(_MAGIC) or blob == _MAGIC:
        raise Refusal(_DAMAGED)
    version = blob[len(_MAGIC)]
    if version > _VERSION:
        raise Refusal("The roads were stored by a newer StormDesk. Update this one, or import the road file again.")
    try:
        body = zlib.decompress(blob[len(_MAGIC) + 1 :])
        stored = msgspec.json.decode(body, type=_Stored)
        stretches = [_stretch(row, stored.roads) for row in stored.stretches]
        scenery = [_feature(row, stored.tags.get(index, {})) for index, row in enumerate(stored.scenery)]
    except (zlib.error, msgspec.DecodeError, LookupError, ValueError) as error:
        raise Refusal(_DAMAGED) from error
    if any(road.kind not in RANKS or road.limit < 0 for road in stored.roads):
        raise Refusal(_DAMAGED)
    return stretches, stored.credit, scenery, stored.parts


def _line_steps(points: Sequence[Point]) -> tuple[list[int], list[int]]:
    return _steps(lat for lat, _ in points), _steps(lon for _, lon in points)


def _steps(coordinates: Iterable[float]) -> list[int]:
    whole = [round(degrees * STEPS_PER_DEGREE) for degrees in coordinates]
    return [after - before for before, after in pairwise([0, *whole])]


def _stretch(row: _Row, roads: list[Road]) -> Stretch:
    start, end, road_index, lats, lons = row
    return Stretch.of(start, end, _line(lats, lons), roads[road_index])


def _feature(row: _FeatureRow, tags: dict[str, str]) -> Feature:
    kind, name, parts = row
    return Feature(kind, name, tuple(_line(lats, lons) for lats, lons in parts if lats), tuple(tags.items()))


def _line(lats: list[int], lons: list[int]) -> tuple[Point, ...]:
    pairs = zip(accumulate(lats), accumulate(lons), strict=True)
    return tuple((lat / STEPS_PER_DEGREE, lon / STEPS_PER_DEGREE) for lat, lon in pairs)
