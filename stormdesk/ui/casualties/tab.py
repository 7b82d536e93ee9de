"""What every tab of the Casualties view has: a short list, and buttons for the actions that a view offers."""

from functools import partial

from stormdesk.rules.casualty.situation import Situation
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.actions import board_at, perform
from stormdesk.ui.widgets.basic import button, offer
from stormdesk.ui.widgets.tabs import Tab
from stormdesk.views.actions import Action
from stormdesk.views.clocks import BoardAt
from stormdesk.views.rows import Columns, ListRow


class CasualtyTab(Tab):
    """A tab with a button for each action in `offers`. A subclass lays `buttons` out among its other tools."""

    def __init__(self, session: Session, title: str, columns: Columns, empty: str) -> None:
        super().__init__(session, title, columns, empty)
        self.buttons = [
            button(action.label, partial(self._on_press, place), action.tone)
            for place, action in enumerate(self.offers(None))
        ]

    @property
    def situation(self) -> Situation | None:
        return self.session.situation

    def rows(self) -> dict[str, ListRow]:
        situation = self.situation
        if situation is None:
            return {}
        return self.rows_of(situation, board_at(self.session))

    def count(self) -> int:
        situation = self.situation
        if situation is None:
            return 0
        return self.count_of(situation)

    def rows_of(self, situation: Situation, at: BoardAt) -> dict[str, ListRow]:
        """The rows for the incident in view. A tab that has rows even with no incident overrides `rows` instead."""
        return {}

    def count_of(self, situation: Situation) -> int:
        """How many things on this tab want attention, for the incident in view."""
        return 0

    def offers(self, situation: Situation | None) -> list[Action]:
        """What each button would do now. The labels and their order are always the same."""
        return []

    def perform(self, action: Action) -> None:
        if action.command:
            perform(self.session, action)

    def refresh(self) -> None:
        super().refresh()
        for action_button, action in zip(self.buttons, self.offers(self.situation), strict=True):
            offer(action_button, enabled=action.enabled)

    def follow_selection(self, key: str) -> None:
        """Select the row of something that was selected elsewhere, such as on the map."""
        if self.list.selected != key:
            self.list.select(key, scroll=True)

    def _on_press(self, place: int) -> None:
        self.perform(self.offers(self.situation)[place])
