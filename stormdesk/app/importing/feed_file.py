"""Reading one file of a CAD feed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime

from msgspec import Struct

from stormdesk.app.importing.feed_guesses import FeedGuesses
from stormdesk.app.importing.files import Source
from stormdesk.importers.calls.feed_filter import lines_wanted
from stormdesk.importers.pages.files import PageFile, read_page_file
from stormdesk.importers.reading import Reading
from stormdesk.importers.tables.grid import Table
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import counted
from stormdesk.model.policy.setup import Setup
from stormdesk.model.records import CallRecord


class FileVersion(Struct, frozen=True):
    """What shows that a file has changed, without reading it."""

    modified_ns: int
    size: int

    @property
    def modified(self) -> datetime:
        return datetime.fromtimestamp(max(self.modified_ns / 1e9, 0), UTC)  # Windows fails before 1970


@dataclass
class FeedFile:
    """One file of a feed, as it was last read."""

    version: FileVersion
    readable: bool = True
    records: dict[str, CallRecord] = field(default_factory=dict)  # by id
    wanted: set[str] = field(default_factory=set)  # the ids of those that pass the filter
    cut_short: bool = False
    may_lack_rows: bool = False
    partial: set[str] = field(default_factory=set)  # the ids of the records that a row cut short is part of
    skipped_numbers: set[str] = field(default_factory=set)  # the keys of what could be CAD numbers in skipped rows
    fault: str = ""
    warnings: Sequence[str] = ()
    pages: Sequence[CallRecord] = ()  # a dispatch page is one piece of news, and no list of the open calls


class FeedChoices(Struct, frozen=True):
    """What a person has said about how to read a feed."""

    only: str = ""  # the filter
    crs: str = ""  # the coordinate system of its X and Y


def read_feed_file(
    name: str,
    read: Callable[[str], Table],
    version: FileVersion,
    choices: FeedChoices,
    guesses: FeedGuesses,
    setup: Setup,
    now: datetime,
) -> FeedFile:
    """A file that cannot be read is given with its fault, and raises nothing."""
    try:
        table = read(name)
        # A page that states no time was sent when its file was written, however much later it is read.
        paged = isinstance(table, PageFile) and read_page_file(table, setup, min(version.modified, now), live=True)
        if paged:
            return FeedFile(version, pages=paged.records)
        source = Source("calls", table, crs=choices.crs or None, earlier=guesses.earlier(table)).with_remembered(setup)
        reading = source.calls(setup, now, live=True)
        lines = lines_wanted(table, choices.only, reading.mapping.get("id", ""))
    except Refusal as refusal:
        fault = str(refusal)
        if name not in fault:
            fault = f"{name}: {fault}"
        return FeedFile(version, readable=False, fault=fault)

    guesses.add(table, {name: header for name, header in reading.mapping.items() if name not in source.mapping})
    file = FeedFile(
        version,
        records={record.id: record for record in reading.records},
        wanted={record.id for record in reading.records if lines is None or record.line in lines},
        skipped_numbers=_cells_of_skipped_rows(table, reading),
        warnings=reading.warnings,
        may_lack_rows=table.may_lack_rows,
    )
    missed = [row for row in reading.skipped if lines is None or row.line in lines]
    if missed:
        first = missed[0]
        file.fault = f"{name}: {counted(len(missed), 'row')} NOT taken. Line {first.line}: {first.cause}"
    if table.cut_short:
        _set_last_row_aside(file, table)
    return file


def _cells_of_skipped_rows(table: Table, reading: Reading[CallRecord]) -> set[str]:
    """A call whose row has turned unreadable is still in the feed, and its number is in one of these cells."""
    lines = {row.line for row in reading.skipped}
    rows = (row for row in table.rows if row.line in lines)
    return {key_of(cell) for row in rows for cell in filter(None, row.cells)}


def _set_last_row_aside(file: FeedFile, table: Table) -> None:
    """Half a row must not change a known call. It makes a new one only if it got as far as saying what and where."""
    file.cut_short = True
    last_row = table.rows[-1]
    cells = {key_of(cell) for cell in last_row.cells if cell}
    for record in file.records.values():
        if record.line == last_row.line or key_of(record.cad_id) in cells:
            file.partial.add(record.id)
            if record.guessed or not record.nature or not record.address:
                file.wanted.discard(record.id)
