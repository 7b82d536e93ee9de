"""Answering the Due list directly."""

from datetime import timedelta
from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.duties.duty import Duty
from stormdesk.duties.rules import RULES
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import DutyAnswered
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import brief

GROUP = "Storm"
RuleName = Annotated[str, Arg("Duty", word=True, choices=lambda _: RULES)]
SubjectName = Annotated[str, Arg("For")]


@command("snooze {rule} {minutes} [{subject}]", label="Snooze", group=GROUP)
def snooze(ctx: Context, rule: RuleName, minutes: int, subject: SubjectName = "") -> Outcome:
    """Hide one duty, or all of one rule, for some minutes. Life-safety duties cannot be snoozed."""
    rule = _answerable(ctx, rule)
    if not 1 <= minutes <= 720:
        raise Refusal("Snooze for between 1 and 720 minutes.")
    duty = _duty(ctx, rule, subject) if subject else None
    key, words = (duty.key, duty.words) if duty else (rule, f"every {rule} duty")
    until = ctx.at + timedelta(minutes=minutes)
    return ctx.outcome(f"Snoozed until {ctx.time(until)}: {words}", DutyAnswered(key, words, until))


@command("keep {subject}", label="Keep open", group=GROUP)
def keep(ctx: Context, subject: Annotated[str, Arg("Call", word=True)]) -> Outcome:
    """A call that has left the CAD feed is still ours: keep it open, and stop asking."""
    duty = _duty(ctx, "left-feed", subject)
    return ctx.outcome(f"Call {duty.subject} stays open", DutyAnswered(duty.key, duty.words))


def _answerable(ctx: Context, rule: str) -> str:
    policy = ctx.op.policy.duties.get(rule.casefold())
    if policy is None:
        raise Refusal(f'"{brief(rule, 30)}" is not a duty. The duties are: {", ".join(ctx.op.policy.duties)}.')
    if policy.life_safety:
        raise Refusal(f"{rule} is a life-safety duty: it stays until it is met.")
    return rule.casefold()


def _duty(ctx: Context, rule: str, subject: str) -> Duty:
    subjects = [("unit", key_of(subject)), *(("call", call.id) for call in ctx.op.numbered(subject))]
    duties = [duty for about in subjects for duty in ctx.board.due.of(about)]
    of_incidents = (duty for each in ctx.op.incidents for duty in ctx.board.due.of(("incident", each)))
    duties += [duty for duty in of_incidents if key_of(duty.subject) == key_of(subject)]
    found = next((duty for duty in duties if duty.rule == rule), None)
    if found is None:
        raise Refusal(f"No {rule} duty is owed for {brief(subject, 30)}.")
    return found
