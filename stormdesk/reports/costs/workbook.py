"""The cost summary as a workbook, whose sums follow whatever is filled in. Its formulas round as `rules/costs` does."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, TypeVar

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from stormdesk.model.costs.facts import HEADINGS
from stormdesk.model.phrases import joined
from stormdesk.model.times import clock_text, day_text
from stormdesk.reports.costs import wording
from stormdesk.reports.costs.live_book import DOLLARS, HOURS, LiveBook, Row, Value
from stormdesk.reports.document import Progress
from stormdesk.reports.edition import Edition
from stormdesk.reports.exports.table import Record
from stormdesk.rules.costs.equipment import EquipmentLine
from stormdesk.rules.costs.labor import OVERTIME, REGULAR, LaborLine
from stormdesk.rules.costs.summary import TOTALS, CostSummary, Line, Total, summarize

AnyLine = TypeVar("AnyLine", EquipmentLine, LaborLine)

_HEADINGS_ROW = 3
_INCOMPLETE = "Incomplete"
_NOT_KNOWN = "–"
_ADDED = "Hours to add"
_HOURS = "Total hours"
_COST = "Total cost"
_STATE = "State"
_TIME = "Regular or overtime"
_WIDTHS = {"Unit": 14, "Name": 22, "Type": 28, "Operator": 18, "Job title": 16, "Crew": 33, "Rate from": 24}
_USUAL_WIDTH = 14


def as_workbook(edition: Edition, about: Record, progress: Progress) -> bytes:
    summary = summarize(edition.board.op, public=edition.public)
    writer = _Writer(summary, edition)
    writer.write(about, progress)
    return writer.book.saved()


class _Table:
    """Where the columns and rows of one sheet's table are, by their headings."""

    def __init__(self, title: str, headings: list[str], lines: int) -> None:
        self.title = title
        self.headings = headings
        self.row = _HEADINGS_ROW  # the one being written
        self.last_row = _HEADINGS_ROW + lines + 1  # A spare row keeps one that is added at the end within the sums.

    def cell(self, heading: str) -> str:
        return f"{self._letter(heading)}{self.row}"

    def column(self, heading: str) -> str:
        letter = self._letter(heading)
        return f"{letter}{_HEADINGS_ROW + 1}:{letter}{self.last_row}"

    def from_afar(self, heading: str) -> str:
        return f"'{self.title}'!{self.column(heading)}"

    def _letter(self, heading: str) -> str:
        return str(get_column_letter(self.headings.index(heading) + 1))


def _to_the_cent(product: str) -> str:
    """The inner rounding keeps a half cent, which binary holds as a hair less, from going down."""
    return f"ROUND(ROUND({product},6),2)"


def _input(value: Decimal | str | None, number_format: str = "General") -> Value:
    return Value(value, number_format, is_input=True)


class _Writer:
    """One writing of the workbook."""

    def __init__(self, summary: CostSummary, edition: Edition) -> None:
        self.book = LiveBook()
        self._summary = summary
        self._edition = edition
        self._days = {day: day_text(day, year=True) for day in summary.days}
        self._hour_headings = [*self._days.values(), _ADDED, _HOURS]

    def write(self, about: Record, progress: Progress) -> None:
        summary = self._summary
        front = self.book.add_sheet("Summary", (46, 36, 16, 14))
        front.page_setup.fitToHeight = 1
        before = ["Unit", "Type", "Cost code", "Operator"]
        after = ["Rate", "Miles", "Rate a mile", _COST, _STATE, "Rate from", "Standby, left out"]
        equipment = self._lines("Equipment", before, after, summary.equipment, self._equipment_row)
        progress(0.3)
        labor = self._lines(
            "Labor",
            ["Name", "Crew", "Job title", "Unit", _TIME],
            ["Regular rate", "Overtime rate", "Benefits, %", "Hourly rate", "Benefits an hour", _COST, _STATE],
            summary.labor,
            self._labor_row,
        )
        progress(0.6)
        aid = self._lines("Mutual aid", before, after, summary.mutual_aid, self._equipment_row)
        self._gaps()
        self._front(front, equipment, labor, aid)
        sheet = self.book.add_sheet("About", (20, 100))
        for number, (key, value) in enumerate(about.items(), 1):
            self.book.put(sheet, number, [key, str(value)])

    def _title(self, sheet: Any, title: str) -> None:
        setup = self._edition.board.op.setup
        self.book.put(sheet, 1, [joined("DRILL" if setup.drill else "", title, setup.name)], bold=True)
        self.book.put(sheet, 2, [joined(self._edition.stamp, self._edition.damage)])

    def _lines(
        self,
        title: str,
        before: list[str],
        after: list[str],
        lines: Sequence[AnyLine],
        row_of: Callable[[AnyLine, _Table], Row],
    ) -> _Table:
        table = _Table(title, [*before, *self._hour_headings, *after], len(lines))
        sheet = self.book.add_sheet(title, (_WIDTHS.get(heading, _USUAL_WIDTH) for heading in table.headings))
        self._title(sheet, title)
        self.book.put_headings(sheet, _HEADINGS_ROW, table.headings)
        sheet.freeze_panes = f"B{_HEADINGS_ROW + 1}"
        sheet.print_title_rows = f"{_HEADINGS_ROW}:{_HEADINGS_ROW}"
        for line in lines:
            table.row += 1
            self.book.put(sheet, table.row, row_of(line, table))
        if _TIME in table.headings:
            choices = DataValidation("list", f'"{REGULAR},{OVERTIME}"', allow_blank=True)
            choices.add(table.column(_TIME))
            sheet.add_data_validation(choices)
        sums = dict(zip((_HOURS, _COST, _STATE), self._sums(self._summary.total_of(lines), table.column), strict=True))
        totals: Row = [sums.get(heading, "") for heading in table.headings[1:]]
        self.book.put(sheet, table.last_row + 1, ["Total", *totals], bold=True)
        return table

    def _hours(self, line: Line, table: _Table) -> Row:
        days = [Value(line.days.get(day), HOURS) for day in self._days]
        across = f"{table.cell(self._hour_headings[0])}:{table.cell(_ADDED)}"
        return [
            *days,
            Value(None, HOURS, is_input=line.lacks_hours),
            Value(line.hours, HOURS, f"ROUND(SUM({across}),2)"),
        ]

    def _state(self, line: Line, table: _Table, lacks_a_rate: str) -> Value:
        """It clears once the line's blanks are filled in."""
        tests = ["FALSE()"]
        if self._summary.priced:
            tests = [lacks_a_rate]
        if line.lacks_hours:
            tests.append(f"NOT(ISNUMBER({table.cell(_ADDED)}))")
        state = _INCOMPLETE if self._summary.is_incomplete(line) else ""
        return Value(state, formula=f'IF(OR({",".join(tests)}),"{_INCOMPLETE}","")')

    def _equipment_row(self, line: EquipmentLine, table: _Table) -> Row:
        hours, rate, miles, per_mile, cost = map(table.cell, (_HOURS, "Rate", "Miles", "Rate a mile", _COST))
        by_the_mile = f'IF(COUNT({miles},{per_mile})=2,{_to_the_cent(f"{miles}*{per_mile}")},"")'
        formula = f"IF(ISNUMBER({rate}),{_to_the_cent(f'{hours}*{rate}')},{by_the_mile})"
        has_no_cost = f"NOT(ISNUMBER({cost}))"
        if not line.lacks_hours:
            has_no_cost = f"AND({hours}>0,{has_no_cost})"
        is_by_the_mile = line.rate_per_mile is not None
        return [
            line.unit,
            line.description,
            Value(line.cost_code, "@"),
            "",
            *self._hours(line, table),
            Value(line.rate, DOLLARS, is_input=not is_by_the_mile),
            Value(is_input=is_by_the_mile),
            Value(line.rate_per_mile, DOLLARS),
            Value(line.cost, DOLLARS, formula),
            self._state(line, table, has_no_cost),
            joined(line.rate_source, line.edition),
            Value(line.standby or None, HOURS),
        ]

    def _labor_row(self, line: LaborLine, table: _Table) -> Row:
        time, regular, overtime, percent = map(table.cell, (_TIME, "Regular rate", "Overtime rate", "Benefits, %"))
        hours, rate, benefits = map(table.cell, (_HOURS, "Hourly rate", "Benefits an hour"))
        at_overtime = f'IF(AND({time}="{OVERTIME}",ISNUMBER({overtime})),{overtime},"")'
        pay = line.pay
        return [
            line.label,
            wording.crew_words(line),
            pay.title,
            ", ".join(line.units),
            _input(pay.time),
            *self._hours(line, table),
            Value(pay.regular_rate, DOLLARS, is_input=pay.time != OVERTIME),
            Value(pay.overtime_rate, DOLLARS, is_input=pay.time != REGULAR),
            _input(pay.benefits),
            Value(pay.rate, DOLLARS, f'IF(AND({time}="{REGULAR}",ISNUMBER({regular})),{regular},{at_overtime})'),
            Value(
                pay.benefit_rate, DOLLARS, f'IF(COUNT({rate},{percent})=2,{_to_the_cent(f"{rate}*{percent}/100")},"")'
            ),
            Value(line.cost, DOLLARS, f'IF(ISNUMBER({rate}),{_to_the_cent(f"{hours}*SUM({rate}:{benefits})")},"")'),
            self._state(line, table, f"NOT(ISNUMBER({benefits}))"),
        ]

    def _gaps(self) -> None:
        zone = self._edition.board.op.zone
        sheet = self.book.add_sheet("To fill in", (10, 40, 28, 20, 70))
        self._title(sheet, "What the record lacked when this was written")
        self.book.put_headings(sheet, _HEADINGS_ROW, ["What", "For", "Run", "It began", "What is missing"])
        for number, gap in enumerate(self._summary.gaps, _HEADINGS_ROW + 1):
            began = clock_text(gap.began, zone) if gap.began else ""
            row = [wording.GAP_KINDS[gap.kind], ", ".join(gap.who), gap.run, began, wording.gap_words(gap)]
            self.book.put(sheet, number, row)

    def _front(self, sheet: Any, equipment: _Table, labor: _Table, aid: _Table) -> None:
        summary = self._summary
        self._title(sheet, "Cost summary")
        rows: list[Row] = [[wording.WHAT_IT_IS], [""]]
        rows += [[label, _input(summary.headings[block], "@")] for block, label in HEADINGS.items()]
        rows += [["Period", wording.period(summary)], ["Schedule of rates", "; ".join(summary.editions)], [""]]
        headings_at = _HEADINGS_ROW + len(rows)
        rows += [[], *self._totals(equipment, labor, aid, first_row=headings_at + 1), [""]]
        rows += [[label, _input("")] for label in ("Certified by", "Title", "Date")]
        rows += [[""], ["Shaded cells are to fill in, and the sums follow them. Missing hours go under Hours to add."]]
        rows += [[sentence] for sentence in wording.cautions(summary)]
        rows += [[f"{sentence.rstrip('.')}."] for paragraph in wording.METHOD for sentence in paragraph.split(". ")]
        for number, row in enumerate(rows, _HEADINGS_ROW):
            self.book.put(sheet, number, row, bold=row[:1] == ["Total"])
        self.book.put_headings(sheet, headings_at, ["Record", "Hours", "Cost", _STATE])

    def _totals(self, equipment: _Table, labor: _Table, aid: _Table, first_row: int) -> list[Row]:
        summary = self._summary
        totals = summary.totals
        rows: list[Row] = [
            [TOTALS["equipment"], *self._sums(totals["equipment"], equipment.from_afar)],
            [TOTALS["labor"], *self._sums(totals["labor"], labor.from_afar)],
        ]
        for time in (REGULAR, OVERTIME):
            marked = f'{labor.from_afar(_TIME)},"{time}"'
            hours = Value(totals[time].hours, HOURS, f"SUMIF({marked},{labor.from_afar(_HOURS)})")
            lacking = f'COUNTIFS({marked},{labor.from_afar(_STATE)},"{_INCOMPLETE}")>0'
            cost = self._cost(totals[time], f"SUMIF({marked},{labor.from_afar(_COST)})", lacking)
            rows.append([f"    of which marked {time}", hours, cost])

        state = Value(_INCOMPLETE if summary.incomplete else "")
        # No cell of the workbook can answer a gap of these kinds, so with one the total stays incomplete.
        if not any(gap.kind in ("vehicle", "overlap") for gap in summary.gaps):
            state = Value(state.value, formula=_state_of(f"D{first_row}:D{first_row + 1}"))
        own = summary.total_of([*summary.equipment, *summary.labor])
        cost = self._cost(own, f"SUM(C{first_row}:C{first_row + 1})", _any_incomplete(f"D{first_row}:D{first_row + 1}"))
        mutual_aid: Row = [TOTALS["mutual_aid"], *self._sums(totals["mutual_aid"], aid.from_afar)]
        return [*rows, ["Total", "", cost, state], mutual_aid]

    def _sums(self, total: Total, column: Callable[[str], str]) -> list[Value]:
        """A table's hours, cost and state."""
        return [
            Value(total.hours, HOURS, f"ROUND(SUM({column(_HOURS)}),2)"),
            self._cost(total, f"SUM({column(_COST)})", _any_incomplete(column(_STATE))),
            Value(_INCOMPLETE if total.incomplete else "", formula=_state_of(column(_STATE))),
        ]

    def _cost(self, total: Total, added: str, lacking: str) -> Value:
        """Work that has no price yet shows a dash, since $0.00 would say that it cost nothing."""
        if not self._summary.priced:
            lacking = "TRUE()"
        formula = f'IF(AND({added}=0,{lacking}),"{_NOT_KNOWN}",ROUND({added},2))'
        if not total.cost and (total.incomplete or not self._summary.priced):
            return Value(_NOT_KNOWN, DOLLARS, formula)
        return Value(total.cost or 0, DOLLARS, formula)


def _any_incomplete(cells: str) -> str:
    return f'COUNTIF({cells},"{_INCOMPLETE}")>0'


def _state_of(cells: str) -> str:
    return f'IF({_any_incomplete(cells)},"{_INCOMPLETE}","")'
