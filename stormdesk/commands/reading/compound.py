"""Running the several requests of one line as one action."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Request
from stormdesk.commands.reading.arguments import decide
from stormdesk.commands.series import Series
from stormdesk.model.errors import Overridable, Refusal
from stormdesk.model.phrases import BETWEEN_STEPS, brief

_MAYDAYS = ("mayday", "mayday-another")

Reword = Callable[[Request, Context, Outcome], Outcome]  # is given each step, with the board that it was decided on


def decide_all(requests: Sequence[Request], ctx: Context, reword: Reword | None = None) -> Outcome:
    """What the requests would write, each after those before it.

    If one is refused then so is the line, except that a Mayday or a new call is never lost for another clause's fault.
    """
    if len(requests) == 1:
        return _step(requests[0], reword, ctx)
    series = Series(ctx)
    try:
        for request in requests:
            series.step(partial(_step, request, reword), name=brief(strict_line(request), 40))
    except Refusal as refusal:
        return _only_the_urgent(requests, ctx, reword, refusal)
    return series.outcome()


def _step(request: Request, reword: Reword | None, ctx: Context) -> Outcome:
    outcome = decide(request, ctx)
    if reword:
        return reword(request, ctx, outcome)
    return outcome


def _only_the_urgent(requests: Sequence[Request], ctx: Context, reword: Reword | None, refusal: Refusal) -> Outcome:
    series = Series(ctx)
    for request in filter(_is_urgent, requests):
        try:
            series.step(partial(_step, request, reword))
        except Refusal:
            continue
    if not series.outcomes:
        raise refusal
    why = str(refusal)
    if isinstance(refusal, Overridable):
        why = refusal.objection
    # The Mayday or the call has its own duties, and what was not done leaves the board as it was.
    warning = ctx.warn(f"THE REST WAS NOT DONE. {why}", duty=None)
    outcome = series.outcome()
    return replace(outcome, message=outcome.message + BETWEEN_STEPS + warning)


def _is_urgent(request: Request) -> bool:
    return calls_mayday(request) or request.command.name == "call"


def calls_mayday(request: Request) -> bool:
    return request.command.name in _MAYDAYS or request.mayday_heard is not None


def strict_line(request: Request) -> str:
    """The request as it is typed in the first form of its command that it fills, for a message."""
    values = {name: text for name, text in request.values.items() if text}

    def optional(part: re.Match[str]) -> str:
        return part[1] if values.keys() >= _blanks(part[1]) else ""

    forms = [re.sub(r"\[([^\]]*)\]", optional, form) for form in request.command.words]
    form = next((form for form in forms if values.keys() >= _blanks(form)), forms[0])
    line = re.sub(r"\{(\w+)\}", lambda blank: values.get(blank[1], ""), form)
    return " ".join(line.split())


def _blanks(form: str) -> set[str]:
    return set(re.findall(r"\{(\w+)\}", form))
