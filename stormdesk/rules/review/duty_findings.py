"""Findings from duties: one for each rule that was broken, or that was kept every time."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta

from stormdesk.model.calls.call import Call
from stormdesk.model.operation import Operation
from stormdesk.model.review.finding import Evidence, Finding
from stormdesk.model.times import clock_text
from stormdesk.rules.duties.duty import Duty
from stormdesk.rules.duties.incidents.rings import NEXT_RING
from stormdesk.rules.duties.registry import RULES
from stormdesk.rules.review.calldown import SKIPPED
from stormdesk.rules.review.compliance import DutyResult, Judged, RuleTally, call_of
from stormdesk.rules.review.finding import MOST_EVIDENCE, call_text, gravity, length_text, was_or_were
from stormdesk.rules.review.incidents.duty_words import LATER_WORDS

_WORST_LAST = (
    DutyResult.ON_TIME,
    DutyResult.NOT_RECORDED,
    DutyResult.CUT_OFF,
    DutyResult.DISMISSED,
    DutyResult.LATE,
    DutyResult.NEVER,
)
_FAILED = (DutyResult.LATE, DutyResult.NEVER)
_EXCUSED_SHARE = 1 / 3  # of a rule's weight, where every duty that was not done was dismissed or cut off
_MOST_EVIDENCE_OF_A_STRENGTH = 3


def duty_findings(tallies: list[RuleTally], op: Operation) -> Iterator[Finding]:
    for tally in tallies:
        if not tally.rule.weight:
            continue
        counted = _duties_to_count(tally)
        faults = [judged for judged in counted if _is_a_fault(judged)]
        if faults:
            yield _lapse(tally, sorted(faults, key=worst_first), counted, op)
        elif tally.rule.praise and _is_a_strength(counted):
            yield _strength(tally, counted, op)


def worst_first(judged: Judged) -> tuple[bool, bool, timedelta]:
    """A sort key: failures first and duties met on time last, each with the longest delay first."""
    return judged.result not in _FAILED, judged.result is DutyResult.ON_TIME, -judged.delay


def _is_a_fault(judged: Judged) -> bool:
    if judged.result is DutyResult.CUT_OFF:
        # A duty that the record's end cut off may yet be met in time, and a call that ended at once needed no unit.
        rule = RULES[judged.duty.kind]
        if rule.name in LATER_WORDS:  # These end when the need does, as when a hospital opens again.
            return False
        return judged.ended is not None and not (rule.is_timer or rule.answers_wait)
    if judged.result is DutyResult.DISMISSED:
        return SKIPPED not in judged.duty.details  # The call-down itself allows for a party that is not needed.
    return judged.result in _FAILED


def _is_a_strength(counted: list[Judged]) -> bool:
    """Every duty that anybody here had before them was met on time, and those are at least half of all."""
    seen = [judged for judged in counted if judged.seen]
    return all(judged.result is DutyResult.ON_TIME for judged in seen) and 2 * len(seen) >= len(counted)


def _duties_to_count(tally: RuleTally) -> list[Judged]:
    """A call that waited twice counts once, by its worse wait. So does a ring that was needed twice."""
    if not (_counts_calls(tally) or tally.key == NEXT_RING):
        return tally.duties
    worst_last = sorted(tally.duties, key=lambda judged: (_WORST_LAST.index(judged.result), judged.delay))
    worst_of_each = {(judged.duty.about, judged.duty.details.get("ring")): judged for judged in worst_last}
    return sorted(worst_of_each.values(), key=lambda judged: (judged.duty.due, judged.duty.key))


def _counts_calls(tally: RuleTally) -> bool:
    """Whether the rule's noun is a kind of call, as "High call" is and "call to the chief" is not."""
    return bool(re.fullmatch(r"\w+ call|call with .*", tally.rule.noun))


def _plural(noun: str) -> str:
    """The head of the phrase takes the s: "checks on a unit"."""
    head, *rest = re.split(r"(?= (?:with|of|on|about|for|at|to|from|bound|in|between|that) )", noun, maxsplit=1)
    return f"{head}s{''.join(rest)}"


def _lapse(tally: RuleTally, faults: list[Judged], counted: list[Judged], op: Operation) -> Finding:
    worst = faults[0]
    needed = [judged for judged in counted if SKIPPED not in judged.duty.details]
    weight: float = tally.rule.weight
    if worst.result not in _FAILED:
        weight *= _EXCUSED_SHARE
    return Finding(
        key=tally.key,
        text=" ".join(_lapse_sentences(tally, needed)),
        capability=tally.rule.capability,
        rule=_standard(tally),
        evidence=tuple(evidence_of(judged, op) for judged in faults[:MOST_EVIDENCE]),
        more=max(0, len(faults) - MOST_EVIDENCE),
        gravity=gravity(weight, len(faults), worst.delay),
    )


def _lapse_sentences(tally: RuleTally, counted: list[Judged]) -> Iterator[str]:
    """Every duty that was not met on time is in one of these sentences."""
    counts = Counter(judged.result for judged in counted)
    cut_off = counts[DutyResult.CUT_OFF]
    dismissed = counts[DutyResult.DISMISSED]
    if counts[DutyResult.LATE]:
        yield from _lateness_sentences(tally, counted, counts)
        which = "more"
    else:
        undone = counts[DutyResult.NEVER] + cut_off + dismissed
        yield f"The record does not show that {_undone_subject(undone, len(counted), tally)} {_done_words(tally)}."
        which = "of these"
    if cut_off:
        yield f"{cut_off:,} {which} {was_or_were(cut_off)} cut off, not done, within the grace."
    if dismissed:
        yield f"{dismissed:,} {which} {was_or_were(dismissed)} dismissed."
    if counts[DutyResult.NOT_RECORDED]:
        yield f"For {counts[DutyResult.NOT_RECORDED]:,} more it is not recorded."


def _undone_subject(undone: int, total: int, tally: RuleTally) -> str:
    """With its verb, such as "2 of 9 time checks were" or "either of the 2 time checks was"."""
    if tally.only_unmet or undone < total:
        return f"{_share(undone, total, tally)} {was_or_were(undone)}"
    if total == 1:
        return f"the {tally.rule.noun} was"
    return f"{'either' if total == 2 else 'any'} of the {total:,} {_plural(tally.rule.noun)} was"


def _done_words(tally: RuleTally) -> str:
    """What doing the duty is called, taken from the policy's own words: "opened", from "was opened late"."""
    for words in (tally.rule.fault, tally.rule.praise):
        found = re.fullmatch(r"was (?:not )?(.+) (?:late|in time)", words)
        if found:
            return found[1]
    return "made" if tally.rule.fault == "came late" else "dealt with"


def _lateness_sentences(tally: RuleTally, counted: list[Judged], counts: Counter[DutyResult]) -> Iterator[str]:
    late = counts[DutyResult.LATE]
    never = counts[DutyResult.NEVER]
    fault = tally.rule.fault
    if late > 1:
        fault = re.sub(r"\bwas\b", "were", fault)
        fault = re.sub(r"\bits\b", "their", fault)
    share = _share(late, len(counted), tally)
    yield f"{share[:1].upper()}{share[1:]} {fault}."

    longest = length_text(max(judged.delay for judged in counted if judged.result is DutyResult.LATE))
    delay = "longest delay" if late > 1 else "delay"
    yield f"The {delay} was {longest}."
    if never:
        yield f"The record does not show {never:,} more dealt with at all."


def _share(number: int, total: int, tally: RuleTally) -> str:
    """Such as "2 of 9 time checks". Where only unmet duties are known, a total would say nothing, so there is none."""
    noun = tally.rule.noun
    if tally.only_unmet and number == 1:
        return f"1 {noun}"
    if tally.only_unmet:
        return f"{number:,} {_plural(noun)}"
    if total > 1:
        return f"{number:,} of {total:,} {_plural(noun)}"
    return f"the one {noun}"


def _strength(tally: RuleTally, counted: list[Judged], op: Operation) -> Finding:
    review = tally.rule
    kept = [judged for judged in counted if judged.result is DutyResult.ON_TIME]
    subject = f"The one {review.noun}"
    if len(kept) > 1:
        subject = f"Each of the {len(kept):,} {_plural(review.noun)}"
    text = f"{subject} {review.praise}."
    if len(kept) < len(counted):
        text = f"{subject} on record {review.praise}. For {len(counted) - len(kept):,} more it is not recorded."
    slowest = sorted(kept, key=lambda judged: -judged.delay)[:_MOST_EVIDENCE_OF_A_STRENGTH]
    return Finding(
        key=f"{tally.key}-kept",
        text=text,
        capability=review.capability,
        good=True,
        rule=_standard(tally),
        evidence=tuple(evidence_of(judged, op) for judged in slowest),
        more=len(kept) - len(slowest),
        gravity=gravity(review.weight, len(kept)),
    )


def _standard(tally: RuleTally) -> str:
    """What the finding was judged by, in words."""
    allowed = length_text(timedelta(minutes=tally.rule.allow))
    standard = f"{tally.rule.title}; on time if within {allowed} of falling due"
    if _counts_calls(tally):
        standard += ". It counts the calls that were owed this, each once"
    return standard


def evidence_of(judged: Judged, op: Operation) -> Evidence:
    duty = judged.duty
    call = call_of(duty, op)
    due = max(duty.due, duty.raised)

    def time(moment: datetime) -> str:
        return clock_text(moment, op.zone, due)

    if judged.result is DutyResult.NOT_RECORDED:
        outcome = "not recorded"
    elif judged.met and judged.delay:
        outcome = f"met {time(judged.met)}, {length_text(judged.delay)} after"
    elif judged.met and judged.met < due:
        outcome = f"met {time(judged.met)}, early"
    elif judged.met:
        outcome = f"met {time(judged.met)}, on time"
    elif judged.ended and judged.reason:
        outcome = f"dismissed at {time(judged.ended)}: {judged.reason}"
    elif judged.ended:
        outcome = f"not met when it ended at {time(judged.ended)}"
    else:
        outcome = "not met when the record ends"
    words = f"{subject_text(duty, op)}: due {time(due)}, {outcome}"
    of_casualties = duty.about[0] == "incident" or "sought" in duty.details
    return Evidence(due, words, call=call.id if call else "", casualties=of_casualties)


def subject_text(duty: Duty, op: Operation) -> str:
    """What a duty was about, as a finding names it."""
    sort, _ = duty.about
    if sort == "mayday":
        return duty.words
    details = duty.details
    if sort == "incident":
        return _incident_subject(details)
    if "sought" in details:  # The duty's own words name the family.
        return f"Inquiry {duty.subject}"
    parts = []
    call = call_of(duty, op)
    if call:
        parts.append(call_text(call))
        if _is_a_second_wait(duty, call):
            parts.append("waiting again after a unit left it")
    parts += [details[key] for key in ("unit", "party") if details.get(key)]
    return ", ".join(parts) or duty.words


def _is_a_second_wait(duty: Duty, call: Call) -> bool:
    had_a_unit = any(sent.begun and sent.since < duty.raised for sent in call.assignments)
    return RULES[duty.kind].waits_for_unit and had_a_unit


def _incident_subject(details: Mapping[str, str]) -> str:
    parts = [details["incident"]]
    if "ring" in details:
        parts.append(f"ring {details['ring']}")
    elif details.get("party"):
        parts.append(details["party"])
    elif details.get("patient"):
        without_tag, _, _ = details["patient"].partition(" (tag")
        parts.append(f"patient {without_tag}")
    parts += [details[key] for key in ("hospital", "request") if details.get(key)]
    if details.get("news"):
        parts.append(f"word {details['news']}")
    return ", ".join(parts)
