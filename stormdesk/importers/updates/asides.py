"""Telling a page's remarks from the rest of its notes: its city, its status, a routine subject or a signature."""

import re
from collections.abc import Sequence

from stormdesk.importers.pages.margins import sections_of
from stormdesk.importers.pages.vocabulary import NARRATIVE, field_of, listed, phrases, plain_words
from stormdesk.importers.updates.wording import subject_of

_LONGEST = 20_000  # characters
_FIELDS_OF_REMARKS = ("", NARRATIVE, "description", "caller", "wrapper", "disposition")


def is_aside(note: str, page: str) -> bool:
    labels = re.findall(r"(?:^|; )([^:;\n]{1,40}): ", note)
    if any(field_of(label) not in _FIELDS_OF_REMARKS for label in labels) and note.startswith(labels[0]):
        return True
    routine = listed("banner") | listed("around_news")
    words = plain_words(phrases("updates", "cancellations", "closings").sub(" ", note))
    if all(word in routine or word == "new" or word.isdigit() for word in words):
        return True
    return any(note == section.margin for section in sections_of(page[:_LONGEST]))


def subject_first(notes: Sequence[str], page: str) -> tuple[str, ...]:
    """The last remark is the one on show, and a narrative says more than a subject."""
    subject = subject_of(page)
    return tuple(sorted(notes, key=lambda note: not subject.endswith(note)))


def narrative_of(notes: Sequence[str], page: str) -> str:
    subject = subject_of(page)
    return " ".join(note for note in notes if not (subject.endswith(note) or is_aside(note, page)))
