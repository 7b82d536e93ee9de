"""What the after-action report is put together from."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from msgspec import structs

from stormdesk.reports.document import Block, Item, Listing, Text
from stormdesk.reports.sheet import Sheet
from stormdesk.rules.review.figures import NightFigures

Part = Callable[[Sheet, NightFigures], list[Block]]  # it gives no blocks if it has nothing to show
Chapters = dict[str, list[Part]]  # by each chapter's section in forms/aar.toml

FEWEST_TO_CHART = 5  # calls; a sentence says fewer better
FEWEST_TO_TABULATE = 2


def without_columns(sheet: Sheet, name: str, *empty: str) -> Sheet:
    """The sheet, with these columns of a section left out because the record has nothing for them."""
    section = sheet.layout.section(name)
    order = tuple(column for column in section.order if column not in empty or section.columns[column].blank)
    narrower = structs.replace(section, order=order)
    if not narrower.across:
        return sheet
    return replace(sheet, layout=structs.replace(sheet.layout, sections=sheet.layout.sections | {name: narrower}))


def paragraphs(sheet: Sheet, name: str, texts: Iterable[str]) -> list[Block]:
    """A section of plain paragraphs, or nothing if there are none."""
    items = [Item([Text(text)]) for text in texts if text]
    if not items:
        return []
    return sheet.part(name, lambda heading: [Listing(heading=heading, items=items)])
