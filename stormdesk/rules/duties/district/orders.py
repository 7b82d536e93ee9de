"""What concerns the whole district: the storm roll call, Fallback, standby, recall, cover and the daily tone test."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from stormdesk.model.district.facts import ChannelSet, CompaniesNormal, DispatchResumed, PostFilled, StormDeclared
from stormdesk.model.entry import Entry
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy, Policy
from stormdesk.model.times import stored
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.radio import SCENE_BLANKS, dispatcher_of, scene_words, signs
from stormdesk.rules.duties.duty import DONE, Owed, Rule, done_at, earliest, until_done


class PolicyDay(NamedTuple):
    """A date under a policy."""

    date: date
    policy: Policy


def _announcement(name: str, what: MarkKind, *blanks: str) -> Rule[Policy]:
    def find(whole: Policy, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
        marks = op.posture.marks.of(what)
        for place, mark in enumerate(marks, 1):
            call = op.call(mark.ref)
            words = (
                scene_words(CallProcedure(call, op, whole)) if call else dict.fromkeys((*SCENE_BLANKS, "address"), "")
            )
            words |= {blanks[0]: mark.text, "unit": signs([mark.unit], op)}
            words["dispatcher"] = dispatcher_of(op.ledger.find(mark.id))
            owed = until_done(op.posture.marks, name, mark.id, mark.at, policy, **words)
            lapsed = earliest(*(later.at for later in marks[place:] if later.unit == mark.unit))
            yield owed._replace(lapsed=lapsed, case=None if mark.text else policy.cases.get("ended"), subject=mark.unit)

    return Rule(name, find, blanks=(*blanks, "dispatcher"), label="Said", cases=("ended",))


def _fallback(whole: Policy, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    posture = op.posture
    for place, each in enumerate(posture.fallbacks):
        words = {"level": str(each.level), "area": each.area.name if each.area else ""}
        owed = until_done(posture.marks, "fallback-script", f"{each.id} {words['area']}", each.start, policy, **words)
        yield owed._replace(lapsed=each.end, case=policy.cases.get(str(each.level)))
        if each.end and not any(
            other.start == each.end and other.area == each.area for other in posture.fallbacks[place + 1 :]
        ):
            owed = until_done(
                posture.marks, "fallback-script", f"{each.id} {words['area']} ended", each.end, policy, **words
            )
            yield owed._replace(case=policy.cases.get("ended"))


def _roll_call(whole: Policy, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Each storm has two steps: a chief answers as SPOC, and then the units move to the alternate channel."""
    events = op.storm.events
    ends = [place for place, entry in enumerate(events) if isinstance(entry.fact, CompaniesNormal)]
    for start, end in zip((0, *ends), (*ends, len(events)), strict=True):
        yield from _storm_steps(events[start:end], policy, op)


def _storm_steps(events: Sequence[Entry], policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    declared = next((entry for entry in events if isinstance(entry.fact, StormDeclared)), None)
    if declared is None:
        return
    during = events[events.index(declared) :]
    named = (entry.at for entry in during if isinstance(entry.fact, PostFilled) and entry.fact.post == "spoc")
    moved = earliest(*(entry.at for entry in events if isinstance(entry.fact, ChannelSet)))
    resumed = earliest(*(entry.at for entry in during if isinstance(entry.fact, DispatchResumed)))
    answer = until_done(op.posture.marks, "roll-call", declared.id, declared.at, policy, spoc=op.storm.spoc)
    answer = answer._replace(met=earliest(answer.met, *named), lapsed=resumed, subject="roll call")
    if op.storm.spoc:  # named beforehand, so only the answer is left to give
        answer = answer._replace(case=policy.cases.get("named"), command=DONE)
    yield answer
    move = Owed(declared.at, answer.due, moved and max(moved, declared.at), answer.details, "channel", "channel")
    yield move._replace(lapsed=resumed, case=policy.cases.get("channel"), command="channel")


def _test_time(day: date, policy: Policy, op: Operation) -> datetime:
    return stored(datetime.combine(day, time.fromisoformat(policy.radio.tone_test), op.zone))


def _tone_test(day: PolicyDay, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """It waits while any unit is on a call, and is overtaken by the next day's."""
    at, began = _test_time(day.date, day.policy, op), op.ledger.earliest
    if op.until and began and op.until < began:  # a look at a day before the file was begun
        began = _test_time(op.until.astimezone(op.zone).date(), day.policy, op)
    met = done_at(op.posture.marks, "tone-test", day.date.isoformat())
    if began is None or at < began:
        return
    following = _test_time(day.date + timedelta(days=1), day.policy, op)
    if met:
        ends = (a.ended for key in op.units for a in op.assignments_of(key) if a.ended and a.ended <= met)
        due = max([at, *ends])
    elif op.maydays_in_force() or any(unit.current for unit in op.units.values()):
        due = following
    else:
        due = max([at, *(unit.last.ended for unit in op.units.values() if unit.last and unit.last.ended)])
    monthly = policy.cases.get("monthly") if day.date.day == day.policy.radio.mayday_test_day else None
    details = (("hour", day.policy.radio.tone_test.replace(":", "")),)
    owed = Owed(at, min(due, following), met, details, "tone test", case=monthly, expires=following)
    yield owed._replace(covers=(day.date.isoformat(),))


RULES = (
    Rule("roll-call", _roll_call, "spoc", ("spoc",), label="Name the SPOC", cases=("named", "channel"), in_turn=True),
    Rule("fallback-script", _fallback, blanks=("level", "area"), label="Said", cases=("2", "ended")),
    _announcement("standby-script", MarkKind.STANDBY, "who"),
    _announcement("recall-script", MarkKind.RECALL, "stage", "address", *SCENE_BLANKS),
    _announcement("cover-script", MarkKind.COVER, "station", "unit"),
)
DAILY = (Rule("tone-test", _tone_test, blanks=("hour",), label="Tested", cases=("monthly",)),)
