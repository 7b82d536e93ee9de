"""Weather warnings by hand, for when there is no network: one heard on the radio, its end, and who has been told."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.reminders import done_mark
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import brief, counted, joined, some
from stormdesk.model.times import parse_time
from stormdesk.model.weather.alerts import InForce
from stormdesk.model.weather.facts import FLASH_FLOOD, FOR_CREWS, TORNADO, AlertEnded, AlertIssued
from stormdesk.rules.board import Board
from stormdesk.rules.duties.units.weather import WARN_CREW

GROUP = "Storm"
_EVENT = r"(?:[a-z]+[\s-]+){1,4}(?:warning|watch|advisory|emergency)"
_END = r"\d{1,2}(?::?\d\d)?(?:\s*[ap]\.?m?\.?)?|\d{4}-\d\d-\d\d[ T][\d:]+"
_USUAL = (TORNADO, FLASH_FLOOD, "Severe Thunderstorm Warning", "Tornado Emergency", "Flash Flood Emergency")
_SPELLINGS = {"flashflood": "flash flood", "tstorm": "thunderstorm", "t storm": "thunderstorm", "tor": "tornado"}
_LIKENESS = 0.8  # of a mistyped hazard to the right spelling
_HOURS_IF_NOT_SAID = {TORNADO: 1}
_USUAL_HOURS = 6
_LONGEST_HOURS = {TORNADO: 3, FLASH_FLOOD: 12}  # by a time of day; any longer, and that time has just passed
_MOST_DAYS = 14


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


@command(
    "weather {event} [until {until}]",
    "weather {event} for {minutes} [minutes] [min]",
    "weather {event} till {until}",
    label="Weather warning heard",
    group=GROUP,
)
def weather(
    ctx: Context,
    event: Annotated[str, Arg("Warning", pattern=_EVENT, choices=_usual_events)],
    until: Annotated[str, Arg(pattern=_END)] = "",
    minutes: Annotated[int, Arg("Or for how many minutes")] = 0,
) -> Outcome:
    """A warning heard on the radio, such as: weather tornado warning until 1830. It covers the whole district, and
    replaces one of its kind that was typed before. Every crew that is out must be told of a tornado or flash flood."""
    name, emergency = _event_named(event)
    ends = _end(ctx, name, until, minutes)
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
    )
    message = f"{said.title} until {ctx.time(ends)}"
    if said.end_assumed:
        message = f"{said.title}, taken to last until {ctx.time(ends)}"
    if name not in FOR_CREWS:
        message = joined(message, "no crew is prompted for this kind")
    return ctx.outcome(message, said)


def _event_named(text: str) -> tuple[str, bool]:
    """The Weather Service's name for an event, and whether it is an emergency. A slip must not cost the duty."""
    from difflib import get_close_matches

    words = key_of(text.replace("-", " "))
    if not re.fullmatch(_EVENT, words):
        raise Refusal("Name the hazard and its level, such as tornado warning, flash flood emergency or flood watch.")
    hazard, _, level = words.rpartition(" ")
    for short, full in _SPELLINGS.items():
        hazard = re.sub(rf"\b{short}\b", full, hazard)
    if re.search(r"\b(?:no|not|cancel\w*|expired|end|test)\b", hazard):
        raise Refusal("To end a warning, write: weather over")
    if get_close_matches("tornado", hazard.split(), cutoff=_LIKENESS):
        hazard = "tornado"
    elif "flash" in hazard or get_close_matches(hazard, ["flash flood"], cutoff=_LIKENESS):
        hazard = "flash flood"
    as_warning = f"{hazard} warning".title()
    if level == "emergency" and as_warning in FOR_CREWS:
        return as_warning, True
    return f"{hazard} {level}".title(), False


def _end(ctx: Context, event: str, until: str, minutes: int) -> datetime:
    if until:
        ends = _next_time(ctx, event, until)
    elif 0 < minutes <= _MOST_DAYS * 24 * 60:
        ends = ctx.at + timedelta(minutes=minutes)
    elif minutes:
        raise Refusal(f"A warning lasts from a minute to {_MOST_DAYS} days.")
    else:
        ends = ctx.at + timedelta(hours=_HOURS_IF_NOT_SAID.get(event, _USUAL_HOURS))
    if not ctx.at < ends <= ctx.at + timedelta(days=_MOST_DAYS):
        raise Refusal(f"A warning must end within the next {_MOST_DAYS} days, and {ctx.time(ends)} is not in them.")
    return ends


def _next_time(ctx: Context, event: str, text: str) -> datetime:
    """The next such time. The radio says "until 630" in the evening too, so that is whichever 6:30 comes first."""
    text = re.sub(r"^(\d{1,2})(?![\d:])", r"\1:00", text.strip())
    if "-" in text:
        return parse_time(text, ctx.op.zone, ctx.at)
    readings = [text]
    if re.fullmatch(r"(?:[1-9]|1[0-2]):?\d\d", text):
        readings = [f"{text} am", f"{text} pm"]
    tomorrow = ctx.at + timedelta(days=1)
    ends = min(parse_time(reading, ctx.op.zone, tomorrow) for reading in readings)
    if ends - ctx.at > timedelta(hours=_LONGEST_HOURS.get(event, 24)):
        raise Refusal(f"{text} has passed: it is {ctx.time(ctx.at)}. If it does last that long, give the date too.")
    return ends
