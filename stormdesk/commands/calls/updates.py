"""News of a call that is already on the board, typed as it is said: "call 2 is now a structure fire"."""

import re
from dataclasses import replace
from typing import Annotated

from stormdesk.commands.calls.taking import GROUP, note, priority
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.corrections import correct
from stormdesk.commands.declaration import Arg, command
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Noted
from stormdesk.model.calls.priority import Priority
from stormdesk.model.entry import Draft
from stormdesk.model.phrases import brief, joined

_BECOMES = re.compile(
    r"(?:(?:is|was|has|been|now|actually|really|just)\s+)*"
    r"(?:is|now|actually|really|becomes?|became|(?:upgraded|downgraded|changed|updated|recoded|turned)\s+(?:in)?to)"
    r"\s+(?P<article>an?\s+)?(?P<what>\S.*)",
    re.IGNORECASE | re.DOTALL,
)
_INSTEAD = re.compile(r"(?:\w+\s+){0,3}?(?:downgraded|recoded|changed|actually|really)\b", re.IGNORECASE)
_AS_WELL = re.compile(r"\b(?:too|also|as well)\b", re.IGNORECASE)
_RANK = re.compile(r"(?:priority\s+)?(high|medium|low)(?:\s+priority)?[.!]?", re.IGNORECASE)
_PLACE = re.compile(r"(?:at\s+|@\s*)(\d+[a-z]?\s+\w.*)", re.IGNORECASE | re.DOTALL)


@command("news {call} {news}", label="News of a call", group=GROUP)
def news_(ctx: Context, call: Call, news: Annotated[str, Arg("What is new", long=True)]) -> Outcome:
    """Change a call in plain words, as in "call 2 is now a structure fire", "call 2 is high" or "call 2 is at 14 Oak
    St". Any other news of it is a note."""
    becomes = _BECOMES.fullmatch(news)
    if becomes is None:
        return note(ctx, call, news)
    if rank := _RANK.fullmatch(becomes["what"]):
        return priority(ctx, call, Priority(rank[1].casefold()))
    if place := _PLACE.fullmatch(becomes["what"]):
        return correct(ctx, call, "address", place[1])
    verdict = ctx.board.triage.rank(becomes["what"])
    is_a_kind_of_call = becomes["article"] or not re.match(r"(?i)(on|also|not|no|still|out)\b", becomes["what"])
    if not (call.open and verdict.call_type and is_a_kind_of_call) or _AS_WELL.search(news):
        return note(ctx, call, news)
    lesser = call.priority is Priority.HIGH and verdict.priority is not Priority.HIGH
    if call.priority.outranks(verdict.priority) or lesser:
        return _less_than_it_was(ctx, call, news, becomes["what"])
    return _with_new_nature(ctx, call, becomes["what"])


def _less_than_it_was(ctx: Context, call: Call, news: str, nature: str) -> Outcome:
    """ "call 1 is flooding" adds to a house fire. Only words that take the old nature back can lower a call."""
    if _INSTEAD.match(news):
        return correct(ctx, call, "nature", nature)
    noted = note(ctx, call, news)
    advice = (
        f"it is still {brief(call.nature, 30)}; if that was wrong: correct {call.number} nature {brief(nature, 30)}"
    )
    return replace(noted, message=joined(noted.message, ctx.warn(advice, duty=None)))


def _with_new_nature(ctx: Context, call: Call, nature: str) -> Outcome:
    """What it was still holds: wires are still down at the house on fire."""
    changed = correct(ctx, call, "nature", nature)
    if not call.nature:
        return changed
    before = Draft(Noted(call.id, ctx.new_id(), f"First reported as: {call.nature}"), ctx.at)
    message = joined(changed.message, f"it was {brief(call.nature, 30)}")
    return replace(changed, message=message, drafts=(*changed.drafts, before))
