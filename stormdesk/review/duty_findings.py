"""Findings from duties: one for each rule that was broken, or that was kept every time."""

import math
import re
from collections.abc import Iterator
from datetime import datetime, timedelta

from stormdesk.duties.duty import Duty
from stormdesk.model.finding import Evidence, Finding
from stormdesk.model.operation import Operation
from stormdesk.model.times import clock_text
from stormdesk.review.compliance import Judged, Result, Tally, call_of
from stormdesk.review.finding import MOST_EVIDENCE, call_text, length_text


def duty_findings(tallies: list[Tally], op: Operation) -> Iterator[Finding]:
    for tally in tallies:
        counted = _counted(tally)
        judged = [each for each in counted if each.result is not Result.NOT_RECORDED]
        failed = sorted((each for each in judged if each.result is not Result.ON_TIME), key=lambda each: -each.delay)
        if tally.rule.weight and failed:
            yield _fault(tally, failed, len(judged), op)
        elif tally.rule.weight and tally.rule.praise and judged and 2 * len(judged) >= len(counted):
            yield _praise(tally, judged, len(counted) - len(judged), op)


def _counted(tally: Tally) -> list[Judged]:
    """Where the sentence counts calls, one that waited twice is one call, judged by its worse wait."""
    if not _counts_calls(tally):
        return tally.duties
    order = Result.NOT_RECORDED, Result.ON_TIME, Result.LATE, Result.NEVER
    ranked = sorted(tally.duties, key=lambda each: (order.index(each.result), each.delay))
    return sorted({each.duty.about: each for each in ranked}.values(), key=lambda each: (each.duty.due, each.duty.key))


def _counts_calls(tally: Tally) -> bool:
    return bool(re.fullmatch(r"\w+ call|call with .*", tally.rule.noun))


def gravity(weight: float, count: int, worst: timedelta) -> float:
    """The kind of lapse counts most. How often and how long can together raise it by half."""
    return weight * (1 + min(math.log10(count), 1) / 4 + min(worst / timedelta(hours=1), 1) / 4)


def plural(noun: str) -> str:
    """The head of the phrase takes the s: "checks on a unit"."""
    head, *rest = re.split(r"(?= (?:with|of|on|about|for|at|to|from) )", noun, maxsplit=1)
    return f"{head}s{''.join(rest)}"


def _fault(tally: Tally, failed: list[Judged], total: int, op: Operation) -> Finding:
    rule, late = tally.rule, [each for each in failed if each.result is Result.LATE]
    never = len(failed) - len(late)
    fault = rule.fault if len(failed) == 1 else re.sub(r"\bits\b", "their", re.sub(r"\bwas\b", "were", rule.fault))
    # Some duties are owed of every call; others arise only in trouble, and then "1 of 1" says nothing.
    share = f"{len(failed):,} of {total:,} {plural(rule.noun)}" if total > 1 else f"The one {rule.noun}"
    rest = "Of the rest, the" if never else "The"
    worst = f" {rest} {'longest ' * (len(late) > 1)}delay was {length_text(late[0].delay)}." if late else ""
    unmet = f" The record does not show {never:,} of them dealt with at all." * bool(never)
    unseen = (
        f"The record does not show that {share.replace('The', 'the', 1)} {'was' if never == 1 else 'were'} dealt with."
    )
    return Finding(
        key=tally.key,
        text=f"{share} {fault}.{unmet}{worst}" if late else unseen,
        capability=rule.capability,
        rule=_rule(tally),
        evidence=tuple(evidence_of(each, op) for each in failed[:MOST_EVIDENCE]),
        more=max(0, len(failed) - MOST_EVIDENCE),
        gravity=gravity(rule.weight, len(failed), failed[0].delay),
    )


def _praise(tally: Tally, judged: list[Judged], unknown: int, op: Operation) -> Finding:
    rule = tally.rule
    every = f"Each of the {len(judged):,} {plural(rule.noun)}" if len(judged) > 1 else f"The one {rule.noun}"
    slowest = sorted(judged, key=lambda each: -each.delay)[:3]
    return Finding(
        key=f"{tally.key}-kept",
        text=f"{every}{' on record' * bool(unknown)} {rule.praise}."
        + f" For {unknown:,} more it is not recorded." * bool(unknown),
        capability=rule.capability,
        good=True,
        rule=_rule(tally),
        evidence=tuple(evidence_of(each, op) for each in slowest),
        more=len(judged) - len(slowest),
        gravity=gravity(rule.weight, len(judged), timedelta()),
    )


def _rule(tally: Tally) -> str:
    allowed = length_text(timedelta(minutes=tally.rule.allow))
    counting = ". It counts the calls that were owed this, each once" * _counts_calls(tally)
    return f"{tally.rule.title}; on time if within {allowed} of falling due{counting}"


def evidence_of(judged: Judged, op: Operation) -> Evidence:
    duty, call = judged.duty, call_of(judged.duty, op)

    due = max(duty.due, duty.raised)

    def time(moment: datetime) -> str:
        return clock_text(moment, op.zone, due)

    if judged.result is Result.NOT_RECORDED:
        outcome = "not recorded"
    elif duty.met:
        after = f"{length_text(judged.delay)} after" if judged.delay else "early" if duty.met < due else "on time"
        outcome = f"met {time(duty.met)}, {after}"
    else:
        outcome = f"not met when it ended at {time(duty.lapsed)}" if duty.lapsed else "not met when the record ends"
    words = f"{subject_text(duty, op)}: due {time(due)}, {outcome}"
    return Evidence(due, words, call.id if call else "", casualties=duty.about[0] == "incident")


def subject_text(duty: Duty, op: Operation) -> str:
    call, details = call_of(duty, op), duty.details
    about = call_text(call) if call else ""
    if (
        call
        and duty.kind in ("high-waiting", "stack-age")
        and any(each.since < duty.raised for each in call.assignments if each.begun)
    ):
        about += ", waiting again after a unit left it"
    if duty.about[0] == "mayday":
        return duty.words
    if duty.about[0] == "incident":
        what = f"ring {details['ring']}" if "ring" in details else details.get("party") or details.get("patient", "")
        what = what and f"{'patient ' * ('patient' in details)}{what.partition(' (tag')[0]}"
        return ", ".join(filter(None, (details["incident"], what, details.get("news") and f"word {details['news']}")))
    return ", ".join(filter(None, (about, details.get("unit", ""), details.get("party", "")))) or duty.words
