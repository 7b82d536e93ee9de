"""The choice of a unit's next call among those of one priority: the nearest, unless the oldest's turn has come."""

from collections.abc import Iterable, Sequence
from datetime import timedelta
from functools import cached_property, partial
from heapq import nlargest
from itertools import takewhile

from msgspec import Struct

from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.calls.facts import Parted, Ranked, Restacked, Stage, Staged, Taken
from stormdesk.model.calls.priority import Priority
from stormdesk.model.entry import logical_order
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import some
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.needs import logged_only, strike_off
from stormdesk.rules.dispatch.procedure_cache import ProcedureCache
from stormdesk.rules.dispatch.recommend import card_order
from stormdesk.rules.dispatch.runs.legs import Leg, Legs
from stormdesk.rules.dispatch.runs.positions import Position, latest_moment, position_of
from stormdesk.rules.dispatch.stack import ROUTINE, Stack
from stormdesk.rules.dispatch.unit_ranking import may_suit

_MOST_CONSIDERED = 300  # the oldest calls of each priority, so that choosing costs no more as the stack grows


class Pick(Struct, frozen=True):
    """The call that was chosen, if one can be reached, and what was passed over for it."""

    leg: Leg | None
    older: Call | None = None  # the oldest that the unit could have taken, if that is another call
    is_its_turn: bool = False  # it was chosen for its age, over a nearer call
    cut_off: tuple[Call, ...] = ()  # calls that would have come before it

    @property
    def words(self) -> str:
        """Such as "2 min away by road; 14 has waited longer"."""
        parts = [self.leg.words] if self.leg else []
        if self.older:
            parts.append(f"{self.older.number} has waited longer")
        elif self.is_its_turn:
            parts.append("others are nearer, but it has waited longest")
        elif self.leg:
            parts.append("it has waited longest")
        if self.cut_off:
            parts.append(f"closed roads cut off {some([call.number for call in self.cut_off], 3)}")
        return "; ".join(filter(None, parts))


class Chooser:
    """What chooses calls for one unit. It is good until the operation next changes."""

    def __init__(self, unit: Unit, op: Operation, stack: Stack, procedures: ProcedureCache, legs: Legs) -> None:
        self.unit = unit
        self.legs = legs
        self._op = op
        self._stack = stack
        self._procedures = procedures

    def start(self) -> Position:
        """Where the unit is."""
        return position_of(self.unit, self._op, latest_moment(self._op))

    def candidates(self, priority: Priority) -> list[Call]:
        """The waiting calls of a sort that the unit can answer, and that no unit has queued. The oldest is first."""
        calls = list(map(self._op.calls.__getitem__, self._stack.oldest(priority, _MOST_CONSIDERED)))
        call_types = {call.call_type for call in calls}
        suited = {call_type for call_type in call_types if may_suit(self.unit, call_type, self._op.policy)}
        return [call for call in calls if call.call_type in suited and (not call.assignments or self._is_open_to(call))]

    def breaking_in(self, priority: Priority, stop: Assignment) -> list[Call]:
        """The calls of a graver priority that go ahead of a run's next stop, which are those that are new to it.

        One that was waiting at that priority when the run was made was left out of it on purpose.
        """
        queued = (self._op.calls[later.call] for later in self.unit.queue)
        raised = [call for call in queued if call.priority is priority and call.waiting]
        calls = raised + [call for call in self.candidates(priority) if self._has_news_since(call, stop)]
        return sorted(calls, key=lambda call: call.since)

    def suits(self, call: Call) -> bool:
        """Whether the unit is of a type for the call or, where the policy gives a response, has a part in that."""
        cached = self._procedures.of(call)
        procedure = cached.procedure
        if logged_only(procedure):
            return False
        if not self.unit.type:
            return True
        if not cached.missing:
            return self.unit.type in procedure.suitable_units[0]
        if procedure.card and self.unit.key not in card_order(procedure):
            return False
        return strike_off(self.unit, list(cached.missing), procedure.policy)

    def pick(self, start: Position, calls: Sequence[Call], planned: Sequence[Call] = ()) -> Pick:
        """`calls` are of one priority, oldest first. `planned` are those that the unit is about to be given."""
        cut_off: dict[str, Call] = {}
        nearest = self._first_open(self.legs.nearest_first(start, calls), cut_off)
        if nearest is None:
            return Pick(None, cut_off=tuple(cut_off.values()))
        older = partial(takewhile, lambda call: call is not nearest.call, calls)
        oldest = next((call for call in older() if call.id not in cut_off and self.suits(call)), None)
        if oldest and self._has_its_turn(oldest, nearest.call, planned):
            by_age = (self.legs.to_each(start, [call])[0] for call in older() if self.suits(call))
            leg = self._first_open(by_age, cut_off)
            if leg and self._has_its_turn(leg.call, nearest.call, planned):
                return Pick(leg, is_its_turn=True, cut_off=tuple(cut_off.values()))
            oldest = leg.call if leg else None
        return Pick(nearest, oldest, cut_off=tuple(cut_off.values()))

    def route_ahead(self) -> None:
        """Measure the legs that the unit's next choice is likely to need."""
        start = self.start()
        if self.unit.queue:
            self.legs.to_each(start, [self._op.calls[self.unit.queue[0].call]])
            return
        for priority in ROUTINE:
            if self.pick(start, self.candidates(priority)).leg:
                return

    def _first_open(self, legs: Iterable[Leg], cut_off: dict[str, Call]) -> Leg | None:
        """The first leg that can be driven, to a call that suits. Those before it that cannot go into `cut_off`."""
        for leg in legs:
            if not self.suits(leg.call):
                continue
            if not leg.is_cut_off:
                return leg
            cut_off[leg.call.id] = leg.call
        return None

    def _has_its_turn(self, oldest: Call, nearest: Call, planned: Sequence[Call]) -> bool:
        """It has if the nearest came in long after it, and so did each of the last few that the unit was given."""
        policy = self._op.policy.runs
        if nearest.since - oldest.since <= timedelta(minutes=policy.grace_minutes):
            return False
        latest_first = [*reversed(planned), *self._last_given]
        return all(call.since > oldest.since for call in latest_first[: policy.passes])

    @cached_property
    def _last_given(self) -> list[Call]:
        """The latest first. A call that was taken back from the unit does not count."""
        assignments = self._op.assignments_of(self.unit.key)
        kept = [each for each in assignments if not each.ending or each.onscene]
        latest = nlargest(self._op.policy.runs.passes, kept, key=lambda each: (each.queued, each.since, each.order))
        return [self._op.calls[assignment.call] for assignment in latest]

    def _is_open_to(self, call: Call) -> bool:
        """Not if it is queued, or is on the stack only because this unit has just cleared it without arriving."""
        last = self.unit.last
        if last and last.call == call.id and not (last.ending or last.onscene or self.unit.current):
            return False
        return not call.queued

    def _has_news_since(self, call: Call, stop: Assignment) -> bool:
        # Another station's call may have a low logical clock, and a quick entry may have the same time.
        for entry in self._op.entries_of(call.id):
            is_later = entry.recorded > stop.since or logical_order(entry) > stop.order
            if is_later and _puts_on_the_stack(entry.fact, self.unit):
                return True
        return False


def _puts_on_the_stack(fact: Fact, unit: Unit) -> bool:
    """Whether it brings a call to the stack or moves it there. Taking the call from this very unit is no news to it."""
    if isinstance(fact, Staged):
        return fact.stage is not Stage.QUEUED and key_of(fact.unit) != unit.key
    return isinstance(fact, Taken | Ranked | Restacked | Parted)
