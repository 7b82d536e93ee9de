"""One source of addresses, as the bytes kept in an operation file. The format must always stay readable.

It is described in docs/reference/addresses.md. Opening a book reads only its index, and a street is unpacked when it
is first asked for, so a county's addresses take little more memory than their bytes.
"""

import zlib
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise

import msgspec
from msgspec import Struct, msgpack

from stormdesk.model.calls.street_names import EDITION
from stormdesk.model.errors import Refusal
from stormdesk.model.letters import starting_with
from stormdesk.model.region.places import Point
from stormdesk.rules.places.listing import CROSSING, LANDMARK, Area, House, Line, Listing, Span, listed_as

STEPS_PER_DEGREE = 1e6

_MAGIC = b"SDPLACES"
_VERSION = 1
_INDEX_START = len(_MAGIC) + 5  # after the version, and four bytes for the index's length
_DAMAGED = "The stored addresses are damaged. Import the address file again."
_MOST_UNPACKED = 64  # streets

StoredSpan = tuple[int, int, int, bool]  # the first and last numbers, the area's index, and whether it is the left
StoredLine = tuple[list[int], list[int], list[StoredSpan]]  # latitudes and longitudes as `steps`, and the sides


class StoredStreet(Struct, array_like=True):
    """One listing's bytes. The first four have an item for each house, and the first three of them are `steps`."""

    numbers: list[int]
    lats: list[int]
    lons: list[int]
    areas: list[int]
    lines: list[StoredLine]


class Index(Struct):
    """What a book has. The last four have an item for each listing."""

    edition: int  # of the reader that worked out the names
    complete: bool
    areas: list[Area]
    names: list[str]  # in order
    labels: list[str]
    series: list[str]
    ends: list[int]  # of each listing's bytes


def steps(values: Iterable[int]) -> list[int]:
    """The first value, and then the change at each."""
    return [after - before for before, after in pairwise([0, *values])]


def encode(index: Index, streets: Sequence[bytes]) -> bytes:
    packed_index = zlib.compress(msgspec.json.encode(index))
    return b"".join((_MAGIC, bytes([_VERSION]), len(packed_index).to_bytes(4, "big"), packed_index, *streets))


def open_books(blobs: Iterable[bytes | None]) -> tuple["Book", ...]:
    """Those that can be opened. A damaged one places nothing, and `stormdesk verify` names it."""
    books = []
    for blob in filter(None, blobs):
        with suppress(Refusal):
            books.append(open_book(blob))
    return tuple(books)


@lru_cache(maxsize=16)
def open_book(blob: bytes) -> "Book":
    """Every board shares the one book of a blob."""
    return Book(blob)


class Book:
    """The streets of one source. It never changes, so any thread may read it."""

    def __init__(self, blob: bytes) -> None:
        if not blob.startswith(_MAGIC) or len(blob) < _INDEX_START:
            raise Refusal(_DAMAGED)
        if blob[len(_MAGIC)] > _VERSION:
            raise Refusal("The addresses were stored by a newer StormDesk. Update this one, or import the file again.")
        index_end = _INDEX_START + int.from_bytes(blob[len(_MAGIC) + 1 : _INDEX_START], "big")
        try:
            index = msgspec.json.decode(zlib.decompress(blob[_INDEX_START:index_end]), type=Index)
        except (zlib.error, msgspec.DecodeError) as error:
            raise Refusal(_DAMAGED) from error
        if not len(index.names) == len(index.labels) == len(index.series) == len(index.ends):
            raise Refusal(_DAMAGED)
        self._index = index
        self._bytes = memoryview(blob)[index_end:]
        self.areas = index.areas
        self._names = index.names
        self._places: Sequence[int] = range(len(index.names))  # of the listing that has each of `_names`
        if index.edition != EDITION:
            names = [listed_as(label, series).name for label, series in zip(index.labels, index.series, strict=True)]
            self._places = sorted(self._places, key=names.__getitem__)
            self._names = sorted(names)
        self._listing = lru_cache(maxsize=_MOST_UNPACKED)(self._unpack)

    def called(self, name: str) -> list[Listing]:
        """The listings whose street has this `Street.name`."""
        return [self._listing(place) for place in self._places_of(name)]

    def labels_called(self, name: str) -> list[str]:
        """As `called`, without unpacking anything."""
        return [self._index.labels[place] for place in self._places_of(name)]

    def names_starting(self, start: str) -> list[str]:
        return starting_with(self._names, start)

    def labels_starting(self, start: str, most: int) -> list[str]:
        """The streets that are shown with these first letters, which are in lower case."""
        labels = self._street_labels
        first = bisect_left(labels, start, key=str.casefold)
        return [label for label in labels[first : first + most] if label.casefold().startswith(start)]

    def streets(self) -> Iterator[Listing]:
        """Every street, without keeping any."""
        for place, series in enumerate(self._index.series):
            if not series.startswith((LANDMARK, CROSSING)):
                yield self._unpack(place)

    @cached_property
    def _street_labels(self) -> list[str]:
        listed = zip(self._index.labels, self._index.series, strict=True)
        return sorted({label for label, series in listed if series != LANDMARK}, key=str.casefold)

    def _places_of(self, name: str) -> Sequence[int]:
        return self._places[bisect_left(self._names, name) : bisect_right(self._names, name)]

    def _unpack(self, place: int) -> Listing:
        index = self._index
        start = index.ends[place - 1] if place else 0
        try:
            stored = msgpack.decode(self._bytes[start : index.ends[place]], type=StoredStreet)
            columns = zip(accumulate(stored.numbers), _points(stored.lats, stored.lons), stored.areas, strict=True)
            houses = [House(number, point, self.areas[area]) for number, point, area in columns]
            lines = [self._line(line) for line in stored.lines]
        except (msgspec.DecodeError, LookupError, ValueError) as error:
            raise Refusal(_DAMAGED) from error
        label = index.labels[place]
        series = index.series[place]
        return Listing(label, listed_as(label, series), series, houses, lines, index.complete)

    def _line(self, stored: StoredLine) -> Line:
        lats, lons, sides = stored
        spans = tuple(Span(first, last, self.areas[area], left) for first, last, area, left in sides)
        return Line(tuple(_points(lats, lons)), spans)


def _points(lats: list[int], lons: list[int]) -> list[Point]:
    pairs = zip(accumulate(lats), accumulate(lons), strict=True)
    return [(lat / STEPS_PER_DEGREE, lon / STEPS_PER_DEGREE) for lat, lon in pairs]
