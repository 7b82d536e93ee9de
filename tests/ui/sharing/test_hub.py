import io
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton

from stormdesk.storage.hub import remembered
from stormdesk.storage.hub.worker import Worker
from stormdesk.storage.journal.verify import verify
from stormdesk.ui.sharing import controller
from stormdesk.ui.shell.app import Shell
from tests.storage.hub.kit import (
    plant_at,
    raw,
    remarks,
    rows_at,
    rows_of,
    sync,
)


@pytest.fixture(autouse=True)
def workers_end(monkeypatch, qtbot):
    """No thread outlives its test."""
    started, start = [], Worker.__init__
    monkeypatch.setattr(Worker, "__init__", lambda self, *given: start(self, *given) or started.append(self))
    yield
    for each in started:
        each.stop()
        each.thread.join()


@pytest.fixture
def until(qtbot):
    return lambda condition: qtbot.waitUntil(lambda: bool(condition()), timeout=60_000)


@pytest.fixture
def connect(user, until):
    def through_the_dialog(url, password=""):
        user.menu("File", "Hub")
        dialog = user.dialog()
        dialog.url.setText(url)
        dialog.password.setText(password)
        user.click("Connect", dialog)
        until(lambda: "Connected to" in dialog.state.text() or "Cannot" in dialog.fault.text())
        return dialog

    return through_the_dialog


def on_board(window):
    return sorted(call.address for call in window.session.op.calls.values())


def test_with_no_hub_nothing_of_it_shows(window):
    assert not window.strip.hub.isVisible() and not window.services.sharing.banner.isVisible()


def test_a_call_typed_in_one_window_appears_in_the_other(window, user, connect, open_window, laptop, hub, until):
    laptop("EOC")
    connect(hub).close()
    other = open_window(name="EOC", station="EOC Zoë")  # it finds the hub remembered
    window.activateWindow()
    until(window.isActiveWindow)
    user.enter("call wires down @ 12 Oak St")
    until(lambda: on_board(other) == ["12 Oak St"])  # neither window's one-second timer is running
    assert "12 Oak St" in user.reads(other.views.storm.stack.calls)[0]
    other.session.do("priority 1 high")
    until(lambda: window.session.op.numbered("1")[0].priority == "high")
    until(lambda: other.strip.hub.text() == "Hub 0 s · Car 1" and window.strip.hub.text() == "Hub 0 s · EOC Zoë")


def test_typing_and_closing_go_on_while_the_hub_hangs(window, user, connect, open_window, hub, relay, clock, until):
    connect(relay.url(hub)).close()
    relay.hanging = True
    user.enter("call wires down @ 12 Oak St")
    until(relay.swallowed.is_set)
    user.enter("call tree down @ 1 Elm St")
    clock.advance(seconds=12)
    window.session.tick()
    assert window.strip.hub.text() == "! No hub 12 s · 2 unsent"
    window.close()
    again = open_window()
    assert "2 unsent" in again.strip.hub.text()
    relay.hanging = False
    again.services.sharing.following.connect_to(relay.url(hub))
    until(lambda: "unsent" not in again.strip.hub.text())
    assert rows_at(hub) == rows_of(again.session.desk.path)


def test_a_viewers_window_says_so(window, user, connect, hub, stormdesk, monkeypatch, until, tmp_path):
    sync(window.session.desk.path, hub)
    monkeypatch.setattr("sys.stdin", io.StringIO("Tr0ub4dor\n"))
    stormdesk("hub", "add-viewer", "wall", "--hub", hub)
    dialog = connect(hub.replace("chief", "wall:Tr0ub4dor"))
    assert "Tr0ub4dor" not in dialog.url.text() + dialog.state.text() and "no keyring" in dialog.fault.text()
    dialog.close()
    banner = window.services.sharing.banner
    assert banner.isVisible() and "VIEW ONLY" in banner.words.text() and "View only" in window.strip.hub.text()
    user.click("Dismiss", banner)
    user.enter("log mine")
    until(lambda: banner.isVisible() and "1 entry" in banner.words.text())
    assert not any(b"Tr0ub4dor" in path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())


def test_a_malformed_entry_at_the_hub_is_reported(window, connect, hub, until):
    connect(hub).close()
    plant_at(hub, window.session.desk, raw(b"rubbish"))
    until(lambda: "feed:1 was set aside" in window.services.sharing.banner.words.text())


def test_a_hub_that_refuses_is_not_remembered_and_disconnecting_forgets(window, user, connect, hub):
    operation = window.session.op.setup.id
    dialog = connect(f"{hub}-missing")
    assert "does not exist" in dialog.fault.text() and not remembered.recall(operation)
    dialog.close()
    dialog = connect(hub)
    assert remembered.recall(operation).url == hub
    user.click("Disconnect", dialog)
    assert not remembered.recall(operation) and not window.strip.hub.isVisible()


def test_the_start_screen_joins_an_operation(desk, hub, clock, qtbot, until):
    desk.do("call wires down @ 12 Oak St")
    sync(desk.path, hub)
    shell = Shell(clock)
    start = shell.offer_start()

    def click(name, within):
        [found] = [each for each in within.findChildren(QPushButton) if each.accessibleName() == name]
        qtbot.mouseClick(found, Qt.MouseButton.LeftButton)

    click("Join at a hub", start)
    dialog = start.findChild(controller.JoinDialog)
    dialog.url.setText(hub)
    click("List its operations", dialog)
    until(dialog.operations.count)
    assert "3 entries" in dialog.operations.item(0).text()
    click("Join", dialog)
    until(lambda: shell.window)
    qtbot.addWidget(shell.window)
    assert on_board(shell.window) == ["12 Oak St"]
    until(lambda: shell.window.strip.hub.text().startswith("Hub 0 s"))


def test_the_window_and_stormdesk_do_write_one_file_at_once(window, user, connect, hub, until):
    connect(hub).close()
    path = window.session.desk.path
    command, pipes = [sys.executable, "-m", "stormdesk", "do", path], {"stdin": -1, "stdout": -1, "text": True}
    with subprocess.Popen(command, cwd=Path(__file__).parents[3], **pipes) as script:
        for n in range(10):
            print(f"call tree down @ {n} Elm St", file=script.stdin, flush=True)
            user.enter(f"call wires down @ {n} Oak St")
            assert script.stdout.readline().startswith("ok")
    window.session.tick()
    assert sorted(int(call.number) for call in window.session.op.calls.values()) == list(range(1, 21))
    until(lambda: rows_at(hub) == rows_of(path))
    assert not verify(path).faults


def test_a_file_is_merged_and_a_copy_saved_from_the_menu(window, user, laptop, open_desk, monkeypatch, tmp_path):
    eoc = laptop("EOC")
    eoc.do("call tree down @ 1 Elm St")
    remarks(eoc, 300, actions=4)
    for other, said in ((open_desk("Ice storm"), '"Ice storm"'), (eoc, "Took in 1,201 entries")):
        monkeypatch.setattr(controller, "pick_file", lambda *_, other=other: other.path)
        user.menu("File", "Merge")
        assert said in user.dialog().words.text()
        user.dialog().close()
    assert on_board(window) == ["1 Elm St"]
    (stick := tmp_path / "stick").mkdir()
    monkeypatch.setattr(controller, "pick_folder", lambda *_: stick)
    user.menu("File", "Save a copy")
    assert "Saved" in user.dialog().words.text() and rows_of(stick / "storm.stormdesk") == rows_of(eoc.path)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows does not let an open file be removed")
def test_a_window_that_carries_on_elsewhere_keeps_its_hub(user, window, hub, connect, until):
    connect(hub).close()
    window.session.desk.path.unlink()
    user.enter("call wires down @ 12 Oak St")
    user.click("Continue in another location")
    user.click("Continue in the new file", dialog := user.dialog())
    user.dialog()
    user.click("Back to the desk", dialog)
    user.press("Return")
    window.session.tick()
    until(lambda: rows_at(hub) == rows_of(window.session.desk.path))
    assert on_board(window) == ["12 Oak St"]
