"""The corrective actions of the after-action report."""

import re
from datetime import date, timedelta
from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.review.findings import GROUP, FindingKey, find_finding
from stormdesk.commands.review.spelling import shown_keys, stored_key
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import brief, joined
from stormdesk.model.review.facts import REVIEW, ActionChanged, ActionOpened
from stormdesk.model.review.judgment import ELEMENTS, STATUSES, Action
from stormdesk.model.times import day_text

Element = Annotated[str, Arg(word=True, choices=lambda _: shown_keys(ELEMENTS))]
Day = Annotated[str, Arg("Due (2027-01-31, or 30 days)")]


@command("action {number} is {status}", label="A corrective action's status", group=GROUP)
def action_status(
    ctx: Context, number: int, status: Annotated[str, Arg(word=True, choices=lambda _: STATUSES)]
) -> Outcome:
    """Open and started actions carry into the next operation, until they are done or dropped."""
    found = _find_action(ctx, number)
    status = status.casefold()
    if status not in STATUSES:
        raise Refusal(f'"{brief(status, 20)}" is not a status. Write one of: {", ".join(STATUSES)}.')
    fields = {"status": status}
    if status == "started" and not found.start:
        fields["start"] = _today(ctx).isoformat()
    return ctx.outcome(f"Action {number} is {status}: {brief(found.text)}", *_changes(found, fields))


@command("action {text} [@ {owner}] [; {due}]", label="Add a corrective action", group=GROUP)
def action(
    ctx: Context,
    text: Annotated[str, Arg("Action", long=True)],
    owner: str = "",
    due: Day = "",
    element: Element = "",
    contact: str = "",
    finding: FindingKey = "",
) -> Outcome:
    """Add a corrective action, with who owns it and when it is due."""
    status_change = re.fullmatch(rf"(\d+) ({'|'.join(STATUSES)})", key_of(text))  # "action 3 done"
    if status_change:
        return action_status(ctx, int(status_change[1]), status_change[2])
    facts = (entry.fact for entry in ctx.op.ledger.written_about(REVIEW))
    number = 1 + max((fact.number for fact in facts if isinstance(fact, ActionOpened)), default=0)
    new = Action(id=ctx.new_id(), number=number, text=text)
    fields = _read_fields(ctx, owner, due, element, contact)
    if finding:
        found = find_finding(ctx, finding)
        fields |= {"finding": found.key, "problem": found.text, "capability": found.capability}
    message = _summary(number, text, fields["owner"], fields["due"])
    return ctx.outcome(message, ActionOpened(new.id, number, text), *_changes(new, fields))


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
    found = _find_action(ctx, number)
    fields = _read_fields(ctx, owner, due, element, contact) | {"text": text}
    changes = _changes(found, {name: value for name, value in fields.items() if value})
    if not changes:
        raise Refusal(f"That changes nothing in action {number}.")
    return ctx.outcome(_summary(number, text or found.text, owner or found.owner, fields["due"] or found.due), *changes)


def _find_action(ctx: Context, number: int) -> Action:
    for found in ctx.op.review.actions.values():
        if found.number == number:
            return found
    raise Refusal(f"There is no corrective action {number}.")


def _summary(number: int, text: str, owner: str, due: str) -> str:
    parts = [f"Action {number}: {brief(text)}", brief(owner) or "no owner"]
    if due:
        parts.append(f"due {day_text(date.fromisoformat(due), year=True)}")
    else:
        parts.append("no due date")
    return joined(*parts)


def _read_fields(ctx: Context, owner: str, due: str, element: str, contact: str) -> dict[str, str]:
    """The typed values as they are stored."""
    if element and stored_key(element) not in ELEMENTS:
        elements = ", ".join(shown_keys(ELEMENTS))
        raise Refusal(f'"{brief(element.casefold(), 20)}" is not an element. Write one of: {elements}.')
    if due:
        due = _read_day(ctx, due).isoformat()
    return {"owner": owner, "due": due, "element": stored_key(element), "contact": contact}


def _read_day(ctx: Context, text: str) -> date:
    """A date such as 1/2 means different days to different people, so it is not taken."""
    span = re.fullmatch(r"(?:in |\+)?([0-9]{1,3}) ?(d|days?|w|weeks?)", key_of(text))
    if span:
        count = int(span[1])
        if span[2].startswith("w"):
            return _today(ctx) + timedelta(weeks=count)
        return _today(ctx) + timedelta(days=count)
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise Refusal(f'"{brief(text, 20)}" is not a due date. Write it as 2027-01-31, 30 days or 6 weeks.') from None


def _today(ctx: Context) -> date:
    return ctx.at.astimezone(ctx.op.zone).date()


def _changes(before: Action, fields: dict[str, str]) -> list[Fact]:
    return [ActionChanged(before.id, name, value) for name, value in fields.items() if value != getattr(before, name)]
