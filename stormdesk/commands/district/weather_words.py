"""Reading a typed weather warning: what it is, and when it ends."""

import re
from datetime import datetime, timedelta

from stormdesk.commands.context import Context
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.times import parse_time
from stormdesk.model.weather.facts import FLASH_FLOOD, FOR_CREWS, TORNADO

EVENT = r"(?:[a-z]+[\s-]+){1,4}(?:warning|watch|advisory|emergency)"
END = r"\d{1,2}(?::?\d\d)?(?:\s*[ap]\.?m?\.?)?|\d{4}-\d\d-\d\d[ T][\d:]+"
_SPELLINGS = {"flashflood": "flash flood", "tstorm": "thunderstorm", "t storm": "thunderstorm", "tor": "tornado"}
_LIKENESS = 0.8  # of a mistyped hazard to the right spelling
_HOURS_IF_NOT_SAID = {TORNADO: 1}
_USUAL_HOURS = 6
_LONGEST_HOURS = {TORNADO: 3, FLASH_FLOOD: 12}  # by a time of day; any longer, and that time has just passed
_MOST_DAYS = 14


def event_named(text: str) -> tuple[str, bool]:
    """The Weather Service's name for an event, and whether it is an emergency. A slip must not cost the duty."""
    from difflib import get_close_matches

    words = key_of(text.replace("-", " "))
    if not re.fullmatch(EVENT, words):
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


def end_of(ctx: Context, event: str, until: str, minutes: int) -> datetime:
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
    if re.match(r"\d{4}-", text):
        return parse_time(text, ctx.op.zone, ctx.at)
    readings = [text]
    if re.fullmatch(r"(?:[1-9]|1[0-2]):?\d\d", text):
        readings = [f"{text} am", f"{text} pm"]
    tomorrow = ctx.at + timedelta(days=1)
    ends = min(parse_time(reading, ctx.op.zone, tomorrow) for reading in readings)
    if ends - ctx.at > timedelta(hours=_LONGEST_HOURS.get(event, 24)):
        raise Refusal(f"{text} has passed: it is {ctx.time(ctx.at)}. If it does last that long, give the date too.")
    return ends
