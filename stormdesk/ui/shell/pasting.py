"""Text that is pasted into the bar or a form, which may be a whole dispatch page."""

LONGEST = 1_000_000  # characters in a field. Qt would otherwise cut a pasted line short without a word.
_PASTE_JUMP = 15  # more characters than this at once were pasted, not typed
_PAGE_FIELDS = ("nature", "address", "note", "caller", "phone", "cad_id", "cad_priority")


def was_pasted(before: str, after: str) -> bool:
    return len(after) - len(before) > _PASTE_JUMP


def page_values(text: str) -> dict[str, str] | None:
    """A dispatch page as the values of a new call, or None if the text is not a page."""
    from stormdesk.importers.pages.text import read_page  # the first paint has no use for the importers

    page = read_page(text)
    if page is None:
        return None
    values = {name: getattr(page, name) for name in _PAGE_FIELDS}
    if page.point:
        latitude, longitude = page.point
        values["address"] = f"{page.address} ({latitude:.5f}, {longitude:.5f})".strip()
    return values
