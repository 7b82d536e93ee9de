"""All that some words report, whichever part of it decides the rank."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.policy.vocabulary import TriagePolicy
from stormdesk.rules.triage.matching import Match
from stormdesk.rules.triage.phrases import Role


class ReportedSigns(NamedTuple):
    """What one text reports, or several together."""

    types: tuple[str, ...] = ()  # call types, in the order that they were reported
    findings: frozenset[CallFinding] = frozenset()
    victims: int = 0  # as stated; 0 if no number was given
    raises: frozenset[str] = frozenset()  # the call types that these words would make High


def together(accounts: Iterable[ReportedSigns]) -> ReportedSigns:
    """No threat that one of them reports is lost. Two counts are taken to be of the same people."""
    types: dict[str, None] = {}
    findings: set[CallFinding] = set()
    raises: set[str] = set()
    victims = 0
    for each in accounts:
        if CallFinding.FIRE in each.findings:
            findings.discard(CallFinding.EXTINGUISHED)
        types.update(dict.fromkeys(each.types))
        findings |= each.findings
        raises |= each.raises
        victims = max(victims, each.victims)
    return ReportedSigns(tuple(types), frozenset(findings), victims, frozenset(raises))


def account_of_type(call_type: str, policy: TriagePolicy) -> ReportedSigns:
    if call_type not in policy.types:
        return ReportedSigns()
    return ReportedSigns(
        (call_type,), frozenset(key for key, rule in policy.findings.items() if call_type in rule.types)
    )


def findings_in(matches: Sequence[Match], policy: TriagePolicy) -> frozenset[CallFinding]:
    """Those that phrases and threats show, apart from those that come with a call type."""
    said = {(match.rule.role, match.rule.heading) for match in matches}
    found: set[CallFinding] = set()
    if not any(heading for _, heading in said):
        return frozenset()
    for finding, rule in policy.findings.items():
        shown_by = [(Role.FINDING, finding), (Role.LAST_FINDING, finding), *((Role.THREAT, x) for x in rule.threats)]
        if not said.isdisjoint(shown_by) and (Role.NO_FINDING, finding) not in said:
            found.add(finding)
    return frozenset(found)
