"""The list of hospitals by ring, with their loads."""

from stormdesk.model.phrases import joined
from stormdesk.model.region.hospital import PLANNED, Category
from stormdesk.model.times import span_text
from stormdesk.rules.casualty.beds import Beds
from stormdesk.rules.casualty.rings import RingedHospital
from stormdesk.rules.casualty.situation import Situation
from stormdesk.views.actions import Action, forms
from stormdesk.views.casualties.loads import (
    door_alert,
    has_patients,
    load_words,
    marked_minutes,
    ring_number,
    why_unavailable,
)
from stormdesk.views.clocks import BoardAt
from stormdesk.views.rows import Cell, ListColumn, ListRow

COLUMNS = (
    ListColumn("Ring", ems=1.6),
    ListColumn("Hospital", share=11),
    ListColumn("Min", ems=2.2, right=True),
    ListColumn("Care", share=3.6),
    *(ListColumn(category.label, 4.1) for category in PLANNED),
    ListColumn("Capacity from", share=6.4),
)
EMPTY = "No rings yet. They need a hospital list (Import > Import hospitals) and an incident with its scene placed."
KEY = "taken/capacity  +planned   ~ estimated"
MORE_MENU = forms("set", "exclude", "add-hospital")


def hospital_rows(situation: Situation, at: BoardAt) -> dict[str, ListRow]:
    """The open rings; then those in no ring, which are listed because they were heard from; then the later rings."""
    open_ring = situation.incident.open_ring
    in_open_rings = [ringed for ringed in situation.outlook.rings if ringed.ring <= open_ring]
    in_no_ring = [ringed for ringed in at.board.casualties.listed(situation) if not ringed.ring]
    listed = [*in_open_rings, *in_no_ring, *in_later_rings(situation)]
    return {ringed.hospital.id: _row(ringed, situation, at) for ringed in listed}


def in_later_rings(situation: Situation) -> list[RingedHospital]:
    """The hospitals of the rings that are not open."""
    return [ringed for ringed in situation.outlook.rings if ringed.ring > situation.incident.open_ring]


def hospital_actions(situation: Situation | None, hospital_id: str) -> list[Action]:
    selected = bool(hospital_id)
    has_next_ring = bool(situation and in_later_rings(situation))
    return [
        bed_poll(hospital_id),
        Action("Diversion…", "hospital", asks=True, enabled=selected),
        Action("Walk-ins…", "walkin", asks=True, enabled=selected),
        Action("Open the next ring", "ring", enabled=has_next_ring),
    ]


def bed_poll(hospital_id: str) -> Action:
    return Action("Bed poll…", "beds", asks=True, enabled=bool(hospital_id))


def _row(ringed: RingedHospital, situation: Situation, at: BoardAt) -> ListRow:
    hospital = ringed.hospital
    beds = at.board.casualties.beds(hospital)
    planned = situation.planned(hospital.id)
    is_open = 0 < ringed.ring <= situation.incident.open_ring
    tone = "text" if is_open else "dim"

    unavailable = why_unavailable(ringed, beds)
    if unavailable:
        name = Cell(hospital.title, tone, tag=unavailable.upper(), tag_tone="danger")
    elif is_open and not planned and _was_passed_over(beds, situation):
        name = Cell(hospital.title, tone, tag="unused", tag_tone="accent")
    else:
        name = Cell(hospital.title, tone)

    wants_a_poll = is_open and beds.basis == "assumed"
    return ListRow(
        (
            Cell(ring_number(ringed), tone, bold=is_open),
            name,
            Cell(marked_minutes(ringed), tone),
            Cell(hospital.care, tone),
            *(_load_cell(beds, category, planned[category], tone) for category in PLANNED),
            Cell(_source_words(beds, at), "warn" if wants_a_poll else "dim"),
        )
    )


def _was_passed_over(beds: Beds, situation: Situation) -> bool:
    """Whether a hospital has no patients, though some have been sent elsewhere."""
    return not has_patients(beds) and any(patient.hospital for patient in situation.incident.patients.values())


def _load_cell(beds: Beds, category: Category, planned: int, tone: str) -> Cell:
    words = load_words(beds, category)
    if planned:
        words += f"  +{planned}"
    if beds.over(category):
        return Cell(f"! {words}", "danger", bold=True)
    return Cell(words, tone, bold=bool(planned))


def _source_words(beds: Beds, at: BoardAt) -> str:
    """How the capacity is known. The age of a report comes before its source, since a long source is cut short."""
    news = beds.news
    poll = beds.basis
    if news.beds_at:
        poll = f"{span_text(at.now - news.beds_at)} ago, {news.beds_source}"
    door = ""
    if news.door_at:
        door = f"{news.door} {span_text(at.now - news.door_at)} ago, {news.door_source}"
    walked_in = ""
    if beds.walked_in:
        walked_in = f"{beds.walked_in.total()} walked in"
    if door_alert(beds):
        return joined(door, poll, walked_in)
    return joined(poll, walked_in, door)
