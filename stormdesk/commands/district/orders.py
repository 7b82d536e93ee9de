"""Orders for the whole district: Fallback, standby, recall and cover, and which units are staffed."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.scene.alarms import CARDS
from stormdesk.commands.units.assigning import oos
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

GROUP = "Storm"
_OFF = ("off", "0", "end")
_LEVELS = ("1", "2", "off")


def _areas(board: Board) -> Iterable[str]:
    named = (each.area.name for each in board.op.posture.in_force if each.area)
    return dict.fromkeys((*named, *(f"Box {box.number}" for box in board.op.boxes.by_number.values())))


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
    places = tuple(
        _area(ctx, name) for name in re.split(r"[,;]", re.sub(r"(?i)^(in|for|@)\s+", "", areas)) if name.strip()
    )
    standing = [each for each in ctx.op.posture.in_force if not ctx.back_dated or each.start <= ctx.at]
    if level.casefold() in _OFF:
        return _lift(ctx, places, standing)
    new = [Fallback("", int(level), area, ctx.op.policy.responses.never_held, ctx.at) for area in places or (None,)]
    if all(any((each.level, each.area) == (old.level, old.area) for old in standing) for each in new):
        raise Refusal(f"{new[0].label} is already in force.")
    if places and any(old.area is None and old.level > int(level) for old in standing):
        raise Refusal("Fallback 2 is in force everywhere. First write: fallback 1")
    where = f" in {some([area.name for area in places])}" if places else ""
    message = joined(f"Fallback {level}{where}", _effect(ctx, new))
    return ctx.outcome(message, FallbackSet(int(level), places, new[0].spared))


def _effect(ctx: Context, new: list[Fallback]) -> str:
    there = [call for call in ctx.op.calls.values() if call.open and any(each.takes_in(call) for each in new)]
    unseen = ""
    if new[0].area and not there:
        unseen = ctx.warn("no open call is there: it goes by the words of an address", duty=None)
    if new[0].level == 1:
        return joined("one unit to every call", unseen)
    waiting = (call for call in there if call.status is Status.STACKED and call.call_type not in new[0].spared)
    held = sum(call.priority in (Priority.MEDIUM, Priority.LOW) for call in waiting)
    return joined(f"{counted(held, 'waiting call')} held", unseen)


def _lift(ctx: Context, places: tuple[Area, ...], standing: list[Fallback]) -> Outcome:
    names = {key_of(area.name) for area in places}
    ended = [each for each in standing if not places or (each.area and key_of(each.area.name) in names)]
    if not ended and not (ctx.back_dated and ctx.op.posture.fallbacks):
        raise Refusal(
            f"In force now: {some([each.label for each in standing])}." if standing else "Fallback is not in force."
        )
    left = [each for each in standing if each not in ended]
    held = (call for call in ctx.op.calls.values() if call.hold == FALLBACK_HOLD)
    back = sum(not any(each.level == 2 and each.takes_in(call) for each in left) for call in held)
    message = joined(
        "Fallback lifted",
        f"{counted(back, 'held call')} back on the stack" if back else "",
        *(f"still {each.label}" for each in left),
    )
    return ctx.outcome(message, FallbackSet(0, places))


def _area(ctx: Context, name: str) -> Area:
    """A box is copied into the entry, so that a later list of boxes does not change who was held."""
    name, boxes = " ".join(name.split()), ctx.op.boxes
    box = boxes.get(name) or next(
        (each for each in boxes.by_number.values() if key_of(each.name) == key_of(name)), None
    )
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
        mark = DistrictMarked(MarkKind.RECALL, stage, ref=call.id if call else "")
        return ctx.outcome(f"Stage {stage} recall" + (f" for call {call.number}" if call else ""), mark)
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


@command("{unit} training", "{unit} in training", label="Training", group="Unit", shown_with=CARDS)
def training(ctx: Context, unit: Unit) -> Outcome:
    """The unit is at training, and takes no calls until it is available again."""
    return _unavailable(ctx, unit, "training")


@command("{unit} offduty", "{unit} off duty", label="Off duty", group="Unit", shown_with=CARDS)
def off_duty(ctx: Context, unit: Unit) -> Outcome:
    """The unit has no crew, and takes no calls until it is on duty or available again."""
    return _unavailable(ctx, unit, "off duty")


@command("{unit} onduty", "{unit} on duty", label="On duty", group="Unit", shown_with=CARDS)
def on_duty(ctx: Context, unit: Unit) -> Outcome:
    """The unit has a crew again."""
    if unit.in_service and not ctx.back_dated:
        raise Refusal(f"{unit.name} is already on duty.")
    return ctx.outcome(f"{unit.name} on duty", UnitService(unit.name, True))


def _unavailable(ctx: Context, unit: Unit, reason: str) -> Outcome:
    if unit.in_service or unit.service_note == reason:
        outcome = oos(ctx, unit, reason)
        return replace(outcome, message=joined(outcome.message, reason))
    return ctx.outcome(joined(f"{unit.name} out of service", reason), UnitService(unit.name, False, reason))
