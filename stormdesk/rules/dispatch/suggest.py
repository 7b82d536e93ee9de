"""The unit to send next to a waiting call."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice, takewhile

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.region.places import Point, meters_between
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.authority import to_take_off
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import Want, logged_only, one_unit_only
from stormdesk.rules.dispatch.precedence import graver_in_queue, is_graver
from stormdesk.rules.dispatch.procedure_cache import ProcedureCache
from stormdesk.rules.dispatch.recommend import Recommendation, card_order, recommend
from stormdesk.rules.dispatch.roll import named_and_unaccounted
from stormdesk.rules.dispatch.stack import URGENT, Stack, is_parked
from stormdesk.rules.travel.drive import Drive
from stormdesk.rules.travel.router import Journey, Router

_LOOK_AHEAD = 200  # calls this far down the stack are not keeping a unit from anything
_BY_ROAD = 15  # each of these costs a search of the road graph; further down, a straight line will do
_UNKNOWN_DISTANCE = float("inf")
_NOT_ON_CARD = 10_000


@dataclass(frozen=True)
class Suggestion:
    """The best unit for a waiting call."""

    unit: Unit
    now: bool  # false when the unit must finish other work first
    reason: str
    diverted: bool = False  # it should be pulled off a less grave call


def position(unit: Unit, op: Operation) -> Point | None:
    """At its call while it has one; otherwise at its station, or failing that where it last worked."""
    if unit.current is None and unit.home:
        return unit.home
    assignment = unit.current or unit.last
    call = op.calls.get(assignment.call) if assignment else None
    return call.point if call and call.point else unit.home


class Suggestions:
    """Good until the operation next changes. Free units are offered down the stack, each to one call."""

    def __init__(self, op: Operation, stack: Stack, router: Router, scenes: ProcedureCache) -> None:
        self._op, self._stack, self._router = op, stack, router
        self._drives: dict[str, dict[Point, Drive]] = {}
        self._in_service = [unit for unit in op.units.values() if unit.in_service and unit.ours]
        in_trouble = named_and_unaccounted(op)
        safe = [unit for unit in self._in_service if not unit.in_mayday and unit.key not in in_trouble]
        self._usable = [unit for unit in safe if not (unit.carrying or unit.elsewhere)]
        self._idle = [unit for unit in safe if unit.free]
        self._free = {unit.key: unit for unit in self._idle}  # less those already offered
        self._positions = [position(unit, op) for unit in self._idle]
        self._scenes = scenes
        self._diverted: set[str] = set()
        self._responses: dict[str, Recommendation | None] = {}
        self._known: dict[str, Suggestion | None] = {}
        # A known life threat has its pick before a call that only may be one.
        ahead = sorted(islice(stack, _LOOK_AHEAD), key=lambda each: op.calls[each].priority is not Priority.HIGH)
        self._ahead: Iterator[str] = iter(ahead)
        self._by_road = set(ahead[:_BY_ROAD]) if router.blob else set()
        self._claims: dict[str, str] = {}  # the free units that waiting High calls want, each with the first such call
        self._claimed: dict[str, int] = {}  # the calls that have made their claims, each with its turn
        self._claimants: Iterator[str] = takewhile(lambda each: op.calls[each].priority is Priority.HIGH, ahead)
        self._cards: dict[str, dict[str, int]] = {}
        self._kept: dict[str, str] = {}  # the units that a Mayday has or needs, each with its call
        for call_id in op.mayday_calls():
            self._keep_for(op.calls[call_id])

    def _keep_for(self, call: Call) -> None:
        response = self.response(call)
        for key in (*(key_of(a.unit) for a in call.working), *(u.key for u in (response.units if response else ()))):
            self._kept.setdefault(key, call.id)
            self._free.pop(key, None)
            self._diverted.add(key)

    def _is_kept_from(self, unit: Unit, call: Call) -> bool:
        return self._kept.get(unit.key, call.id) != call.id

    def scene(self, call: Call) -> CallProcedure:
        return self._scenes.of(call).scene

    def for_call(self, call: Call) -> Suggestion | None:
        place = self._stack.place_of(call.id)
        if place is None:
            return None
        if logged_only(self.scene(call)):
            return None
        if response := self.response_now(call):
            return Suggestion(response.units[0], True, self._describe(response.units[0], call, "free"))
        in_turn = call.priority is Priority.HIGH
        while (self._free or in_turn) and call.id not in self._known and (earlier := next(self._ahead, None)):
            self._known[earlier] = self._offer(self._op.calls[earlier], reserve=True)
        if call.id not in self._known:
            self._known[call.id] = self._offer(call, reserve=False)
        return self._known[call.id]

    def response(self, call: Call) -> Recommendation | None:
        """What the policy says is still to be sent, where it gives the call a response."""
        if call.id not in self._responses:
            over = call.finished and call.id not in self._op.mayday_calls()
            wanted = call.open and not call.covered and not over
            self._responses[call.id] = self._whole_response(call) if wanted else None
        return self._responses[call.id]

    def _whole_response(self, call: Call) -> Recommendation | None:
        """Most entries change neither the call nor the free units, so the last answer is kept with its grounds."""
        kept = self._scenes.of(call)
        if not kept.missing or call.id in self._by_road:
            return self.meeting(call, None)
        if kept.offered_from != self._on_offer:
            kept.offered_from, kept.offer = self._on_offer, self.meeting(call, None)
        return kept.offer

    @property
    def _on_offer(self) -> tuple[object, ...]:
        """All that a recommendation reads apart from the call's scene and the roads."""
        return self._idle, self._positions, tuple(self._kept.items()), self._op.boxes

    def response_now(self, call: Call) -> Recommendation | None:
        """The response, if it has a unit to send that the High calls ahead of this one can spare."""
        response = self.response(call)
        if not (response and response.units) or is_parked(call):
            return None
        if not call.waiting:
            return response
        self._claim_until(call)
        spare = [
            unit for unit in self._idle if self._claims.get(unit.key, call.id) == call.id or self._is_behind(unit, call)
        ]
        if len(spare) == len(self._idle):
            return response
        # Run cards overlap. Two calls may both be recommended one unit, so long as another could take its place.
        rest = self._recommend(call, spare)
        return response if rest and rest.units else None

    def is_outbid(self, call: Call) -> bool:
        """Whether every unit that its response could have is wanted for a High call ahead of it."""
        response = self.response(call)
        return bool(response and response.units and not is_parked(call) and not self.response_now(call))

    def _claim_until(self, call: Call) -> None:
        """Each waiting High call in turn claims what it needs of the units that are left."""
        while call.id not in self._claimed and len(self._claims) < len(self._idle):
            claimant = next(self._claimants, None)
            if claimant is None:
                return
            self._claimed[claimant] = len(self._claimed)
            self._claims |= dict.fromkeys(self._needed_by(self._op.calls[claimant]), claimant)

    def _needed_by(self, call: Call) -> list[str]:
        if is_parked(call):
            return []
        left = [unit for unit in self._idle if unit.key not in self._claims]
        if response := self.response(call):
            if self._claims:
                response = self._recommend(call, left)
            return [unit.key for unit in response.units] if response else []
        wanted = self._wanted(call)
        return [unit.key for unit in self._sorted(call, (unit for unit in left if unit.type in wanted))[:1]]

    def _is_behind(self, unit: Unit, call: Call) -> bool:
        """Whether the call that claims a unit comes after this one."""
        return call.id in self._claimed and self._claimed[self._claims[unit.key]] > self._claimed[call.id]

    def meeting(self, call: Call, wants: list[Want] | None) -> Recommendation | None:
        idle = (unit for unit in self._idle if not self._is_kept_from(unit, call)) if self._kept else self._idle
        return self._recommend(call, idle, wants)

    def _recommend(self, call: Call, free: Iterable[Unit], wants: list[Want] | None = None) -> Recommendation | None:
        """For the wants given, or else for all that its response lacks."""
        kept = self._scenes.of(call)
        if not (kept.missing if wants is None else wants):
            return None
        one_only = wants is None and not call.working and one_unit_only(kept.scene)
        return recommend(kept.scene, free, partial(self._sorted, call), list(wants or kept.missing), one_only)

    def first_idle(self, call: Call) -> Unit | None:
        """The best free unit that suits the call, whichever other call it is offered to."""
        wanted = self._wanted(call)
        idle = (unit for unit in self._idle if unit.type in wanted and not self._is_kept_from(unit, call))
        return next(iter(self._sorted(call, idle)), None)

    def choices(self, call: Call) -> list[Unit]:
        """Every unit that could be assigned, best first."""
        on_it = {key_of(assignment.unit) for assignment in call.working}
        units = self._sorted(call, (unit for unit in self._in_service if unit.key not in on_it))
        best = self.for_call(call)
        return sorted(
            units, key=lambda unit: (bool(unit.carrying or unit.elsewhere), best is None or unit.key != best.unit.key)
        )

    def _offer(self, call: Call, reserve: bool) -> Suggestion | None:
        urgent = call.priority in URGENT
        if is_parked(call):
            return None
        if response := self.response_now(call):
            if reserve and call.priority is Priority.HIGH:
                self._free = {key: unit for key, unit in self._free.items() if self._claims.get(key) != call.id}
            elif reserve:
                self._free.pop(response.units[0].key, None)
            return Suggestion(response.units[0], True, self._describe(response.units[0], call, "free"))
        wanted = self._wanted(call)
        promised = [self._op.units.get(key_of(assignment.unit)) for assignment in call.queued]
        # A unit with a queue is spoken for, except by a life threat.
        free = [u for u in self._free.values() if u.type in wanted and (urgent or not u.queue)]
        ready = [u for u in promised if u and u.key in self._free]
        if ready or (free and (urgent or not promised)):
            unit = (ready or self._sorted(call, free))[0]
            if reserve:
                del self._free[unit.key]
            return Suggestion(unit, True, self._describe(unit, call, "free"))
        if promised and promised[0] and not urgent:
            return Suggestion(promised[0], False, "already queued for it")
        return self._divertible(call, wanted) if call.priority is Priority.HIGH else self.next_free(call)

    def _divertible(self, call: Call, wanted: tuple[str, ...]) -> Suggestion | None:
        """For a life threat, a unit on the least grave work. None is taken from a call as grave as this one."""
        suited = (unit for unit in self._usable if unit.type in wanted and unit.key not in self._diverted)
        units = self._sorted(call, (unit for unit in suited if self._can_leave(unit, call)))
        queued = {key_of(each.unit) for each in call.queued}
        unit = max(units, key=lambda unit: (unit.key in queued, self._work(unit)), default=None)
        later = self._later(unit, call) if unit else None
        if later is None:
            return None
        self._diverted.add(later.unit.key)
        return replace(later, diverted=True)

    def _can_leave(self, unit: Unit, call: Call) -> bool:
        if unit.current is None:
            return False
        promised = graver_in_queue(unit, self._op)
        if promised and promised.priority is Priority.HIGH and promised.id != call.id:
            return False
        work = self._op.calls[unit.current.call]
        return is_graver(call, work, self._op) and not to_take_off(self.scene(work), unit.key)

    def _work(self, unit: Unit) -> int:
        if unit.key in self._kept:
            return -1
        return self._op.calls[unit.current.call].priority.order if unit.current else 0

    def next_free(self, call: Call) -> Suggestion | None:
        """The unit to queue it for."""
        wanted = self._wanted(call)
        suited = [unit for unit in self._usable if unit.type in wanted and unit.key not in self._kept]
        unit = min(suited, key=lambda unit: self._merit(unit, call, wanted), default=None)
        return self._later(unit, call) if unit else None

    def _later(self, unit: Unit, call: Call) -> Suggestion | None:
        if unit.key in self._kept:
            return None
        work = self._op.calls[unit.current.call] if unit.current else None
        state = f"now on call {work.number} ({work.priority.label})" if work else "free, but wanted for another call"
        return Suggestion(unit, False, self._describe(unit, call, state))

    def _wanted(self, call: Call) -> tuple[str, ...]:
        """The types that suit the call, best first. A unit of no known type comes last, but may go."""
        return (*self.scene(call).suitable_units[0], "")

    def _sorted(self, call: Call, units: Iterable[Unit]) -> list[Unit]:
        wanted = self._wanted(call)
        return sorted(units, key=lambda unit: self._merit(unit, call, wanted))

    def _merit(self, unit: Unit, call: Call, wanted: tuple[str, ...]) -> tuple[bool, int, int, int, float, str]:
        fit = wanted.index(unit.type) if unit.type in wanted else len(wanted)
        load = len(unit.queue) + len(unit.also_on) + (unit.current is not None)
        unfit, due = fit >= len(wanted) - 1 or self._is_kept_from(unit, call), self._place_on_card(unit, call)
        if drive := self._drive(unit, call):
            return unfit or drive.minutes is None, load, fit, due, drive.minutes or 0, unit.key
        return unfit, load, fit, due, self._meters(unit, call), unit.key

    def _place_on_card(self, unit: Unit, call: Call) -> int:
        if not self._op.boxes.by_number:
            return 0
        if (order := self._cards.get(call.id)) is None:
            order = self._cards[call.id] = card_order(self.scene(call))
        return order.get(unit.key, _NOT_ON_CARD)

    def _drive(self, unit: Unit, call: Call) -> Drive | None:
        where = position(unit, self._op) if call.id in self._by_road else None
        if where is None or call.point is None:
            return None
        if call.id not in self._drives:
            starts = list({start: None for each in self._in_service if (start := position(each, self._op))})
            drives, _ = self._router.drives(Journey(call.point, inbound=True), starts)
            self._drives[call.id] = dict(zip(starts, drives, strict=True))
        return self._drives[call.id].get(where)

    def _meters(self, unit: Unit, call: Call) -> float:
        where = position(unit, self._op) if call.point else None
        return meters_between(where, call.point) if where and call.point else _UNKNOWN_DISTANCE

    def _describe(self, unit: Unit, call: Call, state: str) -> str:
        meters = self._meters(unit, call)
        distance = "" if meters == _UNKNOWN_DISTANCE else f"{meters / 1609.344:.1f} mi ({meters / 1000:.1f} km) direct"
        if drive := self._drive(unit, call):
            by = "by road" if drive.by == "road" else "estimated"
            distance = "cut off by closed roads" if drive.minutes is None else f"{drive.minutes:.0f} min {by}"
        return ", ".join(filter(None, (unit.type or "type not known", state, distance)))
