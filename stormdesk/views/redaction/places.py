"""The addresses and positions that a public copy gives for calls and scenes."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

from stormdesk.model.calls.call import Call, Status
from stormdesk.model.region.boxes import Area, Box
from stormdesk.model.region.places import Point
from stormdesk.rules.board import Board
from stormdesk.views.redaction.patients import calls_and_sites
from stormdesk.views.redaction.wording import street_address, withheld

SCENE = "a withheld place (position rounded)"
_DECIMALS = 2  # of a degree, which is about 0.7 miles
_NUDGE = 1e-9  # degrees: far below what is printed


def open_address(call: Call, text: str) -> str:
    """What may be shown of the address of a call with no patient. Empty if nothing may."""
    shown = street_address(text)
    if call.caller and call.caller.casefold() in shown.casefold():
        return ""
    return shown


class Places:
    """The decisions, for one public copy, of which calls' places are shown and what stands in for the rest."""

    def __init__(self, board: Board) -> None:
        self._board = board
        self._op = board.op
        self._hidden, self.sites = calls_and_sites(board)
        self._stand_in_numbers: dict[str, str] = {}  # by a call's id, the number of the call whose stand-in it shares
        self._rounded: dict[Point, Point] = {}
        self.exact: dict[Point, Point] = {}  # what each rounded point stands for
        for group in self._groups_at_one_place():
            if any(call.id in self._hidden or street_address(call.address) != call.address for call in group):
                self._hide_together(group)

    def _groups_at_one_place(self) -> Iterator[list[Call]]:
        """Each canceled call with the calls near it.

        The review asks whether a canceled call repeated another, so these must still be at one place in public.
        """
        for call in self._op.calls.values():
            if call.status is Status.CANCELED:
                near = self._board.repeats.near(call.address, call.point, call.received)
                if len(near) > 1:
                    yield near

    def _hide_together(self, group: list[Call]) -> None:
        """Give the calls one stand-in, which is that of any that already shares one."""
        shared = (self._stand_in_numbers[call.id] for call in group if call.id in self._stand_in_numbers)
        number = next(shared, group[0].number)
        for call in group:
            self._hidden.add(call.id)
            self._stand_in_numbers[call.id] = number

    def hides(self, call_id: str) -> bool:
        """Whether a call's place is withheld. That of an undone call is, since nothing says what it was."""
        call = self._op.call(call_id)
        return call is None or call.id in self._hidden

    def shows(self, call_id: str, text: str) -> bool:
        """Whether this address of a call goes out. One since corrected may have been a patient's."""
        call = self._op.call(call_id)
        if call is None or call.id in self._hidden or self.sites.has(text, None):
            return False
        return bool(open_address(call, text))

    def address(self, call_id: str, text: str) -> str:
        """What the public copy gives for an address that a call has, or once had."""
        call = self._op.call(call_id)
        if call is None or not (text or call.point):
            return withheld(text)
        if self.shows(call_id, text):
            return open_address(call, text)
        if text or call.id in self._hidden:
            return self._stand_in(call)
        return ""

    def _stand_in(self, call: Call) -> str:
        """It reads as a street corner of its own, so that repeats, boxes and Fallback can still tell places apart."""
        return f"Address withheld / W{self._stand_in_numbers.get(call.id, call.number)}"

    def rounded(self, point: Point) -> Point:
        """The point, rounded. Two that round alike are nudged apart, so that each keeps its own drive times."""
        if point not in self._rounded:
            latitude, longitude = point
            nudge = len(self._rounded) * _NUDGE
            near = round(latitude, _DECIMALS) + nudge, round(longitude, _DECIMALS)
            self._rounded[point] = near
            self.exact[near] = point
        return self._rounded[point]

    def area_addresses(self, area: Area) -> tuple[str, ...]:
        """An area's addresses, with the stand-ins of the calls in it, so that Fallback still holds the same calls."""
        inside = (shown for call, shown in self._readdressed if area.fit(call.address, call.point))
        return (*self._without_patients(area.addresses), *inside)

    def box_addresses(self, box: Box) -> tuple[str, ...]:
        """A box's addresses, with the stand-ins of the calls in it, so that they keep their run card."""
        return (*self._without_patients(box.addresses), *self._stand_ins_by_box.get(box.number, ()))

    def _without_patients(self, addresses: tuple[str, ...]) -> Iterator[str]:
        return (address for address in addresses if not self.sites.has(address, None))

    @cached_property
    def _readdressed(self) -> list[tuple[Call, str]]:
        """Each call whose public address is not its own, with the public one."""
        shown = ((call, self.address(call.id, call.address)) for call in self._op.calls.values())
        return [(call, address) for call, address in shown if address != call.address]

    @cached_property
    def _stand_ins_by_box(self) -> dict[str, list[str]]:
        by_box = defaultdict(list)
        for call, shown in self._readdressed:
            boxes = self._op.boxes.around(call.address, call.point)
            if boxes:
                by_box[boxes[0].number].append(shown)
        return by_box
