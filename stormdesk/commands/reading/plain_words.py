"""A message for radio talk. It shows what was understood, since the line may name no call and mark off no address."""

from dataclasses import replace

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Request
from stormdesk.model.calls.facts import CallFact, Taken
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import BETWEEN_PARTS, brief, joined, what_and_where

_LONGEST_NATURE = 32
_LONGEST_ADDRESS = 40
_LONGEST_QUOTED = 40


def in_plain_words(request: Request, ctx: Context, outcome: Outcome) -> Outcome:
    """The outcome, with what its call is and where, and with any words that it keeps."""
    opening, _, rest = outcome.message.partition(BETWEEN_PARTS)
    facts = [draft.fact for draft in outcome.drafts]
    taken = next((fact for fact in facts if isinstance(fact, Taken)), None)
    if taken and request.command.name == "call":
        opening = f"New call {taken.number}: {_described(taken.nature, taken.address)}"
    else:
        call_ids = {fact.call for fact in facts if isinstance(fact, CallFact)}
        about = _call_described(request.values.get("call", ""), call_ids, ctx.op)
        if about:
            opening += f" ({about})"
    message = joined(opening, rest)
    return replace(outcome, message=joined(message, *_unshown_words(request, message)))


def _call_described(number: str, call_ids: set[str], op: Operation) -> str:
    """The call that the request names or, if it names none, the one that its entries are about."""
    calls = op.numbered(number) or [call for call in map(op.call, call_ids) if call]
    if len(calls) != 1:
        return ""
    return _described(calls[0].nature, calls[0].where)


def _described(nature: str, address: str) -> str:
    return what_and_where(brief(nature or "unknown call", _LONGEST_NATURE), brief(address, _LONGEST_ADDRESS))


def _unshown_words(request: Request, message: str) -> list[str]:
    """Each free text of the request that the message does not begin to quote, under its label."""
    shown = message.casefold()
    quoted = []
    for name, text in request.values.items():
        parameter = request.command.parameters.get(name)
        if parameter is None or parameter.type is not str or parameter.word or name == "calls":
            continue
        start = brief(text, _LONGEST_NATURE).removesuffix("…")
        if start.casefold() not in shown:
            quoted.append(f'{parameter.label.casefold()}: "{brief(text, _LONGEST_QUOTED)}"')
    return quoted
