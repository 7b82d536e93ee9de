"""Which calls a search and a filter let through."""

from collections.abc import Callable

from msgspec import Struct

from stormdesk.model.calls.addresses import plain_words
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.stack import URGENT
from stormdesk.rules.dispatch.utilities import OTHER, utility_of
from stormdesk.views.rows import has_words

EVERYTHING = "All calls"
FILTERS: dict[str, Callable[[Call, Board], bool]] = {
    EVERYTHING: lambda call, board: True,
    "High and unranked": lambda call, board: call.priority in URGENT or call.prompt is not None,
    "Unranked": lambda call, board: call.priority is Priority.UNTRIAGED,
    "Medium": lambda call, board: call.priority is Priority.MEDIUM,
    "Low": lambda call, board: call.priority is Priority.LOW,
    "Held": lambda call, board: bool(call.hold),
    "For a utility": lambda call, board: utility_of(call, board.op) not in ("", OTHER),
    "Possible repeats": lambda call, board: bool(board.repeats.earlier(call)),
    "Gone from CAD": lambda call, board: call.left_feed is not None,
}


class CallFilter(Struct, frozen=True):
    """The words searched for, and the name of one of the `FILTERS`."""

    search: str = ""
    kind: str = EVERYTHING

    @property
    def narrows(self) -> bool:
        return bool(self.search.strip()) or self.kind != EVERYTHING

    def passes(self, call: Call, board: Board) -> bool:
        if not self.narrows:
            return True
        return _matches(call, self.search.strip()) and FILTERS[self.kind](call, board)


def _matches(call: Call, search: str) -> bool:
    """A search such as "#12" finds only that call. An address is found however its street type is abbreviated."""
    if not search:
        return True
    if search.startswith("#"):
        return call.number.casefold() == search[1:].casefold()
    if has_words(_searched_text(call), search):
        return True
    address_words = plain_words(search)
    return bool(address_words) and address_words <= plain_words(call.address)


def _searched_text(call: Call) -> str:
    parts = [call.number, call.nature, call.address, call.caller, call.phone, call.cad_id, call.hold, call.outcome]
    parts += [note.text for note in call.notes]
    parts += [assignment.unit for assignment in call.assignments]
    return " ".join(parts)
