"""Findings, ratings and corrective actions: the parts that are the author's to decide."""

from collections.abc import Iterator
from datetime import date

from stormdesk.model.phrases import counted, joined
from stormdesk.model.review.facts import State
from stormdesk.model.review.finding import Evidence, Finding
from stormdesk.model.review.judgment import RATINGS, Action
from stormdesk.model.times import day_text
from stormdesk.reports.aar.opening import NOT_RECORDED
from stormdesk.reports.document import Block, Cell, Item, Listing, Passage, Text, alert, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.review.account import NightFigures

_WORST = 5
_OTHER = "Other findings"


def worst(sheet: Sheet, account: NightFigures) -> list[Block]:
    faults = [each for each in account.findings if not each.good]
    items = [Item([Text(_words(each)), *_stale(each)]) for each in faults[:_WORST]]
    return sheet.part("worst", lambda heading: [Listing(heading=heading, items=items, marker="number")] * bool(items))


def _words(finding: Finding) -> str:
    return "[Draft] " * (finding.state is State.DRAFT) + finding.text


def _stale(finding: Finding) -> list[Text]:
    return [quiet("The record has changed since the author reviewed this finding.")] * finding.stale


def _by_capability(account: NightFigures) -> dict[str, list[Finding]]:
    """The policy's, and then any that is rated or has a finding although the policy no longer names it."""
    op = account.op
    keys = (*op.policy.review.capabilities, *(key for key, each in op.review.ratings.items() if each.rating))
    found: dict[str, list[Finding]] = {key: [] for key in keys}
    for each in account.findings:
        found.setdefault(each.capability, []).append(each)
    return found


def _capability(key: str, sheet: Sheet) -> str:
    return sheet.op.policy.review.capabilities.get(key, key)


def _rating(key: str, sheet: Sheet) -> str:
    rated = sheet.op.review.ratings.get(key)
    return f"{RATINGS[rated.rating]} ({rated.rating})" if rated and rated.rating in RATINGS else "Not rated"


def ratings(sheet: Sheet, account: NightFigures) -> list[Block]:
    found = _by_capability(account)
    fields: Fields[str] = {
        "capability": lambda key: [strong(_capability(key, sheet) or _OTHER)],
        "rating": lambda key: [Text(_rating(key, sheet) if key else "–")],
        "strengths": lambda key: [Text(str(sum(each.good for each in found[key])))],
        "areas": lambda key: [Text(str(sum(not each.good for each in found[key])))],
    }
    drafts = any(each.state is State.DRAFT for each in account.findings)
    caption = "Only the author gives a rating."
    caption += (
        " A finding marked [Draft] was drawn from the record by a rule, and the author has not accepted it." * drafts
    )
    return sheet.section(
        "ratings", fields, found if account.findings or sheet.op.review.ratings else (), caption=caption
    )


def capabilities(sheet: Sheet, account: NightFigures) -> list[Block]:
    found = _by_capability(account).items()
    return sheet.part("capabilities", lambda _: (block for each in found for block in _analysis(*each, sheet)))


def _analysis(key: str, findings: list[Finding], sheet: Sheet) -> Iterator[Block]:
    rated = sheet.op.review.ratings.get(key)
    if not findings and not (rated and rated.comment):
        return
    name = _capability(key, sheet) or _OTHER
    texts = [Text(key and f"Rating: {_rating(key, sheet)}."), Text(rated.comment if rated else "")]
    yield Passage(heading=name, texts=texts, leads=bool(findings))
    for good, heading in ((True, "Strengths"), (False, "Areas for improvement")):
        if items := [_finding(each, sheet) for each in findings if each.good is good]:
            yield Listing(heading=heading, minor=True, items=items, marker="bullet")


def _finding(finding: Finding, sheet: Sheet) -> Item:
    points = [Text(_evidence(each, sheet)) for each in finding.evidence]
    if finding.more:
        points.append(Text(f"And {counted(finding.more, 'more case')}."))
    rule = [quiet(f"Rule: {finding.rule}.")] * bool(finding.rule)
    answers = [str(each.number) for each in sheet.op.review.actions.values() if each.finding == finding.key]
    action = [quiet(f"See corrective action {', '.join(answers)}.")] * bool(answers)
    return Item([strong(_words(finding)), *_stale(finding), *rule, *action], points)


def _evidence(evidence: Evidence, sheet: Sheet) -> str:
    return joined(sheet.dated(evidence.at) if evidence.at else "", evidence.text)


def actions(sheet: Sheet, account: NightFigures) -> list[Block]:
    today = sheet.now.astimezone(sheet.op.zone).date()

    def status(action: Action) -> Cell:
        return [Text(action.status.capitalize()), *[alert("Overdue")] * action.overdue(today)]

    fields: Fields[Action] = {
        "number": lambda each: [strong(str(each.number))],
        "area": lambda each: [strong(_capability(each.capability, sheet)), Text(each.problem)],
        "action": lambda each: [Text(each.text), quiet(each.origin and f"Carried from {each.origin}")],
        "element": lambda each: [Text(each.element.capitalize())],
        "owner": lambda each: [Text(each.owner) if each.owner else quiet(NOT_RECORDED)],
        "contact": lambda each: [quiet(each.contact)] if each.contact else [],
        "start": lambda each: [Text(_day(each.start))],
        "due": lambda each: [Text(_day(each.due))],
        "status": status,
    }
    rows = sorted(sheet.op.review.actions.values(), key=lambda each: each.number)
    empty = "No corrective action is recorded." * any(not each.good for each in account.findings)
    return sheet.section("actions", fields, rows, empty=empty, row_name=lambda each: f"Action {each.number}")


def _day(iso: str) -> str:
    try:
        return day_text(date.fromisoformat(iso), year=True)
    except ValueError:
        return iso or "–"
