"""Which calls a search and a filter let through."""

from collections.abc import Callable
from dataclasses import dataclass

from stormdesk.model.calls.addresses import plain_words
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.stack import URGENT
from stormdesk.rules.dispatch.utilities import OTHER, utility_of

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


def has_words(text: str, search: str) -> bool:
    """Every word searched for is in the text, in any order."""
    text = text.casefold()
    return all(word in text for word in search.casefold().split())


@dataclass(frozen=True)
class CallFilter:
    search: str = ""
    kind: str = EVERYTHING

    @property
    def narrows(self) -> bool:
        return bool(self.search.strip()) or self.kind != EVERYTHING

    def passes(self, call: Call, board: Board) -> bool:
        return not self.narrows or (self._found(call) and FILTERS[self.kind](call, board))

    def _found(self, call: Call) -> bool:
        search = self.search.strip()
        if not search or search.startswith("#"):
            return not search or call.number.casefold() == search[1:].casefold()
        details = call.number, call.nature, call.address, call.caller, call.phone, call.cad_id, call.hold, call.outcome
        more = *(note.text for note in call.notes), *(assignment.unit for assignment in call.assignments)
        wanted = plain_words(search)
        return has_words(" ".join((*details, *more)), search) or bool(wanted and wanted <= plain_words(call.address))
