"""Suggestions of the unit to send next to each waiting call, and so of the next call for each free unit."""

from collections import deque
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from msgspec import Struct

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.claims import Claims, claimants
from stormdesk.rules.dispatch.diversions import unit_to_divert
from stormdesk.rules.dispatch.needs import Want, logged_only
from stormdesk.rules.dispatch.procedure_cache import ProcedureCache
from stormdesk.rules.dispatch.recommend import Recommendation
from stormdesk.rules.dispatch.responses import Responses
from stormdesk.rules.dispatch.roll import named_and_unaccounted
from stormdesk.rules.dispatch.runs.next_call import NextCall, for_its_gravity, gravest, may_want_more_units
from stormdesk.rules.dispatch.runs.positions import latest_moment, position_of
from stormdesk.rules.dispatch.stack import URGENT, Stack, is_parked, stack_key
from stormdesk.rules.dispatch.unit_ranking import UnitRanking, may_suit
from stormdesk.rules.travel.router import Router

if TYPE_CHECKING:
    from stormdesk.rules.dispatch.runs.choosing import Chooser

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

    Free units are offered down the stack, each to one call. A Mayday's units are set aside first. Then each High
    call in turn claims all that its response lacks. Below the life threats, a unit that has a queue or has just
    cleared chooses its own call: see `runs/field_units.py`.
    """

    def __init__(self, op: Operation, stack: Stack, router: Router, procedures: ProcedureCache) -> None:
        self._op = op
        self._stack = stack
        self._router = router
        self._procedures = procedures

        self._in_service = [unit for unit in op.units.values() if unit.in_service and unit.ours]
        unaccounted = named_and_unaccounted(op)
        safe = [unit for unit in self._in_service if not unit.in_mayday and unit.key not in unaccounted]
        self._usable = [unit for unit in safe if not _is_away(unit)]
        self._idle = [unit for unit in safe if unit.free]
        moment = latest_moment(op)
        positions = {unit.key: position_of(unit, op, moment) for unit in self._in_service}
        points = {key: position.point for key, position in positions.items()}
        self._unoffered = {unit.key: unit for unit in self._idle}
        self._offered: dict[str, str] = {}  # the other free units, each with the id of its call
        self._choosing = {unit.key: unit for unit in self._idle if unit.queue or positions[unit.key].in_the_field}
        self._have_chosen = not self._choosing
        self._chosen: dict[str, NextCall] = {}  # by the key of the unit that chose it
        self._diverted: set[str] = set()  # the keys of the units that cannot be diverted to one more call
        self._mayday_units: dict[str, str] = {}  # the units that a Mayday has or needs, each with its call

        self._best: dict[str, Recommendation | None] = {}  # the responses, by the id of the call
        self._offers: dict[str, Suggestion | None] = {}

        # A known life threat has its pick before a call that only may be one.
        highs = stack.oldest(Priority.HIGH, _LOOK_AHEAD)
        turns = list(dict.fromkeys(highs + stack.first(_LOOK_AHEAD)))[:_LOOK_AHEAD]
        self._awaiting_offer = deque(turns)
        self._had_turn: set[str] = set()
        self._claims = Claims(self._idle, claimants(highs, lambda: self.short_of_units, op), self._units_needed)

        by_road = set(turns[:_BY_ROAD]) if router.blob else set()
        self._ranking = UnitRanking(op, router, procedures, points, by_road, self._mayday_units)
        self._responses = Responses(op, procedures, self._ranking, self._idle, points, by_road, self._mayday_units)
        for call_id in op.mayday_calls():
            self._set_aside_for_mayday(op.calls[call_id])

    def _set_aside_for_mayday(self, call: Call) -> None:
        keys = [key_of(assignment.unit) for assignment in call.working]
        response = self._best_response(call)
        if response and response.units:
            keys += [unit.key for unit in response.units]
        elif call.waiting and not (is_parked(call) or logged_only(self.procedure(call))):
            unit = self._responses.one_unit(call, self.unoffered)
            if unit:
                keys.append(unit.key)
                self._offers[call.id] = self._send_now(unit, call)
        for key in keys:
            self._mayday_units.setdefault(key, call.id)
            self._set_aside(key, call)
            self._diverted.add(key)

    def _set_aside(self, key: str, call: Call) -> None:
        if self._unoffered.pop(key, None):
            self._offered[key] = call.id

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
        self._let_units_choose_before(call)
        if call.id not in self._offers:
            self.offer_as_far_as(call)
        if call.id not in self._offers:
            self._offers[call.id] = self._offer(call, reserve=False)
        return self._offers[call.id]

    def offer_as_far_as(self, call: Call) -> None:
        """Give each call its turn at the free units, down the stack to this one."""
        # A High call may take a busy unit, so the calls ahead of it must choose first even when no unit is free.
        may_divert = call.priority is Priority.HIGH
        while self._awaiting_offer and call.id not in self._had_turn and (self._unoffered or may_divert):
            self._give_next_turn()

    def _give_next_turn(self) -> None:
        call = self._op.calls[self._awaiting_offer.popleft()]
        self._had_turn.add(call.id)
        if call.id in self._offers:
            return
        policy = self._op.policy
        if call.priority in URGENT or any(may_suit(unit, call.call_type, policy) for unit in self._unoffered.values()):
            self._offers[call.id] = self._offer(call, reserve=True)

    def first_idle(self, call: Call) -> Unit | None:
        """The best free unit that suits the call, even if it is offered to another call."""
        types = self._ranking.suitable_types(call)
        return self._ranking.best(call, (unit for unit in self._responses.idle_for(call) if unit.type in types))

    def next_free(self, call: Call) -> Suggestion | None:
        """The unit to queue the call for."""
        self._let_units_choose_before(call)
        types = self._ranking.suitable_types(call)
        spoken_for = {*self._mayday_units, *self._chosen_elsewhere(call)}
        suited = [unit for unit in self._usable if unit.type in types and unit.key not in spoken_for]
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
        return sorted(units, key=lambda unit: (_is_away(unit), unit.key != suggested_key))

    def _offer(self, call: Call, reserve: bool) -> Suggestion | None:
        """With `reserve`, the unit is not offered to any later call."""
        if is_parked(call) or logged_only(self.procedure(call)):
            return None
        response = self.response_now(call)
        if response:
            if reserve:
                self._reserve(response, call)
            return self._send_now(response.units[0], call)

        queued_for = [self._op.units.get(key_of(assignment.unit)) for assignment in call.queued]
        unit = self._unoffered_unit(call)
        if unit:
            if reserve:
                self._set_aside(unit.key, call)
            return self._send_now(unit, call)
        if queued_for and queued_for[0] and call.priority not in URGENT:
            return Suggestion(queued_for[0], now=False, reason="already queued for it")
        if call.priority is Priority.HIGH:
            return self._diversion(call)
        return self.next_free(call)

    def _diversion(self, call: Call) -> Suggestion | None:
        # A Mayday's units count as diverted, so they are left out too.
        units = (unit for unit in self._usable if unit.key not in self._diverted)
        unit = unit_to_divert(call, units, self._op, self._ranking, self._procedures)
        if unit is None:
            return None
        self._diverted.add(unit.key)
        return self._send_later(unit, call, diverted=True)

    def _reserve(self, response: Recommendation, call: Call) -> None:
        """A High call reserves every unit that it claims. Any other call reserves only its first."""
        if call.priority is Priority.HIGH:
            keys = self._claims.keys_claimed_by(call)
        else:
            keys = [response.units[0].key]
        for key in keys:
            self._set_aside(key, call)

    def _unoffered_unit(self, call: Call) -> Unit | None:
        if call.queued and call.priority not in URGENT:
            return None  # a free unit takes its queue in order, and has chosen already
        return self._responses.one_unit(call, [unit for unit in self._spare_for(call) if unit.key in self._unoffered])

    def _send_now(self, unit: Unit, call: Call) -> Suggestion:
        return Suggestion(unit, now=True, reason=self._ranking.describe(unit, call, "free"))

    def _send_later(self, unit: Unit, call: Call, diverted: bool = False) -> Suggestion:
        state = "free, but wanted for another call"
        if unit.current:
            work = self._op.calls[unit.current.call]
            state = f"now on call {work.number} ({work.priority.label})"
        return Suggestion(unit, now=False, reason=self._ranking.describe(unit, call, state), diverted=diverted)

    # A call for a unit

    def next_for(self, unit: Unit) -> NextCall | None:
        """The call that a free unit is offered to, and why."""
        self._let_units_choose()
        if unit.key in self._chosen:
            return self._chosen[unit.key]
        if unit.key not in self._unoffered and unit.key not in self._offered:
            return None
        while unit.key in self._unoffered and self._awaiting_offer and not self.chooses(unit):
            self._give_next_turn()
        calls = [call for call in self.short_of_units if unit.key in self.keys_to_send(call)]
        if unit.key in self._offered:
            calls.insert(0, self._op.calls[self._offered[unit.key]])
        if not calls:
            return None
        return self.for_its_gravity(unit, gravest(calls, self._op))

    def chooses(self, unit: Unit) -> bool:
        """Whether the unit is free, and has a queue or has just cleared. Its next call is then known at no cost."""
        return unit.key in self._choosing

    def chooser(self, unit: Unit, wait: bool = False) -> "Chooser":
        """With `wait`, it searches the roads itself, and leaves nothing to another thread."""
        from stormdesk.rules.dispatch.runs.choosing import Chooser  # a first paint seldom needs these
        from stormdesk.rules.dispatch.runs.legs import Legs

        return Chooser(unit, self._op, self._stack, self._procedures, Legs(self._router, self._op.policy.travel, wait))

    @cached_property
    def short_of_units(self) -> list[Call]:
        """The calls being worked whose response lacks a unit."""
        ours = (unit for unit in self._op.units.values() if unit.ours)
        return sorted(filter(self._best_response, may_want_more_units(ours, self._op)), key=stack_key)

    def keys_to_send(self, call: Call) -> list[str]:
        """The keys of the units that the call's response would send now."""
        response = self.response_now(call)
        return [unit.key for unit in response.units] if response else []

    def for_its_gravity(self, unit: Unit, call: Call) -> NextCall:
        """The call as the unit's next, where it did not choose it for being near."""
        return for_its_gravity(call, self._ranking.distance_text(unit, call), self._op)

    @property
    def unoffered(self) -> list[Unit]:
        """The free units that no call has been offered so far."""
        return list(self._unoffered.values())

    def served(self) -> set[str]:
        """The ids of the calls that have been offered a free unit so far."""
        return {call_id for call_id, offer in self._offers.items() if offer and offer.now}

    def give(self, unit: Unit, choice: NextCall) -> None:
        """Record the call that a unit has chosen."""
        call = choice.call
        self._chosen[unit.key] = choice
        self._set_aside(unit.key, call)
        if call.waiting and not is_parked(call) and call.id not in self.served():
            reason = ", ".join(filter(None, (unit.type or "type not known", "free", choice.why)))
            self._offers[call.id] = Suggestion(unit, now=True, reason=reason)

    def _let_units_choose_before(self, call: Call) -> None:
        """A Mayday's units are set aside before any other choice is made, whatever its call's priority."""
        if call.priority not in URGENT and call.id not in self._op.mayday_calls():
            self._let_units_choose()

    def _let_units_choose(self) -> None:
        """It is done once, and after the life threats have had their turns."""
        if self._have_chosen:
            return
        self._have_chosen = True
        while self._awaiting_offer and not self._unoffered.keys().isdisjoint(self._choosing):
            if self._op.calls[self._awaiting_offer[0]].priority not in URGENT:
                break
            self._give_next_turn()
        from stormdesk.rules.dispatch.runs.field_units import choose_calls

        choose_calls([unit for key, unit in self._choosing.items() if key in self._unoffered], self, self._op)

    # A call's whole response

    def response(self, call: Call) -> Recommendation | None:
        """What the policy says is still to be sent, where it gives the call a response.

        It leaves out the units that High calls ahead of this one have claimed, unless it would then have none.
        """
        best = self._best_response(call)
        return self._spared(call, best) or best

    def _best_response(self, call: Call) -> Recommendation | None:
        """The response as if no other call had a claim."""
        if call.waiting:
            self._let_units_choose_before(call)
        if call.id not in self._best:
            self._best[call.id] = self._responses.whole(call, self._chosen_elsewhere)
        return self._best[call.id]

    def response_now(self, call: Call) -> Recommendation | None:
        """The response, if it has a unit to send that the High calls ahead of this one can spare."""
        response = self._spared(call, self._best_response(call))
        if response is None or is_parked(call):
            return None
        if call.waiting and call.priority not in URGENT and not self._agrees_with_choices(call, response):
            return None
        return response

    def _spared(self, call: Call, best: Recommendation | None) -> Recommendation | None:
        """The best response with other units in place of those that are claimed. None if that leaves it no unit."""
        if not (best and best.units):
            return None
        spare = self._spare_for(call)
        if {unit.key for unit in best.units} <= {unit.key for unit in spare}:
            return best
        chosen = self._chosen_elsewhere(call)
        response = self._responses.out_of(call, [unit for unit in spare if unit.key not in chosen])
        if not (response and response.units):
            return None
        if call.waiting and self.procedure(call).card:
            return best  # Run cards overlap, and whichever call is sent first has its own card's units.
        return response

    def _spare_for(self, call: Call) -> list[Unit]:
        """The free units that no call ahead of this one has claimed. None is ahead of a Mayday."""
        if call.id in self._op.mayday_calls():
            return list(self._responses.idle_for(call))
        return [unit for unit in self._claims.spare_for(call) if not self._ranking.is_for_another_mayday(unit, call)]

    def is_outbid(self, call: Call) -> bool:
        """Whether every unit that the call's response could have is wanted for a call ahead of it."""
        response = self.response(call)
        if is_parked(call) or self._keys_that_chose(call) or _is_in_a_run(call):
            return False
        return bool(response and response.units and not self.response_now(call))

    def _keys_that_chose(self, call: Call) -> set[str]:
        return {key for key, choice in self._chosen.items() if choice.call.id == call.id}

    def _agrees_with_choices(self, call: Call, response: Recommendation) -> bool:
        """A response is not offered in place of the unit that chose the call, or that has it in a run."""
        keys = {unit.key for unit in response.units}
        choosers = self._keys_that_chose(call)
        if choosers:
            return not choosers.isdisjoint(keys)
        return not _is_in_a_run(call) and keys.isdisjoint(self._chosen_elsewhere(call))

    def _chosen_elsewhere(self, call: Call) -> list[str]:
        """The keys of the choosing units that have other next calls. A life threat or a worked call spares none."""
        if not call.waiting or call.priority in URGENT:
            return []
        return [key for key, call_id in self._offered.items() if key in self._choosing and call_id != call.id]

    def meeting(self, call: Call, wants: list[Want]) -> Recommendation | None:
        """The free units that would meet these wants."""
        return self._responses.out_of(call, self._responses.idle_for(call), wants)

    def _units_needed(self, call_id: str, unclaimed: list[Unit]) -> Iterable[Unit]:
        """A call claims the very units that it will be offered."""
        call = self._op.calls[call_id]
        if call_id in self._op.mayday_calls():
            return [unit for unit in unclaimed if self._mayday_units.get(unit.key) == call_id]
        unclaimed = [unit for unit in unclaimed if not self._ranking.is_for_another_mayday(unit, call)]
        response = self._best_response(call)
        if response and len(unclaimed) < len(self._idle):
            response = self._responses.out_of(call, unclaimed)
        if response and (response.units or not call.waiting):
            return response.units
        unit = self._responses.one_unit(call, unclaimed)
        return [unit] if unit else []


def _is_away(unit: Unit) -> bool:
    """Whether it has work that is no call on this board, so that nobody can say when it will be free."""
    return bool(unit.transporting or unit.elsewhere or unit.posting)


def _is_in_a_run(call: Call) -> bool:
    return bool(call.assignments) and any(stop.in_run for stop in call.queued)
