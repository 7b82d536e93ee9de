"""The count of the patients whom an incident has yet to move."""

from stormdesk.model.incidents.incident import Incident
from stormdesk.model.region.hospital import PLANNED, Category


def living_at_the_scene(incident: Incident) -> int:
    """Those who wait for a hospital, and the Expectant and the trapped, whom no plan places."""
    trapped = incident.unreached.triaged
    still_to_come = incident.unreached.untriaged + sum(trapped[category] for category in PLANNED)
    return sum(incident.waiting().values()) + incident.tally(Category.EXPECTANT).at_scene + still_to_come
