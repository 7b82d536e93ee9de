"""The after-action report and improvement plan."""

from stormdesk.reports.document import Document
from stormdesk.reports.sheet import Sheet


def build(sheet: Sheet) -> Document:
    return sheet.document([], (sheet.op.setup.name, ""), "")
