"""Reading rows straight out of a damaged file's bytes.

SQLite gives up at the first bad page, and on the whole file if its header or its length is wrong. Every entry and blob
carries its own hash, so here each page is read by itself and nothing else need be trusted. The layout is SQLite's
documented file format.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from stormdesk.model.errors import StorageFailure
from stormdesk.storage.journal import codec
from stormdesk.storage.journal.codec import StoredEntry

_USUAL_PAGE = 4096
_SMALLEST_PAGE = 512
_TABLE_LEAF = 13  # the first byte of a page that holds rows
_LEAF_HEADER = 8  # bytes, before a leaf's list of cells
_SMALLEST_CELL = 8
_PAGE_NUMBER = 4  # bytes
_LONGEST_RECORD_HEADER = 32
_HASH_DIGITS = 64

# A record's header gives each value's "serial type", which says what the value is and how long.
_INTEGER_BYTES = (0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0)  # by serial type
_CONSTANT_ONE = 9
_FIRST_STRING_TYPE = 12  # from here up, text and blobs

_ENTRY = re.compile(rb'([0-9a-f]{64})(?=\{"writer":"([\w-]{1,64})","seq":(\d{1,10}),)')


@dataclass
class Salvaged:
    """The entries and blobs that were found in a damaged file."""

    rows: list[StoredEntry] = field(default_factory=list)  # unchecked
    blobs: dict[str, bytes] = field(default_factory=dict)  # checked


def salvage(path: Path) -> Salvaged:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise StorageFailure(f"Cannot read {path}: {error.strerror or error}.") from error
    found = Salvaged()
    rows: dict[str, StoredEntry] = {}
    for record in _records(data, _page_size(data)):
        match record:
            case [_, bytes(writer), int(seq), bytes(name), bytes(body)] if len(name) == _HASH_DIGITS:
                row = StoredEntry(writer.decode(errors="replace"), seq, name.decode(errors="replace"), body)
                rows.setdefault(row.hash, row)
            case [bytes(name), bytes(blob)] if codec.digest(blob).encode() == name:
                found.blobs[name.decode()] = blob
    rows |= {row.hash: row for row in _strays(data, rows)}
    found.rows = list(rows.values())
    return found


def _number_at(data: bytes, start: int, length: int) -> int:
    return int.from_bytes(data[start : start + length])


def _page_size(data: bytes) -> int:
    """The size that the header states, if that is believable."""
    stated = _number_at(data, start=16, length=2)
    is_power_of_two = stated.bit_count() == 1
    if data.startswith(b"SQLite format 3\0") and stated >= _SMALLEST_PAGE and is_power_of_two:
        return stated
    return _USUAL_PAGE


def _records(data: bytes, page_size: int) -> Iterator[list[int | bytes]]:
    """The values of every row that can be read. The first page holds only the schema."""
    for page in range(page_size, len(data) - _LEAF_HEADER, page_size):
        if data[page] != _TABLE_LEAF:
            continue
        stated_cells = _number_at(data, page + 3, length=2)
        for index in range(min(stated_cells, page_size // _SMALLEST_CELL)):
            cell = page + _number_at(data, page + _LEAF_HEADER + 2 * index, length=2)
            with suppress(IndexError, ValueError):
                yield _values(_record(data, cell, page_size))


def _record(data: bytes, cell: int, page_size: int) -> bytes:
    """A row's bytes. A long row keeps its start in the leaf, and the rest in a chain of overflow pages."""
    length, at = _varint(data, cell)
    _row_id, at = _varint(data, at)
    if length > len(data):
        raise ValueError("longer than the file")
    in_leaf = _bytes_in_leaf(length, page_size)
    parts = [data[at : at + in_leaf]]
    if in_leaf == length:
        return parts[0]

    most_pages = length // (page_size - _PAGE_NUMBER) + 1  # a damaged chain may be a loop
    next_page = _number_at(data, at + in_leaf, _PAGE_NUMBER)
    while next_page and len(parts) <= most_pages:
        page = (next_page - 1) * page_size
        parts.append(data[page + _PAGE_NUMBER : page + page_size])
        next_page = _number_at(data, page, _PAGE_NUMBER)
    return b"".join(parts)[:length]


def _bytes_in_leaf(length: int, page_size: int) -> int:
    """How much of a row SQLite keeps in the leaf. The formulas are those of its file format."""
    most = page_size - 35
    if length <= most:
        return length
    least = (page_size - 12) * 32 // 255 - 23
    filling_whole_pages = least + (length - least) % (page_size - _PAGE_NUMBER)
    return filling_whole_pages if filling_whole_pages <= most else least


def _values(record: bytes) -> list[int | bytes]:
    header_length, at = _varint(record, 0)
    if header_length > _LONGEST_RECORD_HEADER:
        raise ValueError("more columns than either table has")
    values: list[int | bytes] = []
    start = header_length
    while at < header_length:
        serial_type, at = _varint(record, at)
        if serial_type >= _FIRST_STRING_TYPE:
            length = (serial_type - _FIRST_STRING_TYPE) // 2
            values.append(record[start : start + length])
        elif serial_type == _CONSTANT_ONE:
            length = 0
            values.append(1)
        else:
            length = _INTEGER_BYTES[serial_type]
            values.append(_number_at(record, start, length))
        start += length
    return values


def _varint(data: bytes, start: int) -> tuple[int, int]:
    """A variable-length integer, and the position after it."""
    value = 0
    for at in range(start, start + 8):
        value = value << 7 | data[at] & 0x7F
        if data[at] < 0x80:
            return value, at + 1
    raise ValueError("larger than anything stored")


def _strays(data: bytes, known: dict[str, StoredEntry]) -> Iterator[StoredEntry]:
    """Entries on a page that has lost its list of rows. Each entry's body comes straight after its hash."""
    for start in re.finditer(rb'\{"writer":"', data):
        match = _ENTRY.match(data, max(0, start.start() - _HASH_DIGITS))
        if not match:
            continue
        entry_hash, writer, seq = (group.decode() for group in match.groups())
        if entry_hash in known:
            continue
        body = _body_with_hash(data[match.end() : match.end() + _USUAL_PAGE], entry_hash)
        if body:
            yield StoredEntry(writer, int(seq), entry_hash, body)


def _body_with_hash(data: bytes, entry_hash: str) -> bytes | None:
    """Find where a body ends, by trying each closing brace until the hash matches."""
    for brace in re.finditer(rb"\}", data):
        body = data[: brace.end()]
        if codec.digest(body) == entry_hash:
            return body
    return None
