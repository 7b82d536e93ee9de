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
_TABLE_LEAF = 13
_INTEGER_BYTES = (0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0)  # by serial type
_ENTRY = re.compile(rb'([0-9a-f]{64})(?=\{"writer":"([\w-]{1,64})","seq":(\d{1,10}),)')


@dataclass
class Salvaged:
    rows: list[StoredEntry] = field(default_factory=list)  # unchecked
    blobs: dict[str, bytes] = field(default_factory=dict)  # checked


def salvage(path: Path) -> Salvaged:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise StorageFailure(f"Cannot read {path}: {error.strerror or error}.") from error
    found, rows = Salvaged(), dict[str, StoredEntry]()
    for record in _records(data, _page_size(data)):
        match record:
            case [_, bytes(writer), int(seq), bytes(name), bytes(body)] if len(name) == 64:
                row = StoredEntry(writer.decode(errors="replace"), seq, name.decode(errors="replace"), body)
                rows.setdefault(row.hash, row)
            case [bytes(name), bytes(blob)] if codec.digest(blob).encode() == name:
                found.blobs[name.decode()] = blob
    rows |= {row.hash: row for row in _strays(data, rows)}
    found.rows = list(rows.values())
    return found


def _page_size(data: bytes) -> int:
    stated = int.from_bytes(data[16:18])
    return (
        stated if data.startswith(b"SQLite format 3\0") and stated >= 512 and stated.bit_count() == 1 else _USUAL_PAGE
    )


def _records(data: bytes, size: int) -> Iterator[list[int | bytes]]:
    for page in range(size, len(data) - 8, size):
        if data[page] == _TABLE_LEAF:
            cells = min(int.from_bytes(data[page + 3 : page + 5]), size // 8)
            for pointer in range(page + 8, page + 8 + 2 * cells, 2):
                with suppress(IndexError, ValueError):
                    yield _values(_payload(data, page + int.from_bytes(data[pointer : pointer + 2]), size))


def _payload(data: bytes, cell: int, size: int) -> bytes:
    """A long row keeps its start in the leaf, and the rest in a chain of overflow pages."""
    length, at = _varint(data, cell)
    _, at = _varint(data, at)
    most, least = size - 35, (size - 12) * 32 // 255 - 23
    if length > len(data):
        raise ValueError("longer than the file")
    if length <= most:
        return data[at : at + length]
    local = least + (length - least) % (size - 4)
    local = local if local <= most else least
    parts, following = [data[at : at + local]], int.from_bytes(data[at + local : at + local + 4])
    while following and len(parts) <= length // (size - 4) + 1:
        page = (following - 1) * size
        parts.append(data[page + 4 : page + size])
        following = int.from_bytes(data[page : page + 4])
    return b"".join(parts)[:length]


def _values(record: bytes) -> list[int | bytes]:
    header, at = _varint(record, 0)
    if header > 32:
        raise ValueError("more columns than either table has")
    values: list[int | bytes] = []
    start = header
    while at < header:
        kind, at = _varint(record, at)
        end = start + (_INTEGER_BYTES[kind] if kind < 12 else (kind - 12) // 2)
        values.append(record[start:end] if kind >= 12 else 1 if kind == 9 else int.from_bytes(record[start:end]))
        start = end
    return values


def _varint(data: bytes, start: int) -> tuple[int, int]:
    value = 0
    for at in range(start, start + 8):
        value = value << 7 | data[at] & 0x7F
        if data[at] < 0x80:
            return value, at + 1
    raise ValueError("larger than anything stored")


def _strays(data: bytes, known: dict[str, StoredEntry]) -> Iterator[StoredEntry]:
    """Entries on a page that has lost its list of rows. Each follows its hash, which also shows where it ends."""
    for start in re.finditer(rb'\{"writer":"', data):
        match = _ENTRY.match(data, max(0, start.start() - 64))
        if match and (name := match[1].decode()) not in known:
            rest = data[match.end() : match.end() + _USUAL_PAGE]
            bodies = (rest[: end.end()] for end in re.finditer(rb"\}", rest))
            if body := next((each for each in bodies if codec.digest(each) == name), None):
                yield StoredEntry(match[2].decode(), int(match[3]), name, body)
