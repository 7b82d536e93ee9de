"""The count of the patients whom an incident has yet to move."""

from stormdesk.model.incidents.incident import Incident
from stormdesk.model.region.hospital import Category


def living_at_the_scene(incident: Incident) -> int:
    """Those who wait for a hospital, and the Expectant, whom no plan places."""
    return sum(incident.waiting().values()) + incident.tally(Category.EXPECTANT).at_scene
