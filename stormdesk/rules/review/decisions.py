"""Findings as the report's author has settled them."""

from dataclasses import replace

from stormdesk.model.review.facts import FindingJudged, FindingState
from stormdesk.model.review.finding import Evidence, Finding
from stormdesk.model.review.judgment import Review

AUTHORS_KEY_PREFIX = "own-"  # begins the key of a finding that the author wrote


def with_decisions(drafts: list[Finding], review: Review) -> list[Finding]:
    """The drafts as the author settled them, with any settled finding that the rules do not draft. Lapses are first."""
    findings = [_as_decided(draft, review.findings.get(draft.key)) for draft in drafts]
    drafted = {draft.key for draft in drafts}
    for key, decision in review.findings.items():
        if key in drafted or decision.state is FindingState.DRAFT:
            continue
        if decision.state is not FindingState.DISMISSED or key.startswith(AUTHORS_KEY_PREFIX):
            findings.append(_as_stored(decision))
    return sorted(findings, key=lambda finding: finding.good)


def _as_decided(draft: Finding, decision: FindingJudged | None) -> Finding:
    if decision is None or decision.state is FindingState.DRAFT:
        return draft
    evidence_changed = decision.evidence != tuple(evidence.text for evidence in draft.evidence)
    text_changed = decision.state is FindingState.ACCEPTED and decision.text != draft.text
    return replace(
        draft,
        text=decision.text,
        state=decision.state,
        capability=decision.capability,
        stale=evidence_changed or text_changed,
    )


def _as_stored(decision: FindingJudged) -> Finding:
    """One that the author wrote, or that the rules no longer draft. Only its first evidence has a stored time."""
    evidence = [Evidence(None, text) for text in decision.evidence]
    if evidence:
        evidence[0] = Evidence(decision.moment, decision.evidence[0])
    return Finding(
        key=decision.key,
        text=decision.text,
        capability=decision.capability,
        good=decision.good,
        evidence=tuple(evidence),
        state=decision.state,
        stale=not decision.key.startswith(AUTHORS_KEY_PREFIX),
    )
