"""All that is known of one hospital or one patient, for the side pane."""

from collections.abc import Mapping

from stormdesk.model.entry import story_order
from stormdesk.model.incidents.incident import Patient
from stormdesk.model.phrases import joined
from stormdesk.model.region.facts import by_category
from stormdesk.model.region.hospital import Category, Hospital
from stormdesk.rules.casualty.beds import Beds
from stormdesk.rules.casualty.rings import RingedHospital
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.narration import narrate
from stormdesk.views.casualties.loads import door_alert, is_by_road, room_left, whole_minutes
from stormdesk.views.clocks import BoardAt
from stormdesk.views.details import Block, Span, bold, dim, paragraph

_GAP = 4  # pixels above each line of news


def hospital_details(hospital: Hospital, situation: Situation | None, at: BoardAt) -> list[Block]:
    """A hospital as it is seen from the incident in view, if there is one."""
    beds = at.board.casualties.beds(hospital)
    ringed = None
    if situation:
        ringed = situation.outlook.ringed(hospital.id)
    helipad = "helipad" if hospital.helipad else ""
    blocks: list[Block] = [
        paragraph(bold(hospital.title)),
        paragraph(bold(hospital.phone or "No number"), dim(hospital.address)),
        paragraph(dim(joined(_ring_and_drive(ringed), hospital.care, helipad, hospital.why))),
    ]
    if ringed and ringed.cut_off:
        blocks.append(paragraph(bold("Cut off by closed roads", "danger")))
    news = beds.news
    if news.door_at:
        door = f"{news.door.capitalize()} since {at.time(news.door_at)}, says {news.door_source}"
        blocks.append(paragraph(bold(door, "danger" if door_alert(beds) else "text"), gap=_GAP))

    counts: dict[str, Mapping[Category, int]] = {
        f"Capacity ({_basis(beds, at)})": beds.capacity,
        "Sent": beds.sent,
        "Walked in": beds.walked_in,
        "Planned": situation.planned(hospital.id) if situation else {},
        "Room left": room_left(beds),
    }
    for name, count in counts.items():
        if count:
            blocks.append(paragraph(dim(name), Span(by_category(count)), gap=_GAP))
    return blocks


def patient_details(patient: Patient, at: BoardAt) -> list[Block]:
    """A patient's category and status, and then every entry about them."""
    heading = joined(f"Patient {patient.label}", patient.category.label, patient.status)
    blocks: list[Block] = [paragraph(bold(heading))]
    identity = at.op.people.identity(patient.id).words
    if identity:
        blocks.append(paragraph(Span(identity)))
    for entry in story_order(at.op.about(("incident", patient.incident))):
        if getattr(entry.fact, "patient", "") == patient.id:
            _incident_label, _, words = narrate(entry, at.op).partition(": ")
            blocks.append(paragraph(dim(at.time(entry.at)), Span(words), gap=_GAP))
    return blocks


def _ring_and_drive(ringed: RingedHospital | None) -> str:
    if ringed is None:
        return ""
    if ringed.minutes is None:
        return f"Ring {ringed.ring}"
    how = "by road" if is_by_road(ringed) else "by estimate"
    return joined(f"Ring {ringed.ring}", f"{whole_minutes(ringed)} min {how}")


def _basis(beds: Beds, at: BoardAt) -> str:
    news = beds.news
    if news.beds_at:
        return f"polled {at.time(news.beds_at)}, says {news.beds_source}"
    return beds.basis
