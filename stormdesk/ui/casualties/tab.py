"""What every tab of the Casualties view has: a short list, and buttons for the actions that a view offers."""

from functools import partial

from stormdesk.rules.casualty.situation import Situation
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.actions import perform
from stormdesk.ui.widgets.basic import button, offer
from stormdesk.ui.widgets.tabs import Tab
from stormdesk.views.actions import Action
from stormdesk.views.clocks import BoardAt
from stormdesk.views.rows import Columns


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

    @property
    def at(self) -> BoardAt:
        return BoardAt(self.session.board, self.session.now())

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
