"""The small parts that the Casualties lists share."""

from stormdesk.model.region.hospital import Category
from stormdesk.views.actions import Action
from stormdesk.views.casualties.incident import CATEGORY_TONES
from stormdesk.views.rows import Cell

ADD_CONTACT = Action("Add a contact…", "contact", asks=True)


def category_badge(category: Category) -> Cell:
    return Cell(category.upper(), CATEGORY_TONES.get(category, "dim"), badge=True)


def no_action(label: str, tone: str = "") -> Action:
    """A button that keeps its place while there is nothing for it to act on. It has no command."""
    return Action(label, command="", enabled=False, tone=tone)
