"""The order in which units suit a call: by type, workload, run card and distance."""

from collections.abc import Container, Iterable, Mapping

from stormdesk.model.calls.call import Call
from stormdesk.model.distances import miles_text
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import Policy
from stormdesk.model.region.places import Point, meters_between
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.procedure_cache import ProcedureCache
from stormdesk.rules.dispatch.recommend import card_order
from stormdesk.rules.dispatch.runs.positions import latest_moment, position_of
from stormdesk.rules.travel.drive import Drive
from stormdesk.rules.travel.router import Journey, Router

_UNKNOWN_DISTANCE = float("inf")
_NOT_ON_CARD = 10_000
_UNKNOWN_TYPE = ""


def position(unit: Unit, op: Operation) -> Point | None:
    """Where a unit is: at its call while it has one and for a while after, and otherwise at its station."""
    return position_of(unit, op, latest_moment(op)).point


def may_suit(unit: Unit, call_type: str, policy: Policy) -> bool:
    """Whether a unit suits a type of call. It is a quick first test, which needs no call's procedure."""
    listed = policy.triage.types.get(call_type)
    if listed and listed.units:
        return unit.type in (*listed.units, _UNKNOWN_TYPE)
    return unit.type in (*policy.units.general, _UNKNOWN_TYPE)


class UnitRanking:
    """A sorter of units for any call. It is good until the operation next changes."""

    def __init__(
        self,
        op: Operation,
        router: Router,
        procedures: ProcedureCache,
        positions: Mapping[str, Point | None],
        by_road: Container[str],
        mayday_units: Mapping[str, str],
    ) -> None:
        """`positions` has each unit in service, and `by_road` the ids of the calls worth a search of the roads.

        `mayday_units` gives each one's call.
        """
        self._op = op
        self._router = router
        self._procedures = procedures
        self._positions = positions
        self._by_road = by_road
        self._mayday_units = mayday_units
        self._drives: dict[str, dict[Point, Drive]] = {}  # by call, then by starting point
        self._card_orders: dict[str, dict[str, int]] = {}  # by call, then by unit

    def suitable_types(self, call: Call) -> tuple[str, ...]:
        """The unit types that suit the call, best first. A unit of no known type comes last, but may go."""
        return (*self._procedures.of(call).procedure.suitable_units[0], _UNKNOWN_TYPE)

    def best_first(self, call: Call, units: Iterable[Unit]) -> list[Unit]:
        types = self.suitable_types(call)
        return sorted(units, key=lambda unit: self._sort_key(unit, call, types))

    def best(self, call: Call, units: Iterable[Unit]) -> Unit | None:
        types = self.suitable_types(call)
        return min(units, key=lambda unit: self._sort_key(unit, call, types), default=None)

    def is_for_another_mayday(self, unit: Unit, call: Call) -> bool:
        """Whether a Mayday at some other call has the unit, or needs it."""
        return self._mayday_units.get(unit.key, call.id) != call.id

    def describe(self, unit: Unit, call: Call, state: str) -> str:
        """The reason shown with a suggestion, such as "engine, free, 4 min by road"."""
        parts = (unit.type or "type not known", state, self.distance_text(unit, call))
        return ", ".join(filter(None, parts))

    def _sort_key(self, unit: Unit, call: Call, types: tuple[str, ...]) -> tuple[bool, int, int, int, float, str]:
        type_rank = types.index(unit.type) if unit.type in types else len(types)
        unknown_or_unsuitable = type_rank >= len(types) - 1
        last_resort = unknown_or_unsuitable or self.is_for_another_mayday(unit, call)
        workload = len(unit.queue) + len(unit.also_on)
        if unit.current is not None:
            workload += 1
        place_on_card = self._place_on_card(unit, call)
        drive = self._drive(unit, call)
        if drive:
            cut_off = drive.minutes is None
            return last_resort or cut_off, workload, type_rank, place_on_card, drive.minutes or 0, unit.key
        return last_resort, workload, type_rank, place_on_card, self._meters(unit, call), unit.key

    def _place_on_card(self, unit: Unit, call: Call) -> int:
        if not self._op.boxes.by_number:
            return 0
        if call.id not in self._card_orders:
            self._card_orders[call.id] = card_order(self._procedures.of(call).procedure)
        return self._card_orders[call.id].get(unit.key, _NOT_ON_CARD)

    def _drive(self, unit: Unit, call: Call) -> Drive | None:
        if call.id not in self._by_road or call.point is None:
            return None
        start = self._positions.get(unit.key)
        if start is None:
            return None
        if call.id not in self._drives:
            self._drives[call.id] = self._drives_to(call.point)
        return self._drives[call.id].get(start)

    def _drives_to(self, point: Point) -> dict[Point, Drive]:
        """The drive from wherever a unit is, found in one search."""
        starts = list(dict.fromkeys(filter(None, self._positions.values())))
        drives, _ = self._router.drives(Journey(point, inbound=True), starts)
        return dict(zip(starts, drives, strict=True))

    def _meters(self, unit: Unit, call: Call) -> float:
        if not call.point:
            return _UNKNOWN_DISTANCE
        start = self._positions.get(unit.key)
        if not start:
            return _UNKNOWN_DISTANCE
        return meters_between(start, call.point)

    def distance_text(self, unit: Unit, call: Call) -> str:
        drive = self._drive(unit, call)
        if drive:
            if drive.minutes is None:
                return "cut off by closed roads"
            basis = "by road" if drive.by == "road" else "estimated"
            return f"{drive.minutes:.0f} min {basis}"
        meters = self._meters(unit, call)
        if meters == _UNKNOWN_DISTANCE:
            return ""
        return f"{miles_text(meters)} direct"
