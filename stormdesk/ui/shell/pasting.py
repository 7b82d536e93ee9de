"""Text that is pasted into the bar or a form, which may be a whole dispatch page."""

from datetime import datetime

from stormdesk.model.policy.setup import Setup

LONGEST = 1_000_000  # characters in a field. Qt would otherwise cut a pasted line short without a word.
_PASTE_JUMP = 15  # more characters than this at once were pasted, not typed


def was_pasted(before: str, after: str) -> bool:
    return len(after) - len(before) > _PASTE_JUMP


def page_values(text: str, setup: Setup, now: datetime) -> dict[str, str] | None:
    """A dispatch page as the values of a new call, or None if the text is not a page."""
    from stormdesk.importers.pages.pasted import form_values, pasted_page  # the first paint has no use for them

    page = pasted_page(text, setup, now)
    return form_values(page) if page else None
