"""A rule across changes of policy, which must not rewrite the past."""

from collections.abc import Callable, Iterator
from datetime import datetime
from typing import Any

from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import Policy
from stormdesk.rules.duties.duty import Owed, Rule, earliest


def owed_under_each(
    rule: Rule[Any],
    seen_by: Callable[[Policy], Any],
    op: Operation,
    ended: datetime | None = None,
    began: datetime | None = None,
) -> Iterator[tuple[Owed, Policy]]:
    """A duty keeps the numbers and words of the policy it was raised under, and lapses if its rule is switched off.

    When a rule is switched on, it takes up what is still unmet, but nothing is late from before then. It does not take
    up what would have expired, such as a script for a dispatch already made, or anything on a subject that had
    `ended`. A policy that was over before the subject `began` is not tried, so setting up costs nothing later.
    """
    eras = op.setup.eras
    if len(eras) < 2:
        yield from ((owed, op.policy) for owed in rule.find(seen_by(op.policy), op.policy.duties[rule.name], op))
        return
    if rule.present:
        found = rule.find(seen_by(op.policy), op.policy.duties[rule.name], op) if op.policy.is_on(rule.name) else ()
        start = eras[-1][0]
        yield from ((o._replace(due=max(o.due, start)), op.policy) for o in found if not (ended and ended <= start))
        return
    for place in reversed(range(len(eras))):
        start, policy = eras[place]
        end = eras[place + 1][0] if place + 1 < len(eras) else None
        if end and began and end <= began:
            return
        if not policy.is_on(rule.name):
            continue
        off = next((at for at, later in eras[place + 1 :] if not later.is_on(rule.name)), None)
        fresh = place > 0 and not eras[place - 1][1].is_on(rule.name) and not policy.duties[rule.name].expires
        for owed in rule.find(seen_by(policy), policy.duties[rule.name], op):
            if end and owed.raised >= end:
                continue
            if place and owed.raised < start:
                if not fresh or owed.expires or (ended and ended <= start) or not _unmet_at(owed, start):
                    continue
                owed = owed._replace(due=max(owed.due, start), part=f"{owed.part} taken up {place}".strip())
            if off and _unmet_at(owed, off):
                owed = owed._replace(met=None, lapsed=off)
            yield owed, policy


def _unmet_at(owed: Owed, time: datetime) -> bool:
    ended = earliest(owed.met, owed.lapsed)
    return ended is None or ended > time
