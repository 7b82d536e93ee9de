"""The Families tab of the Casualties view."""

from PySide6.QtWidgets import QLineEdit, QMenu

from stormdesk.rules.casualty.situation import Situation
from stormdesk.ui.casualties.tab import CasualtyTab
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.actions import add_items
from stormdesk.ui.widgets.basic import menu_button
from stormdesk.views.actions import Action
from stormdesk.views.people import families
from stormdesk.views.rows import ListRow


class FamiliesTab(CasualtyTab):
    """The families' inquiries, and a search of every incident's patients and walk-ins."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Families", families.COLUMNS, families.EMPTY)
        self.sought = QLineEdit(placeholderText="Name, age or description")
        self.sought.setAccessibleName("Look for a person")
        self.sought.setClearButtonEnabled(True)
        self.sought.textChanged.connect(self.refresh)
        self._words = ""
        more = menu_button("More", self._fill_menu)
        more.setAccessibleName("More for the inquiry or the person")
        self.lay_out(self.sought, *self.buttons, more)
        self.list.opened.connect(self._on_open)

    def count(self) -> int:
        return families.waiting_count(self.session.op)

    def rows(self) -> dict[str, ListRow]:
        return families.family_rows(self.session.op, self._words)

    def offers(self, situation: Situation | None) -> list[Action]:
        return families.family_actions(self.session.op, self.list.selected)

    def refresh(self) -> None:
        # The window's search box is as forgiving here as the tab's own, so the rows are not narrowed a second time.
        narrowed_to = self.search
        self._words = self.sought.text().strip() or narrowed_to
        self._empty = families.NOTHING_FOUND if self._words else families.EMPTY
        self.search = ""
        super().refresh()
        self.search = narrowed_to

    def _on_open(self, key: str) -> None:
        correction = families.correcting(self.session.op, key)
        if correction:
            self.perform(correction)

    def _fill_menu(self, menu: QMenu) -> None:
        add_items(menu, self.session, families.family_menu(self.session.op, self.list.selected))
