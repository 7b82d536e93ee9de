"""The list of sites of which the agency has yet to say whether they have an emergency department."""

from collections.abc import Iterable

from stormdesk.model.region.hospital import BY_NAME, Hospital
from stormdesk.views.actions import Action
from stormdesk.views.rows import Cell, ListColumn, ListRow

COLUMNS = (
    ListColumn("Site", share=5),
    ListColumn("Phone", ems=7.5),
    ListColumn("In doubt", share=6),
)
EMPTY = "No site near the scene is in doubt."


def site_rows(sites: Iterable[Hospital]) -> dict[str, ListRow]:
    return {site.id: ListRow((Cell(site.title), Cell(site.phone), _doubt(site))) for site in sites}


def _doubt(site: Hospital) -> Cell:
    if site.is_presumed:
        return Cell(f"IN USE: {BY_NAME}", "warn")
    return Cell(f"Kept out: {site.why}", "dim")


def site_actions(site_id: str, *, listed: bool, any_unproven: bool) -> list[Action]:
    """The two answers for the selected site, while it is still `listed`, and one for all that only lack a type."""
    return [
        Action("It has an emergency department", "confirm", {"hospital": site_id}, enabled=listed),
        Action("It has none", "exclude", {"hospital": site_id}, enabled=listed),
        Action("Confirm all with no type", "confirm-all", enabled=any_unproven),
    ]
