"""Timers as a person writes them, in a table or in the Set-up window."""

import re
from functools import cache

from msgspec.structs import replace
from rapidfuzz import fuzz, process

from stormdesk.importers.lists.plan import ListPlan
from stormdesk.importers.lists.policy_rows import RowSource, Said, Values
from stormdesk.importers.reading import Reading, Skipped
from stormdesk.importers.tables.cells import as_identifier, yes_or_no
from stormdesk.importers.tables.columns import ColumnSample
from stormdesk.importers.tables.header_names import squashed, vocabulary
from stormdesk.model.errors import Refusal
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, counted, some
from stormdesk.model.policy.amendments import Timer, TimersSet
from stormdesk.model.policy.policy import Policy
from stormdesk.model.policy.timer_words import ALWAYS, MINUTES, TIMERS, TRIES

TIMER_FIELDS = {"name": "Timer", "on": "On or off", "minutes": "Minutes", "tries": "Tries"}
_SWITCH = {"on": True, "enabled": True, "active": True, "off": False, "disabled": False, "inactive": False}
_SPAN = re.compile(
    r"(\d{1,9}(?:[.,]\d*)?(?:e[+-]?\d\d?)?|[.,]\d+) ?(|m|mins?|minutes?|h|hrs?|hours?|s|secs?|seconds?)\.?"
)
_THOUSANDS = re.compile(r"(?:[1-9]|10)[.,]\d{3}(?!\d|e)")  # any more would be over a week, so can only be decimals
_REPEATING = ("unit-contact", "time-check", "status-check", "hold-check")
_MOST_MINUTES, _MOST_TRIES = 7 * 24 * 60, 20


def timer_in(policy: Policy, name: str) -> Timer:
    """As the policy has it, with only the number that this timer uses."""
    rule, _, priority = name.partition("/")
    duty, measure = policy.duties.get(rule), TIMERS[name].measure
    if duty is None:
        return Timer(name, False)
    if priority:
        return Timer(name, duty.on and priority in duty.minutes_by_priority, duty.minutes_by_priority.get(priority))
    return Timer(name, duty.on, duty.minutes if measure == MINUTES else None, duty.tries if measure == TRIES else None)


def standing_timer(op: Operation, name: str) -> Timer:
    """As it is in force. One that is switched off still remembers its number."""
    usual, own = timer_in(op.setup.policy_set.policy, name), op.setup.timers.get(name, Timer(name))
    stated = {"on": own.on, "minutes": own.minutes, "tries": own.tries}
    return replace(usual, **{key: value for key, value in stated.items() if value is not None})


def when_due(timer: Timer) -> str:
    words = TIMERS[timer.name]
    if timer.tries is not None:
        return f"After {counted(timer.tries, 'unanswered hail')}"
    if not timer.minutes:
        return f"At once when {words.since}" if words.since.startswith(("it ", "they ", "a ", "two ")) else "At once"
    return f"{timer.minutes:g} minute{'s' * (timer.minutes != 1)} after {words.since}"


def timer_from(op: Operation, name: str, values: Values) -> Timer:
    """The timer as it would stand. What is not given stays as it is."""
    timer, measure = standing_timer(op, name), TIMERS[name].measure
    minutes, tries = values.get("minutes", ""), values.get("tries", "")
    if minutes.casefold() == "off":
        return replace(timer, on=_switch("off", measure))
    if values.get("on"):
        timer = replace(timer, on=_switch(values["on"], measure))
    if minutes and (measure == MINUTES or _minutes(minutes)):
        if measure != MINUTES:
            raise Refusal("it has no minutes" + ", but a number of tries" * (measure == TRIES))
        timer = replace(timer, minutes=_minutes(minutes))
    if tries:
        if measure != TRIES:
            raise Refusal("it does not count tries")
        timer = replace(timer, tries=_tries(tries))
    if measure == MINUTES and timer.on and timer.minutes is None:
        raise Refusal("it needs its minutes")
    if name in _REPEATING and minutes and (timer.minutes or 0) < 1:
        raise Refusal("it comes round again and again, so it needs at least 1 minute")
    return timer


def own_part(op: Operation, timer: Timer) -> Timer:
    """Only what differs from the procedures is kept, so that the rest follows them if they change."""
    usual = timer_in(op.setup.policy_set.policy, timer.name)
    return replace(
        timer, **{key: None for key in ("on", "minutes", "tries") if getattr(timer, key) == getattr(usual, key)}
    )


def _switch(cell: str, measure: str) -> bool:
    answer = _SWITCH.get(cell.casefold(), yes_or_no(cell))
    if answer is None:
        raise Refusal(f'"{brief(cell, 30)}" is neither on nor off')
    if not answer and measure == ALWAYS:
        raise Refusal("a Mayday cannot be switched off")
    return answer


def _minutes(cell: str) -> float:
    text = cell.casefold().removeprefix("'").removeprefix("+")
    if text in ("at once", "immediately", "now"):
        return 0
    if _THOUSANDS.match(text):
        raise Refusal(f'"{brief(cell, 30)}" could be thousands or decimals. Write it as 1200 or as 1.2')
    if not (found := _SPAN.fullmatch(re.sub(r"(?<=\d)[ '](?=\d{3})", "", text))):
        raise Refusal(f'"{brief(cell, 30)}" is not a plain number of minutes, such as 20 or 1.5')
    minutes = round(float(found[1].replace(",", ".")) * {"h": 60, "s": 1 / 60}.get(found[2][:1], 1), 2)
    if minutes > _MOST_MINUTES:
        raise Refusal(f'"{brief(cell, 30)}" is over a week. To do without the timer, switch it off')
    return minutes


def _tries(cell: str) -> int:
    if not re.fullmatch(r"[0-9]{1,2}", as_identifier(cell)) or not 1 <= int(as_identifier(cell)) <= _MOST_TRIES:
        raise Refusal(f'"{brief(cell, 30)}" is not a number of tries from 1 to {_MOST_TRIES}')
    return int(as_identifier(cell))


@cache
def _by_words() -> dict[str, str]:
    return {squashed(text): name for name, words in TIMERS.items() for text in (name, words.title)}


def _named(text: str) -> str:
    if name := _by_words().get(squashed(text[:200])):
        return name
    titles = [words.title for words in TIMERS.values()]
    near = process.extractOne(text[:200], titles, scorer=fuzz.token_set_ratio, processor=str.casefold, score_cutoff=70)
    raise Refusal(
        "no timer has that name" + (f'. Is it "{near[0]}"?' if near else ". The blank spreadsheet has them all")
    )


def plan_timers(op: Operation, reading: Reading[Said], layout: str) -> ListPlan:
    plan, timers, idle = ListPlan(), dict[str, tuple[Timer, int]](), list[str]()
    backward = squashed(reading.mapping.get("on", "")) in ("off", "disabled")
    for line, values in reading.records:
        if backward and (answer := yes_or_no(values.get("on", ""))) is not None:
            values = values | {"on": "off" if answer else "on"}
        try:
            timer = timer_from(op, _named(values["name"]), values)
            if (first := timers.setdefault(timer.name, (timer, line)))[0] != timer:
                raise Refusal(f"line {first[1]} sets it differently, and was used")
        except Refusal as cause:
            plan.skipped.append(Skipped(line, f"{brief(values['name'])}: {cause}"))
        else:
            if not timer.on and "on" not in values and timer != standing_timer(op, timer.name) and "minutes" in values:
                idle.append(TIMERS[timer.name].title)
    plan.records = [timer for timer, _ in timers.values()]
    changed = tuple(own_part(op, timer) for timer in plan.records if timer != standing_timer(op, timer.name))
    plan.facts, plan.updated = [TimersSet(changed)] if changed else [], len(changed)
    plan.remarks = [f"Off, so their minutes do nothing until they are switched on: {some(idle)}."] * bool(idle)
    return plan


def _by_values(field: str, column: ColumnSample) -> float:
    if field == "name":
        return 60 * column.share(lambda value: squashed(value) in _by_words())
    return 10 * (field == "on" and column.share(lambda value: value.casefold() in _SWITCH) > 0.6)


def _lack(used: Values, chosen: bool) -> str:
    return "their names" if "name" not in used else "on or off, or minutes" * (len(used) < 2)


TIMER_ROWS = RowSource("timer", TIMER_FIELDS, lambda: vocabulary().timers, _by_values, _lack)
