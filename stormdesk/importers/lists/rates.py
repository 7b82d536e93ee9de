"""Reading a table as a schedule of equipment rates, and comparing it with the one on file."""

import re
from collections.abc import Mapping

from msgspec.structs import replace

from stormdesk.importers.lists.plan import ListPlan
from stormdesk.importers.reading import Reading, Skipped
from stormdesk.importers.tables.cells import as_identifier
from stormdesk.importers.tables.columns import HALF, ColumnSample, missing_column
from stormdesk.importers.tables.grid import Table, with_cells
from stormdesk.importers.tables.header_names import header_words, vocabulary
from stormdesk.importers.tables.list_columns import cell_reader, find_columns, with_header
from stormdesk.model.costs.facts import HOUR, MILE, RatesListed, ScheduleRate
from stormdesk.model.costs.terms import terms_of
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, counted, some

RATE_FIELDS = {"code": "Cost code", "equipment": "Equipment", "rate": "Rate", "per": "Per", "edition": "Edition"}
MEASURES = {
    HOUR: ("hour", "hours", "hourly", "hr", "hrs", "h"),
    MILE: ("mile", "miles", "mileage", "mi"),
    "day": ("day", "days", "daily"),
    "week": ("week", "weeks", "weekly", "wk"),
    "month": ("month", "months", "monthly", "mo"),
    "each": ("each", "ea"),
}
_PRICE = re.compile(
    r"(?i)(?:usd|us\$|\$)? ?(?P<amount>[0-9.,][0-9.,' ]{0,24}?(?:e[+-]?[0-9]{1,2})?) ?(?:usd|dollars|\$)?"
    r"(?: ?(?:/|per|an?) ?(?P<per>[a-z]+)\.?)?"
)
_WITH_A_POINT = re.compile(r"(?:[1-9][0-9]{0,2}(?:[,' ][0-9]{3})+|[0-9]+)(?:\.[0-9]*)?|\.[0-9]+")
_WITH_A_COMMA = re.compile(r"(?:[1-9][0-9]{0,2}(?:[.' ][0-9]{3})+|[0-9]+),[0-9]+")
_WITH_AN_EXPONENT = re.compile(r"[0-9](?:[.,][0-9]+)?[eE][+-]?[0-9]{1,2}")
_DECIMAL_COMMA = re.compile(r"[0-9],[0-9]{1,2}(?![0-9])")
_CODE_AS_A_DECIMAL = re.compile(r"(?P<whole>[0-9]{1,3}(?:[,.' ][0-9]{3})|[0-9]+)[.,](?P<part>[0-9]{1,2})0*")
_HIGHEST_RATE = 100_000
_LONGEST_CODE = 20


def guess_rate_columns(table: Table) -> dict[str, str]:
    return _find_columns(with_header(table, vocabulary().rates), None)


def read_rates(table: Table, *, mapping: Mapping[str, str] | None = None) -> Reading[ScheduleRate]:
    """A file with no column for its edition goes by its own name."""
    table = with_header(table, vocabulary().rates)
    used = _find_columns(table, mapping)
    for field, words in (("code", "their cost codes"), ("rate", "their rates")):
        if field not in used:
            raise missing_column("a schedule of equipment rates", words, table)

    cells_of = cell_reader(table, RATE_FIELDS, used)
    rows = [(row, cells_of(row)) for row in table.rows]
    decimal_comma = any(_DECIMAL_COMMA.search(cells["rate"]) for _, cells in rows)
    warnings = list(table.warnings)
    usual_measure = _measure_in(used["rate"])
    if not usual_measure and "per" not in used:
        usual_measure = HOUR
        warnings.append("No column says what the rates are per, so each is taken to be by the hour unless it says.")

    rates: dict[str, ScheduleRate] = {}
    skipped = list(table.skipped)
    for row, cells in rows:
        try:
            rate = rate_from(cells, usual_measure, decimal_comma=decimal_comma)
        except Refusal as cause:
            skipped.append(Skipped(row.line, with_cells(str(cause), row)))
            continue
        rate = replace(rate, edition=rate.edition or ("" if "edition" in used else table.name))
        if rates.setdefault(key_of(rate.code), rate) != rate:
            skipped.append(Skipped(row.line, with_cells(f"code {rate.code} is on an earlier line too", row)))
    unmeasured = [rate.code for rate in rates.values() if not rate.per]
    if unmeasured:
        warnings.append(f"These codes do not say what their rate is per, so they give no cost: {some(unmeasured)}.")
    return Reading(list(rates.values()), table.row_count, used, skipped, warnings)


def rate_from(cells: Mapping[str, str], usual_measure: str, *, decimal_comma: bool = False) -> ScheduleRate:
    """Raises a refusal that is worded to follow a line's number."""
    code = _code_in(cells["code"])
    if not code or len(code) > _LONGEST_CODE:
        raise Refusal("it has no cost code")
    price = _PRICE.fullmatch(cells["rate"].removeprefix("'"))
    dollars = _amount_in(price["amount"], decimal_comma) if price else None
    if price is None or dollars is None or dollars >= _HIGHEST_RATE:
        raise Refusal("it has no rate in dollars")
    said = price["per"] or cells["per"]
    per = usual_measure
    if said:
        per = _measure_in(said) or brief(key_of(said), 20)
    return ScheduleRate(code, round(dollars, 4), per, cells["equipment"], cells["edition"])


def _code_in(cell: str) -> str:
    """A spreadsheet takes 8067.1 for a number, and may write it as 8067,1 or 8,067.10."""
    code = as_identifier(cell)
    decimal = _CODE_AS_A_DECIMAL.fullmatch(code)
    if not decimal or len(re.sub(r"\D", "", decimal["whole"])) < 4:
        return code
    whole = re.sub(r"\D", "", decimal["whole"])
    return f"{whole}.{decimal['part']}".rstrip("0").removesuffix(".")


def _amount_in(text: str, decimal_comma: bool) -> float | None:
    """1,234 is over a thousand, unless other rates of the file show that its comma is the decimal mark."""
    text = text.strip()
    if _WITH_AN_EXPONENT.fullmatch(text):
        return float(text.replace(",", "."))
    if decimal_comma and _WITH_A_COMMA.fullmatch(text):
        return float(re.sub(r"[.' ]", "", text).replace(",", "."))
    if _WITH_A_POINT.fullmatch(text):
        return float(re.sub(r"[,' ]", "", text))
    return None


def _measure_in(text: str) -> str:
    """Empty unless the text names exactly one."""
    words = set(header_words(text))
    named = [measure for measure, spellings in MEASURES.items() if words.intersection(spellings)]
    return named[0] if len(named) == 1 else ""


def _find_columns(table: Table, mapping: Mapping[str, str] | None) -> dict[str, str]:
    return find_columns(table, RATE_FIELDS, vocabulary().rates, _score, mapping)


def _score(field: str, column: ColumnSample, header_score: float) -> float:
    if field == "per":
        # Its values tell it under any header. To miss it would price miles as hours.
        measures = column.share(lambda value: len(value.split()) <= 2 and _measure_in(value))
        if measures > HALF or (measures and header_score):
            return header_score + 10
        return 0
    if field == "rate" and column.share(lambda value: _PRICE.fullmatch(value.removeprefix("'"))) <= HALF:
        return 0
    return header_score


def plan_rates(op: Operation, reading: Reading[ScheduleRate], layout: str) -> ListPlan:
    """Codes that the file lacks are kept, with their own edition."""
    plan = ListPlan()
    schedule = terms_of(op).schedule
    imported = {key_of(rate.code): rate for rate in reading.records}
    changed = [rate for key, rate in imported.items() if schedule.get(key) != rate]
    plan.updated = sum(key_of(rate.code) in schedule for rate in changed)
    plan.added = len(changed) - plan.updated
    if not changed:
        return plan
    plan.facts.append(RatesListed(tuple(changed)))
    editions = [edition for edition in dict.fromkeys(rate.edition for rate in changed) if edition]
    if editions:
        plan.remarks.append(f'The edition is printed as "{some(editions)}". To change that, write: costs edition NAME')
    not_hourly = [rate.code for rate in changed if rate.per and rate.per != HOUR]
    if not_hourly:
        plan.remarks.append(f"Not by the hour, and never multiplied by hours: {some(not_hourly)}.")
    plan.remarks += _remarks_on_units(op, schedule, imported)
    return plan


def _remarks_on_units(op: Operation, old: Mapping[str, ScheduleRate], new: Mapping[str, ScheduleRate]) -> list[str]:
    """Codes are renumbered between editions, so a unit's code may now be another machine's."""
    coded = [unit for unit in op.units.values() if unit.cost_code]
    if not coded:
        return ["No unit has a cost code yet. Give each its own in Set-up, or write: costs code E1 CODE"]
    remarks = []
    for unit in coded:
        before = old.get(key_of(unit.cost_code))
        after = new.get(key_of(unit.cost_code))
        if before and after and key_of(before.equipment) != key_of(after.equipment):
            change = f'was "{brief(before.equipment)}", and is now "{brief(after.equipment)}"'
            remarks.append(f"Check {unit.name}: its code {unit.cost_code} {change}.")
    lacking = [unit.name for unit in coded if key_of(unit.cost_code) not in new]
    if lacking:
        remarks.append(f"This file lacks the code of {counted(len(lacking), 'unit')}: {some(lacking)}.")
    return remarks
