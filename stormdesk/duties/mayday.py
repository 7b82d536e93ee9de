"""A Mayday: first silence for command, then the checklist, then the roll."""

from collections.abc import Iterator
from typing import NamedTuple

from stormdesk.dispatch.roll import Answer, completed, outstanding, roll
from stormdesk.duties.duty import Owed, Rule, Urgency, after, earliest
from stormdesk.model.dispatch_facts import What
from stormdesk.model.mayday import Mayday
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import some
from stormdesk.model.policy import Case, DutyPolicy, Policy

LISTEN, ROLL = "listen", "roll"
BLANKS = ("mayday", "who", "heard", "waiting")


class Distress(NamedTuple):
    """A Mayday under a policy."""

    mayday: Mayday
    policy: Policy


def roll_of(mayday: Mayday, op: Operation) -> list[Answer]:
    call = op.call(mayday.call)
    return roll(op.head(call), mayday.declared) if call else []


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
    yield owed(ROLL, policy.cases.get(ROLL))._replace(
        met=earliest(completed(answers), None if outstanding(answers) else done.get(ROLL))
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
