"""What a file that is dropped on the window is imported as."""

from collections.abc import Iterable

_ROAD_SUFFIXES = {".osm", ".pbf", ".graphml"}


def import_kind(suffixes: Iterable[str]) -> str:
    """Either "roads" or "calls". Every suffix of the name counts, since a map may be compressed: county.osm.bz2."""
    if _ROAD_SUFFIXES.isdisjoint(suffixes):
        return "calls"
    return "roads"
