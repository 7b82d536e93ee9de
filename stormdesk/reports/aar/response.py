"""The tables of the response: waits, response times, targets and each unit's work."""

from datetime import timedelta
from functools import partial

from msgspec import Struct

from stormdesk.model.calls.priority import Priority
from stormdesk.model.phrases import counted
from stormdesk.reports.aar.cells import NOT_RECORDED, number_cell
from stormdesk.reports.aar.charts import PRIORITIES
from stormdesk.reports.aar.parts import FEWEST_TO_TABULATE, without_columns
from stormdesk.reports.document import Block, Cell, Text, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.finding import length_text
from stormdesk.rules.review.response_times import response_times
from stormdesk.rules.review.targets import STEPS, Measure
from stormdesk.rules.review.waits import Wait, WaitEnd, nearest_rank
from stormdesk.rules.review.workload import Workload

_MOST_UNITS = 40
_MOST_UNITS_WITHOUT_TIMES = 15
_COLUMN_OF_END = {WaitEnd.WAITING: "waiting", WaitEnd.NO_UNIT: "no_unit", WaitEnd.NOT_RECORDED: "unknown"}


class _Step(Struct, frozen=True):
    """The words for one step of a response."""

    title: str
    span: str


_STEPS = {
    "processing": _Step("Processing", "Received to first dispatch"),
    "turnout": _Step("Turnout", "Dispatch to en route, each unit"),
    "travel": _Step("Travel", "En route to on scene, each unit"),
    "response": _Step("Response", "Received to first on scene"),
}


def waits(sheet: Sheet, account: NightFigures) -> list[Block]:
    by_priority = {priority: _waits_of(priority, account) for priority in PRIORITIES}

    def count_ended(end: WaitEnd, priority: Priority) -> Cell:
        return number_cell(len(by_priority[priority][end]))

    def percentile(percent: int, priority: Priority) -> Cell:
        lengths = by_priority[priority][WaitEnd.SENT]
        if not lengths:
            return [Text("–")]
        return [Text(length_text(nearest_rank(lengths, percent)))]

    def still_waiting(priority: Priority) -> Cell:
        lengths = by_priority[priority][WaitEnd.WAITING]
        if not lengths:
            return number_cell(0)
        return [*number_cell(len(lengths)), quiet(f"up to {length_text(max(lengths))}")]

    fields: Fields[Priority] = {
        "priority": lambda priority: [strong(PRIORITIES[priority].name)],
        "sent": partial(count_ended, WaitEnd.SENT),
        "median": partial(percentile, 50),
        "p90": partial(percentile, 90),
        "longest": partial(percentile, 100),
        "waiting": still_waiting,
        "no_unit": partial(count_ended, WaitEnd.NO_UNIT),
        "unknown": partial(count_ended, WaitEnd.NOT_RECORDED),
    }
    rows = []
    if len(account.waits) - account.unknown_waits >= FEWEST_TO_TABULATE:
        rows = [priority for priority in PRIORITIES if any(by_priority[priority].values())]
    caption = (
        "From the time received until the first unit was sent or dispatch covered the call, by its final priority. "
        "Calls stacked on purpose are included, and repeats are not."
    )
    if _waiting_again(account):
        caption += " Those still waiting include calls that had a unit and went back on the stack."
    ends = {wait.end for wait in (*account.waits, *_waiting_again(account))}
    sheet = without_columns(sheet, "waits", *(column for end, column in _COLUMN_OF_END.items() if end not in ends))
    return sheet.section("waits", fields, rows, caption=caption)


def _waiting_again(account: NightFigures) -> list[Wait]:
    return [wait for wait in account.later_waits if wait.end is WaitEnd.WAITING]


def _waits_of(priority: Priority, account: NightFigures) -> dict[WaitEnd, list[timedelta]]:
    """The lengths of the waits of one priority, shortest first, by how each ended."""
    lengths: dict[WaitEnd, list[timedelta]] = {end: [] for end in WaitEnd}
    for wait in (*account.waits, *_waiting_again(account)):
        if wait.call.priority is priority:
            lengths[wait.end].append(wait.length)
    return {end: sorted(lengths[end]) for end in WaitEnd}


def times(sheet: Sheet, account: NightFigures) -> list[Block]:
    spreads = response_times(sheet.op)
    fields: Fields[str] = {
        "step": lambda step: [strong(_STEPS[step].title)],
        "span": lambda step: [Text(_STEPS[step].span)],
        "count": lambda step: number_cell(spreads[step].n),
        "median": lambda step: number_cell(spreads[step].p50),
        "p90": lambda step: number_cell(spreads[step].p90),
    }
    caption = "Every call that has the times, stacked or not. Percentiles are by nearest rank."
    excluded = sum(spread.excluded for spread in spreads.values())
    if excluded:
        caption += f" Left out as recording errors: {counted(excluded, 'span')} that ended before starting."
    steps = []
    if len(account.waits) >= FEWEST_TO_TABULATE and (excluded or any(spread.n for spread in spreads.values())):
        steps = list(spreads)
    return sheet.section("times", fields, steps, caption=caption)


def targets(sheet: Sheet, account: NightFigures) -> list[Block]:
    if all(measure.cases < FEWEST_TO_TABULATE for measure in account.night.measures):
        return []
    policy = sheet.op.policy.review.targets
    fields: Fields[Measure] = {
        "step": lambda measure: [strong(STEPS[measure.step])],
        "target": lambda measure: number_cell(measure.target),
        "count": _cases_cell,
        "median": lambda measure: number_cell(measure.spread.p50),
        "p90": lambda measure: number_cell(measure.spread.p90),
        "within": lambda measure: [Text(f"{measure.share}%")],
        "result": lambda measure: _verdict_cell(measure, least_cases=policy.least),
    }
    goal = f"goal ({policy.name})" if policy.name else "goal"
    caption = (
        f"The policy's {goal} is {policy.percent}% within each target. "
        "Calls stacked on purpose (Medium and Low calls under storm status or Fallback, and held calls) "
        "are reported by their wait, and are not judged here."
    )
    return sheet.section("targets", fields, account.night.measures, caption=caption)


def _cases_cell(measure: Measure) -> Cell:
    cell = list(number_cell(measure.cases))
    if measure.never:
        cell.append(quiet(f"{measure.never:,} with no unit"))
    if measure.untimed:
        cell.append(quiet(f"{measure.untimed:,} more untimed"))
    return cell


def _verdict_cell(measure: Measure, least_cases: int) -> Cell:
    if measure.cases < least_cases or (measure.met and measure.mostly_untimed):
        return [quiet("Too few to judge")]
    if measure.met:
        return [Text("Met")]
    return [strong("Not met")]


def units(sheet: Sheet, account: NightFigures) -> list[Block]:
    workloads = account.workloads
    if len(workloads) < FEWEST_TO_TABULATE:
        return []
    has_times = any(work.spells for work in workloads)
    shown = _MOST_UNITS if has_times else _MOST_UNITS_WITHOUT_TIMES
    if len(workloads) == shown + 1:  # one more row is shorter than a sentence about it
        shown += 1
    fields: Fields[Workload] = {
        "unit": lambda work: [strong(work.unit)],
        "calls": lambda work: number_cell(len(work.calls)),
        "trips": lambda work: number_cell(work.trips),
        "hours": _hours_cell,
        "longest": lambda work: [Text(length_text(work.longest) if work.spells else "–")],
        "untimed": lambda work: number_cell(work.untimed),
    }
    caption = (
        "Hours are from dispatch to clear, and from leaving with patients to arriving or, from an ordinary call, to "
        "being available. A run that lacks either time adds no hours. The cost summary differs: it adds other work "
        "at a casualty incident, and leaves out standby and any run that ended only because its call was closed."
    )
    empty = []
    if not has_times:
        empty += ["hours", "longest", "untimed"]
        caption = "How long each unit worked is not recorded."
    if not any(work.untimed for work in workloads):
        empty.append("untimed")
    if not any(work.trips for work in workloads):
        empty.append("trips")
    if not any(work.calls for work in workloads):
        empty.append("calls")
    sheet = without_columns(sheet, "units", *empty)
    if len(workloads) > shown:
        caption += f" These are the {shown} busiest units. {_about_the_rest(workloads[shown:])}"
    return sheet.section("units", fields, workloads[:shown], caption=caption)


def _hours_cell(work: Workload) -> Cell:
    if not work.spells:
        return [quiet(NOT_RECORDED)]
    return [Text(_hours_text(work.committed))]


def _about_the_rest(workloads: list[Workload]) -> str:
    runs = sum(len(work.spells) + work.untimed for work in workloads)
    committed = sum((work.committed for work in workloads), timedelta())
    words = f"The other {len(workloads):,} made {counted(runs, 'run')}"
    if committed:
        words += f", in {_hours_text(committed)} hours"
    return f"{words}."


def _hours_text(span: timedelta) -> str:
    hours = f"{span / timedelta(hours=1):,.1f}"
    if span and hours == "0.0":
        return "under 0.1"
    return hours
