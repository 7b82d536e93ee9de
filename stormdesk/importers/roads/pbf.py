"""Reading OpenStreetMap PBF."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import IO, TYPE_CHECKING

from stormdesk.importers.roads.tags import Node, road_of, runs_backward, ways_of
from stormdesk.model.errors import Refusal
from stormdesk.rules.travel.contraction import Way

if TYPE_CHECKING:
    from osmium.osm import Way as OsmWay

_BLOCKS_AT_ONCE = 16
_LONGEST_BLOCK_HEADER = 1 << 16  # the format's own limit, in bytes
_DATA_SIZE = re.compile(rb"\x18(?P<varint>[\x80-\xff]{0,3}[\x00-\x7f])\Z")  # the last field of a block's header
_DAMAGED = "it is damaged or was not downloaded in full"


def pbf_ways(file: IO[bytes]) -> Iterator[Way]:
    """osmium is given a few blocks at a time: given a path, it cannot be stopped and holds up other threads."""
    import osmium

    locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
    locations.ignore_errors()
    filters = (locations, osmium.filter.EntityFilter(osmium.osm.WAY), osmium.filter.KeyFilter("highway"))
    blocks = _blocks(file)
    file_header = next(blocks)
    while batch := b"".join(islice(blocks, _BLOCKS_AT_ONCE)):
        buffer = osmium.io.FileBuffer(file_header + batch, "pbf")
        try:
            with osmium.io.Reader(buffer, osmium.osm.NODE | osmium.osm.WAY) as reader:
                for way in osmium.OsmFileIterator(reader, *filters):
                    if isinstance(way, osmium.osm.Way):
                        yield from _drivable_ways(way)
        except (RuntimeError, UnicodeError) as error:
            raise Refusal(f"{_DAMAGED} ({error})") from error


def _drivable_ways(way: "OsmWay") -> Iterator[Way]:
    tags = dict(way.tags)
    road = road_of(tags)
    if not road:
        return
    nodes: list[Node] = []
    for node in way.nodes:
        location = node.location
        point = None
        if location.valid():
            point = (location.lat, location.lon)
        nodes.append((node.ref, point))
    if runs_backward(tags):
        nodes.reverse()
    yield from ways_of(road, nodes)


def _blocks(file: IO[bytes]) -> Iterator[bytes]:
    """Each whole block: four bytes that give its header's size, the header, and the data."""
    while header_size := file.read(4):
        header = file.read(min(int.from_bytes(header_size), _LONGEST_BLOCK_HEADER))
        found = _DATA_SIZE.search(header)
        data_size = _varint(found["varint"]) if found else 0
        data = file.read(data_size)
        if not data_size or len(data) < data_size:
            raise Refusal(_DAMAGED)
        yield header_size + header + data


def _varint(encoded: bytes) -> int:
    """A Protocol Buffers number: seven bits to a byte, the lowest first."""
    return sum((byte & 0x7F) << (7 * place) for place, byte in enumerate(encoded))
