"""What the parts of an incident's chapters share."""

from collections.abc import Callable, Iterable
from datetime import datetime

from msgspec.structs import replace

from stormdesk.reports.aar.parts import Part
from stormdesk.reports.document import Block, Cell, DocumentTable, Figure, Passage, Text
from stormdesk.reports.sheet import Sheet
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.finding import length_text
from stormdesk.rules.review.incidents.account import IncidentAccount

IncidentPart = Callable[[Sheet, IncidentAccount], list[Block]]
NOTHING = "–"
_LONGEST_NATURE = 24  # characters that a heading has room for


def for_each_incident(*parts: IncidentPart) -> Part:
    """Where there were several incidents, each heading says which it is about."""

    def part(sheet: Sheet, figures: NightFigures) -> list[Block]:
        accounts = figures.night.incidents
        blocks: list[Block] = []
        for account in accounts:
            own = [block for make in parts for block in make(sheet, account)]
            blocks += _labeled(own, account) if len(accounts) > 1 else own
        return blocks

    return part


def _labeled(blocks: list[Block], account: IncidentAccount) -> Iterable[Block]:
    label = account.incident.label
    if 0 < len(account.nature) <= _LONGEST_NATURE:
        label += f", {account.nature}"
    for block in blocks:
        if isinstance(block, DocumentTable | Figure | Passage):
            yield replace(block, heading=f"{block.heading} ({label})")
        else:
            yield block


def time_words(moment: datetime, sheet: Sheet, account: IncidentAccount) -> str:
    """With its date, if that is not the day on which the incident began."""
    return sheet.time(moment, account.incident.opened)


def time_cell(moment: datetime | None, sheet: Sheet, account: IncidentAccount) -> Cell:
    return [Text(time_words(moment, sheet, account) if moment else NOTHING)]


def count_cell(number: int) -> Cell:
    return [Text(f"{number:,}")]


def span_words(start: datetime, end: datetime) -> str:
    if (end - start).total_seconds() < 60:
        return "under 1 min"
    return length_text(end - start)
