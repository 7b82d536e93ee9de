"""Check that a file holds exactly what was written to it."""

from collections import defaultdict
from contextlib import closing
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import msgspec

from stormdesk.journal import codec
from stormdesk.journal.store import Journal
from stormdesk.model.facts import Opened


@dataclass(frozen=True)
class Verification:
    entries: int
    faults: list[str]


def verify(path: Path) -> Verification:
    """Finds altered entries and missing ones. Only the very newest can go missing unseen: nothing names them yet."""
    with closing(Journal(path)) as journal:
        complaints, rows, blobs = journal.stored()
    faults = [f"SQLite reports: {complaint}" for complaint in complaints]
    faults += [f"Blob {name[:12]} has been altered." for name, data in blobs if codec.digest(data) != name]
    hashes = {name for _, _, name, _ in rows}
    written: dict[str, list[int]] = defaultdict(list)
    opened = False
    for writer, seq, name, body in rows:
        written[writer].append(seq)
        envelope = _opened(body) if codec.digest(body) == name else None
        if envelope is None or (envelope.writer, envelope.seq) != (writer, seq):
            faults.append(f"Entry {writer}:{seq} has been altered.")
            continue
        opened = opened or envelope.kind == Opened.kind
        if not hashes.issuperset(envelope.parents):
            faults.append(f"The entry that came just before {writer}:{seq} is missing or has been replaced.")
    for writer, numbers in written.items():
        for before, after in pairwise([0, *sorted(numbers)]):
            if after > before + 1:
                last = f" to {writer}:{after - 1}" if after > before + 2 else ""
                faults.append(f"Missing: entry {writer}:{before + 1}{last}.")
    if not opened and not faults:
        faults.append("The entry that opens the operation is missing.")
    return Verification(len(rows), faults)


def _opened(body: bytes) -> codec.Envelope | None:
    try:
        return codec.open_envelope(body)
    except msgspec.DecodeError:
        return None
