"""The base of the Review view's tabs."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from stormdesk.ui.widgets.actions import perform
from stormdesk.ui.widgets.tabs import Tab
from stormdesk.views.actions import Action

Offer = Callable[[], Action]  # gives what a button would do for the row that is selected now


class ReviewTab(Tab):
    """A tab whose buttons carry out what `views.review` offers for the selected row."""

    def button_for(self, offer: Offer, then: Callable[[], object] | None = None) -> QWidget:
        """A button for the offer. `then` is called after each press."""

        def press() -> None:
            self.take(offer)
            if then:
                then()

        action = offer()
        return self.action(action.label, press, lambda: offer().enabled, action.tone)

    def open_rows_with(self, offer: Offer) -> None:
        """Take the offer when a row is opened, by Enter or a double click."""
        self.list.opened.connect(lambda: self.take(offer))

    def take(self, offer: Offer) -> None:
        action = offer()
        if action.enabled:
            perform(self.session, action)
