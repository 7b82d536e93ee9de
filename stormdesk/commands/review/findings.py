"""The author's part of the after-action report: its findings, ratings and overview."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Annotated

from stormdesk.commands.argument_types import Long
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.lookups import one_of
from stormdesk.commands.review.spelling import shown_keys, stored_key
from stormdesk.model.entry import Draft
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import derived_id, key_of
from stormdesk.model.phrases import brief, some
from stormdesk.model.review.facts import OVERVIEW, RATINGS, FindingJudged, FindingState, Rated, Stated
from stormdesk.model.review.finding import Finding
from stormdesk.model.times import parse_time
from stormdesk.rules.board import Board
from stormdesk.rules.review.decisions import AUTHORS_KEY_PREFIX, with_decisions

GROUP = "Review"


def _finding_keys(board: Board) -> Iterable[str]:
    """Only those already worked out: a keystroke must not wait for the rest."""
    return (found.key for found in with_decisions(board.draft_findings or [], board.op.review))


FindingKey = Annotated[str, Arg("Finding", word=True, choices=_finding_keys)]
Capability = Annotated[str, Arg(word=True, choices=lambda board: board.op.policy.review.capabilities)]


@command("accept {finding}", label="Accept a finding", group=GROUP)
def accept(ctx: Context, finding: FindingKey) -> Outcome:
    """Accept a draft finding as it now reads. `stormdesk show findings` gives their keys."""
    found = find_finding(ctx, finding)
    if found.key.startswith(AUTHORS_KEY_PREFIX):
        return _judging(ctx, found, FindingState.OWN, "Accepted")
    if found.state is FindingState.EDITED:
        return _judging(ctx, found, FindingState.EDITED, "Accepted")
    drafts = {draft.key: draft for draft in ctx.board.draft_findings or ()}
    return _judging(ctx, drafts.get(found.key, found), FindingState.ACCEPTED, "Accepted")


@command("reword {finding} {text}", label="Edit a finding", group=GROUP)
def reword(ctx: Context, finding: FindingKey, text: Long, capability: Capability = "") -> Outcome:
    """Put a finding in your own words. It keeps its evidence."""
    found = find_finding(ctx, finding)
    if capability:
        capability = _find_capability(ctx, capability)
    state = FindingState.OWN if found.key.startswith(AUTHORS_KEY_PREFIX) else FindingState.EDITED
    return _judging(ctx, found, state, "Edited", new_text=text, new_capability=capability)


@command("dismiss {finding}", label="Dismiss a finding", group=GROUP)
def dismiss(ctx: Context, finding: FindingKey) -> Outcome:
    """Leave a finding out of the report. Accepting it brings it back."""
    return _judging(ctx, find_finding(ctx, finding), FindingState.DISMISSED, "Dismissed")


def find_finding(ctx: Context, key: str) -> Finding:
    board = ctx.board
    if board.draft_findings is None:
        from stormdesk.rules.review.night import Night  # it is large, and the first command must not wait for it

        board.draft_findings = Night(board).drafts
    findings = with_decisions(board.draft_findings, board.op.review)
    for found in findings:
        if found.key == key.casefold():
            return found
    keys = some([found.key for found in findings], 20) or "none"
    raise Refusal(f'There is no finding "{brief(key, 30)}". The findings are: {keys}.')


def _judging(
    ctx: Context, found: Finding, state: FindingState, verb: str, new_text: str = "", new_capability: str = ""
) -> Outcome:
    text = new_text or found.text
    capability = new_capability or found.capability
    evidence = tuple(item.text for item in found.evidence)
    judged = FindingJudged(found.key, state, text, found.good, capability, evidence, found.moment)
    return ctx.outcome(f"{verb}: {brief(text, 90)}", judged)


@command("finding {capability} {text}", label="Add an area to improve", group=GROUP)
def finding(ctx: Context, capability: Capability, text: Long) -> Outcome:
    """Add an area for improvement of your own. A time in brackets gives it a moment to replay."""
    return _adding(ctx, capability, text, good=False)


@command("strength {capability} {text}", label="Add a strength", group=GROUP)
def strength(ctx: Context, capability: Capability, text: Long) -> Outcome:
    """Add something that went well."""
    return _adding(ctx, capability, text, good=True)


def _adding(ctx: Context, capability: str, text: str, good: bool) -> Outcome:
    # The key comes from the entry's id, so that two authors' findings never replace each other.
    key = f"{AUTHORS_KEY_PREFIX}{derived_id(ctx.new_id())[:6]}"
    moment = None
    evidence: tuple[str, ...] = ()
    if ctx.back_dated:
        moment = _during_the_operation(ctx, ctx.at)
        evidence = ("When it happened",)
    judged = FindingJudged(key, FindingState.OWN, text, good, _find_capability(ctx, capability), evidence, moment)
    return Outcome(f"Added: {brief(text)}", (Draft(judged, ctx.now),))


def _during_the_operation(ctx: Context, moment: datetime) -> datetime:
    """A bare 0010, typed days later, means 00:10 on the night of the operation and not today."""
    from stormdesk.rules.review.night import event_times

    times = event_times(ctx.op)
    if not times:
        return moment
    last_event = times[-1]
    near_the_operation = moment - last_event < timedelta(hours=12)
    had_a_date = ctx.now - moment > timedelta(days=1)  # a bare time is always within the last day
    if near_the_operation or had_a_date:
        return moment
    time_of_day = f"{moment.astimezone(ctx.op.zone):%H:%M:%S}"
    return parse_time(time_of_day, ctx.op.zone, last_event + timedelta(hours=2), near=last_event)


def _find_capability(ctx: Context, text: str) -> str:
    names = ctx.op.policy.review.capabilities
    if key_of(text) in names:
        return key_of(text)
    try:
        return one_of(text, "capability", lambda key: names[key], names)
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
    key = _find_capability(ctx, capability)
    name = ctx.op.policy.review.capabilities[key]
    if rating.casefold() == "none":
        return ctx.outcome(f"{name}: not rated", Rated(key, "", comment))
    letter = rating.upper()
    if letter not in RATINGS:
        raise Refusal(f'"{brief(rating, 20)}" is not a rating. Write P, S, M, U or none.')
    return ctx.outcome(f"{name}: {RATINGS[letter]}", Rated(key, letter, comment))


@command("overview {field} [{text}]", label="Write the overview", group=GROUP)
def overview(
    ctx: Context, field: Annotated[str, Arg("Part", word=True, choices=lambda _: shown_keys(OVERVIEW))], text: Long = ""
) -> Outcome:
    """Fill in one part of the report's overview, such as its author or scope. Nothing after `ended` is judged."""
    key = stored_key(field)
    if key not in OVERVIEW:
        parts = ", ".join(shown_keys(OVERVIEW))
        raise Refusal(f'"{brief(field.casefold(), 20)}" is not a part of the overview. Write one of: {parts}.')
    if key == "ended" and text:
        ended = _during_the_operation(ctx, ctx.past_time(text))
        text = f"{ended.astimezone(ctx.op.zone):%Y-%m-%d %H:%M}"
    return ctx.outcome(f"{OVERVIEW[key]}: {brief(text) or 'left empty'}", Stated(key, text))
