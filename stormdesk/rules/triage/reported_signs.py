"""Everything that a text reports (call types, findings and victims), whichever part of it decides the rank."""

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


NO_SIGNS = ReportedSigns()


def combined_signs(reports: Iterable[ReportedSigns]) -> ReportedSigns:
    """Several reports, oldest first, as one. No threat is lost, and two counts are taken to be of the same people."""
    types: dict[str, None] = {}
    findings: set[CallFinding] = set()
    raises: set[str] = set()
    victims = 0
    for report in reports:
        if CallFinding.FIRE in report.findings:
            findings.discard(CallFinding.EXTINGUISHED)  # A later report of fire outweighs word that it was out.
        types.update(dict.fromkeys(report.types))
        findings |= report.findings
        raises |= report.raises
        victims = max(victims, report.victims)
    return ReportedSigns(tuple(types), frozenset(findings), victims, frozenset(raises))


def signs_of_type(call_type: str, policy: TriagePolicy) -> ReportedSigns:
    """A call type, with the findings that every call of that type has."""
    if call_type not in policy.types:
        return ReportedSigns()
    findings = frozenset(finding for finding, rule in policy.findings.items() if call_type in rule.types)
    return ReportedSigns((call_type,), findings)


def findings_in(matches: Sequence[Match], policy: TriagePolicy) -> frozenset[CallFinding]:
    """The findings that phrases and threats show. Those that come with a call type are not included."""
    matched = {(match.rule.role, match.rule.heading) for match in matches}
    if not any(heading for _, heading in matched):
        return frozenset()
    findings = set()
    for finding, rule in policy.findings.items():
        by_phrase = (Role.FINDING, finding) in matched or (Role.LAST_FINDING, finding) in matched
        by_threat = any((Role.THREAT, heading) in matched for heading in rule.threats)
        if (by_phrase or by_threat) and (Role.NO_FINDING, finding) not in matched:
            findings.add(finding)
    return frozenset(findings)
