"""Duties of the whole district: the storm roll call, Fallback, standby, recall, cover and the daily tone test."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta

from stormdesk.model.district.facts import ChannelSet, CompaniesNormal, DispatchResumed, PostFilled, StormDeclared
from stormdesk.model.entry import Entry
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy, Policy
from stormdesk.model.times import stored
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.radio import SCENE_BLANKS, dispatcher_of, scene_words, spoken_call_signs
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.calls.scripts import WHEN_SAID
from stormdesk.rules.duties.duty import DONE, Owed, done_at, earliest, until_done
from stormdesk.rules.duties.rule import Rule
from stormdesk.rules.duties.scopes import PolicyDay


@Rule(
    "roll-call",
    about=scopes.DISTRICT,
    title="Answer the roll call and move to the alternate channel",
    timed_from="storm status is declared",
    blanks=("spoc",),
    cases=("named", "channel"),
    command="spoc",
    label="Name the SPOC",
    one_at_a_time=True,
)
def _roll_call(whole_policy: Policy, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    storms: list[list[Entry]] = [[]]
    for entry in op.storm.events:
        if isinstance(entry.fact, CompaniesNormal):
            storms.append([])
        storms[-1].append(entry)
    for events in storms:
        yield from _steps_of_one_storm(events, policy, op)


def _steps_of_one_storm(events: Sequence[Entry], policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """First a chief answers as SPOC, and then the units move to the alternate channel."""
    declared = next((entry for entry in events if isinstance(entry.fact, StormDeclared)), None)
    if declared is None:
        return
    during = events[events.index(declared) :]
    spoc_named = [entry.at for entry in during if isinstance(entry.fact, PostFilled) and entry.fact.post == "spoc"]
    resumed = earliest(*(entry.at for entry in during if isinstance(entry.fact, DispatchResumed)))

    answer = until_done(op.posture.marks, "roll-call", declared.id, declared.at, policy, spoc=op.storm.spoc)
    answer.met = earliest(answer.met, *spoc_named)
    answer.lapsed = resumed
    answer.subject = "roll call"
    if op.storm.spoc:  # The SPOC was named beforehand, so only the answer is left to give.
        answer.case = policy.cases.get("named")
        answer.command = DONE
    yield answer

    moved = earliest(*(entry.at for entry in events if isinstance(entry.fact, ChannelSet)))
    yield Owed(
        declared.at,
        answer.due,
        met=max(moved, declared.at) if moved else None,
        lapsed=resumed,
        details=answer.details,
        case=policy.cases.get("channel"),
        part="channel",
        subject="channel",
        command="channel",
    )


@Rule(
    "fallback-script",
    about=scopes.DISTRICT,
    title="Script: announce Fallback",
    timed_from=WHEN_SAID,
    blanks=("level", "area"),
    cases=("2", "ended"),
    label="Said",
)
def _fallback_script(whole_policy: Policy, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Its start is announced, and so is its end, unless another level takes its place in the same area."""
    marks = op.posture.marks
    fallbacks = op.posture.fallbacks
    for index, fallback in enumerate(fallbacks):
        area = fallback.area.name if fallback.area else ""
        token = f"{fallback.id} {area}"
        details = {"level": str(fallback.level), "area": area}
        start = until_done(marks, "fallback-script", token, fallback.start, policy, **details)
        start.lapsed = fallback.end
        start.case = policy.cases.get(str(fallback.level))
        yield start

        replaced = any(later.start == fallback.end and later.area == fallback.area for later in fallbacks[index + 1 :])
        if fallback.end and not replaced:
            end = until_done(marks, "fallback-script", f"{token} ended", fallback.end, policy, **details)
            end.case = policy.cases.get("ended")
            yield end


def _order_scripts(
    rule: str, kind: MarkKind, text_blank: str, whole_policy: Policy, policy: DutyPolicy, op: Operation
) -> Iterator[Owed]:
    """A script for each order of one kind. The mark's text fills `text_blank`, and a mark with none ends the order."""
    marks = op.posture.marks.of(kind)
    for index, mark in enumerate(marks):
        details = dict.fromkeys((*SCENE_BLANKS, "address"), "")
        call = op.call(mark.ref)
        if call:
            details = scene_words(CallProcedure(call, op, whole_policy))
        details |= {
            text_blank: mark.text,
            "unit": spoken_call_signs([mark.unit], op),
            "dispatcher": dispatcher_of(op.ledger.find(mark.id)),
        }
        owed = until_done(op.posture.marks, rule, mark.id, mark.at, policy, **details)
        owed.lapsed = earliest(*(later.at for later in marks[index + 1 :] if later.unit == mark.unit))
        owed.subject = mark.unit
        if not mark.text:
            owed.case = policy.cases.get("ended")
        yield owed


@Rule(
    "standby-script",
    about=scopes.DISTRICT,
    title="Script: tone out a standby",
    timed_from=WHEN_SAID,
    blanks=("who", "dispatcher"),
    cases=("ended",),
    label="Said",
)
def _standby_script(whole_policy: Policy, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    return _order_scripts("standby-script", MarkKind.STANDBY, "who", whole_policy, policy, op)


@Rule(
    "recall-script",
    about=scopes.DISTRICT,
    title="Script: tone out a recall",
    timed_from=WHEN_SAID,
    blanks=("stage", "address", *SCENE_BLANKS, "dispatcher"),
    cases=("ended",),
    label="Said",
)
def _recall_script(whole_policy: Policy, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    return _order_scripts("recall-script", MarkKind.RECALL, "stage", whole_policy, policy, op)


@Rule(
    "cover-script",
    about=scopes.DISTRICT,
    title="Script: send a unit to cover a station",
    timed_from=WHEN_SAID,
    blanks=("station", "unit", "dispatcher"),
    cases=("ended",),
    label="Said",
)
def _cover_script(whole_policy: Policy, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    return _order_scripts("cover-script", MarkKind.COVER, "station", whole_policy, policy, op)


@Rule(
    "tone-test",
    about=scopes.DAY,
    title="Run the daily tone test",
    timed_from="its hour comes",
    measure="switch",
    blanks=("hour",),
    cases=("monthly",),
    label="Tested",
    is_timer=True,
)
def _tone_test(day: PolicyDay, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """The test waits while any unit is on a call, and is overtaken by the next day's."""
    scheduled = _test_time(day.date, day.policy, op)
    began = op.ledger.earliest
    if op.until and began and op.until < began:  # This is a look back at a day before the file was begun.
        began = _test_time(op.until.astimezone(op.zone).date(), day.policy, op)
    met = done_at(op.posture.marks, "tone-test", day.date.isoformat())
    if began is None or scheduled < began:
        return
    next_test = _test_time(day.date + timedelta(days=1), day.policy, op)
    quiet = _quiet_from(scheduled, met, op)
    owed = Owed(
        scheduled,
        min(quiet, next_test) if quiet else next_test,
        met=met,
        expires=next_test,
        details={"hour": day.policy.radio.tone_test.replace(":", "")},
        subject="tone test",
        covers=(day.date.isoformat(),),
    )
    if day.date.day == day.policy.radio.mayday_test_day:
        owed.case = policy.cases.get("monthly")
    yield owed


def _test_time(day: date, policy: Policy, op: Operation) -> datetime:
    return stored(datetime.combine(day, time.fromisoformat(policy.radio.tone_test), op.zone))


def _quiet_from(scheduled: datetime, tested: datetime | None, op: Operation) -> datetime | None:
    """When the air was free for the test: once the last unit had left its call. None while it is still busy."""
    if tested:
        ends = [assignment.ended for key in op.units for assignment in op.assignments_of(key)]
        return max([scheduled, *(end for end in ends if end and end <= tested)])
    if op.maydays_in_force() or any(unit.current for unit in op.units.values()):
        return None
    return max([scheduled, *(unit.last.ended for unit in op.units.values() if unit.last and unit.last.ended)])
