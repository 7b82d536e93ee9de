"""The lines of an accountability roll, with the links that answer it."""

from collections.abc import Sequence

from stormdesk.model.phrases import brief
from stormdesk.rules.dispatch.roll import RollAnswer
from stormdesk.views.actions import Action
from stormdesk.views.clocks import BoardAt
from stormdesk.views.details import Block, Span, bold, dim, paragraph


def roll_lines(answers: Sequence[RollAnswer], at: BoardAt) -> list[Block]:
    """A unit with a missing member comes first, and then those still to be heard from."""
    ordered = sorted(answers, key=lambda answer: (not answer.missing, answer.accounted, not answer.expected))
    return [_line(answer, at) for answer in ordered]


def _line(answer: RollAnswer, at: BoardAt) -> Block:
    unit = bold(answer.unit)
    accounted = Action("accounted for", "accounted", {"unit": answer.unit})
    if answer.mark is None:
        remark = None if answer.expected else dim("(sent since)")
        return paragraph(unit, remark, accounted, dim("·"), Action("missing", "missing", {"unit": answer.unit}))
    report = f"{at.time(answer.mark.at)} {brief(answer.mark.text)}"
    if answer.missing:
        return paragraph(unit, bold(f"MISSING {report}", "danger"), accounted)
    return paragraph(unit, Span(f"✓ {report}", "good"))
