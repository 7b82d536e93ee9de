"""How words that are to be read out are set down."""

import re

from stormdesk.views.details import Block, Paragraph, Span, bold, dim, paragraph

_TO_BE_DONE = re.compile(r"(\[[^\[\]]{1,60}\])")  # what is in square brackets is to be done, and not said


def script_details(script: str, otherwise: str = "", title: str = "") -> list[Block]:
    """The script under its title, with what is to be done standing out. With no script, `otherwise` is shown."""
    if not script:
        return [paragraph(bold(title)), paragraph(dim(otherwise))]
    texts = filter(None, _TO_BE_DONE.split(script))
    spans = tuple(Span(text, "accent" if _TO_BE_DONE.fullmatch(text) else "text") for text in texts)
    return [paragraph(bold(title)), Paragraph(spans, spaced=False)]
