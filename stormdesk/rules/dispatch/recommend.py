"""Which units to send: walk the run card, and take each free unit that meets an outstanding need."""

from collections.abc import Callable, Iterable, Iterator

from msgspec import Struct

from stormdesk.model.calls.call import Call
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import joined
from stormdesk.model.units.unit import Unit
from stormdesk.model.units.unit_types import sign_key
from stormdesk.model.units.whereabouts import station_key
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import Want, need_of, needs_text, strike_off
from stormdesk.rules.dispatch.stack import URGENT

NearestFirst = Callable[[Iterable[Unit]], list[Unit]]


class Recommendation(Struct, frozen=True):
    """The units to send to a call, and what no free unit can meet."""

    units: tuple[Unit, ...]
    unmet: str  # in words
    one_only: bool = False  # Fallback holds the call to one unit

    @property
    def words(self) -> str:
        parts = [", ".join(unit.name for unit in self.units)]
        if self.one_only:
            parts.append("one unit under Fallback")
        if self.unmet:
            parts.append(f"no unit for: {self.unmet}")
        return joined(*parts)


def recommend(
    procedure: CallProcedure, free: Iterable[Unit], nearest_first: NearestFirst, wants: list[Want], one_only: bool
) -> Recommendation:
    """The free units that meet the wants. Under Fallback, `one_only` sends the first company alone."""
    policy = procedure.policy
    if one_only:
        companies = set(policy.responses.companies)
        wants = [want for want in wants if not companies.isdisjoint(need_of(want.need, policy).types)] or wants
    units: list[Unit] = []
    for unit in _in_order(procedure, free, nearest_first):
        if strike_off(unit, wants, policy):
            units.append(unit)
        if not wants or (one_only and units):
            return Recommendation(tuple(units), unmet="", one_only=one_only)
    if one_only:
        wants = wants[:1]
    unmet = needs_text((want.need for want in wants), policy)
    return Recommendation(tuple(units), unmet, one_only)


def card_order(procedure: CallProcedure) -> dict[str, int]:
    """How soon each unit is due on the call's run card, by its key."""
    order: dict[str, int] = {}
    for place, due in enumerate(_card_units(procedure)):
        order.setdefault(due.key, place)
        cover = _cover_for(due, procedure)
        if cover:
            order.setdefault(cover, place)
    return order


def _in_order(procedure: CallProcedure, idle: Iterable[Unit], nearest_first: NearestFirst) -> Iterator[Unit]:
    """In the order of the run card or, with no card, nearest first."""
    free = {unit.key: unit for unit in idle if not unit.queue or _may_jump_the_queue(procedure.call, unit)}
    if procedure.card is None:
        yield from nearest_first(free.values())
        return
    for due in _card_units(procedure):
        unit = free.pop(due.key, None) or free.pop(_cover_for(due, procedure), None)
        if unit:
            yield unit


def _may_jump_the_queue(call: Call, unit: Unit) -> bool:
    """A unit with a queue is kept for the calls in it, unless there may be a life threat."""
    return call.priority in URGENT or any(assignment.call == call.id for assignment in unit.queue)


def _card_units(procedure: CallProcedure) -> Iterator[Unit]:
    """The units on the call's run card that are on the board, however the card spells them."""
    if not procedure.card:
        return
    units = procedure.op.units
    unit_policy = procedure.policy.units
    by_sign: dict[str, Unit] = {}  # built only if the card has another spelling
    for name in procedure.card.units:
        unit = units.get(key_of(name))
        if unit is None:
            by_sign = by_sign or {sign_key(listed.name, unit_policy): listed for listed in units.values()}
            unit = by_sign.get(sign_key(name, unit_policy))
        if unit:
            yield unit


def _cover_for(absent: Unit, procedure: CallProcedure) -> str:
    """The key of a unit that has moved up to this one's station, and so runs in its place. Empty if none has."""
    posture = procedure.op.posture
    if not posture.marks:
        return ""
    places = {station_key(absent.station), absent.key}
    return next((key for key, mark in posture.covers.items() if station_key(mark.text) in places), "")
