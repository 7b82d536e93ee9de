"""What a record cannot show, so that nobody takes its silence for good news."""

from collections import Counter
from collections.abc import Iterator

from stormdesk.model.phrases import counted
from stormdesk.rules.review.compliance import DutyResult
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.wording import listed


def limits(figures: NightFigures) -> list[str]:
    """Each completes "This record cannot show"."""
    found = []
    if figures.has_storm:
        found += [*_of_the_response(figures), *_of_the_storm(figures)]
    unknown = Counter(judged.result for judged in figures.night.duties)[DutyResult.NOT_RECORDED]
    if unknown:
        found.append(
            f"What was done about {counted(unknown, 'step')} that the procedures ask for. "
            "That is neither a pass nor a failure."
        )
    return found


def _of_the_response(figures: NightFigures) -> Iterator[str]:
    unknown = figures.unknown_waits
    if unknown == len(figures.waits):
        yield "How long any call waited, or how many were waiting at once. It has no time at which a unit was sent."
    elif unknown:
        yield f"How long {counted(unknown, 'call')} waited. It has no time at which a unit was sent to them."

    calls = figures.op.calls.values()
    assignments = [assignment for call in calls for assignment in call.assignments]
    runs = [run.as_measured for run in assignments if run.begun and run.unit]
    missing = []
    if runs and not any(run.onscene for run in runs):
        missing.append("how soon they arrived")
    if runs and not any(run.cleared for run in runs):
        missing.append("how long they worked")
    if missing:
        yield f"Of the units that it names, {listed(missing)}."
    free, _ = figures.free
    if not free:
        yield "How many units were free, or whether they ran short."


def _of_the_storm(figures: NightFigures) -> Iterator[str]:
    hazards = [hazard for calls in figures.hazards.values() for hazard in calls]
    if any(hazard.told_after is not None for hazard in hazards):
        yield "When a utility's crew arrived. It has only when the utility was told, and how long the call was held."
    elif hazards:
        yield "When the utilities and road crews were told, or how long they took to come."
    if not (figures.weather and figures.weather.spells):
        yield "Whether a weather warning was in force. None was received or imported for these hours."

    calls = figures.op.calls.values()
    if not any(call.ranked_by_person for call in calls) and not any(call.typed for call in calls):
        yield (
            "What each call turned out to be. Priorities were worked out by StormDesk from dispatch's description, "
            "and may not be those that were used at the time."
        )
