"""What is wrong with the file that a report or an export is made from."""

import re
from collections.abc import Iterator

from stormdesk.model.phrases import brief
from stormdesk.storage.journal.failures import Damaged
from stormdesk.storage.journal.store import Journal
from stormdesk.storage.journal.verify import survey

_ALTERED = re.compile(r"Entry (.*) has been altered(: [\w' ]+)?\.", re.DOTALL)
_ENTRY_ID = re.compile(r"[0-9a-f]{1,16}:\d{1,9}")
_MOST_FAULTS, _LONGEST_FAULT = 2, 110


def faults_of(journal: Journal) -> tuple[str, ...]:
    """All that `verify` would say, and whatever this journal has met since it was opened. Each is said once."""
    return tuple(dict.fromkeys(map(_printable, _found(journal))))


def _found(journal: Journal) -> Iterator[str]:
    yield from list(journal.faults)
    try:
        yield from journal.structural_faults()
        yield from survey(row for _, row in journal.rows()).faults
    except Damaged as damage:
        yield damage.fault


def _printable(fault: str) -> str:
    """Damage can put any of the file's words where an entry's id should be, and this goes on public copies too."""
    altered = _ALTERED.fullmatch(fault)
    if altered:
        return f"Entry {altered[1]} has been altered." if _ENTRY_ID.fullmatch(altered[1]) else "An entry was altered."
    if fault.startswith("Missing: ") and not all(_ENTRY_ID.fullmatch(each) for each in re.findall(r"\S+:\d+", fault)):
        return "An entry is missing."
    return fault


def damage_notice(faults: tuple[str, ...]) -> str:
    """Short enough for the head of a page. Empty for a sound file."""
    if not faults:
        return ""
    said = [brief(each, _LONGEST_FAULT) for each in faults[:_MOST_FAULTS]]
    if len(faults) > _MOST_FAULTS:
        said.append(f"And {len(faults) - _MOST_FAULTS:,} more, which stormdesk verify lists.")
    return " ".join(["The record is damaged or incomplete, so calls, units or patients may be missing here.", *said])
