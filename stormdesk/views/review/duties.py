"""How each duty was kept: its row of counts, and its worst cases."""

from stormdesk.rules.review.compliance import DutyResult
from stormdesk.views.details import Block, bold, dim, paragraph
from stormdesk.views.review.contents import DutyRecord
from stormdesk.views.review.evidence import evidence_lines
from stormdesk.views.rows import Cell, ListColumn, ListRow

COLUMNS = (ListColumn("Duty", share=1), *(ListColumn(result.capitalize(), 5.6, right=True) for result in DutyResult))
_HINT = "Select a duty to see each time it was owed. Not recorded is neither a pass nor a failure."


def is_failure(result: DutyResult) -> bool:
    return result not in (DutyResult.ON_TIME, DutyResult.NOT_RECORDED)


def duty_row(record: DutyRecord) -> ListRow:
    counts = (_count_cell(result, record.counts[result]) for result in DutyResult)
    return ListRow((Cell(record.title), *counts))


def _count_cell(result: DutyResult, count: int) -> Cell:
    text = f"{count:,}" if count else ""
    if is_failure(result):
        return Cell(text, "warn")
    if result is DutyResult.ON_TIME:
        return Cell(text)
    return Cell(text, "dim")


def duty_details(record: DutyRecord | None) -> list[Block]:
    if record is None:
        return [paragraph(dim(_HINT))]
    not_listed = record.counts.total() - len(record.worst)
    return [paragraph(bold(record.title)), *evidence_lines(record.worst, not_listed)]
