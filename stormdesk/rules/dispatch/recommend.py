"""Which units to send: walk the run card, and take each free one that meets an outstanding need."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from stormdesk.model.calls.priority import Priority
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import joined
from stormdesk.model.units.unit import Unit
from stormdesk.model.units.unit_types import same_sign
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import Want, need_of, needs_text, take

Nearest = Callable[[Iterable[Unit]], list[Unit]]


@dataclass(frozen=True)
class Recommendation:
    units: tuple[Unit, ...]
    unmet: str  # in words
    one_only: bool = False

    @property
    def words(self) -> str:
        names = ", ".join(unit.name for unit in self.units)
        return joined(names, "one unit under Fallback" * self.one_only, self.unmet and f"no unit for: {self.unmet}")


def recommend(
    scene: CallProcedure, free: Iterable[Unit], nearest: Nearest, wants: list[Want], one_only: bool
) -> Recommendation:
    """With no card, units are walked nearest first. Under Fallback, `one_only` sends the first company alone."""
    policy, units = scene.policy, list[Unit]()
    if one_only:
        companies = set(policy.responses.companies)
        wants = [want for want in wants if companies & set(need_of(want.need, policy).types)] or wants
    for unit in _in_order(scene, free, nearest):
        if take(unit, wants, policy):
            units.append(unit)
        if not wants or (one_only and units):
            return Recommendation(tuple(units), "", one_only)
    unmet = needs_text((want.need for want in wants[: 1 if one_only else None]), policy)
    return Recommendation(tuple(units), unmet, one_only)


def _in_order(scene: CallProcedure, idle: Iterable[Unit], nearest: Nearest) -> Iterator[Unit]:
    """A unit with a call queued is spoken for, except by a life threat."""
    call, urgent = scene.call, scene.call.priority in (Priority.HIGH, Priority.UNTRIAGED)
    free = {
        unit.key: unit for unit in idle if urgent or not unit.queue or any(each.call == call.id for each in unit.queue)
    }
    if scene.card is None:
        yield from nearest(free.values())
        return
    for due in _card_units(scene, scene.card.units):
        if unit := free.pop(due.key, None) or free.pop(_cover_for(due, scene), None):
            yield unit


def card_order(scene: CallProcedure) -> dict[str, int]:
    """How soon each unit is due on the call's run card, by its key."""
    order: dict[str, int] = {}
    for place, due in enumerate(_card_units(scene, scene.card.units) if scene.card else ()):
        for key in filter(None, (due.key, _cover_for(due, scene))):
            order.setdefault(key, place)
    return order


def _card_units(scene: CallProcedure, names: Iterable[str]) -> Iterator[Unit]:
    units, types = scene.op.units, scene.policy.units
    signs: dict[str, Unit] = {}
    for name in names:
        if key_of(name) not in units and not signs:
            signs = {same_sign(unit.name, types): unit for unit in units.values()}
        if unit := units.get(key_of(name)) or signs.get(same_sign(name, types)):
            yield unit


def _cover_for(absent: Unit, scene: CallProcedure) -> str:
    """A unit that has moved up to a station runs in the place of that station's own."""
    places = {_station(absent.station), absent.key}
    covers = scene.op.posture.covers.items() if scene.op.posture.marks else ()
    return next((key for key, mark in covers if _station(mark.text) in places), "")


def _station(name: str) -> str:
    return key_of(name).removeprefix("station").removeprefix("sta ").strip()
