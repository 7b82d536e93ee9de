"""Every command's form. Opening a form writes nothing, so these tests share one window."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QComboBox, QLineEdit, QWidget

from stormdesk.app.lifecycle import create
from stormdesk.commands import COMMANDS
from stormdesk.desk import Desk
from stormdesk.ui.shell.window import MainWindow
from stormdesk.ui.widgets.theme import USUAL_SIZE, apply_theme
from tests.conftest import Clock, use_private_home
from tests.ui.conftest import delete_closed_widgets


@pytest.fixture(scope="module")
def shared_window(qapp, tmp_path_factory):
    folder, clock = tmp_path_factory.mktemp("forms"), Clock()
    with pytest.MonkeyPatch.context() as patch:
        use_private_home(folder, patch)
        create(folder / "storm.stormdesk", zone="America/Chicago", clock=clock)
        apply_theme("night", USUAL_SIZE)
        window = MainWindow(Desk(folder / "storm.stormdesk", clock))
        window.startup.finish()
        window.show()
        window.activateWindow()
        assert QTest.qWaitForWindowActive(window)
        yield window
        window.close()
        window.deleteLater()
        delete_closed_widgets()


@pytest.fixture
def window(shared_window):
    """The shared window, with no form open."""
    yield shared_window
    for form in list(shared_window.side.forms):
        form.finished.emit()


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_has_a_form_whose_parts_have_accessible_names(window, name):
    window.session.ask(name)
    [form] = window.side.forms
    assert form.isVisible()
    assert list(form.fields) == list(COMMANDS[name].parameters)
    kinds = QAbstractButton | QAbstractItemView | QLineEdit | QComboBox
    reachable = (w for w in window.findChildren(QWidget) if w.isVisible() and w.focusPolicy() != Qt.FocusPolicy.NoFocus)
    assert all(w.accessibleName() for w in reachable if isinstance(w, kinds) and not isinstance(w.parent(), QComboBox))
