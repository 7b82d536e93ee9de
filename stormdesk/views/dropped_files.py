"""What a file that is dropped on the window is imported as."""

from collections.abc import Iterable

_ROAD_SUFFIXES = {".osm", ".pbf", ".graphml"}
_ADDRESS_SUFFIXES = {".zip", ".shp", ".dbf", ".shx", ".prj", ".cpg", ".geojsonl"}


def import_kind(suffixes: Iterable[str]) -> str:
    """One of "roads", "addresses" and "calls". Every suffix counts, since a map may be compressed: county.osm.bz2."""
    lowered = {suffix.lower() for suffix in suffixes}
    if lowered & _ROAD_SUFFIXES:
        return "roads"
    if lowered & _ADDRESS_SUFFIXES:
        return "addresses"
    return "calls"
