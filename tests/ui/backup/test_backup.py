import shutil
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from PySide6.QtCore import QTimer

from stormdesk.storage.backup.copying import back_up, backups_of
from stormdesk.storage.backup.rebuild import rebuild
from stormdesk.storage.journal.verify import verify
from stormdesk.system import machine
from stormdesk.ui.backup import backups_dialog
from stormdesk.ui.shell.app import Shell
from stormdesk.ui.shell.prefs import load_drafts, load_prefs, remember
from tests.storage.backup.harm import (
    HARMS,
    fill,
    hashes,
    locked,
    posix,
    remark,
    small_disk,  # noqa: F401
)
from tests.ui.conftest import User


def carry_on(user, offer="Continue in another location", verb="Continue in the new file"):
    user.click(offer)
    user.click(verb, dialog := user.dialog())
    words = user.dialog().words.toPlainText()
    user.click("Back to the desk", dialog)
    return words


def natures(window):
    return sorted(call.nature for call in window.session.op.calls.values())


def pass_time(qtbot, window, clock, **span):
    clock.advance(**span)
    window.session.tick()
    qtbot.waitUntil(lambda: not window.services.backups.keeper.busy, timeout=60_000)


@pytest.mark.parametrize("trouble", ["full", pytest.param("removed", marks=posix), "locked"])
def test_when_saving_fails_the_window_carries_on_elsewhere_with_all_that_was_typed(
    trouble, request, qtbot, open_window, tmp_path
):
    folder = request.getfixturevalue("small_disk") if trouble == "full" else tmp_path / "stick"
    folder.mkdir(exist_ok=True)
    user = User(qtbot, window := open_window(name="stick/storm"))
    user.enter("call lock out @ 3 Elm St")
    user.press("Ctrl+N")
    user.type("tree down")
    user.press("Esc")
    with locked(window.session.desk.path, "EXCLUSIVE" if trouble == "locked" else "DEFERRED"):
        {"full": fill, "removed": shutil.rmtree, "locked": str}[trouble](folder)
        user.enter("call wires down @ 12 Oak St")
        assert trouble.replace("removed", "deleted") in window.services.backups.unsaved.words.text()
        assert load_drafts(window.session.op.setup.id).line == "call wires down @ 12 Oak St"
        assert "No entry is known to be missing" in carry_on(user)
    assert not window.services.backups.unsaved.isVisible() and window.side.drafts()[0].values["nature"] == "tree down"
    user.press("Return")
    path = window.session.desk.path
    assert natures(window) == ["lock out", "wires down"] and len(hashes(path)) == len(window.session.op.ledger.entries)
    assert load_prefs().recent[0] == str(path.resolve()) and folder not in path.parents


@posix
def test_a_file_that_goes_is_noticed_without_typing_and_so_is_its_return(window, tmp_path):
    window.session.desk.path.rename(away := tmp_path / "away")
    window.session.tick()
    assert window.services.backups.unsaved.isVisible()
    away.rename(window.session.desk.path)
    window.session.tick()
    assert not window.services.backups.unsaved.isVisible()


def test_a_folder_that_cannot_be_used_is_explained_and_another_can_be_given(user, window, tmp_path):
    before = window.session.desk.path
    user.press("Ctrl+Shift+S")
    (dialog := user.dialog()).folder.setText(str(before / "inside a file"))
    user.click("Continue in the new file", dialog)
    assert "Cannot make the folder" in user.dialog().words.toPlainText() and window.session.desk.path == before
    dialog.folder.setText(str(tmp_path / "new" / "place"))
    user.click("Continue in the new file", dialog)
    user.dialog()
    assert window.session.desk.path.parent == tmp_path / "new" / "place"


def test_a_file_damaged_while_open_is_recovered_whole_from_memory(user, window):
    remark(window.session.desk, "early")
    whole = hashes(path := window.session.desk.path)
    HARMS["page"](path)
    before = path.read_bytes()
    user.enter("log more")
    carry_on(user, "Recover into a new file…", "Recover")
    assert (hashes(window.session.desk.path), path.read_bytes()) == (whole, before)


@pytest.mark.parametrize("way", ["key", "line", "line twice"])
def test_a_mayday_that_cannot_be_saved_is_shown_and_then_recorded_once_at_its_own_time(user, window, clock, way):
    declared, band = clock(), window.services.unsaved_mayday
    with locked(window.session.desk.path):
        user.press("F12") if way == "key" else user.enter("mayday another trapped")
        user.fill("Location", "second floor")
        clock.advance(seconds=75)
        window.session.tick()
        assert band.clock.text() == "MAYDAY   1 min 15 s" and "alert tone" in band.steps.text()
        window.services.drafts.save()
        assert load_drafts(window.session.op.setup.id).mayday.details["location"] == "second floor"
    if way == "line twice":
        window.bar.line.submit()
    for _ in range(3):
        window.session.tick()
    [mayday] = window.session.op.maydays_in_force()
    assert (mayday.declared, mayday.details["location"]) == (declared, "second floor")
    assert window.mayday.isVisible() and not (band.isVisible() or window.services.backups.unsaved.isVisible())
    user.type(", rear")
    assert (window.bar.line.text(), window.mayday.fields["location"].text()) == ("", "second floor, rear")


@posix
def test_closing_after_the_file_is_deleted_loses_no_call_and_no_mayday(user, window, clock, tmp_path, qtbot):
    user.enter("call tree down @ 6 Gone St")
    path, declared = window.session.desk.path, clock()
    path.unlink()
    user.press("F12")
    user.fill("Location", "second floor")
    window.close()
    clock.advance(minutes=2)
    (shell := Shell(clock)).open(rebuild(path, tmp_path / "restored.stormdesk").path)
    qtbot.addWidget(again := shell.window)
    assert natures(again) == ["tree down"] and again.services.unsaved_mayday.isVisible()
    for _ in range(3):
        again.session.tick()
    [mayday] = again.session.op.maydays_in_force()
    assert (mayday.declared, mayday.details["location"]) == (declared, "second floor")


@posix
def test_a_backup_is_made_from_memory_as_soon_as_the_file_is_gone(user, window, clock, qtbot):
    user.enter("call tree down @ 6 Gone St")
    whole = hashes(path := window.session.desk.path)
    path.unlink()
    pass_time(qtbot, window, clock, seconds=1)
    assert hashes(backups_of(path)[0].path) == whole


def test_the_window_backs_up_as_time_passes_and_on_closing_but_not_on_enter_or_with_no_change(
    user, window, qtbot, clock
):
    path = window.session.desk.path
    user.enter("log one")
    assert not backups_of(path) and not window.services.backups.keeper.busy
    for _ in range(2):
        pass_time(qtbot, window, clock, minutes=2)
        assert len(backups_of(path)) == 1
    user.enter("log two")
    window.close()
    assert hashes(backups_of(path)[0].path) == hashes(path)


def test_a_second_folder_is_chosen_and_a_backup_restored_in_the_window(
    user, window, qtbot, clock, tmp_path, monkeypatch
):
    (stick := tmp_path / "stick").mkdir()
    monkeypatch.setattr(backups_dialog, "pick_folder", lambda *_: stick)
    user.menu("File", "Backups")
    user.click("Choose a second folder", dialog := user.dialog())
    pass_time(qtbot, window, clock, seconds=1)
    assert "both folders" in dialog.state.text() and len(list(stick.rglob("*.stormdesk"))) == 1
    shutil.rmtree(stick)
    window.session.do("call wires down @ 12 Oak St")
    pass_time(qtbot, window, clock, minutes=2)
    assert "is not there" in window.services.backups.trouble.words.text()
    assert not window.services.backups.unsaved.isVisible()
    window.session.do("call lock out @ 3 Elm St")
    carry_on(user, "Restore", "Restore")
    assert natures(window) == ["lock out", "wires down"] and "restored" in window.session.desk.path.name


@pytest.mark.parametrize("harm", ["header", "emptied", "no opening"])
def test_a_last_file_that_will_not_open_is_offered_for_recovery_at_start_up(desk, run, clock, qtbot, harm):
    run("call wires down @ 12 Oak St")
    back_up(desk.path, clock())
    remember(desk.path)
    HARMS[harm](desk.path)
    (shell := Shell(clock)).begin(None, False)
    shell.recovery.go.click()
    qtbot.waitUntil(lambda: shell.recovery.rebuilt is not None, timeout=60_000)
    shell.recovery.go.click()
    assert natures(shell.window) == ["wires down"] and load_prefs().recent[0] != str(desk.path)
    shell.window.close()


@pytest.mark.qt_no_exception_capture
@pytest.mark.parametrize("where", ["window", "worker"])
def test_a_fault_on_any_thread_is_shown_and_logged_and_the_desk_stays_up(
    user, window, qtbot, monkeypatch, capsys, where
):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(threading, "excepthook", threading.excepthook)
    shell = Shell()
    shell.window = window
    shell.faults.install()
    if where == "window":
        QTimer.singleShot(0, lambda: {}["e1"])
    else:
        threading.Thread(target=lambda: {}["e1"]).start()
    qtbot.waitUntil(lambda: "KeyError" in window.services.backups.fault.words.text())
    user.enter("call wires down @ 12 Oak St")
    assert "KeyError" in (machine.home() / "faults.log").read_text() and natures(window) == ["wires down"]


def test_the_window_and_stormdesk_do_write_one_file_at_once(user, window):
    path, command = window.session.desk.path, [sys.executable, "-m", "stormdesk", "do"]
    options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "cwd": Path(__file__).parents[3], "text": True}
    with subprocess.Popen([*command, path], **options) as script:
        for turn in range(10):
            script.stdin.write("".join(f"call tree down @ {turn}{n} Script Rd\n" for n in range(10)))
            script.stdin.flush()
            answers = [script.stdout.readline()]
            window.bar.line.setText(f"call wires down @ {turn} Window St")
            while window.bar.line.text():  # on a very slow machine the wait may run out, and a person would try again
                user.press("Return")
            answers += [script.stdout.readline() for _ in range(9)]
            assert all(each.startswith("ok") for each in answers)
    window.session.tick()
    assert sorted(int(call.number) for call in window.session.op.calls.values()) == list(range(1, 111))
    assert not verify(path).faults
