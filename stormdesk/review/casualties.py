"""Who an incident has yet to move."""

from stormdesk.model.hospital import Category
from stormdesk.model.incident import Incident


def living_at_the_scene(incident: Incident) -> int:
    """Those who wait for a hospital, and the Expectant, whom no plan places."""
    return sum(incident.waiting().values()) + incident.tally(Category.EXPECTANT).at_scene
