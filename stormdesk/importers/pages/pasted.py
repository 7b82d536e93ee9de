"""A pasted page as the values of the form for a new call."""

from datetime import datetime

from stormdesk.importers.pages.notes import notes_of
from stormdesk.importers.pages.page import Page, read_text
from stormdesk.importers.pages.vocabulary import NATURE_FIELDS, TIME_FIELDS, UNKNOWN
from stormdesk.model.policy.setup import Setup

_TELLING_FIELDS = {*NATURE_FIELDS, "address", "place"} - {"description"}
_FORM_FIELDS = ("nature", "address", "caller", "phone", "cad_id", "cad_priority")


def pasted_page(text: str, setup: Setup, now: datetime) -> Page | None:
    """None if the text is only a call in a person's own words. A person checks the rest, so it need not be sure."""
    page = read_text(text, setup, now)
    call = page.calls[0]
    fields = [label.field for label in call.labels if label.field != UNKNOWN]
    has_labels = len(fields) > 1 and not _TELLING_FIELDS.isdisjoint(fields)
    if has_labels or (page.records and call.is_from_a_machine):
        return page
    return None


def form_values(page: Page) -> dict[str, str]:
    """The form has no fields for a place's name, the units or the time, so they are in its note."""
    call = page.calls[0]
    values = {field: call.value(field) for field in _FORM_FIELDS}
    kept = [piece for piece in call.picks.pieces if piece.field in (*TIME_FIELDS, "place") or piece.look == "time"]
    kept = [piece for piece in kept if piece is not call.picks.sources.get("address")]
    notes = notes_of(call.picks, call.section.body, also=kept)
    place = call.value("place")
    if not any(place in note for note in notes):
        notes.insert(0, place)
    values["note"] = "; ".join(filter(None, [*notes, *page.margins]))
    if call.point:
        latitude, longitude = call.point
        values["address"] = f"{values['address']} ({latitude:.5f}, {longitude:.5f})".strip()
    return values
