"""Reading an address file of any kind into an address book, with the roads that it may also hold."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import islice
from pathlib import Path

from msgspec import Struct

from stormdesk.importers.addresses.columns import ColumnGuess
from stormdesk.importers.addresses.coordinates import Coordinates, NoPlace
from stormdesk.importers.addresses.fields import ADDRESS_FIELDS, OTHER_SPELLINGS, RANGE_ENDS
from stormdesk.importers.addresses.gathering import Gatherer, LeftOutRows
from stormdesk.importers.addresses.osm import OsmAddresses
from stormdesk.importers.addresses.rows import Record, RowReader
from stormdesk.importers.gis.files import data_files, layer_in
from stormdesk.importers.gis.layer import Layer, LayerRow
from stormdesk.importers.roads.counties import county_name
from stormdesk.importers.roads.files import map_format, roads_in
from stormdesk.importers.roads.joining import joined
from stormdesk.importers.roads.osm import Thing
from stormdesk.importers.roads.tiger import TigerMap, is_edges
from stormdesk.importers.tables.columns import HALF, checked_mapping
from stormdesk.importers.tables.header_names import squashed
from stormdesk.model.errors import Refusal, Stopped
from stormdesk.model.ids import derived_id, key_of
from stormdesk.model.phrases import counted, some
from stormdesk.rules.travel.roads import RoadMap

_Progress = Callable[[float], None]

SAMPLED_ROWS = 2000
_READING_SHARE = 0.9  # of the work; the rest is packing
_TIGER_NAME = re.compile(r"tl_\w{4}_(?P<county>\d{5})_addrfeat", re.IGNORECASE)
_COORDINATE_FIELDS = {"lat", "lon", "geometry"}


class Choices(Struct, frozen=True):
    """What a person, and the operation, have to say about how to read a file."""

    mapping: Mapping[str, str] = {}  # the columns chosen now, by field
    remembered: Mapping[str, Mapping[str, str]] = {}  # those chosen before, by layout
    system: str = ""  # a coordinate system's code or name
    layer: str = ""  # the one layer to read; empty for all that hold addresses
    in_america: bool = False


class LayerColumns(Struct):
    """How one layer's columns were read."""

    name: str
    examples: dict[str, str]  # a value under each header
    layout: str  # an id that layers with the same headers share
    chosen: dict[str, str] = {}
    mapping: dict[str, str] = {}
    trouble: str = ""  # why it was not read


class AddressFile(Struct):
    """What a file holds, ready to be stored."""

    name: str
    layers: list[LayerColumns] = []
    is_whole: bool = True  # False if only its first rows were read
    rows: int = 0
    points: int = 0
    ranges: int = 0
    summary: str = ""
    book: bytes = b""  # empty if it has no addresses
    roads: bytes = b""
    examples: list[Record] = []
    left_out: dict[str, LeftOutRows] = {}
    remarks: list[str] = []
    warnings: list[str] = []

    @property
    def trouble(self) -> str:
        """Why it gives no addresses. Empty if it gives some, or may yet in the rows that were not read."""
        if self.points or self.ranges:
            return ""
        if self.layers and all(layer.trouble for layer in self.layers):
            return _troubles(self.layers)
        if not self.is_whole:
            return ""
        reasons = [f"in {counted(rows.count, 'row')} {reason}" for reason, rows in self.left_out.items()]
        if reasons:
            return f"no row could be used: {some(reasons)}"
        return "it has no house numbers"


def _troubles(layers: list[LayerColumns]) -> str:
    if len(layers) == 1:
        return layers[0].trouble
    return "no layer could be read. " + ". ".join(f"{layer.name}: {layer.trouble}" for layer in layers[:5])


def read_addresses(path: Path, choices: Choices, progress: _Progress, *, only_a_sample: bool = False) -> AddressFile:
    """A layer that cannot be read is no refusal, but has its `trouble`, so that a person can correct its columns."""
    reader = _FileReader(path.name, choices, only_a_sample)
    with data_files(path, lambda: progress(0)) as files:
        if choices.layer:
            files = _only(choices.layer, files)
        for place, file in enumerate(files):
            reader.read(file, partial(_report, progress, place, len(files)))
    return reader.finished()


def _report(progress: _Progress, files_done: int, files: int, fraction: float) -> None:
    progress(_READING_SHARE * (files_done + fraction) / files)


def _only(name: str, files: list[Path]) -> list[Path]:
    named = [file for file in files if squashed(name) in (squashed(file.stem), squashed(file.name))]
    if not named:
        raise Refusal(f'it has no layer "{name}". Its layers are: {some([file.stem for file in files], 20)}')
    return named


class _FileReader:
    """The reader of all the layers in one file."""

    def __init__(self, name: str, choices: Choices, only_a_sample: bool) -> None:
        self._file = AddressFile(name)
        self._choices = choices
        self._only_a_sample = only_a_sample
        self._gatherer = Gatherer()
        self._roads: RoadMap | None = None
        self._counties: list[str] = []  # of the Census Bureau's files
        self._mapping_fault = ""
        self._is_mapping_used = False

    def read(self, path: Path, progress: _Progress) -> None:
        if map_format(path):
            self._read_map(path, progress)
            return
        columns = LayerColumns(path.stem, {}, "")
        self._file.layers.append(columns)
        rows_before = self._gatherer.rows
        try:
            self._read_layer(layer_in(path), columns, progress)
        except Stopped:
            raise
        except Refusal as refusal:
            if self._gatherer.rows > rows_before:  # Half of a layer must not pass for the whole.
                raise
            columns.trouble = str(refusal).removesuffix(".")

    def finished(self) -> AddressFile:
        file = self._file
        gatherer = self._gatherer
        if self._mapping_fault and not self._is_mapping_used:
            raise Refusal(self._mapping_fault)
        gatherer.finish()
        packer = gatherer.packer
        file.rows, file.points, file.ranges = gatherer.rows, packer.points, packer.ranges
        file.summary, file.examples, file.left_out = packer.summary, gatherer.examples, gatherer.left_out
        if file.is_whole and (packer.points or packer.ranges):
            file.book = packer.pack()
        if self._roads:
            file.roads = self._roads.encode()
        if self._counties:
            file.name = "TIGER " + " and ".join(map(county_name, sorted(set(self._counties))))
        read = [layer.name for layer in file.layers if not layer.trouble]
        if read and len(file.layers) > 1:
            file.remarks.append(f"Layers read: {some(read, 8)}.")
            file.warnings += [f"{each.name} was not read: {each.trouble}." for each in file.layers if each.trouble]
        return file

    def _read_map(self, path: Path, progress: _Progress) -> None:
        addresses = OsmAddresses()

        def take(thing: Thing) -> None:
            for record in addresses.records(thing):
                self._gatherer.rows += 1
                self._gatherer.take(0, record)

        self._add_roads(roads_in(path, progress, take))

    def _add_roads(self, roads: RoadMap | None) -> None:
        if roads and self._roads:
            roads = joined(self._roads, roads)
            if roads is None:
                self._file.warnings.append("It has several road maps that do not join, so only the first is used.")
        self._roads = roads or self._roads

    def _read_layer(self, layer: Layer, columns: LayerColumns, progress: _Progress) -> None:
        sample = list(islice(layer.rows(lambda _: progress(0)), SAMPLED_ROWS))
        guess = self._guess(layer, sample, columns)
        is_chosen = bool(_COORDINATE_FIELDS & columns.chosen.keys())
        coordinates = Coordinates(layer, sample, guess.mapping, is_chosen, self._choices.system)
        if self._choices.in_america:
            coordinates.assume_america()
        if not coordinates.uses_columns:
            columns.mapping = {key: header for key, header in guess.mapping.items() if key not in _COORDINATE_FIELDS}

        tiger = TigerMap(layer.headers) if is_edges(layer.headers) else None
        rows_to_read: Iterator[LayerRow] = iter(sample)
        if len(sample) == SAMPLED_ROWS and self._only_a_sample and not tiger:
            self._file.is_whole = False
        elif len(sample) == SAMPLED_ROWS:
            rows_to_read = layer.rows(progress)
        reader = RowReader(layer.headers, guess.mapping, guess.is_of_ranges, sample)
        for row in rows_to_read:
            self._read_row(row, reader, coordinates, tiger)

        named_for_a_county = _TIGER_NAME.fullmatch(layer.name)
        if tiger:
            self._add_roads(tiger.road_map())
            self._counties.append(tiger.county)
        elif named_for_a_county:
            self._file.name = f"TIGER address ranges, {county_name(named_for_a_county['county'])}"
        self._say_how_it_was_read(layer, guess, coordinates)
        if reader.half_ranges:
            rows = counted(reader.half_ranges, "row")
            self._file.warnings.append(f"In {rows}, a side has a number at only one end, and was left out.")

    def _guess(self, layer: Layer, sample: list[LayerRow], columns: LayerColumns) -> ColumnGuess:
        for place, header in enumerate(layer.headers):
            columns.examples[header] = next((row.cells[place] for row in sample if row.cells[place]), "")
        columns.layout = derived_id("addresses", *sorted(map(key_of, layer.headers)))
        columns.chosen = self._chosen(layer, columns.layout)
        guess = ColumnGuess(layer.headers, sample, columns.chosen)
        columns.mapping = guess.mapping
        if not sample:
            raise Refusal("it has no rows")
        missing = lacking(guess, sample)
        if missing:
            raise Refusal(
                f"no column was found for {missing}. If there is one, map it. "
                f"The columns are: {some(layer.headers, 40)}"
            )
        return guess

    def _chosen(self, layer: Layer, layout: str) -> dict[str, str]:
        """A person's columns are for whichever layers have them."""
        chosen = checked_mapping(self._choices.remembered.get(layout), ADDRESS_FIELDS, layer.headers)
        typed = {OTHER_SPELLINGS.get(field, field): header for field, header in self._choices.mapping.items()}
        try:
            chosen |= checked_mapping(typed, ADDRESS_FIELDS, layer.headers)
            self._is_mapping_used = True
        except Refusal as refusal:
            self._mapping_fault = self._mapping_fault or str(refusal)
        return chosen

    def _read_row(self, row: LayerRow, reader: RowReader, coordinates: Coordinates, tiger: TigerMap | None) -> None:
        try:
            if row.fault:
                raise NoPlace(row.fault)
            lines = coordinates.lines(row)
        except NoPlace as reason:
            self._gatherer.rows += 1
            self._gatherer.leave_out(row.line, str(reason))
            return
        if tiger and len(lines[0]) > 1 and not tiger.take(row.cells, lines[0]):
            return
        self._gatherer.rows += 1
        for record in reader.records(row.cells, lines):
            self._gatherer.take(row.line, record)

    def _say_how_it_was_read(self, layer: Layer, guess: ColumnGuess, coordinates: Coordinates) -> None:
        warnings = self._file.warnings
        warnings += [*layer.warnings, *coordinates.warnings]
        for field in guess.unsure:
            what = ADDRESS_FIELDS[field].lower()
            warnings.append(f'The column "{guess.mapping[field]}" was taken for the {what} by its values. Check it.')
        if coordinates.mended:
            warnings.append(f"In {counted(coordinates.mended, 'row')}, swapped or unsigned coordinates were mended.")
        if coordinates.system_name:
            self._file.remarks.append(f"Coordinates were converted from {coordinates.system_name}.")
        if guess.is_of_ranges and not set(RANGE_ENDS) & guess.mapping.keys():
            warnings.append(f"No house numbers were found in {layer.name}, so it gives only streets and crossings.")


def lacking(guess: ColumnGuess, sample: list[LayerRow]) -> str:
    """What a layer needs, and has no column for."""
    has_shapes = any(row.shape for row in sample)
    fields = guess.mapping.keys()
    if not fields & {"street", "address"}:
        return "the street or the address"
    if guess.is_of_ranges:
        is_streets = fields & set(RANGE_ENDS) or guess.street_types_share() >= HALF
        return "" if is_streets else "the house numbers at each end of a line"
    if not (has_shapes or "geometry" in fields or fields >= {"lat", "lon"}):
        return "the coordinates"
    if not fields & {"number", "address"}:
        return "the house number"
    return ""
