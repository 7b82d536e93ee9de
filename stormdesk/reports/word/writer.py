"""The Word writer."""

from stormdesk.model.errors import Refusal
from stormdesk.reports.document import Document, Progress


def write_word(document: Document, progress: Progress) -> bytes:
    raise Refusal("Word files cannot be written yet.")
