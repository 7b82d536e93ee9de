import pytest

from stormdesk.app.setup.catalog import LISTS
from stormdesk.app.setup.workbook import contents_of, save_workbook


def test_each_declared_list_has_its_tab_and_its_menu_item(user, window):
    items = [item[0] for item in window.services.files.import_items()]
    assert all(f"Import {kind.in_menu}…" in items for kind in LISTS.values() if kind.in_menu)
    user.menu("Set-up", "Set-up")
    tabs = user.dialog().tabs
    assert [tabs.tabText(place) for place in range(2, tabs.count())] == [kind.title for kind in LISTS.values()]


@pytest.mark.parametrize("name", LISTS)
def test_a_declared_list_has_an_import_dialog_with_its_own_fields(name, user, window, tmp_path):
    desk = window.session.desk
    kind = LISTS[name]
    save_workbook(contents_of(kind.sheet, desk.board, blank=True), tmp_path / "list.xlsx", desk.path)
    window.services.files.import_(name, tmp_path / "list.xlsx")
    dialog = user.dialog()
    assert dialog.windowTitle() == f"Import {kind.title.lower()}: list.xlsx"
    assert dialog.columns.keys() == kind.sheet.importer.fields.keys()
    assert dialog.radius.isVisible() == kind.has_places
