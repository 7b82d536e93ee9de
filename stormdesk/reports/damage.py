"""What is wrong with the file that a report or an export is made from."""

import re
from collections.abc import Iterator

from stormdesk.model.phrases import brief
from stormdesk.storage.journal.failures import Damaged
from stormdesk.storage.journal.store import Journal
from stormdesk.storage.journal.verify import survey

_ALTERED = re.compile(r"Entry (.*) has been altered(: [\w' ]+)?\.", re.DOTALL)
_ENTRY_ID = re.compile(r"[0-9a-f]{1,16}:\d{1,9}")
_MOST_FAULTS = 2  # that a notice spells out
_LONGEST_FAULT = 110  # characters


def faults_of(journal: Journal) -> tuple[str, ...]:
    """All that `verify` would say, and whatever this journal has met since it was opened. Each is said once."""
    return tuple(dict.fromkeys(map(_printable, _raw_faults(journal))))


def _raw_faults(journal: Journal) -> Iterator[str]:
    yield from list(journal.faults)
    try:
        yield from journal.structural_faults()
        yield from survey(row for _, row in journal.rows()).faults
    except Damaged as damage:
        yield damage.fault


def _printable(fault: str) -> str:
    """The fault, safe for a public copy. Damage can put any of the file's words where an entry's id should be."""
    altered = _ALTERED.fullmatch(fault)
    if altered:
        entry_id = altered[1]
        if _ENTRY_ID.fullmatch(entry_id):
            return f"Entry {entry_id} has been altered."
        return "An entry was altered."
    if fault.startswith("Missing: "):
        entry_ids = re.findall(r"\S+:\d+", fault)
        if not all(_ENTRY_ID.fullmatch(entry_id) for entry_id in entry_ids):
            return "An entry is missing."
    return fault


def damage_notice(faults: tuple[str, ...]) -> str:
    """A notice that is short enough for the head of a page. It is empty for a sound file."""
    if not faults:
        return ""
    sentences = ["The record is damaged or incomplete, so calls, units or patients may be missing here."]
    sentences += [brief(fault, _LONGEST_FAULT) for fault in faults[:_MOST_FAULTS]]
    if len(faults) > _MOST_FAULTS:
        sentences.append(f"And {len(faults) - _MOST_FAULTS:,} more, which stormdesk verify lists.")
    return " ".join(sentences)
