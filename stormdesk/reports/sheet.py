"""What every builder is given, and how a layout's section becomes a table."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from operator import itemgetter
from typing import TypeVar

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

Item = TypeVar("Item")
Fields = Mapping[str, Callable[[Item], Cell]]  # how to fill each column that a layout may name

_NARROWEST = 0.03  # of a table's width: room for two or three letters


@dataclass(frozen=True)
class Sheet:
    board: Board
    now: datetime
    layout: FormLayout
    paper: str
    logo: bytes | None
    progress: Progress
    incident: str = ""  # the id of the only one to report on
    scene: str = ""  # a pre-plan's, as it was given
    point: Point | None = None  # where that is
    only: str = ""  # the only person, position or unit to make a log for
    public: bool = False  # the operation has already had what is private taken out of it

    @property
    def op(self) -> Operation:
        return self.board.op

    @property
    def due(self) -> DueList | PublicDuties:
        return self.board.duties if isinstance(self.board, PublicBoard) else self.board.due

    def time(self, moment: datetime | None, beside: datetime | None) -> str:
        return clock_text(moment, self.op.zone, beside) if moment else ""

    def clock(self, moment: datetime | None) -> str:
        return self.time(moment, self.now)

    def day(self, moment: datetime) -> str:
        return day_text(moment.astimezone(self.op.zone).date(), year=True)

    def dated(self, moment: datetime) -> str:
        """With its day, since a page may be read alone. The year is at the head of the page."""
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
        """Nothing if the section is off. With no rows it says `empty` or, with nothing to say, is left out."""
        section = self.layout.sections[name]
        if not section.on:
            return []
        section = replace(section, spare_rows=section.spare_rows or spare_rows)
        start: list[Block] = [NewPage()] if section.new_page else []
        rows = [make_row(section, fields, item, row_name(item)) for item in items]
        if rows or section.spare_rows or fills_page:
            return [*start, replace(make_table(section, rows, section.heading, remark, fills_page), caption=caption)]
        return [*start, Passage(heading=section.heading, texts=[quiet(empty)])] if empty else []

    def part(self, name: str, make: Callable[[str], Iterable[Block]]) -> list[Block]:
        """A section that is not a table. `make` is given its heading, and is not called if it is off."""
        section = self.layout.sections[name]
        blocks = list(make(section.heading)) if section.on else []
        return [NewPage(), *blocks] if blocks and section.new_page else blocks

    def figures(self, name: str, cells: Mapping[str, Cell]) -> list[Block]:
        """A section of one row."""
        return self.section(name, {column: itemgetter(column) for column in cells}, [cells])

    def counting(self, items: list[Item]) -> Iterable[Item]:
        """The report's longest list, whose progress stands for the builder's."""
        for place, item in enumerate(items):
            self.progress(place / len(items))
            yield item


def make_row(section: Section, fields: Fields[Item], item: Item, name: str) -> TableRow:
    def cell(column: str) -> Cell:
        return () if section.columns[column].blank else fields.get(column, lambda _: ())(item)

    return TableRow(
        [cell(column) for column in section.across], [t for column in section.below for t in cell(column)], name
    )


def make_table(
    section: Section, rows: list[TableRow], heading: str, remark: str, fills_page: bool = False
) -> DocumentTable:
    columns = [section.columns[name] for name in section.across]
    least = _NARROWEST * sum(each.width for each in columns)
    return DocumentTable(
        heading=heading,
        remark=remark,
        columns=[Column(tuple(each.heading.split("|")), max(each.width, least), each.over) for each in columns],
        rows=rows,
        below_from=section.below_from,
        spare_rows=section.spare_rows,
        fills_page=fills_page,
        ruled=section.ruled or fills_page or section.spare_rows > 0 or any(each.blank for each in columns),
    )
