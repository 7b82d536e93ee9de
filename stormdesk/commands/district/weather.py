"""Weather warnings by hand, for when there is no network: one heard on the radio, its end, and who has been told."""

import re
from collections.abc import Iterable
from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.district.weather_words import END, EVENT, end_of, event_named
from stormdesk.commands.reminders import done_mark
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import brief, counted, joined, some
from stormdesk.model.weather.alerts import InForce
from stormdesk.model.weather.facts import FLASH_FLOOD, FOR_CREWS, TORNADO, AlertEnded, AlertIssued
from stormdesk.rules.board import Board
from stormdesk.rules.duties.units.weather import WARN_CREW

GROUP = "Storm"
_USUAL = (TORNADO, FLASH_FLOOD, "Severe Thunderstorm Warning", "Tornado Emergency", "Flash Flood Emergency")
_LEVELS = ("warning", "emergency", "watch")
_OVER = r"(?:is |has )?(?:over|cancell?ed|expired|ended)"

Level = Annotated[str, Arg("Level", pattern="|".join(_LEVELS), choices=lambda _: _LEVELS)]
Until = Annotated[str, Arg(pattern=f"{END}|{_OVER}")]
Minutes = Annotated[int, Arg("Or for how many minutes", pattern=r"\d{1,5}")]
Area = Annotated[str, Arg("For where, as it was said", pattern=r"[a-z][a-z .,'-]*?")]


def _forms(start: str) -> tuple[str, ...]:
    """The ways in which a warning's end is said."""
    return (
        start + " [until {until}]",
        start + " [until] [till] [til] [to] [through] {until}",
        start + " for {minutes} [minutes] [min]",
        start + " for {area} until {until}",
    )


def _usual_events(board: Board) -> Iterable[str]:
    return _USUAL


def _titles(board: Board) -> Iterable[str]:
    return dict.fromkeys(alert.last.said.title for alert in reversed(board.op.weather.alerts))


@command("weather over [{event}]", "weather {event} over", label="Weather warning is over", group=GROUP)
def weather_over(
    ctx: Context, event: Annotated[str, Arg("Warning", pattern=r"[a-z][\w .:-]*?", choices=_titles)] = ""
) -> Outcome:
    """End a weather warning that was canceled or has passed. Name it if several are in force."""
    in_force = ctx.op.weather.in_force(ctx.at)
    if not in_force:
        raise Refusal("No weather warning is in force.")
    meant = [each for each in in_force if _is_named(each, event, ctx)]
    if len(meant) != 1:
        names = [_full_name(each, ctx) for each in meant or in_force]
        raise Refusal(f"Say which: {some([f'weather over {name}' for name in names])}.")
    alerts = tuple(message.said.alert for message in meant[0].alert.messages)
    title = meant[0].said.title
    return ctx.outcome(f"{title} is over", AlertEnded(alerts, title))


def _full_name(warning: InForce, ctx: Context) -> str:
    """Two warnings may have one title and one end, so each has a number."""
    return f"{warning.said.title} {ctx.op.weather.number_of(warning.alert)}"


def _is_named(warning: InForce, text: str, ctx: Context) -> bool:
    words = key_of(f"{_full_name(warning, ctx)} {warning.said.event}").split()
    return all(word in words for word in key_of(text.replace("-", " ")).split())


@command("weather told {units}", label="Crews are warned of the weather", group=GROUP)
def weather_told(ctx: Context, units: Annotated[str, Arg("Units that acknowledged, or all")]) -> Outcome:
    """Several crews have acknowledged one broadcast of every warning that is over them. Part them with commas."""
    owed = [duty for duty in ctx.board.due.of_rule(WARN_CREW, ctx.now) if duty.raised <= ctx.at or not ctx.back_dated]
    if key_of(units) != "all":
        keys = _unit_keys(units, ctx)
        owed = [duty for duty in owed if duty.about[1] in keys]
    if not owed:
        raise Refusal(f"No weather warning is waiting to be passed to {brief(units, 30)}.")
    names = list(dict.fromkeys(duty.subject for duty in owed))
    titles = " and ".join(dict.fromkeys(duty.group for duty in owed))
    message = f"{counted(len(names), 'crew')} told of the {titles}: {some(names, 12)}"
    return ctx.outcome(message, *(done_mark(ctx, duty) for duty in owed))


def _unit_keys(text: str, ctx: Context) -> set[str]:
    keys = set()
    for part in filter(str.strip, re.split(r",|\band\b", text)):
        names = [part] if ctx.op.unit_named(part.strip()) else part.split()
        for name in names:
            unit = ctx.op.unit_named(name.strip())
            if unit is None:
                raise Refusal(f'"{brief(name, 30)}" is not a unit. Name the units that acknowledged, or write all.')
            keys.add(unit.key)
    return keys


@command(*_forms("weather {event}"), label="Weather warning heard", group=GROUP)
def weather(
    ctx: Context,
    event: Annotated[str, Arg("Warning", pattern=EVENT, choices=_usual_events)],
    until: Until = "",
    minutes: Minutes = 0,
    area: Area = "",
) -> Outcome:
    """A warning heard on the radio, such as: weather tornado warning until 1830. It covers the whole district, and
    replaces one of its kind that was typed before. Every crew that is out must be told of a tornado or flash flood."""
    name, emergency = event_named(event)
    if re.fullmatch(_OVER, until, re.IGNORECASE):
        return weather_over(ctx, name)
    ends = end_of(ctx, name, until, minutes)
    replaces = []
    for each in ctx.op.weather.in_force(ctx.at):
        replaces += [old.said.alert for old in each.alert.standing(ctx.at) if old.said.typed and old.said.event == name]
    said = AlertIssued(
        ctx.new_id(),
        name,
        sent=ctx.at,
        ends=ends,
        end_assumed=not (until or minutes),
        emergency=emergency,
        replaces=tuple(replaces),
        typed=True,
        area=area,
    )
    message = f"{said.title} until {ctx.time(ends)}"
    if said.end_assumed:
        message = f"{said.title}, taken to last until {ctx.time(ends)}"
    if name not in FOR_CREWS:
        message = joined(message, "no crew is prompted for this kind")
    return ctx.outcome(message, said)


@command(*_forms("tornado {level}"), label="Tornado warning heard", group=GROUP)
def tornado(ctx: Context, level: Level, until: Until = "", minutes: Minutes = 0, area: Area = "") -> Outcome:
    """Short for: weather tornado warning, watch or emergency."""
    return weather(ctx, f"tornado {level}", until, minutes, area)


@command(*_forms("flash flood {level}"), label="Flash flood warning heard", group=GROUP)
def flash_flood(ctx: Context, level: Level, until: Until = "", minutes: Minutes = 0, area: Area = "") -> Outcome:
    """Short for: weather flash flood warning, watch or emergency."""
    return weather(ctx, f"flash flood {level}", until, minutes, area)
