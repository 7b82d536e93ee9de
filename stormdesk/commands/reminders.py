"""Answering the Due list directly."""

import re
from collections.abc import Iterator
from datetime import timedelta
from typing import Annotated

from stormdesk.commands import COMMANDS
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.model.district.facts import POSTURE
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact, Subject
from stormdesk.model.ids import key_of
from stormdesk.model.journal_facts import DutyAnswered
from stormdesk.model.marks.facts import CallMarked, DistrictMarked, MarkKind, UnitMarked
from stormdesk.model.phrases import brief
from stormdesk.rules.duties.due import heap_key
from stormdesk.rules.duties.duty import DONE, Duty
from stormdesk.rules.duties.registry import RULES, can_dismiss, duties_of

GROUP = "Storm"
KEYS_APART = " || "  # between the keys of the duties on one line of the Due list
RuleName = Annotated[str, Arg("Duty", word=True, choices=lambda b: filter(b.op.policy.is_on, RULES))]
SubjectName = Annotated[str, Arg("For")]


@command("done [{what}]", label="Said, or done", group=GROUP)
def done(ctx: Context, what: Annotated[str, Arg("Duty, and call or unit")] = "") -> Outcome:
    """A script has been read, or a check made: the first that is due, or that of a rule, a call or a unit."""
    duties = list(_meant(ctx, what))
    if not what:  # a bare word must not settle a question of life safety, such as whether a hospital will take them
        duties = [each for each in duties if each.command == DONE or not each.life_safety]
    if duty := next((each for each in duties if each.covers and DONE in (each.command, RULES[each.kind].other)), None):
        return ctx.outcome(f"Done: {duty.words}", doing(ctx, duty))
    if duties and what:
        usage = COMMANDS[duties[0].command].usage
        raise Refusal(f'"{brief(duties[0].words)}" is met by what it asks for. Write: {usage}')
    raise Refusal(
        f"Nothing is waiting to be said or checked{f' for {brief(what, 30)}' * bool(what and '/' not in what)}."
    )


def doing(ctx: Context, duty: Duty) -> Fact:
    """The record keeps what was said."""
    (sort, name), said = duty.about, duty.script(ctx.at, ctx.op.zone) or duty.words
    if sort == "call":
        return CallMarked(name, MarkKind.DONE, said, ref=duty.kind, covers=duty.covers)
    if sort == "unit":
        return UnitMarked(ctx.op.units[name].name, MarkKind.DONE, said, duty.kind, duty.covers)
    return DistrictMarked(MarkKind.DONE, said, ref=duty.kind, covers=duty.covers)


def owed(ctx: Context, about: Subject) -> list[Duty]:
    """What was owed when the action happened."""
    duties = duties_of(about, ctx.op, ctx.board.casualties, with_past=True)
    return [each for each in duties if (each.owed_at(ctx.at) if ctx.back_dated else not (each.met or each.lapsed))]


def _meant(ctx: Context, what: str) -> Iterator[Duty]:
    if (exact := ctx.board.due.find(what)) and not exact.met:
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
    found = [duty for duty in found if rule in ("", duty.rule, duty.kind) and duty.kind != "mayday"]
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
    if any(duty.group == subject for duty in ctx.board.due.of_rule(rule, ctx.now)) and subject not in (
        "",
        *ctx.op.policy.notifications,
    ):
        key, words = heap_key(rule, subject), f"every {rule} duty of that line"
    elif party := ctx.op.policy.notifications.get(key_of(subject)):
        key, words = heap_key(rule, key_of(subject)), f"every {rule} duty for {party.name}"
    elif subject:
        key, words = (duty := _duty(ctx, rule, subject)).key, duty.words
        if duty.firm:
            raise Refusal("That concerns the crews' safety: it stays until it is met.")
    else:
        key, words = rule, f"every {rule} duty"
    until = ctx.at + timedelta(minutes=minutes)
    return ctx.outcome(f"Snoozed until {ctx.time(until)}: {words}", DutyAnswered(key, words, until))


@command("waive {rule} [{subject}] ; {reason}", label="Dismiss a duty", group=GROUP)
def waive(
    ctx: Context, rule: RuleName, reason: Annotated[str, Arg("Why it is not needed")], subject: SubjectName = ""
) -> Outcome:
    """Take a duty off the Due list without doing it: one, several (3,5,8), or all of a rule that are due. It takes a
    reason, and the report does not count it as done. A Mayday, and a call's want of a rank or a unit, must be met."""
    rule = _known(ctx, rule)
    if subject:
        duties = [duty for name in _names(ctx, subject) for duty in _duties(ctx, rule, name)]
    else:
        duties = [duty for duty in ctx.board.due.of_rule(rule, ctx.now) if duty.due <= ctx.now]
    if not duties:
        raise Refusal(f"No {rule} duty is due.")
    if standing := next((duty for duty in duties if not can_dismiss(duty)), None):
        raise Refusal(f'"{brief(standing.words)}" cannot be dismissed: it stays until it is met.')
    answers = {duty.key: DutyAnswered(duty.key, duty.words, dismissed=reason) for duty in duties}
    what = duties[0].words if len(answers) == 1 else f"{len(answers):,} {rule} duties"
    return ctx.outcome(f"Dismissed, not done: {what}", *answers.values())


def _names(ctx: Context, subject: str) -> list[str]:
    """A duty's key or a party's name may itself hold a comma."""
    if re.fullmatch(r"[\w#]+(, ?[\w#]+)+", subject) and not ctx.board.due.find(subject):
        return [name.strip() for name in subject.split(",")]
    return subject.split(KEYS_APART)


@command("keep {subject}", label="Keep open", group=GROUP)
def keep(ctx: Context, subject: Annotated[str, Arg("Call", word=True)]) -> Outcome:
    """A call that has left the CAD feed is still ours: keep it open, and stop asking."""
    duty = _duty(ctx, "left-feed", subject)
    return ctx.outcome(f"Call {duty.subject} stays open", DutyAnswered(duty.key, duty.words))


def _known(ctx: Context, rule: str) -> str:
    policy, rule = ctx.op.policy, rule.casefold()
    if not policy.is_on(rule) and not any(each.shown == rule for each in RULES.values()):
        raise Refusal(f'"{brief(rule, 30)}" is not a duty. The duties are: {", ".join(filter(policy.is_on, RULES))}.')
    return rule


def _answerable(ctx: Context, rule: str) -> str:
    rule = _known(ctx, rule)
    if not ctx.op.policy.is_on(rule):
        raise Refusal(f"Name the one {rule} duty by its own rule, such as {rule}-repeat.")
    if ctx.op.policy.duties[rule].life_safety:
        raise Refusal(f"{rule} is a life-safety duty: it stays until it is met.")
    return rule


def _duty(ctx: Context, rule: str, subject: str) -> Duty:
    return _duties(ctx, rule, subject)[0]


def _duties(ctx: Context, rule: str, subject: str) -> list[Duty]:
    """By a duty's key, by its call or unit, or by the party, patient or incident that it names."""
    due = ctx.board.due
    exact = due.find(subject)
    if exact and not (exact.met or exact.lapsed):
        duties = [exact]
    else:
        duties = [duty for about in _subjects(ctx, subject) for duty in due.of(about)]
        duties += [duty for duty in due.of_rule(rule, ctx.now) if key_of(subject) in (key_of(duty.subject), duty.group)]
    if found := [duty for duty in duties if rule in (duty.rule, duty.kind)]:
        return found
    raise Refusal(f"No {rule} duty is owed for {brief(subject, 30)}.")
