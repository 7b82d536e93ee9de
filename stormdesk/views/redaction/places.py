"""Where calls and scenes are said to be."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

from stormdesk.model.calls.call import Call, Status
from stormdesk.model.region.boxes import Area, Box
from stormdesk.model.region.places import Point
from stormdesk.rules.board import Board
from stormdesk.views.redaction.patients import calls_and_sites
from stormdesk.views.redaction.wording import WITHHELD, street_address

SCENE = "a withheld place (position rounded)"


def open_address(call: Call, text: str) -> str:
    """What may be shown of the address of a call with no patient. Empty if nothing may."""
    shown = street_address(text)
    return "" if call.caller and call.caller.casefold() in shown.casefold() else shown


class Places:
    def __init__(self, board: Board) -> None:
        self._board, self._op = board, board.op
        self._hidden, self.sites = calls_and_sites(board)
        self._shared: dict[str, str] = {}  # a call's id, and the number of the call whose stand-in it uses
        self._rounded: dict[Point, Point] = {}
        self.exact: dict[Point, Point] = {}  # what each rounded point stands for
        for group in self._groups():
            if any(each.id in self._hidden or street_address(each.address) != each.address for each in group):
                self._hidden.update(each.id for each in group)
                number = next((self._shared[each.id] for each in group if each.id in self._shared), group[0].number)
                self._shared.update({each.id: number for each in group})

    def _groups(self) -> Iterator[list[Call]]:
        """The review asks whether a canceled call repeated another, so those at one place must still be at one."""
        for call in self._op.calls.values():
            if call.status is Status.CANCELED:
                near = self._board.repeats.near(call.address, call.point, call.received)
                if len(near) > 1:
                    yield near

    def hides(self, call_id: str) -> bool:
        """A call that was undone is hidden too: nothing says what it was."""
        call = self._op.call(call_id)
        return call is None or call.id in self._hidden

    def shows(self, call_id: str, text: str) -> bool:
        """Whether this address of a call goes out. One since corrected may have been a patient's."""
        call = self._op.call(call_id)
        if call is None or call.id in self._hidden or self.sites.has(text, None):
            return False
        return bool(open_address(call, text))

    def address(self, call_id: str, text: str) -> str:
        call = self._op.call(call_id)
        if call is None or not (text or call.point):
            return text and WITHHELD
        if self.shows(call_id, text):
            return open_address(call, text)
        return self._stand_in(call) if text or call.id in self._hidden else ""

    def _stand_in(self, call: Call) -> str:
        """It reads as a corner of its own, so that repeats, boxes and Fallback can still tell places apart."""
        return f"Address withheld / W{self._shared.get(call.id, call.number)}"

    def rounded(self, point: Point) -> Point:
        """To about a kilometer. Two that round alike differ below what is printed, so that each keeps its drives."""
        if point not in self._rounded:
            near = round(point[0], 2) + len(self._rounded) * 1e-9, round(point[1], 2)
            self._rounded[point], self.exact[near] = near, point
        return self._rounded[point]

    def within(self, area: Area) -> tuple[str, ...]:
        """Its addresses, with the stand-ins of the calls in it, so that Fallback still holds the same calls."""
        inside = (shown for call, shown in self._moved if area.fit(call.address, call.point))
        return (*self._open(area.addresses), *inside)

    def boxed(self, box: Box) -> tuple[str, ...]:
        return (*self._open(box.addresses), *self._by_box.get(box.number, ()))

    def _open(self, addresses: tuple[str, ...]) -> Iterator[str]:
        return (each for each in addresses if not self.sites.has(each, None))

    @cached_property
    def _moved(self) -> list[tuple[Call, str]]:
        shown = ((call, self.address(call.id, call.address)) for call in self._op.calls.values())
        return [(call, address) for call, address in shown if address != call.address]

    @cached_property
    def _by_box(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for call, shown in self._moved:
            for box in self._op.boxes.around(call.address, call.point)[:1]:
                found[box.number].append(shown)
        return found
