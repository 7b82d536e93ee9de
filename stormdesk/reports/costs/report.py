"""The cost summary on paper: its totals, the equipment and labor records, mutual aid, and what is to be filled in."""

import dataclasses
from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from msgspec.structs import replace

from stormdesk.model.costs.facts import HEADINGS
from stormdesk.model.phrases import joined
from stormdesk.model.times import day_text
from stormdesk.reports.costs import wording
from stormdesk.reports.costs.wording import dollars
from stormdesk.reports.document import Block, Cell, Document, Passage, Strip, Text, alert, quiet, strong
from stormdesk.reports.layout import Section
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.costs.equipment import EquipmentLine
from stormdesk.rules.costs.labor import LaborLine
from stormdesk.rules.costs.spans import Days
from stormdesk.rules.costs.summary import TOTALS, CostSummary, Gap, Line, Total, summarize

_MOST_DAYS_ACROSS = 7  # as on FEMA's sheets
_PRICES = ("code", "rate", "benefits", "time", "title", "cost")  # the columns that a public version has no use for
_NOT_KNOWN = "–"
_TO_FILL_IN = "to fill in"


def build(sheet: Sheet) -> Document:
    summary = summarize(sheet.op, public=sheet.public)
    sheet = _fitted(sheet, summary)
    totals = summary.totals
    blocks = [
        *sheet.part("status", lambda heading: [Passage(heading=heading, texts=_status(summary))]),
        *_heading_blocks(sheet, summary),
        *_totals(sheet, summary),
        *sheet.section(
            "equipment",
            _equipment_fields(summary),
            sheet.counting(summary.equipment),
            remark=_total_words(totals["equipment"]),
            empty="No unit of the agency's own has any recorded work.",
            caption=_editions(summary),
        ),
        *sheet.section(
            "labor",
            _labor_fields(summary),
            summary.crewed,
            remark=_total_words(totals["labor"]),
            empty="No crew is recorded for any working unit.",
            caption="The hours of people who were not named are added together: 4 people for 2 hours are 8.",
        ),
        *sheet.section(
            "aid",
            _equipment_fields(summary, ours=False),
            summary.mutual_aid,
            remark=f"{totals['mutual_aid'].hours:,} hours, in no total",
            caption="These are not the agency's own. What is owed for them is set by the agreement with each owner.",
        ),
        *sheet.section("gaps", _gap_fields(sheet), summary.gaps),
        *sheet.part("method", lambda heading: [Passage(heading=heading, texts=list(map(Text, wording.METHOD)))]),
        *sheet.section("certified", {}, [], spare_rows=1),
    ]
    subject = sheet.op.setup.name, f"As of {sheet.time(sheet.now, None)}"
    # The footer is on every page, and no layout can drop it.
    footer = wording.WHAT_IT_IS
    if summary.incomplete:
        footer += " Its totals are incomplete."
    return sheet.document(blocks, subject, footer)


def _fitted(sheet: Sheet, summary: CostSummary) -> Sheet:
    """The sheet with this operation's days as headings, and with no columns for prices if it has none."""
    sections = {name: _with_days(section, summary.days) for name, section in sheet.layout.sections.items()}
    if not summary.priced:
        sections = {name: _without_prices(section) for name, section in sections.items()}
    return dataclasses.replace(sheet, layout=replace(sheet.layout, sections=sections))


def _with_days(section: Section, days: Sequence[date]) -> Section:
    column = section.columns.get("days")
    if column is None or not 0 < len(days) <= _MOST_DAYS_ACROSS:
        return section
    share = max(len(days), 3) / _MOST_DAYS_ACROSS
    dated = replace(column, over=column.heading, heading="|".join(map(day_text, days)), width=column.width * share)
    return replace(section, columns=section.columns | {"days": dated})


def _without_prices(section: Section) -> Section:
    unpriced = replace(section, order=tuple(name for name in section.order if name not in _PRICES))
    if section.across and not unpriced.across:
        return replace(section, on=False)
    return unpriced


def _status(summary: CostSummary) -> Cell:
    texts = []
    if summary.incomplete:
        texts.append(strong(f"The totals are incomplete. Still missing: {wording.what_is_missing(summary)}."))
    elif summary.equipment:
        texts.append(Text("Nothing is missing from the lines of the agency's own units."))
    else:
        texts.append(Text("No work by the agency's own units is recorded."))
    return [*texts, *map(Text, wording.cautions(summary))]


def _heading_blocks(sheet: Sheet, summary: CostSummary) -> list[Block]:
    """A block that is not given is left with room to write in."""
    texts = {block.replace("-", "_"): summary.headings[block] for block in HEADINGS}
    texts["period"] = wording.period(summary)
    cells: dict[str, Cell] = {name: [Text(text or "\u00a0"), Text("\u00a0")] for name, text in texts.items()}
    return [*sheet.figures("applicant", cells), *sheet.figures("work", cells)]


def _totals(sheet: Sheet, summary: CostSummary) -> list[Block]:
    totals = summary.totals
    shown = ["equipment", "labor"]
    if any(line.pay.time for line in summary.labor):
        shown = ["equipment", "regular", "overtime"]
        if not all(line.pay.time for line in summary.labor):
            shown.append("unmarked")
    rows = [_total_cells(TOTALS[key], totals[key]) for key in shown]
    if summary.priced:
        cost = [strong(dollars(summary.cost) or _NOT_KNOWN)]
        rows.append({"what": [strong("Total")], "hours": [], "cost": cost, "state": _state(summary.incomplete)})
    fields: Fields[dict[str, Cell]] = {
        "what": lambda row: row["what"],
        "hours": lambda row: row["hours"],
        "cost": lambda row: row["cost"],
        "state": lambda row: row["state"],
    }
    return sheet.section("totals", fields, rows)


def _total_cells(title: str, total: Total) -> dict[str, Cell]:
    return {
        "what": [Text(title)],
        "hours": [Text(_hours_text(total.hours, total.incomplete))],
        "cost": [Text(dollars(total.cost) or _NOT_KNOWN)],
        "state": _state(total.incomplete),
    }


def _state(incomplete: bool) -> Cell:
    return [alert("Incomplete")] if incomplete else []


def _total_words(total: Total) -> str:
    return joined(f"{total.hours:,} hours", dollars(total.cost), "incomplete" if total.incomplete else "")


def _editions(summary: CostSummary) -> str:
    if not summary.editions:
        return ""
    return f"Schedule of rates: {'; '.join(summary.editions)}. Codes differ between editions."


def _hours_text(hours: Decimal, may_be_more: bool) -> str:
    return _NOT_KNOWN if may_be_more and not hours else f"{hours:,}"


def _hours_cell(line: Line) -> Cell:
    hours = strong(_hours_text(line.hours, line.lacks_hours))
    return [hours, quiet("incomplete")] if line.lacks_hours else [hours]


def _days_cell(worked: Days, days: Sequence[date]) -> Cell:
    if len(days) > _MOST_DAYS_ACROSS:
        return [Text("; ".join(f"{day_text(day)}: {hours:,}" for day, hours in worked.items()))]
    if not days:
        return []
    return [Strip([Text(f"{worked[day]:,}" if day in worked else "") for day in days])]


def _amount_cell(amount: Decimal | None, needed: bool) -> Cell:
    if amount is None:
        return [quiet(_TO_FILL_IN)] if needed else []
    return [Text(dollars(amount))]


def _cost_cell(line: Line) -> Cell:
    if line.cost is None or (line.lacks_hours and not line.hours):
        return [Text(_NOT_KNOWN)]
    return [strong(dollars(line.cost))]


def _equipment_fields(summary: CostSummary, ours: bool = True) -> Fields[EquipmentLine]:
    days = summary.days
    has_several_editions = len(summary.editions) > 1

    def rate(line: EquipmentLine) -> Cell:
        if line.rate is None and line.listed:
            return [Text(line.listed.words)]
        cell = _amount_cell(line.rate, ours and line.needs_rate)
        if line.own_rate is not None and line.listed:
            return [*cell, quiet("agency's own")]
        return cell

    def code(line: EquipmentLine) -> Cell:
        if has_several_editions and line.edition:
            return [Text(line.cost_code), quiet(line.edition)]
        return [Text(line.cost_code)]

    return {
        "unit": lambda line: [strong(line.unit)],
        "type": lambda line: [Text(line.description)],
        "code": code,
        "days": lambda line: _days_cell(line.days, days),
        "hours": _hours_cell,
        "standby": lambda line: [quiet(f"{line.standby:,}" if line.standby else "")],
        "rate": rate,
        "cost": _cost_cell,
    }


def _labor_fields(summary: CostSummary) -> Fields[LaborLine]:
    days = summary.days

    def name(line: LaborLine) -> Cell:
        if line.name:
            return [strong(line.name)]
        return [strong(line.label), quiet(wording.crew_words(line))]

    def time(line: LaborLine) -> Cell:
        if line.pay.time:
            return [Text(line.pay.time.capitalize())]
        return [quiet(_TO_FILL_IN)]

    return {
        "name": name,
        "title": lambda line: [Text(line.pay.title)],
        "unit": lambda line: [Text(", ".join(line.units))],
        "time": time,
        "days": lambda line: _days_cell(line.days, days),
        "hours": _hours_cell,
        "rate": lambda line: _amount_cell(line.pay.rate, needed=True),
        "benefits": lambda line: _amount_cell(line.pay.benefit_rate, needed=True),
        "cost": _cost_cell,
    }


def _gap_fields(sheet: Sheet) -> Fields[Gap]:
    return {
        "kind": lambda gap: [strong(wording.GAP_KINDS[gap.kind])],
        "who": lambda gap: [Text(", ".join(gap.who))],
        "run": lambda gap: [Text(joined(gap.run, sheet.dated(gap.began) if gap.began else ""))],
        "lacks": lambda gap: [Text(wording.gap_words(gap))],
    }
