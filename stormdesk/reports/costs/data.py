"""The cost summary as JSON and as CSV."""

import json
from decimal import Decimal

from stormdesk.model.times import iso
from stormdesk.reports.costs.wording import WHAT_IT_IS
from stormdesk.reports.document import Progress
from stormdesk.reports.edition import Edition
from stormdesk.reports.exports import formats
from stormdesk.reports.exports.table import Data, Record
from stormdesk.rules.costs.equipment import EquipmentLine
from stormdesk.rules.costs.labor import LaborLine
from stormdesk.rules.costs.summary import CostSummary, Line, summarize

_CSV_COLUMNS = (
    "record unit name title type cost_code time people hours rate rate_per_mile benefit_rate cost incomplete "
    "standby_hours rate_source edition missing"
)


def as_json(edition: Edition, about: Record, progress: Progress) -> bytes:
    summary = summarize(edition.board.op, public=edition.public)
    totals: Record = {
        name: {"hours": _number(total.hours), "cost": _number(total.cost), "incomplete": total.incomplete}
        for name, total in summary.totals.items()
    }
    whole = {
        **about,
        "about": WHAT_IT_IS,
        "heading": {block.replace("-", "_"): text or None for block, text in summary.headings.items()},
        "editions": summary.editions,
        "taken_as_ours": summary.taken_as_ours,
        "incomplete": summary.incomplete,
        "cost": _number(summary.cost),
        "totals": totals,
        **_tables(summary, edition),
    }
    return json.dumps(whole, ensure_ascii=False, indent=1).encode() + b"\n"


def as_csv(edition: Edition, about: Record, progress: Progress) -> bytes:
    """One table, whose first column says which record a row is of. It has no totals, so a column can be summed."""
    summary = summarize(edition.board.op, public=edition.public)
    columns = [*_CSV_COLUMNS.split(), *(f"hours_{day}" for day in summary.days)]
    rows = []
    for name, records in _tables(summary, edition).items():
        for record in records:
            row = dict.fromkeys(columns) | record | {"record": name}
            row |= {f"hours_{day}": hours for day, hours in record.get("days", {}).items()}
            if name == "missing":
                row["unit"] = ", ".join(record["for"])
                row["missing"] = ": ".join(filter(None, (record["run"], record["began"], record["what"])))
            rows.append(row)
    return formats.as_csv({"costs": Data(columns, rows)}, about, progress)


def _tables(summary: CostSummary, edition: Edition) -> dict[str, list[Record]]:
    missing = [
        {
            "kind": gap.kind,
            "for": list(gap.who),
            "run": gap.run or None,
            "began": iso(gap.began, edition.board.op.zone),
            "what": gap.words,
            "ours": gap.ours,
        }
        for gap in summary.gaps
    ]
    return {
        "equipment": [_equipment(line, summary) for line in summary.equipment],
        "labor": [_labor(line, summary) for line in summary.crewed],
        "mutual_aid": [_equipment(line, summary) for line in summary.mutual_aid],
        "missing": missing,
    }


def _equipment(line: EquipmentLine, summary: CostSummary) -> Record:
    return {
        "unit": line.unit,
        **_figures(line, line.rate, summary),
        "type": line.description or None,
        "cost_code": line.cost_code or None,
        "rate_source": line.rate_source or None,
        "rate_per_mile": _number(line.rate_per_mile),
        "edition": line.edition or None,
        "standby_hours": _number(line.standby),
    }


def _labor(line: LaborLine, summary: CostSummary) -> Record:
    return {
        "name": line.name or None,
        "unit": ", ".join(line.units),
        **_figures(line, line.pay.rate, summary),
        "title": line.pay.title or None,
        "time": line.pay.time or None,
        "benefit_rate": _number(line.pay.benefit_rate),
        "people": line.people,
        "usual_crew": line.is_usual,
    }


def _figures(line: Line, rate: Decimal | None, summary: CostSummary) -> Record:
    return {
        "hours": _number(line.hours),
        "rate": _number(rate),
        "cost": _number(line.cost),
        "incomplete": summary.is_incomplete(line),
        "days": {day.isoformat(): _number(hours) for day, hours in line.days.items()},
    }


def _number(amount: Decimal | None) -> float | None:
    """It is rounded already, so it is written with the same digits."""
    return None if amount is None else float(amount)
