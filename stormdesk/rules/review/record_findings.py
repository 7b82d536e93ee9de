"""Findings that no duty watches for: repeat calls, hospital loads, response times, overrides and Maydays."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from stormdesk.model.calls.call import Call, Status
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted
from stormdesk.model.review.finding import Evidence, Finding
from stormdesk.model.times import clock_text
from stormdesk.rules.board import Board
from stormdesk.rules.review.duty_findings import gravity
from stormdesk.rules.review.finding import MOST_EVIDENCE, call_text, length_text
from stormdesk.rules.review.hospital_loads import HospitalLoad
from stormdesk.rules.review.targets import STEPS, Measure


def _of(evidence: list[Evidence]) -> tuple[tuple[Evidence, ...], int]:
    return tuple(evidence[:MOST_EVIDENCE]), max(0, len(evidence) - MOST_EVIDENCE)


def repeat_findings(board: Board, end: datetime) -> Iterator[Finding]:
    """Only calls that a person worked on are judged. Of the rest, who went is not known."""
    op, waits = board.op, list[tuple[timedelta, Evidence]]()
    for repeat in op.calls.values():
        joined = repeat.status is Status.REPEAT
        # One that was dropped as a duplicate, without being joined, is the case that has cost a life.
        earlier = [op.head(repeat)] if joined else _dropped_beside(repeat, board)
        if earlier and any(not entry.via for entry in op.entries_of(repeat.id)):
            waits += filter(None, [_unanswered(repeat, earlier[0], op, end)])
    if waits:
        waits.sort(key=lambda each: -each[0])
        longest = length_text(waits[0][0])
        text = f"{counted(len(waits), 'repeat call')} went unanswered. The longest wait after one was {longest}."
        rule = "A call reported again has a unit, a hold or dispatch's cover within the limit for its priority"
        yield Finding(
            "repeat",
            text,
            "dispatch",
            False,
            rule,
            *_of([each for _, each in waits]),
            gravity(90, len(waits), waits[0][0]),
        )


def _dropped_beside(call: Call, board: Board) -> list[Call]:
    if call.status is not Status.CANCELED or any(each.onscene for each in call.assignments):
        return []
    near = board.repeats.near(call.address, call.point, call.received)
    others = (
        board.op.head(each) for each in near if each.received < call.received and each.id not in call.separate_from
    )
    return [
        each
        for each in others
        if each is not call and not any(a.onscene for a in each.assignments) and not each.covered
    ]


def _unanswered(repeat: Call, first: Call, op: Operation, end: datetime) -> tuple[timedelta, Evidence] | None:
    at = repeat.received
    phases = zip(first.phases, (*(each.at for each in first.phases[1:]), None), strict=True)
    later = [phase for phase, until in phases if until is None or until > at]
    answered = next((max(phase.at, at) for phase in later if phase.status in (Status.ACTIVE, Status.HELD)), None)
    if answered is None and first.status is Status.CLOSED and any(each.onscene for each in first.assignments):
        return None  # a late report of something already dealt with
    priority = min(
        (phase.priority for phase in later if not answered or phase.at <= answered),
        key=lambda each: each.order,
        default=first.priority,
    )
    wait = (answered or first.ended or end) - at
    dropped = answered is None and first.status is Status.CANCELED and repeat.status is Status.CANCELED
    if not dropped and wait <= timedelta(minutes=op.policy.review.repeat_minutes.get(priority, 30)):
        return None
    wait = max(end - at, wait) if dropped else wait
    outcome = (
        f"given a unit or held {length_text(wait)} later"
        if answered
        else "no unit is on record" + f", and it was {first.status}" * (not first.open)
    )
    words = f"{call_text(first)}: reported again at {clock_text(at, op.zone, at)} as call {repeat.number}; {outcome}"
    return wait, Evidence(at, words, first.id)


def hospital_findings(loads: list[HospitalLoad]) -> Iterator[Finding]:
    """Against a capacity that nobody gave, going over is worth less weight, and staying under is no strength."""
    over = [(load, each) for load in loads for each in load.over]
    rule = "Patients sent and walk-ins, by category, against the capacity that was in force at any time"
    if over:
        over.sort(key=lambda pair: pair[1].capacity - pair[1].used)
        evidence = [
            Evidence(
                each.since,
                f"{load.hospital.label}: {each.used} {each.category.label}, capacity {each.capacity} ({each.basis})",
                casualties=True,
            )
            for load, each in over
        ]
        count = len({load.hospital.id for load, _ in over})
        text = f"{counted(count, 'hospital')} went over capacity in at least one category."
        weight = 85 if any(each.basis != "assumed" for _, each in over) else 55
        yield Finding(
            "capacity", text, "patients", False, rule, *_of(evidence), gravity(weight, len(over), timedelta())
        )
    elif loads and all(load.known for load in loads):
        evidence = [
            Evidence(load.first, f"{load.hospital.label}: {counted(load.total, 'patient')}", casualties=True)
            for load in loads
        ]
        patients = counted(sum(load.total for load in loads), "patient")
        text = f"{patients} went to {counted(len(loads), 'hospital')}, and none was over the capacity then known."
        yield Finding("capacity-kept", text, "patients", True, rule, *_of(evidence), 85)


def target_findings(measures: list[Measure], op: Operation) -> Iterator[Finding]:
    targets = op.policy.review.targets
    for each in measures:
        if each.cases >= targets.least and not (each.met and each.mostly_untimed):
            target, share = length_text(timedelta(seconds=each.target)), each.share
            text = f"{STEPS[each.step]} was within the {target} target in {share}% of {each.cases:,} cases"
            text += f", against a goal of {each.percent}%."
            if each.never:
                text += f" That counts {counted(each.never, 'call')} with no unit on record."
            if each.untimed:
                text += f" For {each.untimed:,} more the time is not recorded."
            slow = (
                Evidence(
                    call.received,
                    f"{call_text(call)}{f', {unit}' * bool(unit)}: {length_text(timedelta(seconds=took))}",
                    call.id,
                )
                for took, call, unit in each.slowest
            )
            rule = f"{targets.name} target, leaving out calls stacked on purpose".strip().removeprefix("target, ")
            weight = 35 if each.met else 35 + (each.percent - share) / 3
            more = each.cases - each.within - len(each.slowest)
            yield Finding(
                each.step.replace("_", "-") + "-kept" * each.met,
                text,
                "dispatch",
                each.met,
                rule,
                tuple(slow),
                more,
                weight,
            )


def event_findings(op: Operation) -> Iterator[Finding]:
    """Neither is a failure in itself, but the author must not miss them."""
    if op.maydays:
        evidence = [
            Evidence(
                each.declared,
                f"{each.label}"
                + f" at call {op.number_of(each.call)}" * bool(each.call)
                + (
                    f": lasted {length_text(each.ended - each.declared)}" if each.ended else ": its end is not recorded"
                ),
                each.call,
            )
            for each in op.maydays.values()
        ]
        text = f"{counted(len(evidence), 'Mayday')} {'was' if len(evidence) == 1 else 'were'} declared."
        yield Finding("maydays", text, "safety", False, "Every Mayday is reviewed", *_of(evidence), 110)
    marks = [(call, mark) for call in op.calls.values() for mark in call.marks.of(MarkKind.DEVIATION)]
    if marks:
        evidence = [
            Evidence(mark.at, f"{call_text(call)}: {mark.text}", call.id)
            for call, mark in sorted(marks, key=lambda each: each[1].at)
        ]
        text = f"The procedure was departed from {counted(len(marks), 'time')}. The log has any reason given."
        yield Finding("overrides", text, "dispatch", False, "Every override is reviewed", *_of(evidence), 15)
