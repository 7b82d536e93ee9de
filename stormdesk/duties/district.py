"""What concerns the whole district: announcing Fallback, standby, recall and cover, and the daily tone test."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from stormdesk.dispatch.radio import SCENE_BLANKS, scene_words, signs
from stormdesk.dispatch.scene import Scene
from stormdesk.duties.duty import Owed, Rule, done_at, earliest, until_done
from stormdesk.model.dispatch_facts import What
from stormdesk.model.operation import Operation
from stormdesk.model.policy import DutyPolicy, Policy
from stormdesk.model.times import stored


class Day(NamedTuple):
    date: date
    policy: Policy


def _announcement(name: str, what: What, *blanks: str) -> Rule[Policy]:
    def find(whole: Policy, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
        marks = op.posture.marks.of(what)
        for place, mark in enumerate(marks, 1):
            call = op.call(mark.ref)
            words = scene_words(Scene(call, op, whole)) if call else dict.fromkeys((*SCENE_BLANKS, "address"), "")
            words |= {blanks[0]: mark.text, "unit": signs([mark.unit], op)}
            owed = until_done(op.posture.marks, name, mark.id, mark.at, policy, **words)
            lapsed = earliest(*(later.at for later in marks[place:] if later.unit == mark.unit))
            yield owed._replace(lapsed=lapsed, case=None if mark.text else policy.cases.get("ended"), subject=mark.unit)

    return Rule(name, find, blanks=blanks, label="Said", cases=("ended",))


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


def _test_time(day: date, policy: Policy, op: Operation) -> datetime:
    return stored(datetime.combine(day, time.fromisoformat(policy.radio.tone_test), op.zone))


def _tone_test(day: Day, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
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
    Rule("fallback-script", _fallback, blanks=("level", "area"), label="Said", cases=("2", "ended")),
    _announcement("standby-script", What.STANDBY, "who"),
    _announcement("recall-script", What.RECALL, "stage", "address", *SCENE_BLANKS),
    _announcement("cover-script", What.COVER, "station", "unit"),
)
DAILY = (Rule("tone-test", _tone_test, blanks=("hour",), label="Tested", cases=("monthly",)),)
