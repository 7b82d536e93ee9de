"""A pasted page as the values of the form for a new call."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from stormdesk.importers.calls.identity import CallFinder
from stormdesk.importers.pages.notes import notes_of
from stormdesk.importers.pages.page import Page, read_text
from stormdesk.importers.pages.vocabulary import NATURE_FIELDS, TIME_FIELDS, UNKNOWN
from stormdesk.importers.updates.following import LAST_PAGE
from stormdesk.model.operation import Operation
from stormdesk.model.policy.setup import Setup

_TELLING_FIELDS = {*NATURE_FIELDS, "subtype", "address", "place"}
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
    values["note"] = "; ".join(filter(None, [*notes, *page.margins, *call.picks.doubts]))
    if call.point:
        latitude, longitude = call.point
        values["address"] = f"{values['address']} ({latitude:.5f}, {longitude:.5f})".strip()
    return values


def form_time(page: Page, zone: ZoneInfo, now: datetime) -> str:
    """The call's own time as the form takes it, or "" for now. A page that is days old is news only now."""
    received = page.calls[0].stated_time
    if page.records:
        received = page.records[0].received
    if received is None or not timedelta() < now - received <= LAST_PAGE:
        return ""
    local = received.astimezone(zone)
    if local.fold:
        return local.isoformat(" ")
    return f"{local:%Y-%m-%d %H:%M:%S}"


def is_a_new_call(page: Page, op: Operation) -> bool:
    """Whether the form can take it without making a second call of one that is on the board."""
    if len(page.records) != 1:
        return not page.records
    record = page.records[0]
    finder = CallFinder(op)
    return not (record.follows or finder.id_on_board(record) or finder.paged_at_its_place(record))
