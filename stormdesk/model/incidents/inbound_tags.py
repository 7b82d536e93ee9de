"""How a message to a hospital says which departures it tells of, and whether it is still true."""

from collections.abc import Iterable

from stormdesk.model.incidents.incident import Incident

# The two sorts of news. Each is also the name of its duty.
INBOUND = "inbound"
NOT_COMING = "not-coming"


def tag_of(sort: str, sending: str) -> str:
    """`sending` is the id of the entry that aimed a patient at the hospital."""
    return f"{sort} {sending}"


def is_still_true(tags: Iterable[str], incident: Incident) -> bool:
    """Whether every patient who is said to be coming still is, and none who is said not to be is coming again."""
    true_now = set()
    for patient in incident.patients.values():
        if patient.leg:
            true_now.add(tag_of(INBOUND, patient.leg.aims[-1].said.id))
        aims = (aim for leg in patient.legs for aim in leg.aims)
        left_out = (aim for aim in aims if patient.released or aim.hospital != patient.hospital)
        true_now.update(tag_of(NOT_COMING, aim.said.id) for aim in left_out)
    return true_now.issuperset(tags)
