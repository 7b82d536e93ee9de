"""The scenes of the calls in view, kept from one entry to the next. Every row on screen asks for its own each time."""

from functools import cached_property

from stormdesk.model.calls.call import Call
from stormdesk.model.operation import Change, Operation
from stormdesk.model.watch import Watch
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import Want, missing
from stormdesk.rules.dispatch.recommend import Recommendation

_MOST_KEPT = 100


class KeptScene:
    """A scene that reads the operation through a watch of its own, which says when it is stale."""

    def __init__(self, call: Call, op: Operation) -> None:
        self.watch = Watch(op)
        self.scene = CallProcedure(call, self.watch.op)
        self.offer: Recommendation | None = None  # its last recommendation, and the units that it was made from
        self.offered_from: tuple[object, ...] = ()

    @cached_property
    def missing(self) -> tuple[Want, ...]:
        return tuple(missing(self.scene))


class ProcedureCache:
    """The most recently made, by their calls' ids."""

    def __init__(self, op: Operation) -> None:
        self._op = op
        self._kept: dict[str, KeptScene] = {}

    def of(self, call: Call) -> KeptScene:
        kept = self._kept.get(call.id)
        if kept is None or kept.scene.call is not call:
            kept = self._kept[call.id] = KeptScene(call, self._op)
            if len(self._kept) > _MOST_KEPT:
                del self._kept[next(iter(self._kept))]
        return kept

    def update(self, change: Change) -> None:
        self._kept = {key: kept for key, kept in self._kept.items() if not kept.watch.any_stale(change.written)}
