"""The next calls of the free units that have a queue, or have just cleared and are still in the field.

Other free units are at their stations, and go to the oldest calls. These would cross the district to do that, so they
choose their own, one priority at a time. The unit that cleared first chooses first, so that its call does not change
when another clears.
"""

from datetime import UTC, datetime
from typing import Protocol

from msgspec.structs import replace

from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.operation import Operation
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.runs.choosing import Chooser
from stormdesk.rules.dispatch.runs.next_call import NextCall
from stormdesk.rules.dispatch.runs.positions import next_stop
from stormdesk.rules.dispatch.stack import RANKS
from stormdesk.rules.dispatch.unit_ranking import may_suit

_NEVER = datetime.min.replace(tzinfo=UTC)


class Offers(Protocol):
    """What choosing needs of the board's `Suggestions`, where each of these is explained."""

    @property
    def unoffered(self) -> list[Unit]: ...
    @property
    def short_of_units(self) -> list[Call]: ...
    def served(self) -> set[str]: ...
    def keys_to_send(self, call: Call) -> list[str]: ...
    def chooser(self, unit: Unit) -> Chooser: ...
    def for_its_gravity(self, unit: Unit, call: Call) -> NextCall: ...
    def offer_as_far_as(self, call: Call) -> None: ...
    def give(self, unit: Unit, choice: NextCall) -> None: ...


def choose_calls(units: list[Unit], offers: Offers, op: Operation) -> None:
    """Give each unit its call. The waiting life threats must have had their turns."""
    choosing = [_FieldUnit(unit, offers, op) for unit in sorted(units, key=_when_cleared)]
    for priority in RANKS:
        for each in choosing:
            if each.is_unoffered:
                each.choose_among(priority)
    for each in choosing:
        if each.is_unoffered:
            each.choose_what_is_cut_off()


def _when_cleared(unit: Unit) -> tuple[datetime, str]:
    if unit.last and unit.last.ended:
        return unit.last.ended, unit.key
    return _NEVER, unit.key


class _FieldUnit:
    """One unit, while it is choosing."""

    def __init__(self, unit: Unit, offers: Offers, op: Operation) -> None:
        self._unit = unit
        self._offers = offers
        self._op = op
        self._chooser = offers.chooser(unit)
        self._start = self._chooser.start()
        self._stop = next_stop(unit, op)
        self._cut_off: tuple[Call, ...] = ()  # those that it has passed over so far, the gravest first

    @property
    def is_unoffered(self) -> bool:
        return any(unit is self._unit for unit in self._offers.unoffered)

    def choose_among(self, priority: Priority) -> None:
        short = self._call_short_of_it(priority)
        if short:
            self._offers.give(self._unit, self._offers.for_its_gravity(self._unit, short))
        elif priority is Priority.HIGH:
            return
        elif self._stop is None:
            self._choose_nearest(self._chooser.candidates(priority))
        elif self._stop.in_run and priority.order < self._op.calls[self._stop.call].priority.order:
            self._choose_nearest(self._chooser.breaking_in(priority, self._stop))
        else:
            self._follow_queue(self._stop)

    def choose_what_is_cut_off(self) -> None:
        """With nothing else to do, the crew may be able to walk in or clear the way."""
        for call in self._cut_off:
            if call.id not in self._offers.served():
                self._give(call, "cut off by closed roads", is_cut_off=True)
                return

    def _call_short_of_it(self, priority: Priority) -> Call | None:
        for call in self._offers.short_of_units:
            if call.priority is priority and self._unit.key in self._offers.keys_to_send(call):
                return call
        return None

    def _follow_queue(self, stop: Assignment) -> None:
        call = self._op.calls[stop.call]
        [leg] = self._chooser.legs.to_each(self._start, [call])
        self._give(
            call, "next in its run" if stop.in_run else "next in its queue", leg.words, is_cut_off=leg.is_cut_off
        )

    def _choose_nearest(self, calls: list[Call]) -> None:
        offers = self._offers
        served = offers.served()
        if served:
            calls = [call for call in calls if call.id not in served]
        if calls and self._are_units_enough_for(calls):
            # No call need wait, so each has the unit that is best for it.
            offers.offer_as_far_as(calls[-1])
            calls = [call for call in calls if self._is_left_for_it(call)]
        if not calls or not self.is_unoffered:
            return
        pick = self._chooser.pick(self._start, calls)
        self._cut_off += pick.cut_off
        if pick.leg is None:
            return
        ahead = ""
        if self._stop:
            ahead = f"it is {pick.leg.call.priority.label}, so it goes before {self._op.number_of(self._stop.call)}"
        self._give(pick.leg.call, ahead, replace(pick, cut_off=self._cut_off).words)

    def _are_units_enough_for(self, calls: list[Call]) -> bool:
        """Whether other free units could take the calls too, and there are no more calls than units."""
        others = [unit for unit in self._offers.unoffered if unit is not self._unit and not unit.queue]
        if len(calls) > len(others) + 1:
            return False
        policy = self._op.policy
        rivals = [unit for unit in others if any(may_suit(unit, call.call_type, policy) for call in calls)]
        return bool(rivals) and len(calls) <= len(rivals) + 1

    def _is_left_for_it(self, call: Call) -> bool:
        return call.id not in self._offers.served() or self._unit.key in self._offers.keys_to_send(call)

    def _give(self, call: Call, *reasons: str, is_cut_off: bool = False) -> None:
        self._offers.give(self._unit, NextCall(call, "; ".join(filter(None, reasons)), is_cut_off))
