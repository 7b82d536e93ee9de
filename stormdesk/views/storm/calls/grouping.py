"""The stack in groups by street or by town, each under a heading."""

from collections import Counter
from collections.abc import Callable

from stormdesk.model.calls.addresses import street_label
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.phrases import counted, joined
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.sorted_ids import SortedIds, SortKey, natural_sort_key
from stormdesk.rules.dispatch.stack import URGENT
from stormdesk.rules.places.wording import town_of
from stormdesk.views.rows import Cell, ListRow
from stormdesk.views.storm.calls.rows import badge

Section = tuple[int, str]  # a kind of section, and the name of its street or town if it is for one
Moves = dict[str, SortKey | None]  # the new key of each row that comes, moves or goes

# The kinds of section, from the top.
_URGENT = 0
_NAMED = 1
_ALONE = 2
_UNKNOWN = 3
_GONE = 4

_NAME_OF: dict[str, Callable[[Call], str]] = {"street": lambda call: street_label(call.address), "town": town_of}
_HEADING = "heading "  # begins the id of a heading's row, and that of no call
_HEADING_FIRST = -1  # sorts ahead of every priority


class Groups:
    """The keys that put waiting calls in groups. They are kept current one call at a time.

    A call that is or may be a life threat stays in a section at the top. Streets that have one call each share a
    section, since a heading for each would halve the calls in sight.
    """

    def __init__(self, by: str) -> None:
        self.by = by
        self._calls: dict[str, tuple[Call, Section]] = {}  # each listed call, and the section that it belongs to
        self._named: dict[str, set[str]] = {}  # the ids of the calls of each street or town
        self._urgent: Counter[str] = Counter()  # how many calls of each street or town are in the top section
        self._shown_in: dict[str, Section] = {}
        self._sizes: Counter[Section] = Counter()
        self.headings: dict[str, Section] = {}  # by the id of each one's row

    def put(self, call_id: str, call: Call | None) -> Moves:
        """Add or move a call, or with None take it out. Its neighbor and the headings may move too."""
        names = {self._forget(call_id)}
        if call:
            names.add(self._remember(call))
        affected = {call_id}
        for name in names & self._named.keys():
            if len(self._named[name]) <= 2:  # it may have just gained or lost a heading of its own
                affected |= self._named[name]
        moves: Moves = {}
        for each in affected:
            self._place(each, moves)
        return moves

    def calls_under(self, heading: str, order: SortedIds) -> list[str]:
        first = order.place_for(_heading_key(self.headings[heading])) + 1
        return [order[place] for place in range(first, first + self._sizes[self.headings[heading]])]

    def heading_row(self, heading: str, order: SortedIds) -> ListRow:
        """The gravest rank in the section, its name, and how many calls it has."""
        section = self.headings[heading]
        kind, name = section
        count = counted(self._sizes[section], "call")
        if kind == _NAMED and self._urgent[name]:
            count = joined(count, f"and {self._urgent[name]:,} High or unranked, at the top")
        title = Cell(count, "dim", tag=self.title(heading), tag_tone="text")
        return ListRow((badge(self._gravest(section, order)), title), heading=True)

    def _gravest(self, section: Section, order: SortedIds) -> Priority:
        prefix = _prefix(section)
        ranks = (Priority.HIGH, Priority.UNTRIAGED, Priority.MEDIUM)
        for rank in ranks:
            if order.place_for((*prefix, rank.order)) < order.place_for((*prefix, rank.order + 1)):
                return rank
        return Priority.LOW

    def title(self, heading: str) -> str:
        kind, name = self.headings[heading]
        titles = {
            _URGENT: f"High and unranked, from every {self.by}",
            _NAMED: name,
            _ALONE: "Streets with one call each",
            _UNKNOWN: f"No {self.by} given",
            _GONE: "Gone from CAD",
        }
        return titles[kind]

    def _remember(self, call: Call) -> str:
        name = _NAME_OF[self.by](call)
        kind = _kind_of(call, name)
        self._calls[call.id] = call, (kind, name)
        if kind == _NAMED:
            self._named.setdefault(name, set()).add(call.id)
        elif kind == _URGENT:
            self._urgent[name] += 1
        return name

    def _forget(self, call_id: str) -> str:
        if call_id not in self._calls:
            return ""
        _, (kind, name) = self._calls.pop(call_id)
        if kind == _NAMED:
            self._named[name].remove(call_id)
        elif kind == _URGENT:
            self._urgent[name] -= 1
        return name

    def _place(self, call_id: str, moves: Moves) -> None:
        moves[call_id] = None
        if call_id in self._shown_in:
            self._resize(self._shown_in.pop(call_id), -1, moves)
        if call_id not in self._calls:
            return
        call, (kind, name) = self._calls[call_id]
        if kind == _NAMED and self.by == "street" and len(self._named[name]) == 1:
            kind = _ALONE
        section = (kind, name if kind == _NAMED else "")
        self._shown_in[call_id] = section
        self._resize(section, 1, moves)
        street = name if kind == _ALONE else ""
        moves[call_id] = (*_prefix(section), call.priority.order, street, bool(call.hold), call.since, call.id)

    def _resize(self, section: Section, by: int, moves: Moves) -> None:
        self._sizes[section] += by
        key = _heading_key(section)
        heading = key[-1]
        if self._sizes[section]:
            self.headings[heading] = section
            moves[heading] = key
        else:
            del self.headings[heading]
            moves[heading] = None


def waiting_in_groups(board: Board, by: str) -> list[tuple[str, Call]]:
    """Each waiting call after the title of its group, in the order that the window lists them."""
    groups = Groups(by)
    keys: Moves = {}
    for call_id in board.stack:
        keys |= groups.put(call_id, board.op.calls[call_id])
    order = SortedIds([key for key in keys.values() if key])
    headings = [item for item in order if item in groups.headings]
    return [
        (groups.title(heading), board.op.calls[call_id])
        for heading in headings
        for call_id in groups.calls_under(heading, order)
    ]


def _kind_of(call: Call, name: str) -> int:
    if call.prompt:  # it may have become a life threat
        return _URGENT
    if call.finished:
        return _GONE
    if call.priority in URGENT:
        return _URGENT
    return _NAMED if name else _UNKNOWN


def _prefix(section: Section) -> SortKey:
    kind, name = section
    return kind, natural_sort_key(name), name


def _heading_key(section: Section) -> SortKey:
    kind, name = section
    return *_prefix(section), _HEADING_FIRST, f"{_HEADING}{kind} {name}"
