"""Orders for the whole district: Fallback, standby, recall and cover, and which units are staffed."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.units.status import oos
from stormdesk.model.calls.call import Call, Status
from stormdesk.model.calls.priority import Priority
from stormdesk.model.district.facts import FallbackSet
from stormdesk.model.district.posture import FALLBACK_HOLD, Fallback
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import DistrictMarked, MarkKind, UnitMarked
from stormdesk.model.phrases import brief, counted, joined, some
from stormdesk.model.region.boxes import Area
from stormdesk.model.units.facts import UnitService
from stormdesk.model.units.unit import Unit
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.call_procedure import DISPATCHING_RULE

GROUP = "Storm"
_OFF = ("off", "0", "end")
_LEVELS = ("1", "2", "off")
_EVERYWHERE = (None,)  # an order with no area


def _areas(board: Board) -> Iterable[str]:
    names = [order.area.name for order in board.op.posture.in_force if order.area]
    names += [f"Box {box.number}" for box in board.op.boxes.by_number.values()]
    return dict.fromkeys(names)


@command("fallback {level} [{areas}]", label="Fallback", group=GROUP)
def fallback(
    ctx: Context,
    level: Annotated[str, Arg(word=True, choices=lambda _: _LEVELS)],
    areas: Annotated[str, Arg("Only in", choices=_areas)] = "",
) -> Outcome:
    """1: one unit to every call. 2: Medium and Low calls are also held, apart from fires and rescues. off: lift it.
    With boxes, streets or towns, it holds only there."""
    if level.casefold() not in (*_LEVELS, *_OFF):
        raise Refusal("Write: fallback 1, fallback 2 or fallback off, and then any boxes, streets or towns.")
    names = re.split(r"[,;]", re.sub(r"(?i)^(in|for|@)\s+", "", areas))
    places = tuple(_area(ctx, name) for name in names if name.strip())
    in_force = [order for order in ctx.op.posture.in_force if not ctx.back_dated_before(order.start)]
    if level.casefold() in _OFF:
        return _lifting(ctx, places, in_force)
    return _ordering(ctx, int(level), places, in_force)


def _ordering(ctx: Context, level: int, places: tuple[Area, ...], in_force: list[Fallback]) -> Outcome:
    spared = ctx.op.policy.responses.never_held
    orders = [Fallback("", level, area, spared, ctx.at) for area in places or _EVERYWHERE]
    areas_at_this_level = [order.area for order in in_force if order.level == level]
    if all(order.area in areas_at_this_level for order in orders):
        raise Refusal(f"{orders[0].label} is already in force.")
    if places and any(order.area is None and order.level > level for order in in_force):
        raise Refusal("Fallback 2 is in force everywhere. First write: fallback 1")

    heading = f"Fallback {level}"
    if places:
        heading += f" in {some([area.name for area in places])}"
    parts = [heading]
    calls = [call for call in ctx.op.calls.values() if call.open and any(order.takes_in(call) for order in orders)]
    if level == 1:
        parts.append("one unit to every call")
    else:
        waiting = [call for call in calls if call.status is Status.STACKED and call.call_type not in spared]
        held = sum(call.priority in (Priority.MEDIUM, Priority.LOW) for call in waiting)
        parts.append(f"{counted(held, 'waiting call')} held")
    if places and not calls:
        parts.append(ctx.warn("no open call is there: it goes by the words of an address", duty=None))
    return ctx.outcome(joined(*parts), FallbackSet(level, places, spared))


def _lifting(ctx: Context, places: tuple[Area, ...], in_force: list[Fallback]) -> Outcome:
    lifted = in_force
    if places:
        names = {key_of(area.name) for area in places}
        lifted = [order for order in in_force if order.area and key_of(order.area.name) in names]
    corrects_the_past = ctx.back_dated and ctx.op.posture.fallbacks
    if not lifted and not corrects_the_past:
        if in_force:
            raise Refusal(f"In force now: {some([order.label for order in in_force])}.")
        raise Refusal("Fallback is not in force.")

    remaining = [order for order in in_force if order not in lifted]
    holding = [order for order in remaining if order.level == 2]
    held = [call for call in ctx.op.calls.values() if call.hold == FALLBACK_HOLD]
    released = [call for call in held if not any(order.takes_in(call) for order in holding)]
    parts = ["Fallback lifted"]
    if released:
        parts.append(f"{counted(len(released), 'held call')} back on the stack")
    parts += [f"still {order.label}" for order in remaining]
    return ctx.outcome(joined(*parts), FallbackSet(0, places))


def _area(ctx: Context, name: str) -> Area:
    """A box's extent is copied into the entry, so that a later list of boxes does not change who was held."""
    name = " ".join(name.split())
    boxes = ctx.op.boxes
    boxes_so_named = (box for box in boxes.by_number.values() if key_of(box.name) == key_of(name))
    box = boxes.get(name) or next(boxes_so_named, None)
    if box:
        return Area(f"Box {box.number}", box.addresses, box.outline)
    if boxes and re.fullmatch(r"(?i)(box )?\d+", name):
        raise Refusal(f"There is no box {brief(name.split()[-1], 20)}.")
    return Area(name, (name,))


@command("standby [{who}]", label="Emergency standby", group=GROUP)
def standby(ctx: Context, who: Annotated[str, Arg("Who, or: off")] = "All companies") -> Outcome:
    """Members are to staff their stations, until "standby off". No call is made."""
    if who.casefold() not in _OFF:
        return ctx.outcome(f"Emergency standby: {brief(who)}", DistrictMarked(MarkKind.STANDBY, who))
    if not ctx.op.posture.standing(MarkKind.STANDBY):
        raise Refusal("No standby is in force.")
    return ctx.outcome("Emergency standby is released", DistrictMarked(MarkKind.STANDBY))


@command("recall {stage} [{call}]", label="Recall", group=GROUP)
def recall(
    ctx: Context, stage: Annotated[str, Arg(word=True, choices=lambda _: _LEVELS)], call: Call | None = None
) -> Outcome:
    """Recall off-duty members at stage 1 or 2, for a call or for the district, until "recall off"."""
    if stage in ("1", "2"):
        if call is None:
            return ctx.outcome(f"Stage {stage} recall", DistrictMarked(MarkKind.RECALL, stage))
        mark = DistrictMarked(MarkKind.RECALL, stage, ref=call.id)
        return ctx.outcome(f"Stage {stage} recall for call {call.number}", mark)
    if stage.casefold() not in _OFF:
        raise Refusal("Write: recall 1, recall 2 or recall off")
    if not ctx.op.posture.standing(MarkKind.RECALL):
        raise Refusal("No recall is in force.")
    return ctx.outcome("The recall is over", DistrictMarked(MarkKind.RECALL))


def _stations(board: Board) -> Iterable[str]:
    return sorted({unit.station for unit in board.op.units.values() if unit.station})


@command("{unit} covers {station}", "{unit} cover {station}", label="Cover a station", group="Unit")
def covers(ctx: Context, unit: Unit, station: Annotated[str, Arg("Station, or: off", choices=_stations)]) -> Outcome:
    """The unit moves up to a station, and runs in place of that station's units when they are out."""
    if station.casefold() not in _OFF:
        return ctx.outcome(f"{unit.name} covers {brief(station)}", DistrictMarked(MarkKind.COVER, station, unit.name))
    if unit.key not in ctx.op.posture.covers:
        raise Refusal(f"{unit.name} is not covering a station.")
    return ctx.outcome(f"{unit.name} returns to its own station", DistrictMarked(MarkKind.COVER, unit=unit.name))


@command("{unit} onair", "{unit} on air", label="On the air", group="Unit", shown_with="mutual-aid")
def onair(ctx: Context, unit: Unit) -> Outcome:
    """The unit can be reached by radio, so it is told before mutual aid is asked for."""
    return ctx.outcome(f"{unit.name} is on the air", UnitMarked(unit.name, MarkKind.ON_AIR, "yes"))


@command("{unit} offair", "{unit} off air", label="Off the air", group="Unit", shown_with="mutual-aid")
def offair(ctx: Context, unit: Unit) -> Outcome:
    """The unit has signed off."""
    return ctx.outcome(f"{unit.name} is off the air", UnitMarked(unit.name, MarkKind.ON_AIR))


@command("{unit} training", "{unit} in training", label="Training", group="Unit", shown_with=DISPATCHING_RULE)
def training(ctx: Context, unit: Unit) -> Outcome:
    """The unit is at training, and takes no calls until it is available again."""
    return _unavailable(ctx, unit, "training")


@command("{unit} offduty", "{unit} off duty", label="Off duty", group="Unit", shown_with=DISPATCHING_RULE)
def off_duty(ctx: Context, unit: Unit) -> Outcome:
    """The unit has no crew, and takes no calls until it is on duty or available again."""
    return _unavailable(ctx, unit, "off duty")


@command("{unit} onduty", "{unit} on duty", label="On duty", group="Unit", shown_with=DISPATCHING_RULE)
def on_duty(ctx: Context, unit: Unit) -> Outcome:
    """The unit has a crew again."""
    if unit.in_service and not ctx.back_dated:
        raise Refusal(f"{unit.name} is already on duty.")
    return ctx.outcome(f"{unit.name} on duty", UnitService(unit.name, in_service=True))


def _unavailable(ctx: Context, unit: Unit, reason: str) -> Outcome:
    if unit.in_service or unit.service_note == reason:
        outcome = oos(ctx, unit, reason)
        return replace(outcome, message=joined(outcome.message, reason))
    # The unit is already out of service, so only the reason changes.
    changed = UnitService(unit.name, in_service=False, reason=reason)
    return ctx.outcome(joined(f"{unit.name} out of service", reason), changed)
