import os
import threading

import pytest
from PySide6.QtWidgets import QFileDialog

from stormdesk.ui.shell.jobs import JobBar
from tests.weather_alerts import COUNTY, alert, feed, in_force

EXPORT = (
    "id,received,nature,aaa,bbb\nF1,2026-06-01 13:50,Wires down,north,12 Oak St\nF2,2026-06-01 13:55,Lock out,south,\n"
)


@pytest.fixture
def export(tmp_path, monkeypatch):
    """Writes a file, which is what the system's file picker then answers with."""

    def write(text=EXPORT):
        (path := tmp_path / "export.csv").write_text(text)
        monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
        return path

    return write


def test_an_import_is_previewed_remapped_taken_and_remembered(user, window, export, shown):
    export()
    user.menu("File", "Import calls")
    dialog = user.dialog()
    assert "2 new" in dialog.headline.words and not window.session.op.calls
    choice = dialog.columns["caller"]
    choice.setFocus()
    user.type("aaa")
    user.click("Import", within=user.dialog())
    assert "2 calls added" in user.dialog().headline.words
    assert (shown(1).caller, len(window.views.storm.stack.calls)) == ("north", 2)
    user.click("Close", within=dialog)
    user.menu("File", "Import calls")
    assert user.dialog().columns["caller"].currentData() == "aaa"


def test_the_window_works_on_after_an_import_and_can_undo_it(user, window, export):
    window.services.files.import_("calls", export())
    user.click("Import", within=user.dialog())
    user.dialog().close()
    user.click("Undo")
    assert len(window.views.storm.stack.calls) == 0


def test_a_ticked_match_is_not_doubled(user, window, export):
    user.enter("call wires down @ 12 Oak Street")
    window.services.files.import_("calls", export(EXPORT.replace("bbb", "address")))
    dialog = user.dialog()
    dialog.twins.setFocus()
    user.press("Space")
    user.click("Import", within=dialog)
    user.dialog()
    assert sorted(call.cad_id for call in window.session.op.calls.values()) == ["F1", "F2"]


def test_a_file_that_cannot_be_read_says_why_and_cannot_be_imported(user, window, export):
    window.services.files.import_("calls", export("%PDF-1.7\n\0\0\0"))
    dialog = user.dialog()
    assert "PDF" in dialog.remarks.toPlainText() and not dialog.take.isEnabled()


def test_a_roster_is_imported(user, window, export):
    export("Unit,Type\nE1,Engine\nL2,Ladder\n")
    user.menu("File", "Import a roster")
    user.click("Import", within=user.dialog())
    user.dialog()
    assert len(user.reads(window.views.storm.units.grid)) == 2


def test_a_job_runs_off_the_windows_thread_and_can_be_stopped(qtbot):
    threads, results = [], []

    def endless(progress):
        threads.append(threading.current_thread())
        while True:
            progress(0.5)

    qtbot.addWidget(bar := JobBar())
    bar.run("Working", endless, results.append)
    with qtbot.waitSignal(bar.refused):
        bar.stop_button.click()
    assert results == [] and threads != [threading.current_thread()]


def test_a_report_is_saved_and_printed_as_previewed(user, window, tmp_path, words_of, printer):
    user.enter("name North/South", "call wires down @ 12 Oak St")
    user.click("Reports")
    user.choose("Hand-over")
    dialog = user.dialog()
    dialog.save(tmp_path / "saved.pdf")
    assert "12 Oak St" in words_of(tmp_path / "saved.pdf")
    dialog.save(tmp_path / "no such folder" / "saved.pdf")
    assert "Not saved" in dialog.state.words
    dialog.save(window.session.desk.path)
    assert "operation file itself" in dialog.state.words
    user.print(dialog)
    printed = type(dialog.pages)((tmp_path / "printed.pdf").read_bytes())
    assert printed.sizes == dialog.pages.sizes
    inked = printed.image(0, 0.3)
    assert len({inked.pixel(x, y) for x in range(inked.width()) for y in range(40)}) > 2


def test_a_watched_feed_brings_calls_and_shows_when_it_goes_quiet(user, window, export, clock, qtbot):
    os.utime(path := export(), (clock().timestamp(),) * 2)
    user.menu("File", "Sources")
    user.click("File or folder…")
    user.fill("File or folder", str(path))
    user.click("Save and start")

    def a_second_passes():
        clock.advance(seconds=1)
        window.session.tick()
        return len(window.views.storm.stack.calls) == 2

    qtbot.waitUntil(a_second_passes)
    assert "2 calls" in window.strip.feed.words and not window.services.feed_trouble.isVisible()
    clock.advance(minutes=10)
    window.session.tick()
    assert "quiet" in window.services.feed_trouble.words.text() and window.services.feed_trouble.isVisible()


def test_the_preview_asks_for_a_coordinate_system_only_where_one_is_needed(user, window, export):
    window.services.files.import_("calls", export())
    assert not user.dialog().system.isVisible()
    user.dialog().close()

    text = "received,nature,address,x,y\n2026-06-01 13:50,Wires down,12 Oak St,2000000,500000\n"
    window.services.files.import_("calls", export(text))
    dialog = user.dialog()
    assert "nothing names their system" in dialog.remarks.toPlainText()
    dialog.system.setFocus()
    user.type("2264")
    user.press("Return")
    assert not user.dialog().remarks.toPlainText().count("system") and not window.session.op.calls
    user.click("Import", within=dialog)
    user.dialog()
    assert [call.point for call in window.session.op.calls.values()] == [pytest.approx((35.124, -79), abs=0.001)]


def test_a_file_of_weather_alerts_is_imported_for_the_counties_named(user, window, export):
    export(feed(alert("a", window.session.now())).decode())
    user.menu("File", "Import weather alerts")
    dialog = user.dialog()
    dialog.counties.setText(COUNTY)
    user.click("Import", within=dialog)
    assert "1 alert added" in user.dialog().result_words.text()
    assert in_force(window.session.desk) == ["a"]
