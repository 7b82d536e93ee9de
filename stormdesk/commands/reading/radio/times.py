"""A time that is said in a line: "at 1405", "2:05 pm" or "10 min ago"."""

import re
from datetime import timedelta

from msgspec import Struct

from stormdesk.commands.reading.radio.line import Line
from stormdesk.model.errors import Refusal
from stormdesk.model.times import parse_time

_CLOCK = re.compile(r"(\d{1,2}:\d\d|\d{4})(?:hrs?|h)?|(\d{1,2}(?::?\d\d)?)([ap]m?)")
_RECENT = timedelta(hours=6)  # a clock time that is longer ago than this is taken to be still to come
_ROUGHLY = ("about", "around", "approx", "approximately")


class SaidTime(Struct, frozen=True):
    """A time, and where its words end."""

    when: str  # as it would be written in brackets; empty if it is still to come
    end: int
    is_bare: bool = False  # only four digits, which could as well be a call's number or a house's


def time_at(line: Line, start: int) -> SaidTime | None:
    at = start
    if line.word(at) in ("at", "@", "time"):
        at += 1
    elif (line.word(at), line.word(at + 1)) == ("as", "of"):
        at += 2
    if line.word(at) in _ROUGHLY:
        at += 1
    return _ago(line, at) or _clock(line, at)


def _ago(line: Line, at: int) -> SaidTime | None:
    joined = re.fullmatch(r"(\d{1,3})(?:m|min|mins)", line.typed(at))
    if joined and line.word(at + 1) == "ago":
        return SaidTime(f"-{joined[1]}", at + 2)
    count = 1 if line.word(at) in ("a", "an") else line.number(at)
    if count is None:
        return None
    if line.word(at + 1) == "ago":
        return SaidTime(f"-{count}", at + 2)
    if line.word(at + 2) != "ago" or line.word(at + 1)[:1] not in ("m", "h"):
        return None
    if line.word(at + 1).startswith("h"):
        count *= 60
    return SaidTime(f"-{count}", at + 3)


def _clock(line: Line, at: int) -> SaidTime | None:
    typed = line.typed(at)
    end = at + 1
    if line.typed(end) in ("am", "pm", "hrs", "hours"):
        typed += line.typed(end).replace("hours", "hrs")
        end += 1
    clock = _CLOCK.fullmatch(typed)
    if clock is None:
        return None
    if clock[3]:
        minutes = "" if len(clock[2]) > 2 else ":00"
        readings = [f"{clock[2]}{minutes} {clock[3]}"]
    elif ":" in typed and not typed.startswith("0"):
        readings = [clock[1], f"{clock[1]} pm", f"{clock[1]} am"]
    else:
        readings = [clock[1]]
    ages = {reading: _age(line, reading) for reading in readings}
    if all(age is None for age in ages.values()):
        return None
    recent = [reading for reading, age in ages.items() if age is not None and age <= _RECENT]
    return SaidTime(recent[0] if recent else "", end, is_bare=typed.isdigit())


def _age(line: Line, clock: str) -> timedelta | None:
    try:
        return line.now - parse_time(clock, line.op.zone, line.now)
    except Refusal:
        return None
