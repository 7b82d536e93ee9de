"""The District page and the grid, worked as a person works them."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.app.setup.open_map import OAKTON, match, stand_in
from tests.servers.web import silent
from tests.ui.conftest import settle


@pytest.fixture(autouse=True)
def server(web_server, monkeypatch):
    return stand_in(web_server, monkeypatch)


@pytest.fixture
def turn_to(user, qtbot):
    def page(kind):
        user.menu("Set-up", "Set-up")
        setup = user.dialog()
        qtbot.waitUntil(setup.isActiveWindow)
        setup.go(kind)
        QApplication.processEvents()
        return setup, setup.page(kind)

    return page


def find(user, words):
    user.fill("The district's town", words)
    user.press("Return")
    user.dialog()


def test_a_town_brings_its_hospitals_and_none_is_listed_until_it_is_confirmed(user, turn_to, server):
    setup, page = turn_to("district")
    op = user.window.session.op
    user.fill("The district's town", "Oakton")
    assert not server.asked
    find(user, ", IL")
    assert (op.roads.district.point, len(page.offers), op.hospitals) == (OAKTON, 6, {})
    user.click("Check those with an emergency department", setup)
    user.pick(page.offers, "Ashford")
    user.press("End", "Space")
    user.click("Confirm 3 hospitals", setup)
    assert [hospital.title.split()[0] for hospital in op.hospitals.values()] == ["Mercy", "Ashford", "Lakeside"]


def test_of_several_towns_a_person_chooses_one(user, turn_to, server):
    server.answers["search"] = [match("Oakton, Virginia", 38.9, -77.3), match("Oakton, Illinois", *OAKTON)]
    _, page = turn_to("district")
    find(user, "Oakton")
    assert user.window.session.op.roads.district is None
    page.which.activated.emit(2)
    user.dialog()
    assert user.window.session.op.roads.district.name == "Oakton, Illinois"


def test_with_the_services_down_it_says_how_to_go_on_and_coordinates_will_do(user, turn_to, server):
    server.answers.update(search=503, interpreter=503)
    setup, page = turn_to("district")
    find(user, "Oakton")
    assert "type coordinates" in setup.status.text()
    page.town.clear()
    find(user, "41.4, -88.0")
    assert user.window.session.op.roads.district.point == OAKTON
    assert "type or import them" in setup.status.text()


def test_a_silent_server_does_not_hold_the_window_open(user, turn_to, server, qtbot):
    server.answers["search"] = silent
    setup, _ = turn_to("district")
    user.fill("The district's town", "Oakton")
    user.press("Return")
    qtbot.waitUntil(lambda: bool(server.asked))
    user.click("Close", setup)
    assert setup.closed and user.window.session.op.roads.district is None


def test_a_click_on_the_loaded_map_places_the_district_and_asks_no_server(region, user, turn_to, server, qtbot):
    _, page = turn_to("district")
    canvas = page.map.canvas
    qtbot.waitUntil(lambda: bool(canvas.layer.bounds), timeout=20_000)
    settle()
    middle = canvas.camera.center
    QTest.mouseClick(canvas, Qt.MouseButton.LeftButton)
    user.dialog()
    assert user.window.session.op.roads.district.point == pytest.approx(middle, abs=0.002)
    assert not server.asked


def test_contacts_are_pasted_and_typed_in_one_grid_and_undone_together(user, turn_to):
    setup, page = turn_to("contacts")
    op = user.window.session.op
    QApplication.clipboard().setText("County EMS\tEMS\t815-555-0101\n")
    user.click("Type or paste many", setup)
    user.press("Ctrl+V", "Return")
    user.type("Sheriff")
    user.press("Tab", "Tab")
    user.type("815-555-0102")
    user.press("Return")
    user.type("Gas Co")
    user.click("Save 2 rows", setup)
    assert [contact.phone for contact in op.contacts.values()] == ["815-555-0101", "815-555-0102", ""]
    assert "no phone number: line 3" in page.grid.warnings.text()
    user.click("Done", setup)
    user.click("Undo", setup)
    assert page.rows.isVisible() and not op.contacts


def test_the_keyboard_can_leave_the_grid_and_closing_saves_it(user, turn_to):
    setup, _ = turn_to("units")
    user.click("Type or paste many", setup)
    user.enter("E1", "E2")
    user.press("Tab")
    assert QApplication.focusWidget().text() == "Paste"
    user.click("Close", setup)
    assert set(user.window.session.op.units) == {"e1", "e2"}
