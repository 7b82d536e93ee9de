"""The free units that would make up a call's response, before any other call's claim on them is weighed."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial

from stormdesk.model.calls.call import Call
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.region.places import Point
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.needs import Want, one_unit_only
from stormdesk.rules.dispatch.procedure_cache import ProcedureCache
from stormdesk.rules.dispatch.recommend import Recommendation, recommend
from stormdesk.rules.dispatch.stack import URGENT
from stormdesk.rules.dispatch.unit_ranking import UnitRanking


class Responses:
    """The responses that the free units can make. They hold until the operation changes."""

    def __init__(
        self,
        op: Operation,
        procedures: ProcedureCache,
        ranking: UnitRanking,
        idle: list[Unit],
        positions: Mapping[str, Point | None],
        by_road: set[str],
        mayday_units: dict[str, str],
    ) -> None:
        """`by_road` has the ids of the calls that are measured by road. `mayday_units` is filled in by its owner."""
        self._op = op
        self._procedures = procedures
        self._ranking = ranking
        self._idle = idle
        self._idle_positions = [positions[unit.key] for unit in idle]
        self._by_road = by_road
        self._mayday_units = mayday_units

    def idle_for(self, call: Call) -> Iterable[Unit]:
        """The free units that no Mayday at another call needs."""
        if not self._mayday_units:
            return self._idle
        return (unit for unit in self._idle if not self._ranking.is_for_another_mayday(unit, call))

    def whole(self, call: Call, to_spare: Callable[[Call], list[str]]) -> Recommendation | None:
        """All that the response lacks. `to_spare` gives the keys of units to do without, if the rest can send any."""
        over = call.finished and call.id not in self._op.mayday_calls()
        if over or call.covered or not call.open:
            return None
        cached = self._procedures.of(call)
        if not cached.missing:
            return None
        spared = to_spare(call)
        if call.id in self._by_road:
            return self._sparing(call, spared)
        # Most entries change neither the call nor the free units, so the last answer is kept with its grounds.
        grounds = (self._idle, self._idle_positions, tuple(self._mayday_units.items()), self._op.boxes, spared)
        if cached.recommended_from != grounds:
            cached.recommendation = self._sparing(call, spared)
            cached.recommended_from = grounds
        return cached.recommendation

    def _sparing(self, call: Call, spared: list[str]) -> Recommendation | None:
        if spared:
            response = self.out_of(call, [unit for unit in self.idle_for(call) if unit.key not in spared])
            if response and response.units:
                return response
        return self.out_of(call, self.idle_for(call))

    def one_unit(self, call: Call, free: list[Unit]) -> Unit | None:
        """The unit that the call is queued for, or else the best of these. Only a life threat overrides a queue."""
        for stop in call.queued:
            for unit in free:
                if unit.key == key_of(stop.unit):
                    return unit
        urgent = call.priority in URGENT
        types = self._ranking.suitable_types(call)
        return self._ranking.best(call, [unit for unit in free if unit.type in types and (urgent or not unit.queue)])

    def out_of(self, call: Call, free: Iterable[Unit], wants: list[Want] | None = None) -> Recommendation | None:
        """Those of these units that meet the wants. With None, they meet all that the call's response lacks."""
        cached = self._procedures.of(call)
        whole_response = wants is None
        to_meet = list(cached.missing if wants is None else wants)
        if not to_meet:
            return None
        one_only = whole_response and not call.working and one_unit_only(cached.procedure)
        return recommend(cached.procedure, free, partial(self._ranking.best_first, call), to_meet, one_only)
