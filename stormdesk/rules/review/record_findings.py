"""Findings that no duty watches for: hospital loads, response times, Maydays and overrides."""

from collections.abc import Iterator
from datetime import timedelta

from stormdesk.model.district.mayday import Mayday
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted
from stormdesk.model.policy.review import Targets
from stormdesk.model.review.finding import Evidence, Finding
from stormdesk.rules.review.finding import call_text, drafted, gravity, length_text, was_or_were
from stormdesk.rules.review.hospital_loads import HospitalLoad
from stormdesk.rules.review.targets import STEPS, Measure, StepTime

# These rank against the policy's weights for duties, which run from 0 to 100.
_MAYDAY_WEIGHT = 110
_CAPACITY_WEIGHT = 85
_ASSUMED_CAPACITY_WEIGHT = 55
_TARGET_WEIGHT = 35
_OVERRIDE_WEIGHT = 15

_CAPACITY_RULE = "Patients sent and walk-ins, by category, against the capacity that was in force at any time"


def hospital_findings(loads: list[HospitalLoad]) -> Iterator[Finding]:
    """Against a capacity that nobody gave, going over weighs less, and staying under is no strength."""
    if any(load.over for load in loads):
        yield _over_capacity(loads)
    elif loads and all(load.known for load in loads):
        yield _within_capacity(loads)


def _over_capacity(loads: list[HospitalLoad]) -> Finding:
    overloads = [(load.hospital, over) for load in loads for over in load.over]
    overloads.sort(key=lambda pair: pair[1].capacity - pair[1].used)
    evidence = []
    for hospital, over in overloads:
        words = f"{hospital.label}: {over.used} {over.category.label}, capacity {over.capacity} ({over.basis})"
        evidence.append(Evidence(over.since, words, casualties=True))
    all_assumed = all(over.basis == "assumed" for _, over in overloads)
    weight = _ASSUMED_CAPACITY_WEIGHT if all_assumed else _CAPACITY_WEIGHT
    hospitals = counted(sum(bool(load.over) for load in loads), "hospital")
    hospital, over = overloads[0]
    figure = "an assumed capacity" if over.basis == "assumed" else "a capacity"
    patients = counted(over.used, f"{over.category.label} patient")
    worst = f"{hospital.title} had {patients}, against {figure} of {over.capacity}"
    return drafted(
        "capacity",
        f"{hospitals} went over capacity in at least one category. {worst}.",
        capability="patients",
        rule=_CAPACITY_RULE,
        evidence=evidence,
        weight=gravity(weight, len(overloads)),
    )


def _within_capacity(loads: list[HospitalLoad]) -> Finding:
    evidence = [
        Evidence(load.first, f"{load.hospital.label}: {counted(load.total, 'patient')}", casualties=True)
        for load in loads
    ]
    patients = counted(sum(load.total for load in loads), "patient")
    if any(load.beds.walked_in for load in loads):
        patients += ", walk-ins included,"
    return drafted(
        "capacity-kept",
        f"{patients} went to {counted(len(loads), 'hospital')}, and none was over the capacity then known.",
        capability="patients",
        rule=_CAPACITY_RULE,
        evidence=evidence,
        weight=_CAPACITY_WEIGHT,
        good=True,
    )


def target_findings(measures: list[Measure], op: Operation) -> Iterator[Finding]:
    """A target that was met is no strength if most of its times are missing."""
    targets = op.policy.review.targets
    for measure in measures:
        if measure.cases >= targets.least and not (measure.met and measure.mostly_untimed):
            yield _target_finding(measure, targets)


def _target_finding(measure: Measure, targets: Targets) -> Finding:
    target = length_text(timedelta(seconds=measure.target))
    text = f"{STEPS[measure.step]} was within the {target} target in {measure.share}% of {measure.cases:,} cases"
    text += f", against a goal of {measure.percent}%."
    if measure.never:
        text += f" That counts {counted(measure.never, 'call')} with no unit on record."
    if measure.untimed:
        text += f" For {measure.untimed:,} more the time is not recorded."

    rule = "leaving out calls stacked on purpose"
    if targets.name.strip():
        rule = f"{targets.name.lstrip()} target, {rule}"
    key = measure.step.replace("_", "-")
    weight: float = _TARGET_WEIGHT
    if measure.met:
        key += "-kept"
    else:
        weight += (measure.percent - measure.share) / 3
    return Finding(
        key=key,
        text=text,
        capability="dispatch",
        good=measure.met,
        rule=rule,
        evidence=tuple(map(_slow_step, measure.slowest)),
        more=measure.cases - measure.within - len(measure.slowest),
        gravity=weight,
    )


def _slow_step(time: StepTime) -> Evidence:
    subject = call_text(time.call)
    if time.unit:
        subject += f", {time.unit}"
    return Evidence(time.call.received, f"{subject}: {length_text(timedelta(seconds=time.seconds))}", time.call.id)


def event_findings(op: Operation) -> Iterator[Finding]:
    """Maydays and overrides. Neither is a failure in itself, but the author must not miss them."""
    if op.maydays:
        yield drafted(
            "maydays",
            f"{counted(len(op.maydays), 'Mayday')} {was_or_were(len(op.maydays))} declared.",
            capability="safety",
            rule="Every Mayday is reviewed",
            evidence=[_mayday_evidence(mayday, op) for mayday in op.maydays.values()],
            weight=_MAYDAY_WEIGHT,
        )
    overrides = [(mark, call) for call in op.calls.values() for mark in call.marks.of(MarkKind.DEVIATION)]
    if overrides:
        overrides.sort(key=lambda pair: pair[0].at)
        yield drafted(
            "overrides",
            f"The procedure was departed from {counted(len(overrides), 'time')}. The log has any reason given.",
            capability="dispatch",
            rule="Every override is reviewed",
            evidence=[Evidence(mark.at, f"{call_text(call)}: {mark.text}", call.id) for mark, call in overrides],
            weight=_OVERRIDE_WEIGHT,
        )


def _mayday_evidence(mayday: Mayday, op: Operation) -> Evidence:
    words = mayday.label
    if mayday.call:
        words += f" at call {op.number_of(mayday.call)}"
    if mayday.ended:
        words += f": lasted {length_text(mayday.ended - mayday.declared)}"
    else:
        words += ": its end is not recorded"
    return Evidence(mayday.declared, words, mayday.call)
