"""One tab of the Casualties view: a short list with its buttons."""

from stormdesk.casualty.situation import Situation
from stormdesk.model.hospital import Category
from stormdesk.ui.rows import Cell
from stormdesk.ui.tabs import Tab

TONES = {Category.IMMEDIATE: "danger", Category.DELAYED: "warn", Category.MINOR: "good"}


def badge(category: Category) -> Cell:
    return Cell(category.upper(), TONES.get(category, "dim"), badge=True)


class Page(Tab):
    @property
    def situation(self) -> Situation | None:
        return self.console.situation
