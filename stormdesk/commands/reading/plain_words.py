"""A message for radio talk. It shows what was understood, since the line may name no call and mark off no address."""

import re
from dataclasses import replace

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Request
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import CallFact, Taken
from stormdesk.model.facts import Fact
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import BETWEEN_PARTS, brief, joined, what_and_where

_LONGEST_NATURE = 32
_LONGEST_ADDRESS = 40
_LONGEST_QUOTED = 40


class PlainWords:
    """The wording of one line's steps. It says what and where each call is, the first time that the call is named."""

    def __init__(self) -> None:
        self._described: set[str] = set()  # the calls' ids

    def __call__(self, request: Request, ctx: Context, outcome: Outcome) -> Outcome:
        facts = [draft.fact for draft in outcome.drafts]
        taken = next((fact for fact in facts if isinstance(fact, Taken)), None)
        message = outcome.message
        if taken and request.command.name == "call":
            self._described.add(taken.call)
            _number, _, rest = message.partition(BETWEEN_PARTS)
            message = joined(f"New call {taken.number}: {_described(taken.nature, taken.address)}", rest)
        else:
            call = _call_meant(request, facts, ctx.op)
            if call and call.id not in self._described:
                self._described.add(call.id)
                message = _with_description(message, call)
        return replace(outcome, message=joined(message, *_unshown_words(request, message)))


def _call_meant(request: Request, facts: list[Fact], op: Operation) -> Call | None:
    """The call that the request names or, if it names none, the one that its entries are about."""
    call_ids = {fact.call for fact in facts if isinstance(fact, CallFact)}
    calls = op.numbered(request.values.get("call", "")) or [call for call in map(op.call, call_ids) if call]
    return calls[0] if len(calls) == 1 else None


def _with_description(message: str, call: Call) -> str:
    """It must follow the call's own number, since a message may name another call too."""
    about = _described(call.nature, call.where)
    for named in re.finditer(r"(?i)\bcall (\w+)", message):
        if named[1] == call.number:
            return f"{message[: named.end()]} ({about}){message[named.end() :]}"
    return joined(message, f"call {call.number} is {about}")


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
        if start.casefold() in shown:
            continue
        label = parameter.label.casefold()
        quotation = f'"{brief(text, _LONGEST_QUOTED)}"'
        quoted.append(quotation if shown.startswith(label) else f"{label}: {quotation}")
    return quoted
