"""One tab of the Casualties view: a short list with its buttons."""

from stormdesk.model.region.hospital import Category
from stormdesk.rules.casualty.situation import Situation
from stormdesk.ui.widgets.rows import Cell
from stormdesk.ui.widgets.tabs import Tab

TONES = {Category.IMMEDIATE: "danger", Category.DELAYED: "warn", Category.MINOR: "good"}


def badge(category: Category) -> Cell:
    return Cell(category.upper(), TONES.get(category, "dim"), badge=True)


class CasualtyTab(Tab):
    @property
    def situation(self) -> Situation | None:
        return self.session.situation
