"""What one list of calls holds: its own calls that pass the filter, those pinned in it, and any headings."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.sorted_ids import SortKey
from stormdesk.views.storm.calls.filter import CallFilter
from stormdesk.views.storm.calls.lists import FINISHED, STACK, WORKING, CallListing
from stormdesk.views.storm.calls.pinning import END_OF_ALWAYS_SHOWN, is_high_in_progress, pinned_key

if TYPE_CHECKING:
    from stormdesk.views.storm.calls.grouping import Groups

USUAL_ORDER = "priority"
ORDERS = (USUAL_ORDER, "street", "town")
_AFTER_ALL_FOUND = 9  # sorts behind the first part of every key of the Working list


class Contents:
    """The sort keys of one list's rows."""

    def __init__(self, listing: CallListing) -> None:
        self.listing = listing
        self.filter = CallFilter()
        self.order = USUAL_ORDER
        self.groups: Groups | None = None
        self.guests: set[str] = set()  # the calls that were not asked for, and are listed only to keep them in sight

    def all_keys(self, board: Board) -> list[SortKey]:
        """Work the whole list out afresh."""
        self.guests = set()
        self.groups = None
        if self.order != USUAL_ORDER:
            from stormdesk.views.storm.calls.grouping import Groups

            self.groups = Groups(self.order)
        if self.groups or self.filter.narrows:
            return [key for key in self.moves(board.op.calls, board).values() if key]
        return self._usual_keys(board)

    def moves(self, call_ids: Iterable[str], board: Board) -> dict[str, SortKey | None]:
        """The key of each row that may differ now that these calls have changed. None takes a row out."""
        moves: dict[str, SortKey | None] = {}
        for call_id in call_ids:
            self.guests.discard(call_id)
            call = board.op.calls.get(call_id)
            pinned = self._pinned_key(call, board) if call else None
            own = self._own_key(call, board) if call else None
            if self.groups:
                moves |= self.groups.put(call_id, call if own and not pinned else None)
                moves[call_id] = pinned or moves[call_id]
            else:
                moves[call_id] = pinned or own or self._trailing_key(call)
            if moves[call_id] and not own:
                self.guests.add(call_id)
        return moves

    def _usual_keys(self, board: Board) -> list[SortKey]:
        """The same as `moves` gives, but quick enough for the first paint: few calls can be pinned."""
        keys = []
        to_examine = board.op.mayday_calls()
        in_mayday = set(to_examine)
        sort_key = self.listing.sort_key
        high = Priority.HIGH
        for call in board.op.calls.values():
            if call.marks or call.priority is high or call.id in in_mayday:
                to_examine.append(call.id)
                continue
            key = sort_key(call)
            if key:
                keys.append(key)
        return keys + [key for key in self.moves(to_examine, board).values() if key]

    def _own_key(self, call: Call, board: Board) -> SortKey | None:
        key = self.listing.sort_key(call)
        if key and self.filter.passes(call, board):
            return key
        return None

    def _pinned_key(self, call: Call, board: Board) -> SortKey | None:
        """A call that waits is pinned in the stack. Any other is pinned in whichever list lies under the stack."""
        if call.waiting != (self.listing is STACK):
            return None
        key = pinned_key(call, board)
        if key and self.listing is FINISHED and key >= END_OF_ALWAYS_SHOWN:
            return None
        return key

    def _trailing_key(self, call: Call | None) -> SortKey | None:
        """High calls in progress take whatever room a search leaves in the Working list."""
        if call and self.listing is WORKING and is_high_in_progress(call):
            return _AFTER_ALL_FOUND, -call.serial, call.id
        return None
