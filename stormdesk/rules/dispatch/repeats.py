"""Calls that may be further reports of an earlier one. It only suggests; a person joins them."""

import math
from collections import defaultdict
from collections.abc import Container, Hashable, Iterable
from datetime import datetime, timedelta

from stormdesk.model.calls.addresses import Place, place_of, same_place
from stormdesk.model.calls.call import Call, Status
from stormdesk.model.operation import Operation
from stormdesk.model.region.places import METERS_PER_DEGREE, Point, meters_between

_ANOTHER_TOWN_METERS = 2000  # the same street and number this far apart are two places
_MOST_KEPT = 500
_MATCH_WITHIN = timedelta(hours=3)  # between a typed call and CAD's record of it


class Repeats:
    """An index of every call, closed and canceled ones too, by address and by map square."""

    def __init__(self, op: Operation) -> None:
        self._op = op
        self._policy = op.policy.repeats
        self._square = max(self._policy.meters, 10) / METERS_PER_DEGREE
        self._calls: dict[Hashable, set[str]] = defaultdict(set)
        self._keys: dict[str, list[Hashable]] = {}
        self._askers: dict[Hashable, set[str]] = defaultdict(set)
        self._older: dict[str, list[str]] = {}  # for the calls lately asked about, until one near them changes
        self.update(op.calls)

    def update(self, call_ids: Iterable[str]) -> None:
        for call_id in call_ids:
            self._forget_near(call_id)
            for key in self._keys.pop(call_id, ()):
                self._calls[key].discard(call_id)
            if call := self._op.calls.get(call_id):
                keys: list[Hashable] = [site.bucket for site in place_of(call.address).sites]
                self._keys[call_id] = keys + ([self._square_of(call.point)] if call.point else [])
                for key in self._keys[call_id]:
                    self._calls[key].add(call_id)
                self._forget_near(call_id)

    def _forget_near(self, call_id: str) -> None:
        self._older.pop(call_id, None)
        for key in self._keys.get(call_id, ()) if self._older else ():
            for other in self._askers.pop(key, ()):
                self._older.pop(other, None)

    def near(self, address: str, point: Point | None, time: datetime) -> list[Call]:
        """The calls at this place that are open, or were received within the policy's hours of `time`. Oldest first."""
        place = place_of(address)
        keys = self._around(place, point)
        window = timedelta(hours=self._policy.hours)
        calls = (self._op.calls[each] for each in set[str]().union(*(self._calls.get(key, ()) for key in keys)))
        recent = (call for call in calls if call.open or abs(time - call.received) <= window)
        return sorted((call for call in recent if self._is_at(call, place, point)), key=_age)

    def earlier(self, call: Call) -> list[Call]:
        """What this call may repeat, leaving out what a person has already joined it to or parted it from."""
        if call.status is Status.REPEAT:
            return []
        if call.id not in self._older:
            if len(self._older) >= _MOST_KEPT:
                self._older.clear()
                self._askers.clear()
            near = self.near(call.address, call.point, call.received)
            self._older[call.id] = [other.id for other in near if _age(other) < _age(call)]
            for key in self._around(place_of(call.address), call.point):
                self._askers[key].add(call.id)
        heads = self.heads(self._op.calls[each] for each in self._older[call.id])
        return [head for head in heads if head is not call and head.id not in call.separate_from]

    def heads(self, calls: Iterable[Call]) -> list[Call]:
        return list({head.id: head for head in map(self._op.head, calls)}.values())

    def typed_twin(self, address: str, point: Point | None, received: datetime, taken: Container[str]) -> Call | None:
        """The typed call, not yet tied to CAD, that a CAD record of this place and time most likely is."""
        near = (call for call in self.near(address, point, received) if call.id not in taken)
        typed = (c for c in near if c.typed and not c.matched and abs(c.received - received) <= _MATCH_WITHIN)
        return min(typed, key=lambda call: abs(call.received - received), default=None)

    def _around(self, place: Place, point: Point | None) -> list[Hashable]:
        return [*(site.bucket for site in place.sites), *self._squares_around(point)]

    def _is_at(self, call: Call, place: Place, point: Point | None) -> bool:
        if point and call.point:
            meters = meters_between(point, call.point)
            if not self._policy.meters < meters < _ANOTHER_TOWN_METERS:
                return meters <= self._policy.meters
        return same_place(place, place_of(call.address))

    def _square_of(self, point: Point) -> tuple[int, int]:
        return math.floor(point[0] / self._square), math.floor(point[1] / self._square)

    def _squares_around(self, point: Point | None) -> list[tuple[int, int]]:
        if point is None:
            return []
        row, column = self._square_of(point)
        reach = math.ceil(1 / max(math.cos(math.radians(point[0])), 0.1))  # squares narrow toward the poles
        return [(row + north, column + east) for north in (-1, 0, 1) for east in range(-reach, reach + 1)]


def _age(call: Call) -> tuple[datetime, int, str]:
    return call.received, call.serial, call.id
