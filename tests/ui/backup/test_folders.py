"""Where the window keeps operations, on a computer whose Documents is in OneDrive."""

from pathlib import Path

import platformdirs
import pytest

from stormdesk.app import lifecycle
from stormdesk.storage.backup import settings
from stormdesk.system import machine
from stormdesk.ui.shell.prefs import remember
from stormdesk.ui.start.screen import StartScreen


@pytest.fixture(autouse=True)
def profile(tmp_path, monkeypatch):
    """The user's own folder."""
    (folder := tmp_path / "chief").mkdir()
    monkeypatch.delenv("STORMDESK_HOME")
    monkeypatch.setattr(machine, "home", lambda: tmp_path / "home")
    monkeypatch.setattr(Path, "home", lambda: folder)
    monkeypatch.setattr(platformdirs, "user_documents_dir", lambda: str(folder / "OneDrive" / "Documents"))
    return folder


@pytest.fixture
def earlier(profile, clock):
    """An operation where the first release put it."""
    (folder := profile / "OneDrive" / "Documents" / "StormDesk").mkdir(parents=True)
    lifecycle.create(folder / "Ice.stormdesk", zone="UTC", clock=clock)
    return folder / "Ice.stormdesk"


@pytest.fixture
def start(qtbot, clock):
    def shown():
        screen = StartScreen(None, clock)
        qtbot.addWidget(screen)
        screen.show()
        return screen

    return shown


def test_a_first_operation_goes_in_a_local_folder(start, profile):
    form = start().form
    assert not form.synced.isVisible()
    assert form.make().parent == profile / "StormDesk operations"


@pytest.mark.parametrize("remembered", [True, False])
def test_one_in_documents_is_still_offered_and_the_next_is_not_put_beside_it(start, earlier, profile, remembered):
    if remembered:
        remember(earlier)
    screen = start()
    assert screen.form.source.currentText() == "As in Ice"
    assert screen.form.where() == profile / "StormDesk operations"


def test_the_next_goes_beside_the_last_where_that_is_local(start, desk):
    remember(desk.path)
    assert start().form.where() == desk.path.parent


def test_a_synced_folder_is_warned_of_as_it_is_typed_and_may_still_be_used(start, profile):
    form = start().form
    form.folder.setText(str(profile / "Dropbox" / "storms"))
    assert form.synced.isVisible() and "Dropbox" in form.synced.text()
    assert form.make().is_file()


@pytest.fixture
def window(open_window, earlier, tmp_path):
    return open_window(name=earlier.relative_to(tmp_path).with_suffix(""))


def test_a_synced_operation_opens_with_a_warning_and_a_way_out(window, user, profile):
    window.session.tick()
    banner = window.services.backups.synced
    assert banner.isVisible() and "OneDrive" in banner.words.text()
    user.enter("call tree down @ 1 Elm St")
    user.click("Continue in another location…", banner)
    user.click("Continue in the new file", user.dialog())
    user.dialog().close()
    window.session.tick()
    assert window.session.desk.path.parent == profile / "StormDesk operations"
    assert window.session.op.calls and not banner.isVisible()


def test_a_warning_that_is_dismissed_stays_away(window, user):
    window.session.tick()
    user.click("Dismiss", window.services.backups.synced)
    window.session.tick()
    assert not window.services.backups.synced.isVisible()


def test_a_synced_second_folder_is_warned_of(window, user, profile):
    settings.choose_second_folder(profile / "OneDrive")
    user.menu("File", "Backups")
    assert user.dialog().synced.isVisible() and "OneDrive syncs" in user.dialog().synced.text()
