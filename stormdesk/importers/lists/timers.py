"""One timer to and from the text that a person writes, in a table or in the Set-up window."""

import re

from msgspec.structs import replace

from stormdesk.importers.lists.policy_rows import Values
from stormdesk.importers.tables.cells import as_identifier, yes_or_no
from stormdesk.model.errors import Refusal
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, counted
from stormdesk.model.policy.facts import Timer
from stormdesk.rules.duties.timers import ALWAYS, MINUTES, TIMERS, TRIES

SWITCH_WORDS = {"on": True, "enabled": True, "active": True, "off": False, "disabled": False, "inactive": False}
_SETTINGS = ("on", "minutes", "tries")
_DURATION = re.compile(
    r"(?P<number>\d{1,9}(?:[.,]\d*)?(?:e[+-]?\d\d?)?|[.,]\d+) ?"
    r"(?P<unit>|m|mins?|minutes?|h|hrs?|hours?|s|secs?|seconds?)\.?"
)
_MINUTES_BY_UNIT = {"": 1, "m": 1, "h": 60, "s": 1 / 60}  # by the unit's first letter
# 1.200 could be either. From 11.000 up, thousands would be over a week, so those can only be decimals.
_THOUSANDS_OR_DECIMALS = re.compile(r"(?:[1-9]|10)[.,]\d{3}(?!\d|e)")
_MOST_MINUTES = 7 * 24 * 60
_MOST_TRIES = 20


def usual_timer(op: Operation, name: str) -> Timer:
    """The timer as the procedures have it before the agency's changes, with only the number that it uses."""
    rule, _, priority = name.partition("/")
    duty = op.setup.policy_set.policy.duties.get(rule)
    if duty is None:
        return Timer(name, on=False)
    if priority:
        by_priority = duty.minutes_by_priority
        return Timer(name, on=duty.on and priority in by_priority, minutes=by_priority.get(priority))
    if TIMERS[name].measure == MINUTES:
        return Timer(name, on=duty.on, minutes=duty.minutes)
    if TIMERS[name].measure == TRIES:
        return Timer(name, on=duty.on, tries=duty.tries)
    return Timer(name, on=duty.on)


def timer_in_force(op: Operation, name: str) -> Timer:
    """The usual timer with the agency's changes. One that is switched off still has its number."""
    own = op.setup.timers.get(name, Timer(name))
    changes = {setting: getattr(own, setting) for setting in _SETTINGS if getattr(own, setting) is not None}
    return replace(usual_timer(op, name), **changes)


def differing_part(op: Operation, timer: Timer) -> Timer:
    """Only what differs from the procedures is stored, so that the rest follows them if they change."""
    usual = usual_timer(op, timer.name)
    as_usual = [setting for setting in _SETTINGS if getattr(timer, setting) == getattr(usual, setting)]
    return replace(timer, **dict.fromkeys(as_usual))


def when_due(timer: Timer) -> str:
    """The timer in words, such as "20 minutes after the last contact"."""
    since = TIMERS[timer.name].since
    if timer.tries is not None:
        return f"After {counted(timer.tries, 'unanswered hail')}"
    if timer.minutes:
        unit = "minute" if timer.minutes == 1 else "minutes"
        return f"{timer.minutes:g} {unit} after {since}"
    is_a_clause = since.startswith(("it ", "they ", "a ", "two "))
    if is_a_clause:
        return f"At once when {since}"
    return "At once"


def timer_from(op: Operation, name: str, values: Values) -> Timer:
    """The timer as it would be with these values. What is not given stays as it is."""
    timer = timer_in_force(op, name)
    measure = TIMERS[name].measure
    minutes = values.get("minutes", "")
    tries = values.get("tries", "")
    if minutes.casefold() == "off":
        return replace(timer, on=_switch_in("off", measure))
    if values.get("on"):
        timer = replace(timer, on=_switch_in(values["on"], measure))

    if minutes and measure == MINUTES:
        timer = replace(timer, minutes=_minutes_in(minutes))
    elif minutes and _minutes_in(minutes) != 0:
        if measure == TRIES:
            raise Refusal("it has no minutes, but a number of tries")
        raise Refusal("it has no minutes")
    if tries:
        if measure != TRIES:
            raise Refusal("it does not count tries")
        timer = replace(timer, tries=_tries_in(tries))

    if measure == MINUTES and timer.on and timer.minutes is None:
        raise Refusal("it needs its minutes")
    if TIMERS[name].repeats and minutes and (timer.minutes or 0) < 1:
        raise Refusal("it comes round again and again, so it needs at least 1 minute")
    return timer


def _switch_in(cell: str, measure: str) -> bool:
    is_on = SWITCH_WORDS.get(cell.casefold(), yes_or_no(cell))
    if is_on is None:
        raise Refusal(f'"{brief(cell, 30)}" is neither on nor off')
    if not is_on and measure == ALWAYS:
        raise Refusal("a Mayday cannot be switched off")
    return is_on


def _minutes_in(cell: str) -> float:
    text = cell.casefold().removeprefix("'").removeprefix("+")
    if text in ("at once", "immediately", "now"):
        return 0
    if _THOUSANDS_OR_DECIMALS.match(text):
        raise Refusal(f'"{brief(cell, 30)}" could be thousands or decimals. Write it as 1200 or as 1.2')
    ungrouped = re.sub(r"(?<=\d)[ '](?=\d{3})", "", text)
    duration = _DURATION.fullmatch(ungrouped)
    if not duration:
        raise Refusal(f'"{brief(cell, 30)}" is not a plain number of minutes, such as 20 or 1.5')
    number = float(duration["number"].replace(",", "."))
    minutes = round(number * _MINUTES_BY_UNIT[duration["unit"][:1]], 2)
    if minutes > _MOST_MINUTES:
        raise Refusal(f'"{brief(cell, 30)}" is over a week. To do without the timer, switch it off')
    return minutes


def _tries_in(cell: str) -> int:
    text = as_identifier(cell)
    if not re.fullmatch(r"[0-9]{1,2}", text) or not 1 <= int(text) <= _MOST_TRIES:
        raise Refusal(f'"{brief(cell, 30)}" is not a number of tries from 1 to {_MOST_TRIES}')
    return int(text)
