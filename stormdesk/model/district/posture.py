"""How the whole district stands: Fallback, standby, recall and cover."""

from collections.abc import Sequence
from datetime import datetime

from msgspec import Struct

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


class Fallback(Struct):
    """One level in one area, or everywhere, for a time."""

    id: str  # its entry's
    level: int
    area: Area | None
    spared: tuple[str, ...]
    start: datetime
    end: datetime | None = None

    @property
    def label(self) -> str:
        return f"Fallback {self.level}" + (f" in {self.area.name}" if self.area else "")

    def takes_in(self, call: Call) -> bool:
        if self.area is None:
            return True
        boxed = key_of(self.area.name) == f"box {key_of(call.marks.text(MarkKind.BOX))}"
        return boxed or self.area.fit(call.address, call.point) > 0


class Posture(Struct):
    fallbacks: tuple[Fallback, ...] = ()  # all there have been
    marks: Marks = NO_MARKS

    @property
    def in_force(self) -> list[Fallback]:
        return [each for each in self.fallbacks if each.end is None]

    def level_for(self, call: Call, at: datetime | None = None) -> int:
        """Where two apply, the higher holds."""
        then = [f for f in self.fallbacks if f.start <= at and not (f.end and f.end <= at)] if at else self.in_force
        return max((each.level for each in then if each.takes_in(call)), default=0)

    def standing(self, what: MarkKind) -> Mark | None:
        """The standby or recall that is in force."""
        return mark if (mark := self.marks.last(what)) and mark.text else None

    @property
    def covers(self) -> dict[str, Mark]:
        """By the key of the unit that has moved. The mark's text is the station."""
        latest = {key_of(mark.unit): mark for mark in self.marks.of(MarkKind.COVER)}
        return {key: mark for key, mark in latest.items() if mark.text}

    @property
    def orders(self) -> list[tuple[str, datetime]]:
        """All that is in force, each in words and with its start."""
        standby, recall = self.standing(MarkKind.STANDBY), self.standing(MarkKind.RECALL)
        return [
            *((each.label, each.start) for each in sorted(self.in_force, key=lambda each: -each.level)),
            *([("Standby", standby.at)] if standby else []),
            *([(f"Stage {recall.text} recall", recall.at)] if recall else []),
            *((f"{mark.unit} covers {mark.text}", mark.at) for mark in self.covers.values()),
        ]


def fold_posture(entries: list[Entry]) -> Posture:
    story, fallbacks = story_order(entries), list[Fallback]()
    for entry in story:
        if isinstance(fact := entry.fact, FallbackSet):
            names = {key_of(area.name) for area in fact.areas}
            for each in fallbacks:
                replaced = key_of(each.area.name) in names if each.area else not names
                if each.end is None and (replaced or not (fact.level or names)):
                    each.end = max(each.start, entry.at)
            if fact.level:
                fallbacks += [
                    Fallback(entry.id, fact.level, area, fact.spared, entry.at) for area in fact.areas or (None,)
                ]
    return Posture(tuple(fallbacks), marks_in(story))


def fold_boxes(entries: list[Entry]) -> Boxes:
    boxes = {}
    for entry in sorted(entries, key=logical_order):
        if isinstance(fact := entry.fact, BoxesListed):
            boxes.update({key_of(box.number): box for box in fact.boxes})
            for number in fact.removed:
                boxes.pop(key_of(number), None)
    return Boxes(boxes.values())


def hold_under(fallbacks: Sequence[Fallback], call: Call) -> None:
    """Fallback 2 holds a Medium or Low call for as long as both last, unless a person releases it.

    The hold is computed and not written, so it takes in calls from CAD and from other laptops, and lifting it cannot
    leave one behind.
    """
    spells = [
        (each.start, min(filter(None, (each.end, _released(call, each))), default=None))
        for each in fallbacks
        if each.level == 2 and call.call_type not in each.spared and each.takes_in(call)
    ]
    if not spells:
        return
    edges = sorted({at for spell in spells for at in spell if at})
    phases: list[Phase] = []
    for phase, after in zip(call.phases, (*call.phases[1:], None), strict=True):
        if phase.status is not Status.STACKED or phase.priority in (Priority.HIGH, Priority.UNTRIAGED):
            phases.append(phase)
            continue
        for at in (phase.at, *(edge for edge in edges if phase.at < edge and (after is None or edge < after.at))):
            held = any(start <= at and (end is None or at < end) for start, end in spells)
            phases.append(Phase(at, Status.HELD if held else Status.STACKED, phase.priority))
    if call.status is Status.STACKED and phases[-1].status is Status.HELD:
        call.status, call.hold, call.held_at = Status.HELD, FALLBACK_HOLD, phases[-1].at
    call.phases = tuple(phases)


def _released(call: Call, fallback: Fallback) -> datetime | None:
    return next((at for at in call.restacked if at >= fallback.start), None)
