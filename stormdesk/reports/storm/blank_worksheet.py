"""The worksheet to fill in by hand, for when the laptop dies."""

from stormdesk.model.calls.priority import Priority
from stormdesk.model.policy.policy import Policy
from stormdesk.reports.document import Cell, Document, Text
from stormdesk.reports.sheet import Fields, Sheet

_FOOTER = (
    "Use 24-hour times, with the date after midnight. To enter a line later, put its time first: [1405] E1 onscene"
)


def build(sheet: Sheet) -> Document:
    key: Fields[Policy] = {
        "high": lambda policy: _call_types(policy, Priority.HIGH),
        "medium": lambda policy: _call_types(policy, Priority.MEDIUM),
        "low": lambda policy: _call_types(policy, Priority.LOW),
    }
    blocks = [
        *sheet.section("posts", {}, []),
        *sheet.section("key", key, [sheet.op.policy]),
        *sheet.section("calls", {}, [], fills_page=True),
    ]
    # It is printed ahead and kept for some later night, so it names no operation and no date.
    return sheet.document(blocks, subject=("", ""), footer=_FOOTER)


def _call_types(policy: Policy, priority: Priority) -> Cell:
    """The call types of one priority, from the policy in force, so that paper and screen rank alike."""
    names = [name for name, call_type in policy.triage.types.items() if call_type.priority is priority]
    return [Text(", ".join(names).replace("-", " "))]
