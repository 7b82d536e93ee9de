import pytest
from PySide6.QtWidgets import QFileDialog

from stormdesk.ui.files.address_dialog import AddressDialog
from tests.gis_files import square_county, write_county
from tests.servers.web import census_server

IN_FEET = "aaa,number,street,x,y\n112,12,Oak St,2747000,897000\n140,40,Elm Ave,2747500,897500\n"


@pytest.fixture
def picked(monkeypatch):
    return lambda path: monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))


@pytest.fixture
def county_dialog(user, monkeypatch):
    """The download's dialog with a county chosen, and the server that it will ask."""
    with census_server(monkeypatch) as server:
        user.menu("File", "Download a county")
        dialog = user.dialog()
        for choice, typed in ((dialog.state, "Iowa"), (dialog.county, "Adair")):
            choice.setFocus()
            user.type(typed)
        assert server.asked == []
        yield dialog, server


def test_a_projected_file_asks_for_its_system_and_is_corrected_previewed_and_taken(user, window, tmp_path, picked):
    (tmp_path / "sites.csv").write_text(IN_FEET)
    picked(tmp_path / "sites.csv")
    user.enter("call wires down @ 112 Oak St")
    user.menu("File", "Import addresses")
    dialog = user.dialog()
    assert "EPSG" in dialog.remarks.toPlainText() and not dialog.take.isEnabled()
    dialog.system.setFocus()
    user.type("2264")
    user.press("Return")
    user.dialog().columns["number"].setFocus()
    user.type("aaa")
    assert "2 address points" in user.dialog().headline.words and not window.session.op.roads.addresses
    assert dialog.records.rows.row_for("0").words.startswith("112 · Oak St · 36.1")
    user.click("Import", within=dialog)
    assert "loaded" in user.dialog().headline.words and window.session.op.numbered("1")[0].point


def test_a_dropped_table_of_addresses_opens_their_import(user, window, tmp_path):
    (tmp_path / "sites.csv").write_text(IN_FEET)
    window.services.files.import_dropped(tmp_path / "sites.csv")
    assert isinstance(user.dialog(), AddressDialog)


def test_loaded_roads_give_way_only_when_the_box_is_checked(user, window, tmp_path):
    window.services.files.import_("roads", write_county(tmp_path, "19001", square_county(0)))
    user.dialog().close()
    window.services.files.import_("addresses", write_county(tmp_path, "19005", square_county(9, "Far St")))
    dialog = user.dialog()
    assert "roads are kept" in dialog.remarks.toPlainText()
    dialog.replace_roads.click()
    user.click("Import", within=user.dialog())
    user.dialog()
    assert window.session.board.router.roads().street_names == ("Far St", "Line Rd")


def test_a_county_is_downloaded_when_asked_and_then_previewed(user, window, county_dialog, tmp_path, qtbot):
    dialog, server = county_dialog
    server.answers["tl_2025_19001_edges.zip"] = write_county(tmp_path, "19001", square_county(0)).read_bytes()
    user.click("Download", within=dialog)
    qtbot.waitUntil(lambda: window.findChild(AddressDialog) is not None, timeout=30_000)
    user.click("Import", within=user.dialog())
    user.dialog()
    assert window.session.op.roads.loaded and list(window.session.op.roads.addresses) == ["TIGER Adair County, Iowa"]


def test_a_failed_download_gives_the_address_and_takes_the_file_by_hand(user, county_dialog, tmp_path, picked):
    dialog, _ = county_dialog
    user.click("Download", within=dialog)
    assert "Not downloaded" in user.dialog().trouble.text()
    assert dialog.address.text().endswith("/geo/tiger/TIGER2025/EDGES/tl_2025_19001_edges.zip")
    picked(write_county(tmp_path, "19001", square_county(0)))
    user.click("Choose the file", within=dialog)
    assert "street ranges" in user.dialog().headline.words
