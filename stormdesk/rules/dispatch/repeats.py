"""The search for calls that may be further reports of an earlier one. It only suggests; a person joins them."""

import math
from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Container, Hashable, Iterable, Iterator
from datetime import datetime, timedelta
from heapq import merge
from itertools import islice, takewhile

from stormdesk.model.calls.addresses import Place, Site, place_of, same_place
from stormdesk.model.calls.call import Call, Status
from stormdesk.model.calls.street_names import Street
from stormdesk.model.letters import words_near
from stormdesk.model.operation import Operation
from stormdesk.model.region.places import METERS_PER_DEGREE, Point, meters_between

_ANOTHER_TOWN_METERS = 2000  # the same street and number this far apart are two places
_SMALLEST_SQUARE_METERS = 10
_MOST_CACHED = 500  # calls
_MATCH_WITHIN = timedelta(hours=3)  # between a typed call and CAD's record of it
_MOST_SUGGESTED = 12  # as what one call may repeat, so that a thousand calls at one place do not each list the rest
_CROWDED = 30  # calls in one address's bucket

_Order = tuple[datetime, int, str]  # a call's time received, serial and id


class _Crowd:
    """The calls of a crowded bucket by the names of their streets, as when thousands of crossings share one street."""

    def __init__(self) -> None:
        self._calls_on: dict[str, list[_Order]] = {}  # oldest first
        self._plain_names: list[str] = []  # those of letters alone, since only they may be mistyped
        self._names_of: dict[_Order, set[str]] = {}

    def add(self, order: _Order, address: str) -> None:
        streets = (street for site in place_of(address).sites for street in site.streets)
        self._names_of[order] = {name for street in streets for name in _spellings(street)}
        for name in self._names_of[order]:
            if name not in self._calls_on and name.isalpha():
                self._plain_names.append(name)
            insort(self._calls_on.setdefault(name, []), order)

    def remove(self, order: _Order) -> None:
        for name in self._names_of.pop(order):
            calls = self._calls_on[name]
            del calls[bisect_left(calls, order)]

    def sharing_a_street(self, site: Site) -> list[list[_Order]]:
        """Lists that have every call at the site. Such a call is on both streets, so the quieter one is searched."""
        quieter = min(site.streets, key=lambda street: len(self._calls_on.get(street.name, ())))
        names = _spellings(quieter)
        if quieter.name.isalpha():
            names.update(words_near(quieter.name, self._plain_names, edits=1, most=None))
        return [self._calls_on[name] for name in names if name in self._calls_on]


def _spellings(street: Street) -> set[str]:
    """A suffix may be part of the name, as in Dale Crescent St."""
    return {street.name, street.name + street.suffix}


class Repeats:
    """An index of every call, closed and canceled ones too, by bucket. A bucket is an address or a map square."""

    def __init__(self, op: Operation) -> None:
        self._op = op
        self._policy = op.policy.repeats
        self._square_degrees = max(self._policy.meters, _SMALLEST_SQUARE_METERS) / METERS_PER_DEGREE
        self._calls_in: dict[Hashable, list[_Order]] = defaultdict(list)  # oldest first
        self._crowds: dict[Hashable, _Crowd] = {}  # each is made when its bucket is first searched
        self._order_of: dict[str, _Order] = {}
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
                calls = self._calls_in[bucket]
                del calls[bisect_left(calls, self._order_of[call_id])]
                if bucket in self._crowds:
                    self._crowds[bucket].remove(self._order_of[call_id])
            call = self._op.calls.get(call_id)
            if call:
                self._add(call_id, call)
                self._forget_near(call_id)

    def _add(self, call_id: str, call: Call) -> None:
        buckets: list[Hashable] = list({site.bucket for site in place_of(call.address).sites})
        if call.point:
            buckets.append(self._square_of(call.point))
        self._buckets_of[call_id] = buckets
        order = self._order_of[call_id] = _order_received(call)
        for bucket in buckets:
            insort(self._calls_in[bucket], order)
            if bucket in self._crowds:
                self._crowds[bucket].add(order, call.address)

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
        return list(self._each_near(address, point, time))

    def may_be_repeated(self, address: str, point: Point | None, time: datetime) -> list[Call]:
        """What a new call at this place may repeat."""
        return self._heads(islice(self._each_near(address, point, time), _MOST_SUGGESTED))

    def _each_near(self, address: str, point: Point | None, time: datetime) -> Iterator[Call]:
        place = place_of(address)
        window = timedelta(hours=self._policy.hours)
        for call in self._each_around(place, point):
            recent = call.open or abs(time - call.received) <= window
            if recent and self._is_at(call, place, point):
                yield call

    def _each_around(self, place: Place, point: Point | None) -> Iterator[Call]:
        """The calls in the place's buckets, each once, oldest first."""
        buckets = [calls for site in place.sites for calls in self._calls_like(site)]
        if point is not None:
            buckets += filter(None, map(self._calls_in.get, self._squares_around(point)))
        last_id = ""
        for _, _, call_id in merge(*buckets):
            if call_id != last_id:
                yield self._op.calls[call_id]
            last_id = call_id

    def _calls_like(self, site: Site) -> list[list[_Order]]:
        bucket = site.bucket
        calls = self._calls_in.get(bucket, [])
        if len(calls) < _CROWDED:
            return [calls] if calls else []
        if bucket not in self._crowds:
            self._crowds[bucket] = _Crowd()
            for order in calls:
                self._crowds[bucket].add(order, self._op.calls[order[-1]].address)
        return self._crowds[bucket].sharing_a_street(site)

    def earlier(self, call: Call) -> list[Call]:
        """What this call may repeat, leaving out what a person has already joined it to or parted it from."""
        if call.status is Status.REPEAT:
            return []
        if call.id not in self._older_near:
            self._cache_older_near(call)
        heads = self._heads(self._op.calls[older_id] for older_id in self._older_near[call.id])
        return [head for head in heads if head is not call and head.id not in call.separate_from]

    def _cache_older_near(self, call: Call) -> None:
        if len(self._older_near) >= _MOST_CACHED:
            self._older_near.clear()
            self._searched_by.clear()
        near = self._each_near(call.address, call.point, call.received)
        older = takewhile(lambda other: _order_received(other) < _order_received(call), near)
        self._older_near[call.id] = [other.id for other in islice(older, _MOST_SUGGESTED)]
        for bucket in self._buckets_around(place_of(call.address), call.point):
            self._searched_by[bucket].add(call.id)

    def _heads(self, calls: Iterable[Call]) -> list[Call]:
        """The calls, each once, with a repeat replaced by the call that it is joined to."""
        heads = {head.id: head for head in map(self._op.head, calls)}
        return list(heads.values())

    def typed_twin(self, address: str, point: Point | None, received: datetime, taken: Container[str]) -> Call | None:
        """The typed call, not yet tied to CAD, that a CAD record of this place and time most likely is."""
        place = place_of(address)
        window = timedelta(hours=self._policy.hours)
        candidates = []
        for call in self._each_around(place, point):
            unmatched = call.typed and not call.matched and call.id not in taken
            if not unmatched:
                continue
            gap = abs(call.received - received)
            if gap <= _MATCH_WITHIN and (call.open or gap <= window) and self._is_at(call, place, point):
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


def _order_received(call: Call) -> _Order:
    return call.received, call.serial, call.id
