"""Reading an ETA, as a party gives one: in minutes, in hours, or as a time of day."""

import re
from datetime import timedelta
from math import ceil

from stormdesk.commands.context import Context
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief
from stormdesk.model.times import parse_time

_LEADING = r"(?i)^(?:(?:eta|in|at|by|about|around|approx\w*|within|is|of)\b[\s:.]*|~\s*)+"
_MINUTES = r"(?:m|mins?|minutes?)"
_HOURS = r"(?:h|hrs?|hours?)"
_RANGE = r"(?:\d{1,3}\s*(?:-|to)\s*)?"  # of "10-15", the later is the promise
_CLOCK = r"\d{1,2}:\d\d(?:\s*[ap]m)?|\d{4}|\d{1,2}\s*[ap]m"
_SPOKEN = {"half an hour": 30, "half hour": 30, "an hour": 60, "one hour": 60, "an hour and a half": 90}
_SPAN = rf"{_RANGE}\d{{1,3}}(?:\.\d)?\s*(?:{_HOURS}(?:\s*\d\d?\s*{_MINUTES})?|{_MINUTES})"
# Within other words, a bare number is an ETA only after a word that says so.
_AMONG_WORDS = (
    rf"(?i)\b(?:(?:eta|in|within)[\s:]+(?:(?:is|of|about|around)\s+)?)?(?:{_SPAN}|{'|'.join(reversed(_SPOKEN))})\b"
    rf"(?!\s+ago)|\b(?:eta|at|by)[\s:]+(?:{_CLOCK})\b(?!\s+[^\W\d])"
    rf"|\b(?:eta|in|within)[\s:]+(?:(?:is|of|about|around)\s+)?{_RANGE}\d{{1,3}}\b(?![:.]\d)(?!\s+[^\W\d])"
)
_LONGEST_AHEAD = timedelta(hours=20)  # a time of day beyond this has only just gone by


def eta_minutes(ctx: Context, text: str) -> int | None:
    """The minutes from the time of the action, if the whole text is an ETA."""
    text = re.sub(_LEADING, "", text.strip()).casefold().removesuffix(".").removesuffix(" out")
    if text in _SPOKEN:
        return _SPOKEN[text]
    in_minutes = re.fullmatch(rf"{_RANGE}([0-9]{{1,3}})\s*{_MINUTES}?", text)
    if in_minutes:
        return int(in_minutes[1])
    in_hours = re.fullmatch(rf"{_RANGE}([0-9]{{1,2}}(?:\.[0-9])?)\s*{_HOURS}(?:\s*([0-9]{{1,2}})\s*{_MINUTES}?)?", text)
    if in_hours:
        return round(float(in_hours[1]) * 60) + int(in_hours[2] or 0)
    if not re.fullmatch(_CLOCK, text):
        return None
    try:
        moment = parse_time(re.sub(r"^(\d\d?)\s*(?=[ap]m)", r"\1:00", text), ctx.op.zone, ctx.at + _LONGEST_AHEAD)
    except Refusal:
        return None
    if moment < ctx.at:
        return None
    return ceil((moment - ctx.at) / timedelta(minutes=1))


def required_eta(ctx: Context, text: str) -> int:
    minutes = eta_minutes(ctx, text)
    if minutes is None:
        raise Refusal(f'"{brief(text, 20)}" is not an ETA. Write minutes or a time still to come: 20, 2 h or 14:30.')
    return minutes


def split_eta(ctx: Context, text: str) -> tuple[int | None, str]:
    """The ETA that is somewhere in the words, and the words without it. Two ETAs give none."""
    found = list(re.finditer(_AMONG_WORDS, text))
    minutes = eta_minutes(ctx, found[0][0]) if len(found) == 1 else None
    if minutes is None:
        return None, text
    return minutes, f"{text[: found[0].start()]} {text[found[0].end() :]}".strip()


def eta_words(ctx: Context, minutes: int) -> str:
    return f"ETA {ctx.time(ctx.at + timedelta(minutes=minutes))}"
