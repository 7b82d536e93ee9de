"""The search for calls that may be further reports of an earlier one. It only suggests; a person joins them."""

import math
from collections import defaultdict
from collections.abc import Container, Hashable, Iterable
from datetime import datetime, timedelta

from stormdesk.model.calls.addresses import Place, place_of, same_place
from stormdesk.model.calls.call import Call, Status
from stormdesk.model.operation import Operation
from stormdesk.model.region.places import METERS_PER_DEGREE, Point, meters_between

_ANOTHER_TOWN_METERS = 2000  # the same street and number this far apart are two places
_SMALLEST_SQUARE_METERS = 10
_MOST_CACHED = 500  # calls
_MATCH_WITHIN = timedelta(hours=3)  # between a typed call and CAD's record of it


class Repeats:
    """An index of every call, closed and canceled ones too, by bucket. A bucket is an address or a map square."""

    def __init__(self, op: Operation) -> None:
        self._op = op
        self._policy = op.policy.repeats
        self._square_degrees = max(self._policy.meters, _SMALLEST_SQUARE_METERS) / METERS_PER_DEGREE
        self._calls_in: dict[Hashable, set[str]] = defaultdict(set)
        self._buckets_of: dict[str, list[Hashable]] = {}
        # A cache of the older calls near each call, and the cached calls whose search looked in each bucket.
        self._older_near: dict[str, list[str]] = {}
        self._searched_by: dict[Hashable, set[str]] = defaultdict(set)
        self.update(op.calls)

    def update(self, call_ids: Iterable[str]) -> None:
        """Index again the calls that have changed."""
        for call_id in call_ids:
            self._forget_near(call_id)
            for bucket in self._buckets_of.pop(call_id, ()):
                self._calls_in[bucket].discard(call_id)
            call = self._op.calls.get(call_id)
            if call:
                self._add(call_id, call)
                self._forget_near(call_id)

    def _add(self, call_id: str, call: Call) -> None:
        buckets: list[Hashable] = [site.bucket for site in place_of(call.address).sites]
        if call.point:
            buckets.append(self._square_of(call.point))
        self._buckets_of[call_id] = buckets
        for bucket in buckets:
            self._calls_in[bucket].add(call_id)

    def _forget_near(self, call_id: str) -> None:
        """Drop every cached answer that this call could be part of."""
        self._older_near.pop(call_id, None)
        if not self._older_near:
            return
        for bucket in self._buckets_of.get(call_id, ()):
            for other_id in self._searched_by.pop(bucket, ()):
                self._older_near.pop(other_id, None)

    def near(self, address: str, point: Point | None, time: datetime) -> list[Call]:
        """The calls at this place that are open, or were received within the policy's hours of `time`. Oldest first."""
        place = place_of(address)
        call_ids: set[str] = set()
        for bucket in self._buckets_around(place, point):
            call_ids.update(self._calls_in.get(bucket, ()))
        window = timedelta(hours=self._policy.hours)
        found = []
        for call_id in call_ids:
            call = self._op.calls[call_id]
            recent = call.open or abs(time - call.received) <= window
            if recent and self._is_at(call, place, point):
                found.append(call)
        return sorted(found, key=_order_received)

    def earlier(self, call: Call) -> list[Call]:
        """What this call may repeat, leaving out what a person has already joined it to or parted it from."""
        if call.status is Status.REPEAT:
            return []
        if call.id not in self._older_near:
            self._cache_older_near(call)
        heads = self.heads(self._op.calls[older_id] for older_id in self._older_near[call.id])
        return [head for head in heads if head is not call and head.id not in call.separate_from]

    def _cache_older_near(self, call: Call) -> None:
        if len(self._older_near) >= _MOST_CACHED:
            self._older_near.clear()
            self._searched_by.clear()
        near = self.near(call.address, call.point, call.received)
        self._older_near[call.id] = [other.id for other in near if _order_received(other) < _order_received(call)]
        for bucket in self._buckets_around(place_of(call.address), call.point):
            self._searched_by[bucket].add(call.id)

    def heads(self, calls: Iterable[Call]) -> list[Call]:
        """The calls, each once, with a repeat replaced by the call that it is joined to."""
        heads = {head.id: head for head in map(self._op.head, calls)}
        return list(heads.values())

    def typed_twin(self, address: str, point: Point | None, received: datetime, taken: Container[str]) -> Call | None:
        """The typed call, not yet tied to CAD, that a CAD record of this place and time most likely is."""
        candidates = []
        for call in self.near(address, point, received):
            unmatched = call.typed and not call.matched and call.id not in taken
            if unmatched and abs(call.received - received) <= _MATCH_WITHIN:
                candidates.append(call)
        return min(candidates, key=lambda call: abs(call.received - received), default=None)

    def _buckets_around(self, place: Place, point: Point | None) -> list[Hashable]:
        buckets: list[Hashable] = [site.bucket for site in place.sites]
        if point is not None:
            buckets += self._squares_around(point)
        return buckets

    def _is_at(self, call: Call, place: Place, point: Point | None) -> bool:
        """Distance decides when it is very short or very long. Otherwise the address does."""
        if point and call.point:
            meters = meters_between(point, call.point)
            if meters <= self._policy.meters:
                return True
            if meters >= _ANOTHER_TOWN_METERS:
                return False
        return same_place(place, place_of(call.address))

    def _square_of(self, point: Point) -> tuple[int, int]:
        return math.floor(point[0] / self._square_degrees), math.floor(point[1] / self._square_degrees)

    def _squares_around(self, point: Point) -> list[tuple[int, int]]:
        row, column = self._square_of(point)
        width = max(math.cos(math.radians(point[0])), 0.1)  # squares narrow toward the poles
        reach = math.ceil(1 / width)
        return [(row + north, column + east) for north in (-1, 0, 1) for east in range(-reach, reach + 1)]


def _order_received(call: Call) -> tuple[datetime, int, str]:
    return call.received, call.serial, call.id
