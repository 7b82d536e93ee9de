"""The window that shows the weather alerts in force, in full."""

from functools import partial

from PySide6.QtWidgets import QVBoxLayout, QWidget

from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.actions import board_at, follow, help_for
from stormdesk.ui.widgets.basic import button, row
from stormdesk.ui.widgets.dialogs import ManyButtons
from stormdesk.ui.widgets.rich_text import Details
from stormdesk.ui.widgets.theme import look
from stormdesk.views.storm.weather import weather_details


class WeatherDialog(ManyButtons):
    """Each alert with the Weather Service's own words. It keeps up with the board while it is open."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__("Weather alerts", parent)
        self._session = session
        self.details = Details("Weather alerts in force")
        self.details.anchorClicked.connect(partial(follow, session))
        told = button("Crews are warned…", partial(session.ask, "weather-told"), about=help_for("weather-told"))
        heard = button("Warning heard…", partial(session.ask, "weather"), about=help_for("weather"))
        buttons = row(told, heard)
        buttons.addStretch()
        buttons.addWidget(button("Close", self.close))
        layout = QVBoxLayout(self)
        layout.addWidget(self.details)
        layout.addLayout(buttons)
        self.resize(look.px(42), look.px(30))
        session.changed.connect(self._refresh)
        session.ticked.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self.details.present("weather", weather_details(board_at(self._session)))
