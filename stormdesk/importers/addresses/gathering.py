"""Gathering a file's records into an address book, and keeping count of what is left out and why."""

from msgspec import Struct

from stormdesk.importers.addresses.rows import Record
from stormdesk.importers.addresses.strays import Strays
from stormdesk.rules.places.packing import Packer
from stormdesk.rules.places.records import AddressPoint, StreetRange

_EXAMPLES = 200
_LINES_KEPT = 5


class LeftOutRows(Struct):
    """The rows that were left out for one reason."""

    count: int = 0
    lines: list[int] = []  # of the first few, where the file has lines


class Gatherer:
    """A taker of records, one at a time."""

    def __init__(self) -> None:
        self.packer = Packer()
        self.rows = 0
        self.left_out: dict[str, LeftOutRows] = {}  # by reason
        self.examples: list[Record] = []
        self._strays: Strays[tuple[int, Record]] = Strays()

    def take(self, line: int, record: Record) -> None:
        point = record.point if isinstance(record, AddressPoint) else record.line[0]
        for passed in self._strays.passed(point, (line, record)):
            self._pack(*passed)

    def leave_out(self, line: int, reason: str) -> None:
        rows = self.left_out.setdefault(reason, LeftOutRows())
        rows.count += 1
        if line and len(rows.lines) < _LINES_KEPT:
            rows.lines.append(line)

    def finish(self) -> None:
        for (line, record), is_stray in self._strays.rest():
            if is_stray:
                self.leave_out(line, "it is far from all the others")
            else:
                self._pack(line, record)

    def _pack(self, line: int, record: Record) -> None:
        if not self.packer.add(record):
            self.leave_out(line, _what_it_lacks(record))
        elif len(self.examples) < _EXAMPLES:
            self.examples.append(record)


def _what_it_lacks(record: Record) -> str:
    if not record.street:
        return "it has no street"
    if isinstance(record, StreetRange) and len(record.line) < 2:
        return "it is a point, and not a line"
    if isinstance(record, StreetRange):
        return "it has no street"
    return "it has no house number"
