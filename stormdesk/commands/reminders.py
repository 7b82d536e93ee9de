"""Answering the Due list directly: a duty is done, snoozed or dismissed."""

import re
from collections.abc import Iterable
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
from stormdesk.rules.board import Board
from stormdesk.rules.duties.due import line_key
from stormdesk.rules.duties.duty import DONE, Duty
from stormdesk.rules.duties.gathered import KEY_SEPARATOR
from stormdesk.rules.duties.registry import RULES, can_dismiss, duties_of

GROUP = "Storm"
_LONGEST_SNOOZE = 720  # minutes


def _rules_that_are_on(board: Board) -> Iterable[str]:
    return filter(board.op.policy.is_on, RULES)


RuleName = Annotated[str, Arg("Duty", word=True, choices=_rules_that_are_on)]
SubjectName = Annotated[str, Arg("For")]


@command("done [{what}]", label="Said, or done", group=GROUP)
def done(ctx: Context, what: Annotated[str, Arg("Duty, and call or unit")] = "") -> Outcome:
    """A script has been read, or a check made: the first that is due, or that of a rule, a call or a unit."""
    duties = _duties_meant(ctx, what)
    if not what:  # a bare word must not settle a question of life safety, such as whether a hospital will take them
        duties = [duty for duty in duties if duty.command == DONE or not duty.life_safety]
    for duty in duties:
        if duty.covers and DONE in (duty.command, RULES[duty.kind].other):
            return ctx.outcome(f"Done: {duty.words}", done_mark(ctx, duty))
    if duties and what:
        usage = COMMANDS[duties[0].command].usage
        raise Refusal(f'"{brief(duties[0].words)}" is met by what it asks for. Write: {usage}')
    is_a_key = "/" in what  # a button gives its duty's key, which would mean nothing to a person
    if what and not is_a_key:
        raise Refusal(f"Nothing is waiting to be said or checked for {brief(what, 30)}.")
    raise Refusal("Nothing is waiting to be said or checked.")


def done_mark(ctx: Context, duty: Duty) -> Fact:
    """The mark that meets a duty. It keeps the script that was read."""
    subject_kind, subject_id = duty.about
    words = duty.script(ctx.at, ctx.op.zone) or duty.words
    if subject_kind == "call":
        return CallMarked(subject_id, MarkKind.DONE, words, ref=duty.kind, covers=duty.covers)
    if subject_kind == "unit":
        return UnitMarked(ctx.op.units[subject_id].name, MarkKind.DONE, words, ref=duty.kind, covers=duty.covers)
    return DistrictMarked(MarkKind.DONE, words, ref=duty.kind, covers=duty.covers)


def owed_duties(ctx: Context, about: Subject) -> list[Duty]:
    """A subject's duties that were owed when the action happened."""
    duties = duties_of(about, ctx.op, ctx.board.casualties, with_past=True)
    if ctx.back_dated:
        return [duty for duty in duties if duty.owed_at(ctx.at)]
    return [duty for duty in duties if not (duty.met or duty.lapsed)]


def _duties_meant(ctx: Context, what: str) -> list[Duty]:
    """The duties that "done" may mean, likeliest first. `what` is a duty's key, or a rule, a subject or both."""
    by_key = ctx.board.due.find(what)
    if by_key and not by_key.met:
        return [by_key]
    rule, _, subject = key_of(what).partition(" ")
    if rule not in RULES:
        rule = ""
        subject = key_of(what)

    if subject:
        candidates = [duty for about in _subjects_named(ctx, subject) for duty in owed_duties(ctx, about)]
    else:
        candidates = [line.first for line in ctx.board.due.lines(ctx.now)]
        if rule:
            candidates += _district_duties(ctx)
    meant = [duty for duty in candidates if _may_be_meant(ctx, duty, rule)]
    return sorted(ctx.board.due.in_order(meant, ctx.now), key=lambda duty: duty.command != DONE)


def _district_duties(ctx: Context) -> list[Duty]:
    """What is owed for today, for yesterday, and for the district's orders."""
    today = ctx.at.astimezone(ctx.op.zone).date()
    yesterday = today - timedelta(days=1)
    subjects = [("day", today.isoformat()), ("day", yesterday.isoformat()), POSTURE]
    return [duty for about in subjects for duty in owed_duties(ctx, about)]


def _may_be_meant(ctx: Context, duty: Duty, rule: str) -> bool:
    """With no rule named, only what is in view can be meant: a check that is not yet due must not be ticked unseen."""
    if duty.kind == "mayday" or rule not in ("", duty.rule, duty.kind):
        return False
    if rule and duty.raised <= ctx.at:
        return True
    expired = duty.expires is not None and duty.expires <= ctx.at
    return duty.due <= ctx.at and not expired


def _subjects_named(ctx: Context, name: str) -> list[Subject]:
    """The unit and the calls that a name or number may mean."""
    subjects: list[Subject] = [("unit", key_of(name))]
    subjects += [("call", ctx.op.head(call).id) for call in ctx.op.numbered(name)]
    return subjects


@command("snooze {rule} {minutes} [{subject}]", label="Snooze", group=GROUP)
def snooze(ctx: Context, rule: RuleName, minutes: int, subject: SubjectName = "") -> Outcome:
    """Hide one duty, or all of one rule, for some minutes. Life-safety duties cannot be snoozed."""
    rule = _find_rule(ctx, rule)
    if not ctx.op.policy.is_on(rule):
        raise Refusal(f"Name the one {rule} duty by its own rule, such as {rule}-repeat.")
    if ctx.op.policy.duties[rule].life_safety:
        raise Refusal(f"{rule} is a life-safety duty: it stays until it is met.")
    if not 1 <= minutes <= _LONGEST_SNOOZE:
        raise Refusal(f"Snooze for between 1 and {_LONGEST_SNOOZE} minutes.")
    key, words = _what_to_snooze(ctx, rule, subject)
    until = ctx.at + timedelta(minutes=minutes)
    return ctx.outcome(f"Snoozed until {ctx.time(until)}: {words}", DutyAnswered(key, words, until))


def _what_to_snooze(ctx: Context, rule: str, subject: str) -> tuple[str, str]:
    """The key and the words of a whole rule, of a line of the Due list, of a party's duties, or of one duty."""
    if not subject:
        return rule, f"every {rule} duty"
    parties = ctx.op.policy.notifications
    if subject not in parties and any(duty.group == subject for duty in ctx.board.due.of_rule(rule, ctx.now)):
        return line_key(rule, subject), f"every {rule} duty of that line"
    if key_of(subject) in parties:
        return line_key(rule, key_of(subject)), f"every {rule} duty for {parties[key_of(subject)].name}"
    duty = _find_duties(ctx, rule, subject)[0]
    if duty.cannot_snooze:
        raise Refusal("That concerns the crews' safety: it stays until it is met.")
    return duty.key, duty.words


@command("waive {rule} [{subject}] ; {reason}", label="Dismiss a duty", group=GROUP)
def waive(
    ctx: Context, rule: RuleName, reason: Annotated[str, Arg("Why it is not needed")], subject: SubjectName = ""
) -> Outcome:
    """Take a duty off the Due list without doing it: one, several (3,5,8), or all of a rule that are due. It takes a
    reason, and the report does not count it as done. A Mayday, and a call's need of a rank or a unit, must be met."""
    rule = _find_rule(ctx, rule)
    if subject:
        duties = [duty for name in _split_subjects(ctx, subject) for duty in _find_duties(ctx, rule, name)]
    else:
        duties = [duty for duty in ctx.board.due.of_rule(rule, ctx.now) if duty.due <= ctx.now]
    if not duties:
        raise Refusal(f"No {rule} duty is due.")
    for duty in duties:
        if not can_dismiss(duty):
            raise Refusal(f'"{brief(duty.words)}" cannot be dismissed: it stays until it is met.')
    answers = {duty.key: DutyAnswered(duty.key, duty.words, dismissed=reason) for duty in duties}
    what = duties[0].words
    if len(answers) > 1:
        what = f"{len(answers):,} {rule} duties"
    return ctx.outcome(f"Dismissed, not done: {what}", *answers.values())


def _split_subjects(ctx: Context, text: str) -> list[str]:
    """Only a list of plain words is split at its commas, since a duty's key or a party's name may hold one."""
    if re.fullmatch(r"[\w#]+(, ?[\w#]+)+", text) and not ctx.board.due.find(text):
        return [name.strip() for name in text.split(",")]
    return text.split(KEY_SEPARATOR)


@command("keep {subject}", label="Keep open", group=GROUP)
def keep(ctx: Context, subject: Annotated[str, Arg("Call", word=True)]) -> Outcome:
    """A call that has left the CAD feed is still ours: keep it open, and stop asking."""
    duty = _find_duties(ctx, "left-feed", subject)[0]
    return ctx.outcome(f"Call {duty.subject} stays open", DutyAnswered(duty.key, duty.words))


def _find_rule(ctx: Context, text: str) -> str:
    """The name of a rule that is on, or the name that some rules are shown under."""
    name = text.casefold()
    if ctx.op.policy.is_on(name) or any(rule.shown == name for rule in RULES.values()):
        return name
    raise Refusal(f'"{brief(name, 30)}" is not a duty. The duties are: {", ".join(_rules_that_are_on(ctx.board))}.')


def _find_duties(ctx: Context, rule: str, subject: str) -> list[Duty]:
    """By a duty's key, by its call or unit, or by the party, patient or incident that it names."""
    due = ctx.board.due
    by_key = due.find(subject)
    if by_key and not (by_key.met or by_key.lapsed):
        duties = [by_key]
    else:
        duties = [duty for about in _subjects_named(ctx, subject) for duty in due.of(about)]
        duties += [duty for duty in due.of_rule(rule, ctx.now) if key_of(subject) in (key_of(duty.subject), duty.group)]
    duties = [duty for duty in duties if rule in (duty.rule, duty.kind)]
    if not duties:
        raise Refusal(f"No {rule} duty is owed for {brief(subject, 30)}.")
    return duties
