"""A fictional town's addresses, laid out in meters east and north of one corner."""

import math

from stormdesk.commands.calls.placing import addresses_loaded
from stormdesk.model.entry import IMPORT
from stormdesk.model.region.places import METERS_PER_DEGREE, meters_between
from stormdesk.rules.places.packing import Packer
from stormdesk.rules.places.records import AddressPoint, Side, StreetRange

CORNER = 41.0, -91.0


def at(east, north):
    lat, lon = CORNER
    degrees_east = east / METERS_PER_DEGREE / math.cos(math.radians(lat))
    return round(lat + north / METERS_PER_DEGREE, 6), round(lon + degrees_east, 6)


def is_at(point, east, north, within=3):
    return point is not None and meters_between(point, at(east, north)) <= within


def house(number, street, east, north, town="", **more):
    return AddressPoint(str(number), street, at(east, north), town, **more)


def block(street, first, start, end, town="", postcode=""):
    """A hundred numbers, with the odd ones on the left."""
    left = Side(str(first + 1), str(first + 99), town, postcode)
    right = Side(str(first), str(first + 98), town, postcode)
    return StreetRange(street, (at(*start), at(*end)), left, right)


def packed(records):
    packer = Packer()
    for record in records:
        packer.add(record)
    return packer.pack(), packer.summary


def load(desk, *records, source="county"):
    data, summary = packed(records)
    return desk.write(lambda ctx: addresses_loaded(ctx, source, desk.journal.put_blob(data), data, summary), IMPORT)
