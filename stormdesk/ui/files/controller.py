"""What comes into the window from files, and goes out to them. The large dialogs are imported when wanted."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QInputDialog, QMenu, QWidget

from stormdesk.desk import Desk
from stormdesk.reports.kinds import REPORTS
from stormdesk.ui.files.feed import FeedDialog
from stormdesk.ui.shell.menus import Item, fill_menu
from stormdesk.ui.shell.prefs import change_prefs
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.dialogs import TABLES, Dialog, pick_file

_ROADS = "Road maps (*.pbf *.osm *.xml *.gz *.bz2 *.graphml);;All files (*)"
_REPORT_KEYS = {"worksheet": "Ctrl+P", "handover": "Ctrl+Shift+P"}


class Files:
    def __init__(self, session: Session, window: QWidget) -> None:
        self._session, self._window = session, window
        session.setup_wanted.connect(self.set_up)

    def import_items(self) -> list[Item]:
        return [
            ("Import calls…", "Ctrl+I", partial(self.import_, "calls")),
            ("Import a roster…", "", partial(self.import_, "units")),
            ("Import run cards…", "", partial(self.import_, "boxes")),
            *((f"Import {kind}…", "", partial(self.import_, kind)) for kind in ("hospitals", "contacts", "roads")),
            ("Watch a CAD feed…", "", lambda: FeedDialog(self._session, self._window).show()),
        ]

    def fill_incident_reports(self, menu: QMenu) -> None:
        fill_menu(menu, self.report_items(of_incident=True), keys=False)

    def report_items(self, of_incident: bool = False) -> list[Item]:
        items: list[Item] = []
        for kind, report in REPORTS.items():
            if of_incident and not report.of_incident:
                continue
            items.append((f"{report.title}…", _REPORT_KEYS.get(kind, ""), partial(self.report, kind)))
            if report.has_blank:
                items.append((f"{report.title}, blank…", "", partial(self.report, kind, blank=True)))
        return items if of_incident else [*items, None, ("Export…", "", self.export)]

    def setup_items(self) -> list[Item]:
        return [
            ("Set-up: agency, lists and timers…", "Ctrl+,", self.set_up),
            ("Who is at this desk…", "", self._choose_operator),
            None,
        ]

    def set_up(self, kind: str = "") -> None:
        """There is one Set-up window, and asking again brings it forward."""
        from stormdesk.ui.setup.window import SetupWindow

        opened = (each for each in self._window.findChildren(SetupWindow) if not each.closed)
        window = next(opened, None) or SetupWindow(self._session, self.import_, self._window)
        if kind:
            window.go(kind)
        window.show()
        window.raise_()
        window.activateWindow()

    def import_(self, kind: str, path: Path | None = None) -> Dialog | None:
        from stormdesk.ui.files.import_dialog import ImportDialog, kind_words
        from stormdesk.ui.files.roads_dialog import RoadsDialog

        path = path or pick_file(self._window, f"Import {kind_words(kind)}", _ROADS if kind == "roads" else TABLES)
        if path is None:
            return None
        session, window = self._session, self._window
        dialog = RoadsDialog(session, path, window) if kind == "roads" else ImportDialog(session, kind, path, window)
        dialog.show()
        return dialog

    def report(self, kind: str, blank: bool = False) -> None:
        from stormdesk.ui.files.report_dialog import ReportDialog

        ReportDialog(self._session, kind, blank, self._window).show()

    def export(self) -> None:
        from stormdesk.ui.files.export_dialog import ExportDialog

        ExportDialog(self._session, self._window).show()

    def _choose_operator(self) -> None:
        desk = self._session.desk
        name, given = QInputDialog.getText(self._window, "StormDesk", "Entries are made by", text=desk.author.operator)
        if given and name.strip():
            change_operator(desk, name.strip())


def change_operator(desk: Desk, name: str) -> None:
    desk.author = replace(desk.author, operator=name)
    change_prefs(operator=name)
