"""The author's part of the after-action report: findings, ratings, the overview and corrective actions."""

import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime, timedelta
from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.lookups import one_of
from stormdesk.commands.scene.marking import Long
from stormdesk.model.entry import Draft
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import derived_id, key_of
from stormdesk.model.phrases import brief, joined, some
from stormdesk.model.review.facts import REVIEW, ActionChanged, ActionOpened, FindingJudged, Rated, State, Stated
from stormdesk.model.review.finding import Finding
from stormdesk.model.review.judgment import ELEMENTS, OVERVIEW, RATINGS, STATUSES, Action
from stormdesk.model.times import day_text, parse_time
from stormdesk.rules.board import Board
from stormdesk.rules.review.night import OWN, Night, event_times, with_decisions

GROUP = "Review"


def _findings(board: Board) -> list[Finding]:
    if board.drafts is None:
        board.drafts = Night(board).drafts
    return with_decisions(board.drafts, board.op.review)


def _keys(board: Board) -> Iterable[str]:
    """Only those already worked out: a keystroke must not wait for the rest."""
    return (each.key for each in with_decisions(board.drafts or [], board.op.review))


Key = Annotated[str, Arg("Finding", word=True, choices=_keys)]
Capability = Annotated[str, Arg(word=True, choices=lambda board: board.op.policy.review.capabilities)]
Element = Annotated[str, Arg(word=True, choices=lambda _: ELEMENTS)]
Day = Annotated[str, Arg("Due (2027-01-31, or 30 days)")]


@command("accept {finding}", label="Accept a finding", group=GROUP)
def accept(ctx: Context, finding: Key) -> Outcome:
    """Accept a draft finding as it now reads. `stormdesk show findings` gives their keys."""
    found = _found(ctx, finding)
    if found.key.startswith(OWN) or found.state is State.EDITED:
        return _judging(ctx, found, State.OWN if found.key.startswith(OWN) else State.EDITED, "Accepted")
    draft = next((each for each in ctx.board.drafts or () if each.key == found.key), found)
    return _judging(ctx, draft, State.ACCEPTED, "Accepted")


@command("reword {finding} {text}", label="Edit a finding", group=GROUP)
def reword(ctx: Context, finding: Key, text: Long, capability: Capability = "") -> Outcome:
    """Put a finding in your own words. It keeps its evidence."""
    found = _found(ctx, finding)
    changed = replace(found, text=text, capability=_capability(ctx, capability) if capability else found.capability)
    return _judging(ctx, changed, State.OWN if found.key.startswith(OWN) else State.EDITED, "Edited")


@command("dismiss {finding}", label="Dismiss a finding", group=GROUP)
def dismiss(ctx: Context, finding: Key) -> Outcome:
    """Leave a finding out of the report. Accepting it brings it back."""
    return _judging(ctx, _found(ctx, finding), State.DISMISSED, "Dismissed")


@command("finding {capability} {text}", label="Add an area to improve", group=GROUP)
def finding(ctx: Context, capability: Capability, text: Long) -> Outcome:
    """Add an area for improvement of your own. A time in brackets gives it a moment to replay."""
    return _adding(ctx, capability, text, good=False)


@command("strength {capability} {text}", label="Add a strength", group=GROUP)
def strength(ctx: Context, capability: Capability, text: Long) -> Outcome:
    """Add something that went well."""
    return _adding(ctx, capability, text, good=True)


def _adding(ctx: Context, capability: str, text: str, good: bool) -> Outcome:
    """Its key has the entry's id in it, so that two authors' findings never replace each other."""
    key = f"{OWN}{derived_id(ctx.new_id())[:6]}"
    moment, evidence = (_in_the_night(ctx, ctx.at), ("When it happened",)) if ctx.back_dated else (None, ())
    judged = FindingJudged(key, State.OWN, text, good, _capability(ctx, capability), evidence, moment)
    return Outcome(f"Added: {brief(text)}", (Draft(judged, ctx.now),))


def _in_the_night(ctx: Context, moment: datetime) -> datetime:
    """A bare 0010, typed days later, means the night's and not today's."""
    times, zone = event_times(ctx.op), ctx.op.zone
    if not times or moment - times[-1] < timedelta(hours=12) or ctx.now - moment > timedelta(days=1):
        return moment
    return parse_time(f"{moment.astimezone(zone):%H:%M:%S}", zone, times[-1] + timedelta(hours=2), near=times[-1])


def _found(ctx: Context, key: str) -> Finding:
    findings = _findings(ctx.board)
    if found := next((each for each in findings if each.key == key.casefold()), None):
        return found
    keys = some([each.key for each in findings], 20) or "none"
    raise Refusal(f'There is no finding "{brief(key, 30)}". The findings are: {keys}.')


def _judging(ctx: Context, found: Finding, state: State, verb: str) -> Outcome:
    evidence = tuple(each.text for each in found.evidence)
    judged = FindingJudged(found.key, state, found.text, found.good, found.capability, evidence, found.moment)
    return ctx.outcome(f"{verb}: {brief(found.text, 90)}", judged)


def _capability(ctx: Context, text: str) -> str:
    names = ctx.op.policy.review.capabilities
    try:
        return key_of(text) if key_of(text) in names else one_of(text, "capability", names.__getitem__, names)
    except Refusal:
        raise Refusal(f'"{brief(text, 30)}" is not one capability. Write one of: {", ".join(names)}.') from None


@command("rate {capability} {rating} [; {comment}]", label="Rate a capability", group=GROUP)
def rate(
    ctx: Context,
    capability: Capability,
    rating: Annotated[str, Arg(word=True, choices=lambda _: (*RATINGS, "none"))],
    comment: Long = "",
) -> Outcome:
    """P: without challenges. S: some. M: major. U: unable. "none" takes the rating back. Only you can give one."""
    key, letter = _capability(ctx, capability), "" if rating.casefold() == "none" else rating.upper()
    if letter and letter not in RATINGS:
        raise Refusal(f'"{brief(rating, 20)}" is not a rating. Write P, S, M, U or none.')
    name = ctx.op.policy.review.capabilities[key]
    return ctx.outcome(f"{name}: {RATINGS.get(letter, 'not rated')}", Rated(key, letter, comment))


@command("overview {field} [{text}]", label="Write the overview", group=GROUP)
def overview(
    ctx: Context, field: Annotated[str, Arg("Part", word=True, choices=lambda _: OVERVIEW)], text: Long = ""
) -> Outcome:
    """Fill in one part of the report's overview, such as its author or scope. Nothing after `ended` is judged."""
    field = field.casefold().replace("organiz", "organis")
    if field not in OVERVIEW:
        raise Refusal(f'"{brief(field, 20)}" is not a part of the overview. Write one of: {", ".join(OVERVIEW)}.')
    if field == "ended" and text:
        text = f"{_in_the_night(ctx, ctx.past_time(text)).astimezone(ctx.op.zone):%Y-%m-%d %H:%M}"
    return ctx.outcome(f"{OVERVIEW[field]}: {brief(text) or 'left empty'}", Stated(field, text))


@command("action {number} is {status}", label="A corrective action's status", group=GROUP)
def action_status(
    ctx: Context, number: int, status: Annotated[str, Arg(word=True, choices=lambda _: STATUSES)]
) -> Outcome:
    """Open and started actions carry into the next operation, until they are done or dropped."""
    found, status = _action(ctx, number), status.casefold()
    if status not in STATUSES:
        raise Refusal(f'"{brief(status, 20)}" is not a status. Write one of: {", ".join(STATUSES)}.')
    started = {"start": _today(ctx).isoformat()} if status == "started" and not found.start else {}
    return ctx.outcome(
        f"Action {number} is {status}: {brief(found.text)}", *_changes(found, {"status": status, **started})
    )


@command("action {text} [@ {owner}] [; {due}]", label="Add a corrective action", group=GROUP)
def action(
    ctx: Context,
    text: Annotated[str, Arg("Action", long=True)],
    owner: str = "",
    due: Day = "",
    element: Element = "",
    contact: str = "",
    finding: Key = "",
) -> Outcome:
    """Add a corrective action, with who owns it and when it is due."""
    if said := re.fullmatch(rf"(\d+) ({'|'.join(STATUSES)})", key_of(text)):
        return action_status(ctx, int(said[1]), said[2])
    opened = (entry.fact for entry in ctx.op.ledger.written_about(REVIEW))
    number = 1 + max((each.number for each in opened if isinstance(each, ActionOpened)), default=0)
    new = Action(id=ctx.new_id(), number=number, text=text)
    fields = _fields(ctx, owner, due, element, contact)
    if finding:
        found = _found(ctx, finding)
        fields |= {"finding": found.key, "problem": found.text, "capability": found.capability}
    return ctx.outcome(_about(number, text, fields), ActionOpened(new.id, number, text), *_changes(new, fields))


@command("revise {number} [{text}] [@ {owner}] [; {due}]", label="Change a corrective action", group=GROUP)
def revise(
    ctx: Context,
    number: int,
    text: Annotated[str, Arg("Action", long=True)] = "",
    owner: str = "",
    due: Day = "",
    element: Element = "",
    contact: str = "",
) -> Outcome:
    """Change what is given. The rest stays."""
    found = _action(ctx, number)
    fields = {
        key: value for key, value in (_fields(ctx, owner, due, element, contact) | {"text": text}).items() if value
    }
    if not (changes := _changes(found, fields)):
        raise Refusal(f"That changes nothing in action {number}.")
    return ctx.outcome(_about(number, text or found.text, {"owner": found.owner, "due": found.due} | fields), *changes)


def _about(number: int, text: str, fields: dict[str, str]) -> str:
    due = f"due {day_text(date.fromisoformat(fields['due']), year=True)}" if fields["due"] else "no due date"
    return joined(f"Action {number}: {brief(text)}", brief(fields["owner"]) or "no owner", due)


def _fields(ctx: Context, owner: str, due: str, element: str, contact: str) -> dict[str, str]:
    element = element.casefold().replace("organiz", "organis")
    if element and element not in ELEMENTS:
        raise Refusal(f'"{brief(element, 20)}" is not an element. Write one of: {", ".join(ELEMENTS)}.')
    return {"owner": owner, "due": _day(ctx, due) if due else "", "element": element, "contact": contact}


def _day(ctx: Context, text: str) -> str:
    """1/2 means different days to different people, so it is not taken."""
    if span := re.fullmatch(r"(?:in |\+)?([0-9]{1,3}) ?(d|days?|w|weeks?)", key_of(text)):
        return (_today(ctx) + timedelta(days=int(span[1]) * (7 if span[2].startswith("w") else 1))).isoformat()
    try:
        return date.fromisoformat(text).isoformat()
    except ValueError:
        raise Refusal(f'"{brief(text, 20)}" is not a due date. Write it as 2027-01-31, 30 days or 6 weeks.') from None


def _today(ctx: Context) -> date:
    return ctx.at.astimezone(ctx.op.zone).date()


def _changes(action: Action, fields: dict[str, str]) -> list[Fact]:
    return [ActionChanged(action.id, key, value) for key, value in fields.items() if value != getattr(action, key)]


def _action(ctx: Context, number: int) -> Action:
    if found := next((each for each in ctx.op.review.actions.values() if each.number == number), None):
        return found
    raise Refusal(f"There is no corrective action {number}.")
