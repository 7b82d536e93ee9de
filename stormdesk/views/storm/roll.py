"""The lines of an accountability roll, with the links that answer it."""

from collections.abc import Sequence

from stormdesk.model.phrases import brief
from stormdesk.rules.dispatch.roll import RollAnswer
from stormdesk.views.actions import Action
from stormdesk.views.clocks import BoardAt
from stormdesk.views.details import Block, Span, bold, dim, paragraph


def roll_lines(answers: Sequence[RollAnswer], at: BoardAt) -> list[Block]:
    """A unit with a missing member comes first, and then those still to be heard from."""
    ordered = sorted(
        answers, key=lambda answer: (not answer.missing, not answer.short, answer.accounted, not answer.expected)
    )
    return [_line(answer, at) for answer in ordered]


def _line(answer: RollAnswer, at: BoardAt) -> Block:
    """The band is narrow, so names are given only where somebody may be lost."""
    unit = bold(answer.unit)
    size = None if answer.crew.count is None else Span(f"({answer.crew.count})")
    accounted = Action("accounted for", "accounted", {"unit": answer.unit})
    missing = Action("missing", "missing", {"unit": answer.unit})
    if answer.mark is None:
        remark = None if answer.expected else dim("(sent since)")
        return paragraph(unit, size, remark, accounted, dim("·"), missing)
    report = f"{at.time(answer.mark.at)} {brief(answer.mark.text)}"
    names = dim(f"Crew: {answer.crew.roster}") if answer.crew.names else None
    if answer.missing:
        return paragraph(unit, size, bold(f"MISSING {report}", "danger"), accounted, names)
    if answer.short:
        tally = bold(f"ONLY {answer.tally} at {at.time(answer.mark.at)}", "danger")
        return paragraph(unit, tally, accounted, dim("·"), missing, names)
    return paragraph(unit, size, Span(f"✓ {report}", "good"))
