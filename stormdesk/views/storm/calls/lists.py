"""The Stack, Working and Finished lists: which calls each holds, in what order, and how they are counted."""

from collections.abc import Callable
from datetime import datetime

from msgspec import Struct

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.phrases import joined
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.sorted_ids import SortKey
from stormdesk.rules.dispatch.stack import stack_key
from stormdesk.views.clocks import BoardAt
from stormdesk.views.rows import Columns, ListRow
from stormdesk.views.storm.calls.rows import STACK_COLUMNS, WORKING_COLUMNS, stack_row, working_row

NO_MATCH = "No call here matches the search or filter."


class CallListing(Struct, frozen=True):
    """One of the three lists of calls. Every call is in exactly one."""

    name: str
    columns: Columns
    row: Callable[[Call, BoardAt, bool], ListRow]  # the last argument says whether the call has just come in
    sort_key: Callable[[Call], SortKey | None]  # None for a call that is not in this list
    empty: str  # what it says when it has no calls


def _waiting_key(call: Call) -> SortKey | None:
    return stack_key(call) if call.waiting else None


def _working_key(call: Call) -> SortKey | None:
    """The gravest first, and then the newest."""
    if call.waiting or not call.open:
        return None
    return call.priority.order, _newest_first(call.since), -call.serial, call.id


def _finished_key(call: Call) -> SortKey | None:
    """Any that wants re-triage first, and then the latest to end."""
    if call.open:
        return None
    return not call.prompt, _newest_first(call.phases[-1].at), -call.serial, call.id


def _newest_first(moment: datetime) -> float:
    return -moment.timestamp()


STACK = CallListing(
    "Stack",
    STACK_COLUMNS,
    stack_row,
    _waiting_key,
    empty="No calls are waiting.\nPress New call, or type below:  call wires down @ 12 Oak St",
)
WORKING = CallListing(
    "Working",
    WORKING_COLUMNS,
    working_row,
    _working_key,
    empty="No call is being worked. Select one in the stack and press Send.",
)
FINISHED = CallListing(
    "Finished",
    WORKING_COLUMNS,
    working_row,
    _finished_key,
    empty="Closed, canceled and repeat calls will be listed here.",
)


def stack_counts(board: Board) -> str:
    """How many calls are waiting, such as "2 to rank · 1 high · 3 held"."""
    stack = board.stack
    counts = {_count_word(priority): stack.count(priority) for priority in Priority}
    counts["held"] = stack.parked()
    counts["gone from CAD"] = stack.finished()
    return joined(*(f"{count:,} {word}" for word, count in counts.items() if count))


def _count_word(priority: Priority) -> str:
    if priority is Priority.UNTRIAGED:
        return "to rank"
    return priority.value


def tab_caption(listing: CallListing, count: int, filtered: bool) -> str:
    caption = f"{listing.name} {count:,}"
    if filtered:
        return f"{caption} found"
    return caption
