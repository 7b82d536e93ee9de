"""The window's menu items for imports, reports, exports and set-up. Each dialog is imported when first opened."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMenu, QWidget

from stormdesk.app.setup.catalog import LISTS, import_title
from stormdesk.reports.kinds import REPORTS
from stormdesk.ui.shell.menus import Item, fill_menu
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.dialogs import TABLES, Dialog, pick_file

_FILE_TYPES = {
    "roads": "Road maps (*.pbf *.osm *.xml *.gz *.bz2 *.graphml *.zip *.shp);;All files (*)",
    "addresses": "Address files (*.zip *.shp *.csv *.txt *.xlsx *.*json* *.gz *.osm *.pbf);;All files (*)",
    "hospitals": TABLES.replace("*.eml", "*.shp *.zip"),
    "weather": "Weather Service alerts (*.json *.geojson *.jsonld);;All files (*)",
}


class Files:
    """The controller that opens the import, report, export and set-up dialogs."""

    def __init__(self, session: Session, window: QWidget, open_sources: Callable[[], object]) -> None:
        self._session = session
        self._open_sources = open_sources
        self._window = window
        session.setup_wanted.connect(self.set_up)

    def import_items(self) -> list[Item]:
        items: list[Item] = [("Import calls…", "Ctrl+I", partial(self.import_, "calls"))]
        for kind in LISTS.values():
            if kind.in_menu:
                items.append((f"Import {kind.in_menu}…", "", partial(self.import_, kind.name)))
        items.append(("Import addresses…", "", partial(self.import_, "addresses")))
        items.append(("Import roads…", "", partial(self.import_, "roads")))
        items.append(("Import weather alerts…", "", partial(self.import_, "weather")))
        items.append(("Download a county's map…", "", partial(self.import_, "county")))
        items.append(("Sources: watch a CAD feed, mailbox or web address…", "", self._open_sources))
        return items

    def report_items(self) -> list[Item]:
        files: list[Item] = [("Export…", "", self.export), ("The whole packet…", "", self.packet)]
        return [*self._items_for(list(REPORTS)), None, *files]

    def fill_incident_reports(self, menu: QMenu) -> None:
        kinds = [kind for kind, report in REPORTS.items() if report.of_incident]
        fill_menu(menu, self._items_for(kinds), keys=False)

    def _items_for(self, kinds: list[str]) -> list[Item]:
        items: list[Item] = []
        for kind in kinds:
            report = REPORTS[kind]
            items.append((f"{report.title}…", report.shortcut, partial(self.report, kind)))
            if report.has_blank:
                items.append((f"{report.title}, blank…", "", partial(self.report, kind, blank=True)))
        return items

    def setup_items(self) -> list[Item]:
        return [
            ("Set-up: agency, lists and timers…", "Ctrl+,", self.set_up),
            ("Who is at this desk…", "", self._choose_operator),
            None,
        ]

    def set_up(self, kind: str = "") -> None:
        """Open the Set-up window, at the tab for `kind` if one is given. If it is open already, bring it forward."""
        from stormdesk.ui.setup.window import SetupWindow

        still_open = (window for window in self._window.findChildren(SetupWindow) if not window.closed)
        window = next(still_open, None) or SetupWindow(self._session, self.import_, self._window)
        if kind:
            window.go(kind)
        window.show()
        window.raise_()
        window.activateWindow()

    def import_(self, kind: str, path: Path | None = None) -> Dialog | None:
        """Open the dialog that imports a file. With no path it asks for one, and gives None if none is picked.

        The kind "county" first opens the dialog that downloads the file.
        """
        if kind == "county":
            from stormdesk.ui.files.county_dialog import CountyDialog

            dialog: Dialog = CountyDialog(self._session, partial(self.import_, "addresses"), self._window)
        else:
            path = path or pick_file(self._window, import_title(kind), _FILE_TYPES.get(kind, TABLES))
            if path is None:
                return None
            dialog = self._import_dialog(kind, path)
        dialog.show()
        return dialog

    def import_dropped(self, path: Path) -> None:
        from stormdesk.app.importing.address_preview import is_address_table
        from stormdesk.views.dropped_files import import_kind

        kind = import_kind(path.suffixes)
        if kind == "calls" and is_address_table(path):
            kind = "addresses"
        self.import_(kind, path)

    def _import_dialog(self, kind: str, path: Path) -> Dialog:
        if kind == "roads":
            from stormdesk.ui.files.roads_dialog import RoadsDialog

            return RoadsDialog(self._session, path, self._window)
        if kind == "addresses":
            from stormdesk.ui.files.address_dialog import AddressDialog

            return AddressDialog(self._session, path, self._window)
        if kind == "weather":
            from stormdesk.ui.files.alerts_dialog import AlertsDialog

            return AlertsDialog(self._session, path, self._window)
        from stormdesk.ui.files.import_dialog import ImportDialog

        return ImportDialog(self._session, kind, path, self._window)

    def report(self, kind: str, blank: bool = False) -> None:
        from stormdesk.ui.files.report_dialog import ReportDialog

        ReportDialog(self._session, kind, blank, self._window).show()

    def export(self) -> None:
        from stormdesk.ui.files.export_dialog import ExportDialog

        ExportDialog(self._session, self._window).show()

    def packet(self) -> None:
        from stormdesk.ui.files.packet_dialog import PacketDialog

        PacketDialog(self._session, self._window).show()

    def _choose_operator(self) -> None:
        from stormdesk.ui.setup.operator_name import ask_operator

        ask_operator(self._session.desk, self._window)
