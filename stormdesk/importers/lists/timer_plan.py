"""Importing a table of timers: finding its columns, and comparing its rows with the timers in force."""

from collections.abc import Mapping
from functools import cache

from rapidfuzz import fuzz, process

from stormdesk.importers.lists.plan import ListPlan
from stormdesk.importers.lists.policy_rows import PolicyRow, PolicyTable
from stormdesk.importers.lists.timers import SWITCH_WORDS, differing_part, timer_from, timer_in_force
from stormdesk.importers.reading import Reading, Skipped
from stormdesk.importers.tables.cells import yes_or_no
from stormdesk.importers.tables.columns import MOST, ColumnSample
from stormdesk.importers.tables.header_names import squashed, vocabulary
from stormdesk.model.errors import Refusal
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, some
from stormdesk.model.policy.facts import Timer, TimersSet
from stormdesk.rules.duties.timers import TIMERS

_LONGEST_NAME = 200
_LIKENESS_TO_SUGGEST = 70  # out of 100


def _values_score(field: str, column: ColumnSample) -> float:
    if field == "name":
        return 60 * column.share(lambda value: _known_timer(value))
    if field == "on" and column.share(lambda value: value.casefold() in SWITCH_WORDS) > MOST:
        return 10
    return 0


def _missing(used: Mapping[str, str], chosen: bool) -> str:
    if "name" not in used:
        return "their names"
    if len(used) == 1:
        return "on or off, or minutes"
    return ""


TIMER_TABLE = PolicyTable(
    noun="timer",
    fields={"name": "Timer", "on": "On or off", "minutes": "Minutes", "tries": "Tries"},
    names=lambda: vocabulary().timers,
    values_score=_values_score,
    missing=_missing,
)


def plan_timers(op: Operation, reading: Reading[PolicyRow], layout: str) -> ListPlan:
    plan = ListPlan()
    timers: dict[str, Timer] = {}
    first_lines: dict[str, int] = {}
    set_but_off = []
    yes_means_off = squashed(reading.mapping.get("on", "")) in ("off", "disabled")
    for row in reading.records:
        values = row.values
        if yes_means_off:
            values = _with_switch_reversed(row.values)
        try:
            timer = timer_from(op, _timer_named(values["name"]), values)
            first_lines.setdefault(timer.name, row.line)
            if timers.setdefault(timer.name, timer) != timer:
                raise Refusal(f"line {first_lines[timer.name]} sets it differently, and was used")
        except Refusal as cause:
            plan.skipped.append(Skipped(row.line, f"{brief(values['name'])}: {cause}"))
            continue
        gives_minutes_alone = "minutes" in values and "on" not in values
        if gives_minutes_alone and not timer.on and timer != timer_in_force(op, timer.name):
            set_but_off.append(TIMERS[timer.name].title)

    plan.records = list(timers.values())
    changed = [timer for timer in timers.values() if timer != timer_in_force(op, timer.name)]
    plan.updated = len(changed)
    if changed:
        plan.facts.append(TimersSet(tuple(differing_part(op, timer) for timer in changed)))
    if set_but_off:
        plan.remarks.append(f"Off, so their minutes do nothing until they are switched on: {some(set_but_off)}.")
    return plan


def _with_switch_reversed(values: dict[str, str]) -> dict[str, str]:
    is_off = yes_or_no(values.get("on", ""))
    if is_off is None:
        return values
    return values | {"on": "off" if is_off else "on"}


@cache
def _timer_names() -> dict[str, str]:
    """Each timer's name, by that name and by its title, both squashed."""
    names = {}
    for name, words in TIMERS.items():
        names[squashed(name)] = name
        names[squashed(words.title)] = name
    return names


def _known_timer(text: str) -> str | None:
    """Spreadsheets that earlier releases saved have the British spelling in one title."""
    return _timer_names().get(squashed(text).replace("cancelled", "canceled"))


def _timer_named(cell: str) -> str:
    text = cell[:_LONGEST_NAME]
    name = _known_timer(text)
    if name:
        return name
    titles = [words.title for words in TIMERS.values()]
    nearest = process.extractOne(
        text, titles, scorer=fuzz.token_set_ratio, processor=str.casefold, score_cutoff=_LIKENESS_TO_SUGGEST
    )
    if nearest:
        raise Refusal(f'no timer has that name. Is it "{nearest[0]}"?')
    raise Refusal("no timer has that name. The blank spreadsheet has them all")
