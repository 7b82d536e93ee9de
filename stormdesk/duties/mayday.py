"""A Mayday: first silence for command, then the checklist, then the roll."""

from collections.abc import Iterator
from typing import NamedTuple

from stormdesk.dispatch.roll import completed, outstanding, roll_of
from stormdesk.duties.duty import Owed, Rule, Urgency, after, earliest
from stormdesk.model.dispatch_facts import What
from stormdesk.model.mayday import Mayday
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import some
from stormdesk.model.policy import Case, DutyPolicy, Policy

__all__ = ["LISTEN", "ROLL", "RULES", "Distress", "roll_of"]

LISTEN, ROLL = "listen", "roll"
BLANKS = ("mayday", "who", "heard", "waiting")


class Distress(NamedTuple):
    """A Mayday under a policy."""

    mayday: Mayday
    policy: Policy


def _mayday(distress: Distress, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Nothing is transmitted until command has acknowledged, or has failed to."""
    mayday, marks = distress.mayday, distress.mayday.marks
    done = {mark.ref: mark.at for mark in reversed(marks.of(What.DONE))}
    answered = earliest(*(mark.at for mark in marks.of(What.ACKNOWLEDGED, What.NO_ANSWER)), *done.values())
    answers = roll_of(mayday, op)

    def owed(part: str, case: Case | None) -> Owed:
        since = answered or mayday.declared
        details, values = (("waiting", some(outstanding(answers), 12)),), {"step": part, "mayday": mayday.number}
        return Owed(
            since, after(since, policy), done.get(part), details, "", part, mayday.ended, case, (part,), values=values
        )

    yield owed(LISTEN, policy.cases.get(LISTEN))._replace(raised=mayday.declared, due=mayday.declared, met=answered)
    for key, step in distress.policy.mayday.items():
        if step.on:
            yield owed(key, Case(words=f"$mayday: {step.words}", script=step.script))
    # When a Mayday ends, a PAR at its call carries on an unfinished roll. With no open call, the roll itself stays.
    call = op.call(mayday.call)
    handed_on = call and any(mark.ref == mayday.id for mark in op.head(call).marks.of(What.PAR))
    # With no call, the roll has only the units that were named, and they do not answer for the others on the scene.
    whole = call or mayday.ended or any(not mark.unit for mark in marks.of(What.ACCOUNTED))
    yield owed(ROLL, policy.cases.get(ROLL))._replace(
        met=earliest(completed(answers) if whole else None, None if outstanding(answers) else done.get(ROLL)),
        lapsed=mayday.ended if handed_on or not answers else None,
    )


RULES = (
    Rule(
        "mayday",
        _mayday,
        "mayday-done",
        BLANKS,
        label="Done",
        in_turn=True,
        cases=(LISTEN, ROLL),
        urgency=Urgency.MAYDAY,
    ),
)
