"""All that is known of the selected hospital or patient, as rich text for the side pane."""

from stormdesk.model.entry import story_order
from stormdesk.model.incidents.incident import Patient
from stormdesk.model.incidents.narration import by_category
from stormdesk.model.narration import narrate
from stormdesk.model.phrases import joined
from stormdesk.model.region.hospital import PLANNED, Hospital
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.rich_text import para, toned


def hospital_text(hospital: Hospital, session: Session) -> str:
    beds, situation = session.board.casualties.beds(hospital), session.situation
    news, ringed = beds.news, situation.outlook.ringed(hospital.id) if situation else None
    drive = ""
    if ringed and ringed.minutes is not None:
        drive = f"{ringed.minutes:.0f} min {'by road' if ringed.by == 'road' else 'by estimate'}"
    poll = f"polled {session.time(news.beds_at)}, says {news.beds_source}" if news.beds_at else beds.basis
    door = (
        f"{news.door.capitalize()} since {session.time(news.door_at)}, says {news.door_source}" if news.door_at else ""
    )
    counts = (
        (f"Capacity ({poll})", beds.capacity),
        ("Sent", beds.sent),
        ("Walked in", beds.walked_in),
        ("Planned", situation.planned(hospital.id) if situation else {}),
        ("Room left", {category: beds.room(category) for category in PLANNED}),
    )
    return "".join(
        (
            para(toned(hospital.label, "text", True)),
            para(toned(hospital.phone or "No number", "text", True), toned(hospital.address)),
            para(
                toned(
                    joined(
                        f"Ring {ringed.ring}" if ringed else "",
                        drive,
                        hospital.care,
                        "helipad" if hospital.helipad else "",
                        hospital.why,
                    )
                )
            ),
            para(toned("Cut off by closed roads", "danger", True)) if ringed and ringed.cut_off else "",
            para(toned(door, "text" if news.door == "open" else "danger", True), gap=4) if door else "",
            *(para(toned(name), toned(by_category(each), "text"), gap=4) for name, each in counts if each),
        )
    )


def patient_text(patient: Patient, session: Session) -> str:
    op = session.op
    story = (
        e for e in story_order(op.about(("incident", patient.incident))) if getattr(e.fact, "patient", "") == patient.id
    )
    heading = joined(f"Patient {patient.label}", patient.category.label, patient.status)
    lines = (para(toned(session.time(e.at)), toned(narrate(e, op).partition(": ")[2], "text"), gap=4) for e in story)
    return para(toned(heading, "text", True)) + "".join(lines)
