"""Cells that several of the after-action report's tables use."""

from stormdesk.reports.document import Cell, Text, quiet

NOT_RECORDED = "Not recorded"


def text_or_not_recorded(words: str) -> Cell:
    if not words:
        return [quiet(NOT_RECORDED)]
    return [Text(words)]


def number_cell(value: int | None) -> Cell:
    if value is None:
        return [quiet(NOT_RECORDED)]
    return [Text(f"{value:,}")]
