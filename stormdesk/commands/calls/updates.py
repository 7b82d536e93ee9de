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

_BECOMES = (
    r"(?is)(?:(?:is|was|has|been|now|actually|really|just)\s+)*"
    r"(?:is|now|actually|really|becomes?|became|(?:upgraded|downgraded|changed|updated|recoded|turned)\s+(?:in)?to)"
    r"\s+(?P<article>an?\s+)?(?P<what>\S.*)"
)
_INSTEAD = r"(?i)(?:\w+\s+){0,3}?(?:downgraded|recoded|changed|actually|really)\b"
_AS_WELL = r"(?i)\b(?:too|also|as well)\b"
_A_STATE = r"(?i)(on|also|not|no|still|out)\b"  # "is on fire" and "is still arcing" name no new kind of call
_RANK = r"(?i)(?:priority\s+)?(high|medium|low)(?:\s+priority)?[.!]?"
_ADDRESS = r"(?is)(?:at\s+|@\s*)(\d+[a-z]?\s+\w.*)"


@command("news {call} {news}", label="News of a call", group=GROUP)
def news_(ctx: Context, call: Call, news: Annotated[str, Arg("What is new", long=True)]) -> Outcome:
    """Change a call in plain words, as in "call 2 is now a structure fire", "call 2 is high" or "call 2 is at 14 Oak
    St". Any other news of it is a note."""
    becomes = re.fullmatch(_BECOMES, news)
    if becomes is None:
        return note(ctx, call, news)
    what = becomes["what"]
    rank = re.fullmatch(_RANK, what)
    if rank:
        return priority(ctx, call, Priority(rank[1].casefold()))
    address = re.fullmatch(_ADDRESS, what)
    if address:
        return correct(ctx, call, "address", address[1])

    verdict = ctx.board.triage.rank(what)
    is_a_kind_of_call = verdict.call_type and (becomes["article"] or not re.match(_A_STATE, what))
    if not call.open or not is_a_kind_of_call or re.search(_AS_WELL, news):
        return note(ctx, call, news)
    no_longer_high = call.priority is Priority.HIGH and verdict.priority is not Priority.HIGH
    if no_longer_high or call.priority.outranks(verdict.priority):
        return _with_lesser_nature(ctx, call, news, what)
    return _with_new_nature(ctx, call, what)


def _with_lesser_nature(ctx: Context, call: Call, news: str, nature: str) -> Outcome:
    """Only words that take the old nature back can lower a call. "Call 1 is flooding" adds to a house fire."""
    if re.match(_INSTEAD, news):
        return correct(ctx, call, "nature", nature)
    noted = note(ctx, call, news)
    correction = f"correct {call.number} nature {brief(nature, 30)}"
    warning = ctx.warn(f"it is still {brief(call.nature, 30)}; if that was wrong: {correction}", duty=None)
    return replace(noted, message=joined(noted.message, warning))


def _with_new_nature(ctx: Context, call: Call, nature: str) -> Outcome:
    """The old nature is kept as a note, because it still holds: wires are still down at the house on fire."""
    corrected = correct(ctx, call, "nature", nature)
    if not call.nature:
        return corrected
    old_nature = Draft(Noted(call.id, ctx.new_id(), f"First reported as: {call.nature}"), ctx.at)
    message = joined(corrected.message, f"it was {brief(call.nature, 30)}")
    return replace(corrected, message=message, drafts=(*corrected.drafts, old_nature))
