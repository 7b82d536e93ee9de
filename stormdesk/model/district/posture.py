"""How the whole district stands: Fallback, standby, recall and cover."""

from collections.abc import Sequence
from datetime import datetime

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.calls.call import Call, Phase, Status
from stormdesk.model.calls.priority import Priority
from stormdesk.model.district.facts import FallbackSet
from stormdesk.model.entry import Entry, logical_order, story_order
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.marks.marks import NO_MARKS, Mark, Marks, marks_in
from stormdesk.model.region.boxes import Area, Boxes
from stormdesk.model.region.facts import BoxesListed

FALLBACK_HOLD = "under Fallback 2"
_HOLDING_LEVEL = 2


class Fallback(Struct):
    """One level of Fallback, in one area or everywhere, for a time."""

    id: str  # its entry's
    level: int
    area: Area | None
    spared: tuple[str, ...]  # the call types that it does not hold
    start: datetime
    end: datetime | None = None

    @property
    def label(self) -> str:
        if self.area:
            return f"Fallback {self.level} in {self.area.name}"
        return f"Fallback {self.level}"

    def takes_in(self, call: Call) -> bool:
        """Whether the call is in its area, by its place or by the box that a person gave it."""
        if self.area is None:
            return True
        in_its_box = key_of(self.area.name) == f"box {key_of(call.marks.text(MarkKind.BOX))}"
        return in_its_box or self.area.fit(call.address, call.point) > 0

    def in_force_at(self, time: datetime) -> bool:
        return self.start <= time and (self.end is None or time < self.end)


class Posture(Struct):
    """The district's standing orders: every Fallback there has been, and the marks of standby, recall and cover."""

    fallbacks: tuple[Fallback, ...] = ()
    marks: Marks = NO_MARKS

    @property
    def in_force(self) -> list[Fallback]:
        return [fallback for fallback in self.fallbacks if fallback.end is None]

    def level_for(self, call: Call, at: datetime | None = None) -> int:
        """The level of Fallback that applies to a call, now or at some time. Where two apply, the higher holds."""
        fallbacks = self.in_force
        if at:
            fallbacks = [fallback for fallback in self.fallbacks if fallback.in_force_at(at)]
        return max((fallback.level for fallback in fallbacks if fallback.takes_in(call)), default=0)

    def standing(self, what: MarkKind) -> Mark | None:
        """The standby or recall that is in force. A mark with no text ends it."""
        mark = self.marks.last(what)
        return mark if mark and mark.text else None

    @property
    def covers(self) -> dict[str, Mark]:
        """The covers in force, by the key of the unit that has moved. The mark's text is the station."""
        latest = {key_of(mark.unit): mark for mark in self.marks.of(MarkKind.COVER)}
        return {key: mark for key, mark in latest.items() if mark.text}

    @property
    def orders(self) -> list[tuple[str, datetime]]:
        """All that is in force, each in words and with its start."""
        highest_first = sorted(self.in_force, key=lambda fallback: -fallback.level)
        orders = [(fallback.label, fallback.start) for fallback in highest_first]
        standby = self.standing(MarkKind.STANDBY)
        if standby:
            orders.append(("Standby", standby.at))
        recall = self.standing(MarkKind.RECALL)
        if recall:
            orders.append((f"Stage {recall.text} recall", recall.at))
        orders += [(f"{mark.unit} covers {mark.text}", mark.at) for mark in self.covers.values()]
        return orders


def fold_posture(entries: list[Entry]) -> Posture:
    story = story_order(entries)
    fallbacks: list[Fallback] = []
    for entry in story:
        order = entry.fact
        if not isinstance(order, FallbackSet):
            continue
        for fallback in fallbacks:
            if fallback.end is None and _is_ended_by(fallback, order):
                fallback.end = max(fallback.start, entry.at)
        if order.level:
            areas = order.areas or (None,)
            fallbacks += [Fallback(entry.id, order.level, area, order.spared, start=entry.at) for area in areas]
    return Posture(tuple(fallbacks), marks_in(story))


def _is_ended_by(fallback: Fallback, order: FallbackSet) -> bool:
    """An order replaces the Fallback of the areas that it names. Lifting Fallback everywhere ends them all."""
    if not order.areas:
        return fallback.area is None or order.level == 0
    if fallback.area is None:
        return False
    return key_of(fallback.area.name) in {key_of(area.name) for area in order.areas}


def fold_boxes(entries: list[Entry]) -> Boxes:
    boxes = {}
    for entry in sorted(entries, key=logical_order):
        fact = entry.fact
        if isinstance(fact, BoxesListed):
            boxes.update({key_of(box.number): box for box in fact.boxes})
            for number in fact.removed:
                boxes.pop(key_of(number), None)
    return Boxes(boxes.values())


def hold_under(fallbacks: Sequence[Fallback], call: Call) -> None:
    """Hold a stacked Medium or Low call for as long as Fallback 2 lasts, unless a person releases it.

    The hold is computed and not written, so it takes in calls from CAD and from other laptops, and lifting it cannot
    leave one behind.
    """
    holds = [_until_released(fallback, call) for fallback in fallbacks if _may_hold(fallback, call)]
    if not holds:
        return
    changes = sorted({hold.start for hold in holds} | {hold.end for hold in holds if hold.end})
    phase_ends = [*(phase.at for phase in call.phases[1:]), None]
    phases: list[Phase] = []
    for phase, end in zip(call.phases, phase_ends, strict=True):
        if phase.status is not Status.STACKED or phase.priority in (Priority.HIGH, Priority.UNTRIAGED):
            phases.append(phase)
            continue
        # The phase is split wherever a hold begins or ends within it.
        changes_within = [at for at in changes if phase.at < at and (end is None or at < end)]
        for at in (phase.at, *changes_within):
            held = any(hold.in_force_at(at) for hold in holds)
            phases.append(Phase(at, Status.HELD if held else Status.STACKED, phase.priority))
    if call.status is Status.STACKED and phases[-1].status is Status.HELD:
        call.status = Status.HELD
        call.hold = FALLBACK_HOLD
        call.held_at = phases[-1].at
    call.phases = tuple(phases)


def _may_hold(fallback: Fallback, call: Call) -> bool:
    return fallback.level == _HOLDING_LEVEL and call.call_type not in fallback.spared and fallback.takes_in(call)


def _until_released(fallback: Fallback, call: Call) -> Fallback:
    """The Fallback as it applies to one call: it ends early if a person put the call back on the stack."""
    for released in call.restacked:
        if released >= fallback.start:
            return replace(fallback, end=min(released, fallback.end or released))
    return fallback
