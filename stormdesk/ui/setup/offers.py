"""The list of hospitals that are offered, in which a person checks those that take emergency patients."""

from collections.abc import Mapping

from msgspec.structs import replace
from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent

from stormdesk.app.setup.hospitals import away_text
from stormdesk.app.setup.nearby import Offer
from stormdesk.model.region.hospital import Hospital
from stormdesk.model.region.places import Point
from stormdesk.ui.widgets.row_list import RowList
from stormdesk.views.rows import Cell, ListColumn, ListRow

_COLUMNS = (
    ListColumn("Use", ems=2.2),
    ListColumn("Hospital", share=6),
    ListColumn("Away", ems=3.4),
    ListColumn("Evidence", share=6),
)
_CHECKED = Cell("[✓]", "good", bold=True)
_UNCHECKED = Cell("[   ]", "dim")


class OfferList(RowList):
    """The offers, nearest first. A click, Space or Enter checks one. None is checked to begin with."""

    toggled = Signal()

    def __init__(self) -> None:
        self.offers: dict[str, Offer] = {}  # by the hospital's id
        self._checked: set[str] = set()
        self._district: Point | None = None
        super().__init__("Hospitals to confirm", _COLUMNS, self._row)
        self.clicked.connect(self._on_clicked)
        self.opened.connect(self._toggle)

    @property
    def checked(self) -> list[Offer]:
        return [offer for key, offer in self.offers.items() if key in self._checked]

    @property
    def likely(self) -> set[str]:
        """The ids of those with an emergency department on the map that are not yet checked."""
        return {key for key, offer in self.offers.items() if offer.is_likely} - self._checked

    def show_offers(self, offers: list[Offer], district: Point | None) -> None:
        """Any that was checked and is offered again stays checked."""
        self.offers = {offer.hospital.id: offer for offer in offers}
        self._district = district
        self.reset_to([(place, key) for place, key in enumerate(self.offers)])
        self._check(self._checked & self.offers.keys())

    def compare_with(self, listed: Mapping[str, Hospital]) -> None:
        """Say of each offer how the operation's list now has it."""
        self.offers = {key: replace(offer, known=listed.get(key)) for key, offer in self.offers.items()}
        self.refresh()
        self.viewport().update()

    def uncheck_all(self) -> None:
        self._check(set())

    def check_likely(self) -> None:
        self._check(self._checked | self.likely)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and self.has_row:
            self._toggle(self.selected)
        else:
            super().keyPressEvent(event)

    def _on_clicked(self, index: QModelIndex) -> None:
        self._toggle(self.rows.order[index.row()])

    def _toggle(self, key: str) -> None:
        self._check(self._checked ^ {key})

    def _check(self, keys: set[str]) -> None:
        self._checked = keys
        self.refresh()
        self.toggled.emit()

    def _row(self, key: str) -> ListRow:
        offer = self.offers.get(key)
        if offer is None:
            return ListRow()
        box = _CHECKED if key in self._checked else _UNCHECKED
        evidence = Cell(offer.evidence, "text" if offer.is_likely else "dim")
        return ListRow((box, Cell(offer.hospital.title), Cell(away_text(offer.hospital, self._district)), evidence))
