"""Findings from duties: one for each rule that was broken, or that was kept every time."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from datetime import datetime, timedelta

from stormdesk.model.operation import Operation
from stormdesk.model.review.finding import Evidence, Finding
from stormdesk.model.times import clock_text
from stormdesk.rules.duties.duty import Duty
from stormdesk.rules.review.calldown import SKIPPED
from stormdesk.rules.review.compliance import TIMERS, WAITING_RULES, DutyResult, Judged, RuleTally, call_of
from stormdesk.rules.review.finding import MOST_EVIDENCE, call_text, length_text

_WORST_LAST = (
    DutyResult.ON_TIME,
    DutyResult.NOT_RECORDED,
    DutyResult.CUT_OFF,
    DutyResult.DISMISSED,
    DutyResult.LATE,
    DutyResult.NEVER,
)
_FAILED = (DutyResult.LATE, DutyResult.NEVER)
_EXCUSED = 1 / 3  # of a rule's weight, where each duty that was not done was dismissed or cut off


def duty_findings(tallies: list[RuleTally], op: Operation) -> Iterator[Finding]:
    for tally in (each for each in tallies if each.rule.weight):
        counted = _counted(tally)
        failed = [each for each in counted if _is_a_fault(each)]
        if failed:
            yield _fault(tally, sorted(failed, key=worst_first), counted, op)
        elif tally.rule.praise and _is_a_strength(counted):
            yield _praise(tally, counted, op)


def worst_first(judged: Judged) -> tuple[bool, bool, timedelta]:
    return judged.result not in _FAILED, judged.result is DutyResult.ON_TIME, -judged.delay


def _is_a_fault(judged: Judged) -> bool:
    """A duty that the record's end cut off may yet be met in time, and a call that ended at once needed no unit."""
    if judged.result is DutyResult.CUT_OFF:
        return judged.ended is not None and judged.duty.kind not in (*WAITING_RULES, *TIMERS)
    if judged.result is DutyResult.DISMISSED:
        return SKIPPED not in judged.duty.details  # the call-down itself allows for a party that is not needed
    return judged.result in _FAILED


def _is_a_strength(counted: list[Judged]) -> bool:
    """All that anybody here had before them were met on time, and those are at least half."""
    seen = [each for each in counted if each.seen]
    return all(each.result is DutyResult.ON_TIME for each in seen) and 2 * len(seen) >= len(counted)


def _counted(tally: RuleTally) -> list[Judged]:
    """Where the sentence counts calls, one that waited twice is one call, judged by its worse wait."""
    if not _counts_calls(tally):
        return tally.duties
    ranked = sorted(tally.duties, key=lambda each: (_WORST_LAST.index(each.result), each.delay))
    return sorted({each.duty.about: each for each in ranked}.values(), key=lambda each: (each.duty.due, each.duty.key))


def _counts_calls(tally: RuleTally) -> bool:
    return bool(re.fullmatch(r"\w+ call|call with .*", tally.rule.noun))


def gravity(weight: float, count: int, worst: timedelta) -> float:
    """The kind of lapse counts most. How often and how long can together raise it by half."""
    return weight * (1 + min(math.log10(count), 1) / 4 + min(worst / timedelta(hours=1), 1) / 4)


def plural(noun: str) -> str:
    """The head of the phrase takes the s: "checks on a unit"."""
    head, *rest = re.split(r"(?= (?:with|of|on|about|for|at|to|from) )", noun, maxsplit=1)
    return f"{head}s{''.join(rest)}"


def _fault(tally: RuleTally, failed: list[Judged], counted: list[Judged], op: Operation) -> Finding:
    rule = tally.rule
    weight = rule.weight if failed[0].result in _FAILED else rule.weight * _EXCUSED
    return Finding(
        key=tally.key,
        text=" ".join(_fault_sentences(tally, counted)),
        capability=rule.capability,
        rule=_rule(tally),
        evidence=tuple(evidence_of(each, op) for each in failed[:MOST_EVIDENCE]),
        more=max(0, len(failed) - MOST_EVIDENCE),
        gravity=gravity(weight, len(failed), failed[0].delay),
    )


def _fault_sentences(tally: RuleTally, counted: list[Judged]) -> Iterator[str]:
    """Every duty that was not met on time is in one of them."""
    rule, counts = tally.rule, Counter(each.result for each in counted)
    late, never = counts[DutyResult.LATE], counts[DutyResult.NEVER]
    cut_off, dismissed = counts[DutyResult.CUT_OFF], counts[DutyResult.DISMISSED]
    if late:
        fault = rule.fault
        if late + never > 1:
            fault = re.sub(r"\bits\b", "their", re.sub(r"\bwas\b", "were", fault))
        share = _share(late + never, len(counted), tally)
        yield f"{share[:1].upper()}{share[1:]} {fault}."
        if never:
            yield f"The record does not show {never:,} of them dealt with at all."
        longest = length_text(max(each.delay for each in counted if each.result is DutyResult.LATE))
        delay = "longest delay" if late > 1 else "delay"
        yield f"{'Of the rest, the' if never else 'The'} {delay} was {longest}."
        more = " more"
    else:
        undone = never + cut_off + dismissed
        yield f"The record does not show that {_share(undone, len(counted), tally)} {_was(undone)} dealt with."
        more = " of these"
    if cut_off:
        yield f"{cut_off:,}{more} {_was(cut_off)} cut off, not done, within the grace."
    if dismissed:
        yield f"{dismissed:,}{more} {_was(dismissed)} dismissed."
    if counts[DutyResult.NOT_RECORDED]:
        yield f"For {counts[DutyResult.NOT_RECORDED]:,} more it is not recorded."


def _was(number: int) -> str:
    return "was" if number == 1 else "were"


def _share(number: int, total: int, tally: RuleTally) -> str:
    """Some duties are owed of every call. Others arise only in trouble, and then "1 of 1" says nothing."""
    noun = tally.rule.noun
    if tally.only_unmet:
        return f"{number:,} {noun if number == 1 else plural(noun)}"
    return f"{number:,} of {total:,} {plural(noun)}" if total > 1 else f"the one {noun}"


def _praise(tally: RuleTally, counted: list[Judged], op: Operation) -> Finding:
    rule, kept = tally.rule, [each for each in counted if each.result is DutyResult.ON_TIME]
    every = f"Each of the {len(kept):,} {plural(rule.noun)}" if len(kept) > 1 else f"The one {rule.noun}"
    text = f"{every} {rule.praise}."
    if len(kept) < len(counted):
        text = f"{every} on record {rule.praise}. For {len(counted) - len(kept):,} more it is not recorded."
    slowest = sorted(kept, key=lambda each: -each.delay)[:3]
    return Finding(
        key=f"{tally.key}-kept",
        text=text,
        capability=rule.capability,
        good=True,
        rule=_rule(tally),
        evidence=tuple(evidence_of(each, op) for each in slowest),
        more=len(kept) - len(slowest),
        gravity=gravity(rule.weight, len(kept), timedelta()),
    )


def _rule(tally: RuleTally) -> str:
    allowed = length_text(timedelta(minutes=tally.rule.allow))
    counting = ". It counts the calls that were owed this, each once" * _counts_calls(tally)
    return f"{tally.rule.title}; on time if within {allowed} of falling due{counting}"


def evidence_of(judged: Judged, op: Operation) -> Evidence:
    duty, call = judged.duty, call_of(judged.duty, op)

    due = max(duty.due, duty.raised)

    def time(moment: datetime) -> str:
        return clock_text(moment, op.zone, due)

    if judged.result is DutyResult.NOT_RECORDED:
        outcome = "not recorded"
    elif judged.met and judged.delay:
        outcome = f"met {time(judged.met)}, {length_text(judged.delay)} after"
    elif judged.met:
        outcome = f"met {time(judged.met)}, {'early' if judged.met < due else 'on time'}"
    elif judged.ended and judged.reason:
        outcome = f"dismissed at {time(judged.ended)}: {judged.reason}"
    elif judged.ended:
        outcome = f"not met when it ended at {time(judged.ended)}"
    else:
        outcome = "not met when the record ends"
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
