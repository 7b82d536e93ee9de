"""News of a call that is already on the board, typed as it is said: "call 2 is now a structure fire"."""

import re
from dataclasses import replace
from typing import Annotated

from stormdesk.commands.calls import GROUP, note, priority
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.corrections import correct
from stormdesk.commands.declaration import Arg, command
from stormdesk.model import facts
from stormdesk.model.call import Call
from stormdesk.model.entry import Draft
from stormdesk.model.phrases import brief, joined
from stormdesk.model.priority import Priority

_BECOMES = re.compile(
    r"(?:(?:is|was|has|been|now|actually|really|just)\s+)*"
    r"(?:is|now|actually|really|becomes?|became|(?:upgraded|downgraded|changed|updated|recoded|turned)\s+(?:in)?to)"
    r"\s+(?P<article>an?\s+)?(?P<what>\S.*)",
    re.IGNORECASE | re.DOTALL,
)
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
    if not (call.open and verdict.call_type and is_a_kind_of_call):
        return note(ctx, call, news)
    return _with_new_nature(ctx, call, becomes["what"], lesser=call.priority.outranks(verdict.priority))


def _with_new_nature(ctx: Context, call: Call, nature: str, lesser: bool) -> Outcome:
    """Unless it is said to be something less, what it was still holds: wires are still down at the house on fire."""
    changed = correct(ctx, call, "nature", nature)
    if lesser or not call.nature:
        return changed
    before = Draft(facts.Noted(call.id, ctx.new_id(), f"First reported as: {call.nature}"), ctx.at)
    message = joined(changed.message, f"it was {brief(call.nature, 30)}")
    return replace(changed, message=message, drafts=(*changed.drafts, before))
