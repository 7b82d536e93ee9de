"""OpenStreetMap PBF."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import IO

from stormdesk.importers.roads.tags import road_of, runs_backward, ways_of
from stormdesk.model.errors import Refusal
from stormdesk.rules.travel.contraction import Way

_BLOCKS_AT_ONCE = 16
_DATA_SIZE = re.compile(rb"\x18([\x80-\xff]{0,3}[\x00-\x7f])\Z")  # the last field of a block's header
_DAMAGED = "it is damaged or was not downloaded in full"


def pbf_ways(file: IO[bytes]) -> Iterator[Way]:
    """osmium is given a few blocks at a time: given a path, it cannot be stopped and holds up other threads."""
    import osmium

    locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
    locations.ignore_errors()
    filters = (locations, osmium.filter.EntityFilter(osmium.osm.WAY), osmium.filter.KeyFilter("highway"))
    blocks = _blocks(file)
    header = next(blocks)
    while batch := b"".join(islice(blocks, _BLOCKS_AT_ONCE)):
        buffer = osmium.io.FileBuffer(header + batch, "pbf")
        try:
            with osmium.io.Reader(buffer, osmium.osm.NODE | osmium.osm.WAY) as reader:
                for way in osmium.OsmFileIterator(reader, *filters):
                    if isinstance(way, osmium.osm.Way) and (road := road_of(tags := dict(way.tags))):
                        nodes = [(n.ref, (at.lat, at.lon) if (at := n.location).valid() else None) for n in way.nodes]
                        yield from ways_of(road, nodes[::-1] if runs_backward(tags) else nodes)
        except (RuntimeError, UnicodeError) as error:
            raise Refusal(f"{_DAMAGED} ({error})") from error


def _blocks(file: IO[bytes]) -> Iterator[bytes]:
    while prefix := file.read(4):
        header = file.read(min(int.from_bytes(prefix), 1 << 16))
        found = _DATA_SIZE.search(header)
        size = sum((byte & 127) << 7 * place for place, byte in enumerate(found[1])) if found else 0
        data = file.read(size)
        if not size or len(data) < size:
            raise Refusal(_DAMAGED)
        yield prefix + header + data
