"""Suggestions of the unit to send next to each waiting call."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice, takewhile

from msgspec import Struct

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.authority import objection_to_taking_off
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import Want, logged_only, one_unit_only
from stormdesk.rules.dispatch.precedence import graver_in_queue, is_graver
from stormdesk.rules.dispatch.procedure_cache import ProcedureCache
from stormdesk.rules.dispatch.recommend import Recommendation, recommend
from stormdesk.rules.dispatch.roll import named_and_unaccounted
from stormdesk.rules.dispatch.stack import URGENT, Stack, is_parked
from stormdesk.rules.dispatch.unit_ranking import UnitRanking, position
from stormdesk.rules.travel.router import Router

_LOOK_AHEAD = 200  # calls further down the stack than this reserve no unit
_BY_ROAD = 15  # each of these calls costs a search of the road graph; further down, a straight line will do


class Suggestion(Struct, frozen=True):
    """The best unit for a waiting call."""

    unit: Unit
    now: bool  # false when the unit must finish other work first
    reason: str
    diverted: bool = False  # it should be pulled off a less grave call


class Suggestions:
    """The suggestions for every call, each worked out when it is asked for. They hold until the operation changes.

    Free units are offered down the stack, each to one call. A Mayday's units are set aside first. Then each waiting
    High call in turn claims all that its response needs.
    """

    def __init__(self, op: Operation, stack: Stack, router: Router, procedures: ProcedureCache) -> None:
        self._op = op
        self._stack = stack
        self._procedures = procedures

        self._in_service = [unit for unit in op.units.values() if unit.in_service and unit.ours]
        unaccounted = named_and_unaccounted(op)
        safe = [unit for unit in self._in_service if not unit.in_mayday and unit.key not in unaccounted]
        self._usable = [unit for unit in safe if not (unit.carrying or unit.elsewhere)]
        self._idle = [unit for unit in safe if unit.free]
        self._idle_positions = [position(unit, op) for unit in self._idle]
        self._unoffered = {unit.key: unit for unit in self._idle}
        self._diverted: set[str] = set()  # the keys of the units that cannot be diverted to one more call
        self._mayday_units: dict[str, str] = {}  # the units that a Mayday has or needs, each with its call

        self._responses: dict[str, Recommendation | None] = {}
        self._offers: dict[str, Suggestion | None] = {}

        def is_high(call_id: str) -> bool:
            return op.calls[call_id].priority is Priority.HIGH

        # A known life threat has its pick before a call that only may be one.
        turns = sorted(islice(stack, _LOOK_AHEAD), key=is_high, reverse=True)
        self._awaiting_offer: Iterator[str] = iter(turns)
        self._awaiting_claim: Iterator[str] = takewhile(is_high, turns)
        self._claims: dict[str, str] = {}  # the free units that waiting High calls want, each with the first such call
        self._claim_turns: dict[str, int] = {}  # the calls that have made their claims, each with its turn

        self._by_road = set(turns[:_BY_ROAD]) if router.blob else set()
        self._ranking = UnitRanking(op, router, procedures, self._in_service, self._by_road, self._mayday_units)
        for call_id in op.mayday_calls():
            self._set_aside_for_mayday(op.calls[call_id])

    def _set_aside_for_mayday(self, call: Call) -> None:
        keys = [key_of(assignment.unit) for assignment in call.working]
        response = self.response(call)
        if response:
            keys += [unit.key for unit in response.units]
        for key in keys:
            self._mayday_units.setdefault(key, call.id)
            self._unoffered.pop(key, None)
            self._diverted.add(key)

    def procedure(self, call: Call) -> CallProcedure:
        """The call's procedure, from the cache."""
        return self._procedures.of(call).procedure

    # One unit for a call

    def for_call(self, call: Call) -> Suggestion | None:
        """The unit to send to a waiting call, or to queue it for."""
        if self._stack.place_of(call.id) is None or logged_only(self.procedure(call)):
            return None
        response = self.response_now(call)
        if response:
            return self._send_now(response.units[0], call)
        # A High call may take a busy unit, so the calls ahead of it must choose first even when no unit is free.
        may_divert = call.priority is Priority.HIGH
        while call.id not in self._offers and (self._unoffered or may_divert):
            next_id = next(self._awaiting_offer, None)
            if next_id is None:
                break
            self._offers[next_id] = self._offer(self._op.calls[next_id], reserve=True)
        if call.id not in self._offers:
            self._offers[call.id] = self._offer(call, reserve=False)
        return self._offers[call.id]

    def first_idle(self, call: Call) -> Unit | None:
        """The best free unit that suits the call, even if it is offered to another call."""
        types = self._ranking.suitable_types(call)
        return self._ranking.best(call, (unit for unit in self._idle_for(call) if unit.type in types))

    def next_free(self, call: Call) -> Suggestion | None:
        """The unit to queue the call for."""
        types = self._ranking.suitable_types(call)
        suited = [unit for unit in self._usable if unit.type in types and unit.key not in self._mayday_units]
        unit = self._ranking.best(call, suited)
        if unit is None:
            return None
        return self._send_later(unit, call)

    def choices(self, call: Call) -> list[Unit]:
        """Every unit that could be assigned, best first."""
        on_the_call = {key_of(assignment.unit) for assignment in call.working}
        units = self._ranking.best_first(call, (unit for unit in self._in_service if unit.key not in on_the_call))
        suggestion = self.for_call(call)
        suggested_key = suggestion.unit.key if suggestion else None
        return sorted(units, key=lambda unit: (bool(unit.carrying or unit.elsewhere), unit.key != suggested_key))

    def _offer(self, call: Call, reserve: bool) -> Suggestion | None:
        """With `reserve`, the unit is not offered to any later call."""
        if is_parked(call):
            return None
        response = self.response_now(call)
        if response:
            if reserve:
                self._reserve(response, call)
            return self._send_now(response.units[0], call)

        queued_for = [self._op.units.get(key_of(assignment.unit)) for assignment in call.queued]
        unit = self._unoffered_unit(call, queued_for)
        if unit:
            if reserve:
                del self._unoffered[unit.key]
            return self._send_now(unit, call)
        if queued_for and queued_for[0] and call.priority not in URGENT:
            return Suggestion(queued_for[0], now=False, reason="already queued for it")
        if call.priority is Priority.HIGH:
            return self._diversion(call)
        return self.next_free(call)

    def _reserve(self, response: Recommendation, call: Call) -> None:
        """A High call reserves every unit that it claims. Any other call reserves only its first."""
        if call.priority is Priority.HIGH:
            self._unoffered = {key: unit for key, unit in self._unoffered.items() if self._claims.get(key) != call.id}
        else:
            self._unoffered.pop(response.units[0].key, None)

    def _unoffered_unit(self, call: Call, queued_for: list[Unit | None]) -> Unit | None:
        """A free unit that the call is queued for, or else the best one. Only a life threat overrides a queue."""
        for unit in queued_for:
            if unit and unit.key in self._unoffered:
                return unit
        urgent = call.priority in URGENT
        if queued_for and not urgent:
            return None
        types = self._ranking.suitable_types(call)
        suited = [unit for unit in self._unoffered.values() if unit.type in types and (urgent or not unit.queue)]
        return self._ranking.best(call, suited)

    def _send_now(self, unit: Unit, call: Call) -> Suggestion:
        return Suggestion(unit, now=True, reason=self._ranking.describe(unit, call, "free"))

    def _send_later(self, unit: Unit, call: Call, diverted: bool = False) -> Suggestion:
        state = "free, but wanted for another call"
        if unit.current:
            work = self._op.calls[unit.current.call]
            state = f"now on call {work.number} ({work.priority.label})"
        return Suggestion(unit, now=False, reason=self._ranking.describe(unit, call, state), diverted=diverted)

    # Diverting a unit

    def _diversion(self, call: Call) -> Suggestion | None:
        """For a life threat, the unit on the least grave work. None is taken from a call as grave as this one."""
        types = self._ranking.suitable_types(call)
        # A Mayday's units count as diverted, so they are left out too.
        suited = (unit for unit in self._usable if unit.type in types and unit.key not in self._diverted)
        units = self._ranking.best_first(call, (unit for unit in suited if self._can_leave(unit, call)))
        if not units:
            return None
        queued_for = {key_of(assignment.unit) for assignment in call.queued}
        chosen = max(units, key=lambda unit: (unit.key in queued_for, self._priority_order_of_work(unit)))
        self._diverted.add(chosen.key)
        return self._send_later(chosen, call, diverted=True)

    def _can_leave(self, unit: Unit, call: Call) -> bool:
        """Whether the unit may be pulled off its work for this call."""
        if unit.current is None:
            return False
        promised = graver_in_queue(unit, self._op)
        if promised and promised.priority is Priority.HIGH and promised.id != call.id:
            return False
        work = self._op.calls[unit.current.call]
        return is_graver(call, work, self._op) and not objection_to_taking_off(self.procedure(work), unit.key)

    def _priority_order_of_work(self, unit: Unit) -> int:
        """The larger it is, the less grave is the unit's call."""
        if unit.current is None:
            return 0
        return self._op.calls[unit.current.call].priority.order

    # A call's whole response

    def response(self, call: Call) -> Recommendation | None:
        """What the policy says is still to be sent, where it gives the call a response."""
        if call.id not in self._responses:
            self._responses[call.id] = self._whole_response(call)
        return self._responses[call.id]

    def response_now(self, call: Call) -> Recommendation | None:
        """The response, if it has a unit to send that the High calls ahead of this one can spare."""
        response = self.response(call)
        if not (response and response.units) or is_parked(call):
            return None
        if not call.waiting:
            return response
        self._claim_until(call)
        spare = [unit for unit in self._idle if not self._is_claimed_ahead_of(unit, call)]
        if len(spare) == len(self._idle):
            return response
        # Run cards overlap. Two calls may both be recommended one unit, so long as another could take its place.
        from_spare = self._recommend(call, spare)
        if from_spare and from_spare.units:
            return response
        return None

    def is_outbid(self, call: Call) -> bool:
        """Whether every unit that the call's response could have is wanted for a High call ahead of it."""
        response = self.response(call)
        return bool(response and response.units and not is_parked(call) and not self.response_now(call))

    def meeting(self, call: Call, wants: list[Want] | None) -> Recommendation | None:
        """The free units that would meet these wants. With None, they meet all that the call's response lacks."""
        return self._recommend(call, self._idle_for(call), wants)

    def _idle_for(self, call: Call) -> Iterable[Unit]:
        if not self._mayday_units:
            return self._idle
        return (unit for unit in self._idle if not self._ranking.is_for_another_mayday(unit, call))

    def _whole_response(self, call: Call) -> Recommendation | None:
        over = call.finished and call.id not in self._op.mayday_calls()
        if over or call.covered or not call.open:
            return None
        cached = self._procedures.of(call)
        if not cached.missing or call.id in self._by_road:
            return self.meeting(call, None)
        # Most entries change neither the call nor the free units, so the last answer is kept with its grounds.
        grounds = (self._idle, self._idle_positions, tuple(self._mayday_units.items()), self._op.boxes)
        if cached.recommended_from != grounds:
            cached.recommendation = self.meeting(call, None)
            cached.recommended_from = grounds
        return cached.recommendation

    def _recommend(self, call: Call, free: Iterable[Unit], wants: list[Want] | None = None) -> Recommendation | None:
        cached = self._procedures.of(call)
        whole_response = wants is None
        to_meet = list(cached.missing if wants is None else wants)
        if not to_meet:
            return None
        one_only = whole_response and not call.working and one_unit_only(cached.procedure)
        return recommend(cached.procedure, free, partial(self._ranking.best_first, call), to_meet, one_only)

    # The High calls' claims

    def _claim_until(self, call: Call) -> None:
        """Let each waiting High call in turn, as far as this call, claim what it needs of the units that are left."""
        while call.id not in self._claim_turns and len(self._claims) < len(self._idle):
            claimant = next(self._awaiting_claim, None)
            if claimant is None:
                return
            self._claim_turns[claimant] = len(self._claim_turns)
            for unit in self._unclaimed_units_needed(self._op.calls[claimant]):
                self._claims[unit.key] = claimant

    def _unclaimed_units_needed(self, call: Call) -> Iterable[Unit]:
        if is_parked(call):
            return ()
        unclaimed = [unit for unit in self._idle if unit.key not in self._claims]
        response = self.response(call)
        if response:
            if self._claims:
                response = self._recommend(call, unclaimed)
            return response.units if response else ()
        types = self._ranking.suitable_types(call)
        best = self._ranking.best(call, (unit for unit in unclaimed if unit.type in types))
        return [best] if best else []

    def _is_claimed_ahead_of(self, unit: Unit, call: Call) -> bool:
        """Whether another call claimed the unit before this call's turn."""
        claimant = self._claims.get(unit.key)
        if claimant is None or claimant == call.id:
            return False
        return call.id not in self._claim_turns or self._claim_turns[claimant] < self._claim_turns[call.id]
