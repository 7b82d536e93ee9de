"""What the preview of an address file shows, and whether a dropped table is one."""

from contextlib import suppress
from itertools import islice
from pathlib import Path

from stormdesk.app.importing.maps import RoadsChange, left_out_sentences, not_taken_words
from stormdesk.importers.addresses.columns import ColumnGuess
from stormdesk.importers.addresses.files import AddressFile, lacking
from stormdesk.importers.addresses.rows import Record
from stormdesk.importers.gis.files import is_streamed, layer_in
from stormdesk.importers.tables.header_names import LIKELY, SURE, name_score, vocabulary
from stormdesk.model.calls.addresses import place_of, street_label, town_label
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import counted, joined
from stormdesk.model.region.facts import point_words
from stormdesk.rules.places.records import AddressPoint, Side, StreetRange
from stormdesk.views.rows import Cell, ListColumn, ListRow

ADDRESS_COLUMNS = (
    ListColumn("Numbers", share=2),
    ListColumn("Street", share=3),
    ListColumn("Town", share=2),
    ListColumn("Where", ems=12),
)
_ROWS_GLANCED_AT = 100
_QUICK_BYTES = 1_000_000


def example_row(record: Record) -> ListRow:
    """A record as it was understood."""
    if isinstance(record, StreetRange):
        return _range_row(record)
    number, street, town = _parts(record)
    words = (number, joined(street, record.name), joined(town, record.postcode), point_words(record.point))
    return ListRow(tuple(map(Cell, words)))


def _parts(record: AddressPoint) -> tuple[str, str, str]:
    sites = place_of(record.street).sites
    if record.number or not sites or not sites[0].number:
        return record.number, record.street, record.town
    return sites[0].number, street_label(record.street), record.town or town_label(record.street)


def _range_row(record: StreetRange) -> ListRow:
    sides: list[Side] = [side for side in (record.left, record.right) if side]
    numbers = ", ".join(f"{side.first}–{side.last}" for side in sides)
    town = joined(sides[0].town, sides[0].postcode) if sides else ""
    return ListRow(tuple(map(Cell, (numbers, record.street, town, point_words(record.line[0])))))


def preview_headline(file: AddressFile) -> str:
    if file.trouble:
        return "No addresses can be read"
    words = joined(file.summary, not_taken_words(sum(rows.count for rows in file.left_out.values())))
    if file.is_whole:
        return words
    return f"In the first {counted(file.rows, 'row')}: {words}"


def preview_remarks(file: AddressFile, change: RoadsChange) -> list[str]:
    trouble = file.trouble and f"{file.trouble[0].upper()}{file.trouble[1:]}."
    remarks = [trouble, change.sentence, *file.warnings, *left_out_sentences(file), *file.remarks]
    return list(filter(None, remarks))


def is_address_table(path: Path) -> bool:
    """Whether a table has addresses and coordinates, but not the times of calls. It looks only at the start."""
    with suppress(Refusal, OSError):
        if path.is_file() and (path.stat().st_size <= _QUICK_BYTES or is_streamed(path)):
            layer = layer_in(path)
            rows = list(islice(layer.rows(lambda _: None), _ROWS_GLANCED_AT))
            guess = ColumnGuess(layer.headers, rows, {})
            return not lacking(guess, rows) and not _has_calls(list(layer.headers))
    return False


def _has_calls(headers: list[str]) -> bool:
    """An address has a type, and a date when it was edited, so it takes a sure name or two likely ones."""
    fields = vocabulary().calls
    received, nature = (max(name_score(header, fields[key]) for header in headers) for key in ("received", "nature"))
    return received >= SURE or min(received, nature) >= LIKELY
