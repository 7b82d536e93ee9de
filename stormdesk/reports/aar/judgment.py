"""Findings, ratings and corrective actions: the parts that are the author's to decide."""

from collections.abc import Iterator
from datetime import date

from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, counted, joined
from stormdesk.model.review.facts import RATINGS, FindingState
from stormdesk.model.review.finding import Evidence, Finding
from stormdesk.model.review.judgment import Action
from stormdesk.model.times import day_text
from stormdesk.reports.aar.cells import text_or_not_recorded
from stormdesk.reports.document import Block, Cell, Item, Listing, Passage, Text, alert, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.review.advice import advice_for, meaning_of
from stormdesk.rules.review.decisions import AUTHORS_KEY_PREFIX
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.wording import listed
from stormdesk.views.review.corrective import element_words
from stormdesk.views.review.ratings import NOT_RATED, capability_name, rating_comment, rating_letter
from stormdesk.views.review.reminder import is_overdue

_MOST_IN_SUMMARY = 5
_MOST_IN_A_LINE = 5  # further findings, which the summary only names
_MOST_OTHER_ACTIONS = 3
_MOST_STRENGTHS_IN_SUMMARY = 3
_LONGEST_POINT = 220  # characters; the analysis and the plan have every word
_NO_CAPABILITY = "Other findings"


def worst_findings(sheet: Sheet, account: NightFigures) -> list[Block]:
    to_improve = [finding for finding in account.findings if not finding.good]
    if not to_improve:
        return []
    # What the author wrote, or set an action for, is never crowded out by drafts.
    acted_on = {action.finding for action in sheet.op.review.actions.values() if action.status != "dropped"}
    own = [each for each in to_improve if each.key.startswith(AUTHORS_KEY_PREFIX) or each.key in acted_on]
    in_full = to_improve[:_MOST_IN_SUMMARY]
    in_full += [finding for finding in own if finding not in in_full][:_MOST_IN_SUMMARY]
    others = [finding for finding in to_improve if finding not in in_full]
    in_a_line = others[:_MOST_IN_A_LINE]
    items = [_in_brief(finding, sheet) for finding in in_full]
    items += [Item([Text(brief(finding_words(finding), _LONGEST_POINT))]) for finding in in_a_line]
    notes = []
    if len(to_improve) > len(items):
        notes.append(f"The analysis has {counted(len(to_improve) - len(items), 'more finding')}.")
    loose = [action for action in sheet.op.review.actions.values() if action.status != "dropped"]
    loose = [action for action in loose if action.finding not in {finding.key for finding in in_full}]
    notes += [f"{_action_words(action)}." for action in loose[:_MOST_OTHER_ACTIONS]]
    if any(finding.state is FindingState.DRAFT for finding in in_full + in_a_line):
        notes.append("[Draft] marks a finding that was drawn from the record, and that the author has yet to review.")
    after = [Passage(texts=[quiet(" ".join(notes))])] if notes else []
    return sheet.part("worst", lambda heading: [Listing(heading=heading, items=items, marker="number"), *after])


def _in_brief(finding: Finding, sheet: Sheet) -> Item:
    """The finding, its worst case, and what is to be done."""
    points = [Text(meaning_of(finding))] if meaning_of(finding) else []
    if finding.evidence:
        lead = "For example" if len(finding.evidence) > 1 else "The record"
        points.append(Text(f"{lead}: {brief(_evidence_words(finding.evidence[0], sheet), _LONGEST_POINT)}"))
    also = also_found_in(finding.key, sheet)
    if also:
        points.append(Text(also))
    actions = [action for action in sheet.op.review.actions.values() if action.finding == finding.key]
    actions = [action for action in actions if action.status != "dropped"]
    points += [Text(_action_words(action)) for action in actions]
    if advice_for(finding) and not actions:
        points.append(Text(f"To consider: {advice_for(finding)}"))
    return Item([strong(finding_words(finding)), *_stale_note(finding)], points)


def _action_words(action: Action) -> str:
    due = f"due {_day_words(action.due)}" if action.due else ""
    return joined(f"Action {action.number}: {brief(action.text, _LONGEST_POINT)}", action.owner, due)


def also_found_in(key: str, sheet: Sheet) -> str:
    """Which of the operations that were picked for comparison have the same finding. Empty if none has."""
    names = [f"“{profile.name}”" for profile in sheet.earlier if key in profile.lapses]
    return f"A finding of this kind is also in {listed(names)}." if names else ""


def best_findings(sheet: Sheet, account: NightFigures) -> list[Block]:
    strengths = [finding for finding in account.findings if finding.good][:_MOST_STRENGTHS_IN_SUMMARY]
    if not strengths:
        return []
    items = [Item([Text(finding_words(finding)), *_stale_note(finding)]) for finding in strengths]
    return sheet.part("best", lambda heading: [Listing(heading=heading, items=items, marker="bullet")])


def finding_words(finding: Finding) -> str:
    if finding.state is FindingState.DRAFT:
        return f"[Draft] {finding.text}"
    return finding.text


def _stale_note(finding: Finding) -> list[Text]:
    if finding.stale:
        return [quiet("The record has changed since the author reviewed this finding.")]
    return []


def _findings_by_capability(account: NightFigures) -> dict[str, list[Finding]]:
    """The policy's capabilities come first, then any that is rated or has a finding but is no longer in the policy."""
    op = account.op
    findings: dict[str, list[Finding]] = {key: [] for key in op.policy.review.capabilities}
    for key, rated in op.review.ratings.items():
        if rated.rating:
            findings.setdefault(key, [])
    for finding in account.findings:
        findings.setdefault(finding.capability, []).append(finding)
    return findings


def _rating_words(capability: str, op: Operation) -> str:
    letter = rating_letter(capability, op)
    if letter:
        return f"{RATINGS[letter]} ({letter})"
    return NOT_RATED


def ratings(sheet: Sheet, account: NightFigures) -> list[Block]:
    op = sheet.op
    findings = _findings_by_capability(account)
    fields: Fields[str] = {
        "capability": lambda key: [strong(capability_name(key, op) or _NO_CAPABILITY)],
        "rating": lambda key: [Text(_rating_words(key, op) if key else "–")],
        "strengths": lambda key: [Text(str(sum(finding.good for finding in findings[key])))],
        "areas": lambda key: [Text(str(sum(not finding.good for finding in findings[key])))],
    }
    caption = "Only the author gives a rating."
    if any(finding.state is FindingState.DRAFT for finding in account.findings):
        caption += " A finding marked [Draft] was drawn from the record by a rule, and the author has not accepted it."
    rows = []
    if account.findings or op.review.ratings:
        rows = list(findings)
    return sheet.section("ratings", fields, rows, caption=caption)


def capabilities(sheet: Sheet, account: NightFigures) -> list[Block]:
    def make(heading: str) -> Iterator[Block]:
        for capability, findings in _findings_by_capability(account).items():
            yield from _analysis(capability, findings, sheet)

    return sheet.part("capabilities", make)


def _analysis(capability: str, findings: list[Finding], sheet: Sheet) -> Iterator[Block]:
    """One capability's rating, comment, strengths and areas for improvement."""
    op = sheet.op
    comment = rating_comment(capability, op)
    if not findings and not comment:
        return
    rating = f"Rating: {_rating_words(capability, op)}." if capability else ""
    name = capability_name(capability, op) or _NO_CAPABILITY
    yield Passage(heading=name, texts=[Text(rating), Text(comment)], leads=bool(findings))

    strengths = [_finding_item(finding, sheet) for finding in findings if finding.good]
    if strengths:
        yield Listing(heading="Strengths", minor=True, items=strengths, marker="bullet")
    to_improve = [_finding_item(finding, sheet) for finding in findings if not finding.good]
    if to_improve:
        yield Listing(heading="Areas for improvement", minor=True, items=to_improve, marker="bullet")


def _finding_item(finding: Finding, sheet: Sheet) -> Item:
    texts = [strong(finding_words(finding)), *_stale_note(finding)]
    if finding.rule:
        texts.append(quiet(f"Rule: {finding.rule}."))
    numbers = [str(action.number) for action in sheet.op.review.actions.values() if action.finding == finding.key]
    if numbers:
        texts.append(quiet(f"See corrective action {', '.join(numbers)}."))

    points = [Text(_evidence_words(evidence, sheet)) for evidence in finding.evidence]
    if finding.more:
        points.append(Text(f"And {counted(finding.more, 'more case')}."))
    return Item(texts, points)


def _evidence_words(evidence: Evidence, sheet: Sheet) -> str:
    if evidence.at:
        return joined(sheet.dated(evidence.at), evidence.text)
    return evidence.text


def corrective_actions(sheet: Sheet, account: NightFigures) -> list[Block]:
    op = sheet.op

    def status(action: Action) -> Cell:
        cell = [Text(action.status.capitalize())]
        if is_overdue(action, op, sheet.now):
            cell.append(alert("Overdue"))
        return cell

    fields: Fields[Action] = {
        "number": lambda action: [strong(str(action.number))],
        "area": lambda action: [strong(capability_name(action.capability, op)), Text(action.problem)],
        "action": _action_cell,
        "element": lambda action: [Text(element_words(action).capitalize())],
        "owner": lambda action: text_or_not_recorded(action.owner),
        "contact": lambda action: [quiet(action.contact)] if action.contact else [],
        "start": lambda action: [Text(_day_words(action.start))],
        "due": lambda action: [Text(_day_words(action.due))],
        "status": status,
    }
    actions = sorted(op.review.actions.values(), key=lambda action: action.number)
    needs_actions = any(not finding.good for finding in account.findings)
    empty = "No corrective action is recorded." if needs_actions else ""
    return sheet.section("actions", fields, actions, empty=empty, row_name=lambda action: f"Action {action.number}")


def _action_cell(action: Action) -> Cell:
    if action.origin:
        return [Text(action.text), quiet(f"Carried from {action.origin}")]
    return [Text(action.text)]


def _day_words(iso: str) -> str:
    try:
        return day_text(date.fromisoformat(iso), year=True)
    except ValueError:
        return iso or "–"
