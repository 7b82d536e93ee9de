"""The evidence under a finding or a duty."""

from collections.abc import Sequence

from stormdesk.model.review.finding import Evidence
from stormdesk.views.actions import Jump
from stormdesk.views.details import Block, Span, dim, paragraph


def evidence_lines(evidence: Sequence[Evidence], more: int) -> list[Block]:
    """A line for each piece. One that has a time links to the replay, with its index as the link's id."""
    lines: list[Block] = []
    for index, piece in enumerate(evidence):
        replay = Jump("replay", "at", str(index)) if piece.at else None
        lines.append(paragraph(Span(piece.text), replay, gap=2))
    if more:
        lines.append(paragraph(dim(f"and {more:,} more")))
    return lines
