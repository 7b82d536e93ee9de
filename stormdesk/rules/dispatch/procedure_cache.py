"""A cache of the procedures of the calls in view. Every row on screen asks for its own after every entry."""

from functools import cached_property

from stormdesk.model.calls.call import Call
from stormdesk.model.operation import Change, Operation
from stormdesk.model.watch import Watch
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import Want, missing
from stormdesk.rules.dispatch.recommend import Recommendation

_MOST_CACHED = 100  # calls


class CachedProcedure:
    """One call's procedure, with a watch that notes what it reads and so can tell when it is stale."""

    def __init__(self, call: Call, op: Operation) -> None:
        self.watch = Watch(op)
        self.procedure = CallProcedure(call, self.watch.op)
        # The call's last recommendation, and the state of the units that it was made from.
        self.recommendation: Recommendation | None = None
        self.recommended_from: tuple[object, ...] = ()

    @cached_property
    def missing(self) -> tuple[Want, ...]:
        return tuple(missing(self.procedure))


class ProcedureCache:
    """The most recently made procedures, by their calls' ids."""

    def __init__(self, op: Operation) -> None:
        self._op = op
        self._by_call: dict[str, CachedProcedure] = {}

    def of(self, call: Call) -> CachedProcedure:
        cached = self._by_call.get(call.id)
        if cached is not None and cached.procedure.call is call:
            return cached
        cached = CachedProcedure(call, self._op)
        self._by_call[call.id] = cached
        if len(self._by_call) > _MOST_CACHED:
            oldest = next(iter(self._by_call))
            del self._by_call[oldest]
        return cached

    def update(self, change: Change) -> None:
        """Drop the procedures that read something which has changed."""
        self._by_call = {
            call_id: cached for call_id, cached in self._by_call.items() if not cached.watch.any_stale(change.written)
        }
