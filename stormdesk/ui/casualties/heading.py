"""The pane at the top of the Casualties view, with the incident at a glance."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from stormdesk.model.region.hospital import PLANNED
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.actions import add_items, board_at
from stormdesk.ui.widgets.basic import Line, Pane, button, column, label, menu_button, offer, row, set_caption
from stormdesk.views.casualties.heading import COUNT_MENU, NO_INCIDENT, heading_of, incidents_menu, record_menu
from stormdesk.views.casualties.incident import CATEGORY_TONES


class IncidentHeading(Pane):
    """The lines above the tabs, with the buttons that are about the whole incident."""

    def __init__(self, session: Session, fill_reports: Callable[[QMenu], None]) -> None:
        super().__init__()
        self._session = session
        self.chooser = menu_button("Incident", self._fill_chooser)
        self.what = Line("The incident")
        self.tools = (
            menu_button("Record", self._fill_record_menu),
            button("Update…", partial(session.ask, "update")),
            button("Stand down…", partial(session.ask, "standdown")),
        )
        self.new = button("+ New incident", partial(session.ask, "mci"))

        self.posts = Line("Who runs it")
        self.badges = {category: label(style="title") for category in PLANNED}
        self.tallies = {category: Line(f"{category.label} patients") for category in PLANNED}
        self.totals = Line("Patients in all")
        self.body = self._make_body()

        top = row(self.chooser, self.what, *self.tools, menu_button("Print", fill_reports), self.new)
        self.lay_out(top, self.body)
        top.setContentsMargins(3, 3, 3, 2)

    def _make_body(self) -> QWidget:
        cards = row()
        for category, badge in self.badges.items():
            badge.setProperty("fill", CATEGORY_TONES[category])
            cards.addLayout(column(row(badge, None), self.tallies[category], gap=0), stretch=1)
        cards.addWidget(menu_button("Count", lambda menu: add_items(menu, self._session, COUNT_MENU)))
        layout = column(self.posts, cards, self.totals, gap=1)
        layout.setContentsMargins(7, 0, 3, 2)
        body = QWidget()
        body.setLayout(layout)
        return body

    def refresh(self) -> None:
        session = self._session
        situation = session.situation
        for part in (self.chooser, self.body, *self.tools):
            offer(part, shown=situation is not None)
        if situation is None:
            self.what.say(f"  {NO_INCIDENT}", "text")
            return
        heading = heading_of(situation, board_at(session))
        set_caption(self.chooser, f"{heading.label} ▾")
        self.what.say(heading.summary, "text")
        self.posts.say(heading.posts)
        for category, card in heading.cards.items():
            self.badges[category].setText(card.badge)
            self.tallies[category].say(card.places, "text")
        self.totals.say(heading.totals.text, heading.totals.tone)

    def _fill_chooser(self, menu: QMenu) -> None:
        add_items(menu, self._session, incidents_menu(self._session.op))

    def _fill_record_menu(self, menu: QMenu) -> None:
        situation = self._session.situation
        if situation:
            add_items(menu, self._session, record_menu(situation.incident))
