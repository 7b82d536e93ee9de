"""Reading OpenStreetMap PBF."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import IO, Any

from stormdesk.importers.roads.osm import KEYS, Thing, is_useful_area
from stormdesk.importers.roads.tags import Node
from stormdesk.model.errors import Refusal
from stormdesk.model.region.places import Point

_BLOCKS_AT_ONCE = 16
_LONGEST_BLOCK_HEADER = 1 << 16  # the format's own limit, in bytes
_DATA_SIZE = re.compile(rb"\x18(?P<varint>[\x80-\xff]{0,3}[\x00-\x7f])\Z")  # the last field of a block's header
_DAMAGED = "it is damaged or was not downloaded in full"


def pbf_things(file: IO[bytes]) -> Iterator[Thing]:
    """osmium is given a few blocks at a time: given a path, it cannot be stopped and holds up other threads."""
    import osmium

    locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
    locations.ignore_errors()
    areas = []  # the tags of each, and the ids of its ways
    batches_with_ways = []  # An area comes after its ways, so they are read again.
    blocks = _blocks(file)
    file_header = next(blocks)
    while batch := b"".join(islice(blocks, _BLOCKS_AT_ONCE)):
        has_ways = False
        for found in _objects(file_header + batch, osmium.osm.OBJECT, locations, osmium.filter.KeyFilter(*KEYS)):
            if found.is_node():
                yield Thing(dict(found.tags), [(found.id, _point(found.location))])
            elif found.is_way():
                has_ways = True
                yield Thing(dict(found.tags), _nodes(found))
            elif found.is_relation() and is_useful_area(found.tags):
                areas.append((dict(found.tags), [member.ref for member in found.members if member.type == "w"]))
        if has_ways:
            batches_with_ways.append(file_header + batch)

    wanted = osmium.filter.IdFilter([way for _, ways in areas for way in ways if way > 0])
    members = {}
    for batch in batches_with_ways:
        members.update({way.id: _nodes(way) for way in _objects(batch, osmium.osm.WAY, wanted, locations)})
    for tags, ways in areas:
        yield Thing(tags, (), [members.get(way, ()) for way in ways])


def _objects(data: bytes, kinds: Any, *filters: Any) -> Iterator[Any]:
    import osmium

    try:
        with osmium.io.Reader(osmium.io.FileBuffer(data, "pbf"), kinds) as reader:
            yield from osmium.OsmFileIterator(reader, *filters)
    except RuntimeError as error:
        raise Refusal(f"{_DAMAGED} ({error})") from error


def _nodes(way: Any) -> list[Node]:
    return [(node.ref, _point(node.location)) for node in way.nodes]


def _point(location: Any) -> Point | None:
    if location.valid():
        return location.lat, location.lon
    return None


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
