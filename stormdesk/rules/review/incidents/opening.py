"""What the report's summary says of the casualty incidents."""

from collections.abc import Iterator

from stormdesk.model.incidents.incident import Incident
from stormdesk.model.phrases import counted
from stormdesk.model.region.hospital import Category
from stormdesk.rules.review.casualties import living_at_the_scene
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.hospital_loads import all_patients
from stormdesk.rules.review.wording import listed, were, when


def incident_paragraphs(figures: NightFigures) -> list[str]:
    """They open the report, since people were hurt."""
    paragraphs = [" ".join(_incident(incident, figures)) for incident in figures.op.incidents.values()]
    if figures.night.hospitals:
        paragraphs.append(" ".join(_hospitals(figures)))
    return paragraphs


def _incident(incident: Incident, figures: NightFigures) -> Iterator[str]:
    kind = "Multiple-victim incident" if incident.major_since else "Incident"
    nature = incident.nature or "nature not recorded"
    yield f"{kind} {incident.label} ({nature}) began at {when(incident.opened, figures)}."

    totals = {category: incident.tally(category).total for category in Category}
    counts = [f"{total:,} {category.label}" for category, total in totals.items() if total]
    if counts:
        yield f"{were(incident.counted, 'patient')} triaged: {listed(counts)}."
        if incident.untriaged:
            yield f"Of the {incident.victims:,} victims estimated, {were(incident.untriaged)} not triaged on record."
    else:
        yield "No triage is recorded."

    remaining = living_at_the_scene(incident)
    if remaining:
        end = "it was stood down" if incident.stood_down else "it ends"
        yield f"The record shows {counted(remaining, 'patient')} still at the scene when {end}."


def _hospitals(figures: NightFigures) -> Iterator[str]:
    loads = figures.night.hospitals
    came = f"{were(sum(load.beds.sent.total() for load in loads), 'patient')} sent to hospital"
    walked_in = sum(load.beds.walked_in.total() for load in loads)
    if walked_in:
        came += f", and {walked_in:,} came by themselves"
    yield f"{came}; {counted(len(loads), 'hospital')} took part."

    patients = all_patients(figures.op)
    overridden = [patient for patient in patients if patient.override]
    if overridden:
        yield f"{were(len(overridden), 'patient')} not sent as planned; the transport worksheet has any reasons."
    unconfirmed = [patient for patient in patients if patient.left and not (patient.arrived or patient.released)]
    if unconfirmed:
        yield f"The arrival of {counted(len(unconfirmed), 'patient')} is not recorded."
    over = [load for load in loads if load.over]
    if over:
        yield f"{counted(len(over), 'hospital')} went over capacity."
