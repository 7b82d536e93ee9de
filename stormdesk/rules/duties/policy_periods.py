"""Applying a rule to an operation whose policy has changed, without rewriting the past.

A duty keeps the numbers and words of the policy that it was raised under, and lapses if its rule is switched off. A
rule that is switched on takes up what is still unmet, but nothing is late from before then.
"""

from collections.abc import Callable, Iterator
from datetime import datetime

from msgspec.structs import replace

from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import Policy
from stormdesk.rules.duties.duty import Owed
from stormdesk.rules.duties.rule import About, Rule


def owed_in_every_period(
    rule: Rule[About],
    subject_under: Callable[[Policy], About],
    op: Operation,
    began: datetime | None,
    ended: datetime | None,
) -> Iterator[tuple[Owed, Policy]]:
    """What the rule finds, each with the policy that it was raised under. `began` and `ended` are the subject's."""
    if rule.current_policy_only:
        yield from _owed_under_current_policy(rule, subject_under, op, ended)
        return
    periods = op.setup.policy_periods
    for index in reversed(range(len(periods))):
        start, policy = periods[index]
        later_periods = periods[index + 1 :]
        end = later_periods[0][0] if later_periods else None
        if end and began and end <= began:
            return  # Policies that were over before the subject began are skipped, so setting up costs nothing later.
        if not policy.is_on(rule.name):
            continue
        settings = policy.duties[rule.name]
        switched_off = next((at for at, later in later_periods if not later.is_on(rule.name)), None)
        just_switched_on = index > 0 and not periods[index - 1][1].is_on(rule.name)
        # A duty that expires, such as the script for a dispatch already made, is of no use by now.
        takes_up_unmet = just_switched_on and not settings.expires and not (ended and ended <= start)

        for owed in rule.find(subject_under(policy), settings, op):
            if end and owed.raised >= end:
                continue
            if index > 0 and owed.raised < start:
                if not takes_up_unmet or owed.expires or not owed.unmet_at(start):
                    continue
                owed = replace(owed, due=max(owed.due, start), part=f"{owed.part} taken up {index}".strip())
            if switched_off and owed.unmet_at(switched_off):
                owed = replace(owed, met=None, lapsed=switched_off)
            yield owed, policy


def _owed_under_current_policy(
    rule: Rule[About], subject_under: Callable[[Policy], About], op: Operation, ended: datetime | None
) -> Iterator[tuple[Owed, Policy]]:
    policy = op.policy
    start, _ = op.setup.policy_periods[-1]
    if not policy.is_on(rule.name) or (ended and ended <= start):
        return
    for owed in rule.find(subject_under(policy), policy.duties[rule.name], op):
        yield replace(owed, due=max(owed.due, start)), policy
