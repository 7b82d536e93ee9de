"""The night in plain sentences. Each says only what the record holds."""

from collections import Counter
from collections.abc import Callable, Iterator
from datetime import timedelta

from stormdesk.model.calls.call import Call, Status
from stormdesk.model.calls.priority import Priority
from stormdesk.model.district.facts import StormDeclared
from stormdesk.model.phrases import counted
from stormdesk.rules.review.compliance import DutyResult
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.finding import length_text
from stormdesk.rules.review.incidents.opening import incident_paragraphs
from stormdesk.rules.review.load import peak
from stormdesk.rules.review.storm import sentences as storm
from stormdesk.rules.review.waits import Wait, WaitEnd, nearest_rank
from stormdesk.rules.review.wording import listed, were, when
from stormdesk.rules.review.workload import Workload

_RESULT_WORDS = {
    DutyResult.ON_TIME: "met on time",
    DutyResult.LATE: "met late",
    DutyResult.NEVER: "never recorded as met",
    DutyResult.CUT_OFF: "cut short by the end of a call, an incident or the record",
    DutyResult.DISMISSED: "dismissed",
}


def summary(figures: NightFigures) -> list[str]:
    return [paragraph for paragraphs in summary_by_subject(figures).values() for paragraph in paragraphs]


def summary_by_subject(figures: NightFigures) -> dict[str, list[str]]:
    """Paragraphs under their subjects' titles, the gravest first. A subject with nothing to say is left out."""
    if figures.period is None:
        return {"": ["No calls or incidents are recorded in this operation."]}
    casualties = incident_paragraphs(figures)
    the_storm = []
    if figures.has_storm:
        the_storm = _paragraphs(figures, _calls, storm.worst_places, _command, _response, storm.utilities)
    else:
        casualties = [*casualties, *_paragraphs(figures, _beside_the_incident, _command)]
    subjects = {
        "Mayday": _paragraphs(figures, _maydays),
        "The casualties": casualties,
        "The calls": the_storm,
        "The procedures": _paragraphs(figures, _duties),
    }
    return {title: paragraphs for title, paragraphs in subjects.items() if paragraphs}


def _paragraphs(figures: NightFigures, *subjects: Callable[[NightFigures], Iterator[str]]) -> list[str]:
    paragraphs = (" ".join(sentences(figures)) for sentences in subjects)
    return [paragraph for paragraph in paragraphs if paragraph]


def _beside_the_incident(figures: NightFigures) -> Iterator[str]:
    if figures.workloads:
        yield _work_done(figures.workloads)
    if figures.other_calls:
        yield f"{were(figures.other_calls, 'other call')} received."


def _calls(figures: NightFigures) -> Iterator[str]:
    calls = list(figures.op.calls.values())
    if not calls:
        return
    first = when(min(call.received for call in calls), figures)
    last = when(max(call.received for call in calls), figures)
    span = f"at {first}" if first == last else f"between {first} and {last}"
    yield f"{were(len(calls), 'call')} received {span}: {_by_priority(calls)}."

    if any(call.priority is Priority.HIGH for call in calls):
        yield "High means that a life may be at risk."

    repeats = sum(call.status is Status.REPEAT for call in calls)
    if repeats:
        yield f"Of all the calls, {repeats:,} repeated an earlier call."

    types = Counter(sorted(call.call_type.replace("-", " ") for call in calls if call.call_type))  # Ties go by name.
    most_common = [f"{name} ({count:,})" for name, count in types.most_common(3) if count > 1]
    if len(most_common) > 1:
        yield f"The most common kinds of call were {listed(most_common)}."
    yield from storm.pace(figures)


def _by_priority(calls: list[Call]) -> str:
    counts = Counter(call.priority for call in calls)
    unranked = counts.pop(Priority.UNTRIAGED, 0)
    highest_first = sorted(counts, key=lambda priority: priority.order)
    parts = [f"{counts[priority]:,} {priority.label}" for priority in highest_first]
    if unranked:
        parts.append(f"{unranked:,} not ranked")
    return listed(parts)


def _command(figures: NightFigures) -> Iterator[str]:
    op = figures.op
    declared = [entry.at for entry in op.storm.events if isinstance(entry.fact, StormDeclared)]
    if declared:
        again = ""
        if len(declared) > 1:
            again = f", and {counted(len(declared) - 1, 'more time')} after that"
        yield f"Storm status was declared at {when(declared[0], figures)}{again}."
        if op.storm.normal:
            yield f"Companies returned to normal at {when(op.storm.normal, figures)}."
        else:
            yield "Its end is not recorded."
    if op.posture.fallbacks:
        highest = max(op.posture.fallbacks, key=lambda fallback: fallback.level)
        yield f"{highest.label} began at {when(highest.start, figures)}."


def _maydays(figures: NightFigures) -> Iterator[str]:
    maydays = figures.op.maydays.values()
    if maydays:
        first = when(min(mayday.declared for mayday in maydays), figures)
        time = f"at {first}" if len(maydays) == 1 else f"the first at {first}"
        yield f"{were(len(maydays), 'Mayday')} declared, {time}. A Mayday means that a firefighter's life is in danger."


def _response(figures: NightFigures) -> Iterator[str]:
    if figures.workloads:
        yield _work_done(figures.workloads)
    answered = [wait.call for wait in figures.waits if wait.end is WaitEnd.SENT]
    covered = [call for call in answered if not any(assignment.begun for assignment in call.assignments)]
    if covered:
        yield f"Dispatch covered {counted(len(covered), 'call')} with units of its own."
    yield from _high_waits(figures)

    if figures.longest_waits:
        yield from _longest_wait(figures.longest_waits[0])

    deepest = peak(figures.stack)
    if deepest and deepest.calls > 1:
        yield f"At most {deepest.calls:,} calls were waiting or on hold at once, at {when(deepest.at, figures)}."
    unknown = figures.unknown_waits
    if unknown and unknown == len(figures.waits):
        yield "How long the calls waited for a unit is not recorded."
    elif unknown:
        yield f"How long {counted(unknown, 'call')} waited for a unit is not recorded."
    still_open = sum(wait.call.open and wait.end is not WaitEnd.NOT_RECORDED for wait in figures.waits)
    if still_open:
        yield f"{were(still_open, 'call')} still open when the record ends."


def _longest_wait(wait: Wait) -> Iterator[str]:
    is_told_already = wait.call.priority is Priority.HIGH and wait.end is WaitEnd.SENT and not wait.again
    if is_told_already or not wait.length:
        return
    again = ", after it went back on the waiting list" if wait.again else ""
    yield f"The longest wait of any call was {length_text(wait.length)}{again}."
    if wait.end is WaitEnd.WAITING:
        yield "That call still had no unit when the record ends."
    elif wait.end is WaitEnd.NO_UNIT:
        yield "That wait ended with no unit sent."


def _work_done(works: list[Workload]) -> str:
    committed = sum((work.committed for work in works), timedelta())
    parts = []
    units = sum(bool(work.calls) for work in works)
    if units:
        calls = {call for work in works for call in work.calls}
        verb = "sent to" if committed else "named on"
        parts.append(f"{were(units, 'unit')} {verb} {counted(len(calls), 'call')}")
    vehicles = sum(bool(work.trips) for work in works)
    if vehicles:
        trips = sum(work.trips for work in works)
        parts.append(f"{counted(vehicles, 'vehicle')} made {counted(trips, 'trip')} with patients")
    if not committed:
        return f"{listed(parts)}; how long they worked is not recorded."
    if any(work.untimed for work in works):
        return f"{listed(parts)}, for at least {length_text(committed)} in all."
    return f"{listed(parts)}, for {length_text(committed)} in all."


def _high_waits(figures: NightFigures) -> Iterator[str]:
    waits = [wait for wait in figures.waits if wait.call.priority is Priority.HIGH]
    lengths = sorted(wait.length for wait in waits if wait.end is WaitEnd.SENT)
    if len(lengths) > 1:
        median = nearest_rank(lengths, 50)
        soon = f"within {length_text(median)}" if median else "at once"
        yield f"Of the High calls with a recorded wait, at least half had a unit sent {soon}."
    if lengths and lengths[-1]:
        yield f"The longest that a High call waited before a unit was sent was {length_text(lengths[-1])}."
    without_unit = sum(wait.end in (WaitEnd.WAITING, WaitEnd.NO_UNIT) for wait in waits)
    if without_unit:
        yield f"No unit is on record for {counted(without_unit, 'High call')}."


def _duties(figures: NightFigures) -> Iterator[str]:
    counts = Counter(judged.result for judged in figures.night.duties)
    owed = counts.total()
    unknown = counts[DutyResult.NOT_RECORDED]
    duties = "duty" if owed == 1 else "duties"
    if owed > unknown:
        results = [f"{were(counts[result])} {words}" for result, words in _RESULT_WORDS.items() if counts[result]]
        if unknown:
            results.append(f"for {unknown:,} the record does not say")
        yield f"Of {owed:,} {duties} owed under the procedures, {listed(results)}."
