"""The Crews view, which is the accountability board."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMenu, QWidget

from stormdesk.model.units.unit import Unit
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.actions import add_items, board_at, command_label, perform
from stormdesk.ui.widgets.basic import Line, Pane, label, menu_button, pop_up, row
from stormdesk.ui.widgets.tabs import Tab
from stormdesk.views.actions import Action
from stormdesk.views.rows import ListRow
from stormdesk.views.storm.units import crews
from stormdesk.views.storm.units.actions import edit_crew, unit_menu

_Offer = Callable[[Unit | None], Action]  # gives what a button would do for a unit


class CrewList(Tab):
    """The units and their crews, over the buttons that change the selected one's."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Crews", crews.COLUMNS, "No units yet. Use File > Import a roster.")
        self.total = Line("People out")
        self.counts = [self._button(partial(crews.set_count, count=count)) for count in crews.QUICK_COUNTS]
        for count, count_button in zip(crews.QUICK_COUNTS, self.counts, strict=True):
            count_button.setAccessibleName(f"Crew of {count}")
        fewer = menu_button("One fewer", self._fill_leavers)
        self._enabled_when[fewer] = lambda: crews.leavers(self._unit)
        more = menu_button("More", self._fill_menu)
        more.setAccessibleName("More for the unit")
        self.lay_out(
            label("Crew"), *self.counts, self._button(crews.one_more), fewer, self._button(edit_crew), None, more
        )
        self.list.opened.connect(partial(self._take, edit_crew))
        self.list.customContextMenuRequested.connect(lambda point: pop_up(self.list, point, self._fill_menu))
        for signal in (session.changed, session.ticked, session.unit_selected):
            signal.connect(self.refresh)

    @property
    def _unit(self) -> Unit | None:
        return self.session.unit if self.list.has_row else None

    def rows(self) -> dict[str, ListRow]:
        return crews.crew_rows(board_at(self.session))

    def picked(self, key: str) -> None:
        self.session.select_unit(key)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        if self.list.selected != self.session.unit_key:
            self.list.select(self.session.unit_key, scroll=True)
        super().refresh()
        total = crews.people_out(self.session.op)
        self.total.say(total.text, total.tone)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _button(self, offer: _Offer) -> QWidget:
        return self.action(offer(None).label, partial(self._take, offer), lambda: offer(self._unit).enabled)

    def _take(self, offer: _Offer, *_: object) -> None:
        action = offer(self._unit)
        if action.enabled:
            perform(self.session, action)

    def _fill_leavers(self, menu: QMenu) -> None:
        add_items(menu, self.session, crews.leavers(self._unit))

    def _fill_menu(self, menu: QMenu) -> None:
        add_items(menu, self.session, unit_menu(self._unit, self.session.call, self.session.board, command_label))


class CrewsView(Pane):
    """The total of people out, over the list of crews."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.crews = CrewList(session)
        heading = row(label("Accountability", "title"), self.crews.total, gap=10)
        self.lay_out(heading, self.crews)
        heading.setContentsMargins(7, 4, 3, 4)

    def narrow(self, search: str) -> None:
        self.crews.search = search
        self.crews.refresh()

    def enter(self) -> None:
        self.crews.list.enter()
