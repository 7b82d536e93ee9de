"""The parts of the report's overview that only the author can write."""

from stormdesk.model.operation import Operation
from stormdesk.model.review.facts import OVERVIEW
from stormdesk.views.actions import Action
from stormdesk.views.rows import Cell, ListColumn, ListRow

COLUMNS = (ListColumn("Part", ems=14), ListColumn("What the report says", share=1))


def overview_rows(op: Operation) -> dict[str, ListRow]:
    rows = {}
    for part, title in OVERVIEW.items():
        text = op.review.overview.get(part)
        if text:
            rows[part] = ListRow((Cell(title), Cell(text)))
        else:
            rows[part] = ListRow((Cell(title), Cell("Not written", "dim")))
    return rows


def write(part: str, op: Operation) -> Action:
    values = {"field": part, "text": op.review.overview.get(part, "")}
    return Action("Write…", "overview", values, asks=True, enabled=bool(part), tone="accent")
