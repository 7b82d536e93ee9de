"""The Vehicles tab of the Casualties view."""

from stormdesk.rules.casualty.situation import Situation
from stormdesk.ui.casualties.tab import CasualtyTab
from stormdesk.ui.shell.session import Session
from stormdesk.views.actions import Action
from stormdesk.views.casualties import vehicles
from stormdesk.views.clocks import BoardAt
from stormdesk.views.rows import ListRow


class VehiclesTab(CasualtyTab):
    """The units that the incident holds, and the loads that are on their way."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Vehicles", vehicles.COLUMNS, vehicles.EMPTY)
        self.lay_out(*self.buttons, None)

    def count_of(self, situation: Situation) -> int:
        return len(vehicles.vehicles_of(situation, self.session.op))

    def rows_of(self, situation: Situation, at: BoardAt) -> dict[str, ListRow]:
        return vehicles.vehicle_rows(situation, at)

    def offers(self, situation: Situation | None) -> list[Action]:
        return vehicles.vehicle_actions(situation, self.list.selected, self.session.op)
