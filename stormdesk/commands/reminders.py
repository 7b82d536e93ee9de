"""Answering the Due list directly."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import DECLARED, Arg, command
from stormdesk.duties.due import heap_key
from stormdesk.duties.duty import DONE, Duty
from stormdesk.duties.rules import RULES, duties_of
from stormdesk.model.dispatch_facts import POSTURE, CallMarked, DistrictMarked, UnitMarked, What
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import DutyAnswered, Fact, Subject
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import brief

GROUP = "Storm"
RuleName = Annotated[str, Arg("Duty", word=True, choices=lambda b: filter(b.op.policy.is_on, RULES))]
SubjectName = Annotated[str, Arg("For")]


@command("done [{what}]", label="Said, or done", group=GROUP)
def done(ctx: Context, what: Annotated[str, Arg("Duty, and call or unit")] = "") -> Outcome:
    """A script has been read, or a check made: the first that is due, or that of a rule, a call or a unit."""
    duties = list(_meant(ctx, what))
    if duty := next((each for each in duties if each.covers and DONE in (each.command, RULES[each.kind].other)), None):
        return ctx.outcome(f"Done: {duty.words}", doing(ctx, duty))
    if duties and what:
        usage = next(each.usage for each in DECLARED if each.name == duties[0].command)
        raise Refusal(f'"{brief(duties[0].words)}" is met by what it asks for. Write: {usage}')
    raise Refusal(
        f"Nothing is waiting to be said or checked{f' for {brief(what, 30)}' * bool(what and '/' not in what)}."
    )


def doing(ctx: Context, duty: Duty) -> Fact:
    """The record keeps what was said."""
    (sort, name), said = duty.about, duty.script(ctx.at, ctx.op.zone) or duty.words
    if sort == "call":
        return CallMarked(name, What.DONE, said, ref=duty.kind, covers=duty.covers)
    if sort == "unit":
        return UnitMarked(ctx.op.units[name].name, What.DONE, said, duty.kind, duty.covers)
    return DistrictMarked(What.DONE, said, ref=duty.kind, covers=duty.covers)


def owed(ctx: Context, about: Subject) -> list[Duty]:
    """What was owed when the action happened."""
    duties = duties_of(about, ctx.op, ctx.board.casualties, with_past=True)
    return [each for each in duties if (each.owed_at(ctx.at) if ctx.back_dated else not (each.met or each.lapsed))]


def _meant(ctx: Context, what: str) -> Iterator[Duty]:
    if exact := ctx.board.due.find(what):
        yield exact
        return
    first, _, rest = key_of(what).partition(" ")
    rule, subject = (first, rest) if first in RULES else ("", key_of(what))
    if subject:
        found = [duty for about in _subjects(ctx, subject) for duty in owed(ctx, about)]
    else:
        day = ctx.at.astimezone(ctx.op.zone).date()
        days = (("day", (day - timedelta(days=back)).isoformat()) for back in (0, 1))
        listed = (line.first for line in ctx.board.due.lines(ctx.now))
        found = [*listed, *(duty for about in (*days, POSTURE) if rule for duty in owed(ctx, about))]
    found = [duty for duty in found if rule in ("", duty.rule, duty.kind) and duty.about[0] != "mayday"]
    # With no rule named, only what is in view can be meant: a check that is not yet due must not be ticked unseen.
    found = [
        duty
        for duty in found
        if (rule and duty.raised <= ctx.at) or (duty.due <= ctx.at and not (duty.expires and duty.expires <= ctx.at))
    ]
    yield from sorted(ctx.board.due.in_order(found, ctx.now), key=lambda duty: duty.command != DONE)


def _subjects(ctx: Context, name: str) -> list[Subject]:
    return [("unit", key_of(name)), *(("call", ctx.op.head(call).id) for call in ctx.op.numbered(name))]


@command("snooze {rule} {minutes} [{subject}]", label="Snooze", group=GROUP)
def snooze(ctx: Context, rule: RuleName, minutes: int, subject: SubjectName = "") -> Outcome:
    """Hide one duty, or all of one rule, for some minutes. Life-safety duties cannot be snoozed."""
    rule = _answerable(ctx, rule)
    if not 1 <= minutes <= 720:
        raise Refusal("Snooze for between 1 and 720 minutes.")
    if party := ctx.op.policy.notifications.get(key_of(subject)):
        key, words = heap_key(rule, key_of(subject)), f"every {rule} duty for {party.name}"
    elif subject:
        key, words = (duty := _duty(ctx, rule, subject)).key, duty.words
        if duty.firm:
            raise Refusal("That concerns the crews' safety: it stays until it is met.")
    else:
        key, words = rule, f"every {rule} duty"
    until = ctx.at + timedelta(minutes=minutes)
    return ctx.outcome(f"Snoozed until {ctx.time(until)}: {words}", DutyAnswered(key, words, until))


@command("keep {subject}", label="Keep open", group=GROUP)
def keep(ctx: Context, subject: Annotated[str, Arg("Call", word=True)]) -> Outcome:
    """A call that has left the CAD feed is still ours: keep it open, and stop asking."""
    duty = _duty(ctx, "left-feed", subject)
    return ctx.outcome(f"Call {duty.subject} stays open", DutyAnswered(duty.key, duty.words))


def _answerable(ctx: Context, rule: str) -> str:
    policy = ctx.op.policy
    if not policy.is_on(rule.casefold()):
        raise Refusal(f'"{brief(rule, 30)}" is not a duty. The duties are: {", ".join(filter(policy.is_on, RULES))}.')
    if policy.duties[rule.casefold()].life_safety:
        raise Refusal(f"{rule} is a life-safety duty: it stays until it is met.")
    return rule.casefold()


def _duty(ctx: Context, rule: str, subject: str) -> Duty:
    due = ctx.board.due
    duties = [
        *filter(None, [due.find(subject)]),
        *(duty for about in _subjects(ctx, subject) for duty in due.of(about)),
    ]
    of_incidents = (duty for each in ctx.op.incidents for duty in due.of(("incident", each)))
    duties += [duty for duty in of_incidents if key_of(duty.subject) == key_of(subject)]
    found = next((duty for duty in duties if rule in (duty.rule, duty.kind)), None)
    if found is None:
        raise Refusal(f"No {rule} duty is owed for {brief(subject, 30)}.")
    return found
