"""What every builder is given, and how a layout's section becomes a table."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from operator import itemgetter
from typing import TYPE_CHECKING, TypeVar

from msgspec.structs import replace

from stormdesk.model.operation import Operation
from stormdesk.model.region.places import Point
from stormdesk.model.times import clock_text, day_text
from stormdesk.reports.document import (
    Block,
    Cell,
    Column,
    Document,
    DocumentTable,
    NewPage,
    Passage,
    Progress,
    TableRow,
    quiet,
)
from stormdesk.reports.layout import FormLayout, Section
from stormdesk.rules.board import Board
from stormdesk.rules.duties.due import DueList
from stormdesk.views.redaction.board import PublicBoard
from stormdesk.views.redaction.duties import PublicDuties

if TYPE_CHECKING:
    from stormdesk.rules.review.storm.comparison import Profile

Item = TypeVar("Item")
Fields = Mapping[str, Callable[[Item], Cell]]  # how to fill each column that a layout may name

_NARROWEST = 0.03  # of a table's width: room for two or three letters


@dataclass(frozen=True)
class Sheet:
    """All that a report's builder is given: the board, the layout and the options, with help for making blocks."""

    board: Board
    now: datetime
    layout: FormLayout
    paper: str
    logo: bytes | None
    progress: Progress
    incident: str = ""  # the id of the only incident to report on
    scene: str = ""  # a pre-plan's scene, as it was typed
    point: Point | None = None  # where that scene is
    only: str = ""  # the only person, position or unit to make a log for
    earlier: tuple["Profile", ...] = ()  # the operations to compare this one with
    public: bool = False  # the operation has already had what is private taken out of it

    @property
    def op(self) -> Operation:
        return self.board.op

    @property
    def due(self) -> DueList | PublicDuties:
        if isinstance(self.board, PublicBoard):
            return self.board.duties
        return self.board.due

    def time(self, moment: datetime | None, beside: datetime | None) -> str:
        """The moment's time, with its date unless it is on the same day as `beside`."""
        if moment:
            return clock_text(moment, self.op.zone, beside)
        return ""

    def clock(self, moment: datetime | None) -> str:
        """The moment's time, with its date unless it is today."""
        return self.time(moment, self.now)

    def day(self, moment: datetime) -> str:
        return day_text(moment.astimezone(self.op.zone).date(), year=True)

    def dated(self, moment: datetime) -> str:
        """The time with its day, since a page may be read alone. The year is at the head of the page."""
        return f"{day_text(moment.astimezone(self.op.zone).date())} {self.time(moment, moment)}"

    def document(self, blocks: Iterable[Block], subject: tuple[str, str], footer: str) -> Document:
        return Document(
            title=self.layout.title,
            agency=self.op.setup.agency,
            logo=self.logo,
            subject=subject,
            footer=footer,
            drill=self.op.setup.drill,
            paper=self.paper,
            landscape=self.layout.orientation == "landscape",
            text_size=self.layout.text_size,
            blocks=list(blocks),
        )

    def section(
        self,
        name: str,
        fields: Fields[Item],
        items: Iterable[Item],
        *,
        remark: str = "",
        empty: str = "",
        row_name: Callable[[Item], str] = lambda _: "",
        fills_page: bool = False,
        spare_rows: int = 0,
        caption: str = "",
    ) -> list[Block]:
        """A section of the layout as a table, with a row for each item.

        It gives nothing if the section is off. With no rows it says `empty`, or is left out if that is not given.
        """
        section = self.layout.section(name)
        if not section.on:
            return []
        section = replace(section, spare_rows=section.spare_rows or spare_rows)
        rows = [make_row(section, fields, item, row_name(item)) for item in items]
        if rows or section.spare_rows or fills_page:
            table = make_table(section, rows, section.heading, remark, fills_page)
            long = section.appendix_over is not None and len(rows) > section.appendix_over
            return _with_page_break(section, [replace(table, caption=caption, long=long)])
        if empty:
            return _with_page_break(section, [Passage(heading=section.heading, texts=[quiet(empty)])])
        return []

    def part(self, name: str, make: Callable[[str], Iterable[Block]]) -> list[Block]:
        """A section that is not a table. `make` is given its heading, and is not called if it is off."""
        section = self.layout.section(name)
        if not section.on:
            return []
        return _with_page_break(section, list(make(section.heading)))

    def figures(self, name: str, cells: Mapping[str, Cell]) -> list[Block]:
        """A section that is a table of one row, given by its cells."""
        return self.section(name, {column: itemgetter(column) for column in cells}, [cells])

    def counting(self, items: list[Item]) -> Iterable[Item]:
        """Yield the items, and report progress through them as the builder's. Use it on the longest list."""
        for index, item in enumerate(items):
            self.progress(index / len(items))
            yield item


def _with_page_break(section: Section, blocks: list[Block]) -> list[Block]:
    if blocks and section.new_page:
        return [NewPage(), *blocks]
    return blocks


def make_row(section: Section, fields: Fields[Item], item: Item, name: str) -> TableRow:
    def cell(column: str) -> Cell:
        if section.columns[column].blank or column not in fields:
            return ()
        return fields[column](item)

    across = [cell(column) for column in section.across]
    below = [text for column in section.below for text in cell(column)]
    return TableRow(across, below, name)


def make_table(
    section: Section, rows: list[TableRow], heading: str, remark: str, fills_page: bool = False
) -> DocumentTable:
    layouts = [section.columns[name] for name in section.across]
    least_width = _NARROWEST * sum(layout.width for layout in layouts)
    columns = []
    for layout in layouts:
        headings = tuple(layout.heading.split("|"))
        columns.append(Column(headings, max(layout.width, least_width), layout.over))
    is_written_on = fills_page or section.spare_rows > 0 or any(layout.blank for layout in layouts)
    return DocumentTable(
        heading=heading,
        remark=remark,
        columns=columns,
        rows=rows,
        below_from=section.below_from,
        spare_rows=section.spare_rows,
        fills_page=fills_page,
        ruled=section.ruled or is_written_on,
    )
