"""Findings: their rows, their details, and what the author can do with one."""

from collections.abc import Sequence

from stormdesk.model.operation import Operation
from stormdesk.model.phrases import joined
from stormdesk.model.review.facts import FindingState
from stormdesk.model.review.finding import Evidence, Finding
from stormdesk.views.actions import Action
from stormdesk.views.details import Block, Span, bold, dim, paragraph
from stormdesk.views.review.evidence import evidence_lines
from stormdesk.views.review.ratings import capability_name
from stormdesk.views.rows import Cell, ListColumn, ListRow

COLUMNS = (ListColumn("Kind", ems=5.6), ListColumn("Finding", share=1), ListColumn("State", ems=5.2))
ADD_TO_IMPROVE = Action("+ To improve", "finding", asks=True)
ADD_STRENGTH = Action("+ Strength", "strength", asks=True)
_STALE = "The record has changed since you settled this. Check it, and accept it again or dismiss it."


def finding_row(finding: Finding) -> ListRow:
    dismissed = finding.state is FindingState.DISMISSED
    text = Cell(finding.text, "dim" if dismissed else "text")
    return ListRow((_kind_cell(finding), text, _state_cell(finding)), struck=dismissed)


def _kind_cell(finding: Finding) -> Cell:
    if finding.good:
        return Cell("STRENGTH", "good", badge=True)
    return Cell("IMPROVE", "warn", badge=True)


def _state_cell(finding: Finding) -> Cell:
    if finding.state is FindingState.DISMISSED:
        return Cell(finding.state, "dim")
    if finding.stale:
        return Cell("check again", "warn", bold=True)
    if finding.state is FindingState.DRAFT:
        return Cell(finding.state, "warn")
    return Cell(finding.state, "good")


def finding_details(finding: Finding | None, op: Operation) -> list[Block]:
    if finding is None:
        return [paragraph(dim("Select a finding to see what it rests on. The worst come first."))]
    blocks: list[Block] = [paragraph(bold(finding.text))]
    if finding.stale:
        blocks.append(paragraph(Span(_STALE, "warn")))
    blocks.append(paragraph(dim(joined(capability_name(finding.capability, op), finding.rule))))
    return blocks + evidence_lines(finding.evidence, finding.more)


def needs_decision(finding: Finding) -> bool:
    return finding.state is FindingState.DRAFT or finding.stale


def next_draft(findings: Sequence[Finding], after: str) -> str:
    """The key of the first draft that is listed after the given key, or that same key if there is none."""
    keys = [finding.key for finding in findings]
    later = findings[keys.index(after) + 1 :]
    return next((finding.key for finding in later if finding.state is FindingState.DRAFT), after)


def first_moment(finding: Finding | None) -> Evidence | None:
    """The finding's first piece of evidence that has a time, and so can be replayed."""
    if finding is None:
        return None
    return next((piece for piece in finding.evidence if piece.at), None)


def accept(finding: Finding | None) -> Action:
    return Action("Accept", "accept", _about(finding), enabled=bool(finding), tone="accent")


def dismiss(finding: Finding | None) -> Action:
    return Action("Dismiss", "dismiss", _about(finding), enabled=bool(finding))


def edit(finding: Finding | None) -> Action:
    values = _about(finding)
    if finding:
        values |= {"text": finding.text, "capability": finding.capability}
    return Action("Edit…", "reword", values, asks=True, enabled=bool(finding))


def add_action(finding: Finding | None) -> Action:
    return Action("Add an action…", "action", _about(finding), asks=True, enabled=bool(finding))


def _about(finding: Finding | None) -> dict[str, str]:
    if finding:
        return {"finding": finding.key}
    return {}
