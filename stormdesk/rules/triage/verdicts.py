"""Weighs the matches in one text, and gives a verdict: a priority, a reason and a call type."""

from collections.abc import Collection, Iterable, Sequence

from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.calls.priority import Priority, Verdict
from stormdesk.model.policy.vocabulary import TriagePolicy
from stormdesk.rules.triage.matching import Match
from stormdesk.rules.triage.phrases import RANKING, TYPES, Role
from stormdesk.rules.triage.reasons import name_of, quoted, reason_for
from stormdesk.rules.triage.reported_signs import signs_of_type

# An untriaged call may be anything, so only a known life threat outweighs it.
_WEIGHT = {Priority.LOW: 0, Priority.MEDIUM: 1, Priority.UNTRIAGED: 2, Priority.HIGH: 3}


def outweighs(priority: Priority, other: Priority) -> bool:
    return _WEIGHT[priority] > _WEIGHT[other]


def gravest(verdicts: Iterable[Verdict | None]) -> Verdict:
    """The gravest verdict, or the first of equals. There must be at least one."""
    return max(filter(None, verdicts), key=lambda verdict: _WEIGHT[verdict.priority])


def gravest_match(matches: Sequence[Match]) -> Match:
    """Among equals, the best reason needed no guess, names a call type, and is the longest or else the first."""

    def gravity(match: Match) -> tuple[int, bool, bool, int, int]:
        return _WEIGHT[match.rule.priority], not match.guess, match.rule.role in TYPES, match.size, -match.start

    return max(matches, key=gravity)


def types_in(matches: Sequence[Match]) -> tuple[str, ...]:
    """The call types that are named, in the order that they were written."""
    naming = [match for match in matches if match.rule.role in TYPES]
    naming.sort(key=lambda match: match.start)
    return tuple(dict.fromkeys(match.rule.call_type for match in naming))


def ranking_matches(matches: Sequence[Match], types: Collection[str], *, with_doubts: bool) -> list[Match]:
    """The matches that can rank a call of these types."""
    ranking = []
    for match in matches:
        role = match.rule.role
        if role is Role.RAISE and match.rule.call_type not in types:
            continue
        if role is Role.DOUBT and not with_doubts:
            continue
        if role in RANKING:
            ranking.append(match)
    return ranking


def verdict_of_matches(matches: Sequence[Match], base_type: str, policy: TriagePolicy) -> Verdict:
    """The verdict of the gravest match. `base_type` is the call type so far, if there is one."""
    worst = gravest_match(matches)
    call_type = _listed_type(matches, base_type, policy)
    reason = reason_for(worst)
    if worst.rule.role in TYPES and _only_adds_a_patient(call_type, worst.rule.call_type, policy):
        reason = f"{name_of(call_type)}, and {reason}"
    return Verdict(worst.rule.priority, reason, call_type)


def verdict_of_hints(matches: Sequence[Match]) -> Verdict | None:
    """The call type that the longest hint suggests, if there is a hint."""
    hints = [match for match in matches if match.rule.role is Role.HINT and not match.guess]
    if not hints:
        return None
    hint = max(hints, key=lambda match: match.size)
    call_type = hint.rule.call_type
    return Verdict(hint.rule.priority, f"{name_of(call_type)} (guessed from {quoted(hint.quote)})", call_type)


def verdict_of_signs(
    matches: Sequence[Match], strange_words: Sequence[str], call_type: str, policy: TriagePolicy
) -> Verdict | None:
    """High, if a person is spoken of in words that no routine call uses. That is how an unforeseen threat looks."""
    enough = policy.strange_words.get(Priority.HIGH)
    if not enough:
        return None
    for match in matches:
        if match.rule.role is not Role.SIGN or match.guess:
            continue
        beside = [word for word in strange_words if word.lower() not in match.quote]
        if len(beside) >= enough:
            reason = f"possible life threat: {quoted(match.quote)} with {quoted(beside[0])}"
            return Verdict(Priority.HIGH, reason, call_type)
    return None


def verdict_of_note(
    matches: Sequence[Match],
    base: Verdict,
    types: Collection[str],
    policy: TriagePolicy,
    strange_words: Sequence[str] = (),
) -> Verdict | None:
    """What further words show about a call that has these types and the verdict `base`. None if they show nothing."""
    ranking = ranking_matches(matches, types, with_doubts=base.priority is Priority.LOW)
    by_rules = None
    if ranking:
        by_rules = verdict_of_matches(ranking, base.call_type, policy)
    if by_rules is None and base.priority is Priority.UNTRIAGED and not types:
        return verdict_of_hints(matches) or verdict_of_signs(matches, strange_words, "", policy)

    by_signs = verdict_of_signs(matches, strange_words, (by_rules or base).call_type, policy)
    if by_signs:
        return gravest([by_rules, by_signs])

    too_many = policy.strange_words.get(base.priority)
    if too_many is None or len(strange_words) < too_many or base.priority is Priority.HIGH:
        return by_rules
    unsure = Verdict(Priority.UNTRIAGED, f"note says {quoted(strange_words[0])}", base.call_type)
    return gravest([by_rules, unsure])


def _listed_type(matches: Sequence[Match], base_type: str, policy: TriagePolicy) -> str:
    """The one call type that a call is listed under. It is usually the gravest of those named."""
    naming = [match for match in matches if match.rule.role in TYPES]
    if not naming:
        return base_type
    worst = gravest_match(naming).rule.call_type
    first = base_type or min(naming, key=lambda match: (match.start, -match.size)).rule.call_type
    if _only_adds_a_patient(first, worst, policy):
        return first
    if policy.types[first].utility and not policy.types[worst].utility:
        return first  # so that the call stays on its utility's list
    if base_type and not outweighs(policy.types[worst].priority, policy.types[base_type].priority):
        return base_type
    return worst


def _only_adds_a_patient(first_type: str, added_type: str, policy: TriagePolicy) -> bool:
    """Whether a medical type is added to a fire or a hazard. A car fire with a patient is still a car fire."""
    first = signs_of_type(first_type, policy).findings
    added = signs_of_type(added_type, policy).findings
    return added == {CallFinding.PATIENT} and (CallFinding.FIRE in first or CallFinding.HAZARD in first)
