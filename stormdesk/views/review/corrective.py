"""Corrective actions: their rows, their details, and what the author can do with one."""

from stormdesk.model.operation import Operation
from stormdesk.model.phrases import joined
from stormdesk.model.review.judgment import Action as CorrectiveAction
from stormdesk.views.actions import Action
from stormdesk.views.clocks import BoardAt
from stormdesk.views.details import Block, Span, bold, dim, paragraph
from stormdesk.views.review.reminder import is_overdue
from stormdesk.views.rows import Cell, ListColumn, ListRow

COLUMNS = (
    ListColumn("No.", ems=2, right=True),
    ListColumn("Action", share=3),
    ListColumn("Owner", share=1.2),
    ListColumn("Due", ems=6),
    ListColumn("Status", ems=4.6),
)
ADD = Action("+ Action", "action", asks=True, tone="accent")
STATUS_LABELS = {"started": "Started", "done": "Done", "dropped": "Dropped", "open": "Open again"}
_US_SPELLINGS = {"organisation": "organization"}  # of the elements, whose stored values never change


def element_words(action: CorrectiveAction) -> str:
    return _US_SPELLINGS.get(action.element, action.element)


def open_count(op: Operation) -> int:
    return sum(action.open for action in op.review.actions.values())


def action_rows(at: BoardAt) -> dict[str, ListRow]:
    """Those still open come first."""
    actions = sorted(at.op.review.actions.values(), key=lambda action: (not action.open, action.number))
    return {action.id: _row(action, at) for action in actions}


def _row(action: CorrectiveAction, at: BoardAt) -> ListRow:
    tone = "text" if action.open else "dim"
    number = Cell(str(action.number), tone, bold=True)
    text = Cell(action.text, tone, tag="CARRIED" if action.origin else "", tag_tone="accent")
    owner = Cell(action.owner, tone) if action.owner else Cell("no owner", "dim")
    if is_overdue(action, at.op, at.now):
        due = Cell(action.due, "danger")
        status = Cell("overdue", "danger", bold=True)
    else:
        due = Cell(action.due, tone) if action.due else Cell("no date", "dim")
        status = Cell(action.status, tone)
    return ListRow((number, text, owner, due, status))


def action_details(action: CorrectiveAction | None) -> list[Block]:
    if action is None:
        return [paragraph(dim("Open and started actions carry into the next operation that starts from this one."))]
    blocks: list[Block] = [paragraph(bold(action.text))]
    if action.problem:
        blocks.append(paragraph(dim("Because:"), Span(action.problem)))
    origin = f"From {action.origin}" if action.origin else ""
    started = f"started {action.start}" if action.start else ""
    blocks.append(paragraph(dim(joined(origin, element_words(action), action.contact, started))))
    return blocks


def edit(action: CorrectiveAction | None) -> Action:
    if action is None:
        return Action("Edit…", "revise", enabled=False)
    values = {
        "number": str(action.number),
        "text": action.text,
        "owner": action.owner,
        "due": action.due,
        "element": action.element,
        "contact": action.contact,
    }
    return Action("Edit…", "revise", values, asks=True)


def set_status(action: CorrectiveAction | None, status: str) -> Action:
    label = STATUS_LABELS[status]
    if action is None:
        return Action(label, "action-status", enabled=False)
    values = {"number": str(action.number), "status": status}
    return Action(label, "action-status", values, enabled=action.status != status)
