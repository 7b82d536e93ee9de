"""Roads as the bytes kept in an operation file. docs/roads.md gives the format, which old files hold for ever."""

import zlib
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Annotated

import msgspec

from stormdesk.model.errors import Refusal
from stormdesk.rules.travel.stretch import RANKS, Road, Stretch

_MAGIC = b"SDROADS"
_VERSION = 1
_DAMAGED = "The stored roads are damaged. Import the road file again."

_Index = Annotated[int, msgspec.Meta(ge=0)]
_Steps = Annotated[list[int], msgspec.Meta(min_length=2)]


class _Stored(msgspec.Struct):
    credit: str
    roads: list[Road]
    stretches: Annotated[list[tuple[_Index, _Index, _Index, _Steps, _Steps]], msgspec.Meta(min_length=1)]


def encode(stretches: Sequence[Stretch], credit: str) -> bytes:
    roads: dict[Road, int] = {}
    rows = [
        (each.start, each.end, roads.setdefault(each.road, len(roads)), _steps(each, 0), _steps(each, 1))
        for each in stretches
    ]
    stored = _Stored(credit, [road._replace(limit=float(road.limit)) for road in roads], rows)
    return _MAGIC + bytes([_VERSION]) + zlib.compress(msgspec.json.encode(stored))


def _steps(stretch: Stretch, axis: int) -> list[int]:
    return [b - a for a, b in pairwise([0, *(round(point[axis] * 1e6) for point in stretch.points)])]


def decode(blob: bytes) -> tuple[list[Stretch], str]:
    if not blob.startswith(_MAGIC) or blob == _MAGIC:
        raise Refusal(_DAMAGED)
    if blob[len(_MAGIC)] > _VERSION:
        raise Refusal("The roads were stored by a newer StormDesk. Update this one, or import the road file again.")
    try:
        stored = msgspec.json.decode(zlib.decompress(blob[len(_MAGIC) + 1 :]), type=_Stored)
        stretches = [_stretch(a, b, stored.roads[road], lats, lons) for a, b, road, lats, lons in stored.stretches]
    except (zlib.error, msgspec.DecodeError, LookupError, ValueError) as error:
        raise Refusal(_DAMAGED) from error
    if any(road.kind not in RANKS or road.limit < 0 for road in stored.roads):
        raise Refusal(_DAMAGED)
    return stretches, stored.credit


def _stretch(start: int, end: int, road: Road, lats: list[int], lons: list[int]) -> Stretch:
    pairs = zip(accumulate(lats), accumulate(lons), strict=True)
    return Stretch.of(start, end, tuple((lat / 1e6, lon / 1e6) for lat, lon in pairs), road)
