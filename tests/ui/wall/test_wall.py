import io
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from stormdesk.app.drill import load_region
from stormdesk.desk import Desk
from stormdesk.model.errors import StorageFailure
from stormdesk.ui.wall import window as wall_window
from stormdesk.ui.wall.alone import LoneWall
from stormdesk.ui.widgets.theme import USUAL_SIZE, apply_theme
from stormdesk.views.redaction.patients import may_have_a_patient, with_patients
from tests.storage.hub.kit import (
    rows_at,
    rows_of,
    sync,
)

ROOT = Path(__file__).parents[3]


@pytest.fixture
def open_wall(qtbot, clock):
    opened = []

    def shown(path):
        apply_theme("night", USUAL_SIZE)
        opened.append(lone := LoneWall(path, clock))
        lone.wall.resize(1280, 720)
        lone.wall.show()
        return lone

    yield shown
    for lone in opened:
        worker = lone.following.worker
        lone.wall.close()
        if worker:
            worker.thread.join()


@pytest.fixture
def lone(open_wall, desk):
    return open_wall(desk.path)


def reads(lone):
    lone.tick()
    return lone.wall.accessibleDescription()


def test_the_wall_counts_waiting_calls_units_and_what_is_overdue(lone, run, clock):
    run("storm on", "unit E1", "unit E2", "unit E10", "unit T1", "T1 oos", "call wires down @ 12 Oak St")
    clock.advance(minutes=20)
    run("call tree down @ 9 Heron Ct", "call structure fire @ 4 Mill Rd", "call pole fire @ 8 Elm St", "assign E1 4")
    run("call wires down @ 7 Ash St", "hold 5")
    clock.advance(minutes=15)
    words = reads(lone)
    for expected in (
        "STORM STATUS 0:35",
        "14:35:00",
        "HIGH 1 longest 0:15 MEDIUM 2 longest 0:35 LOW 0 HELD 1 longest 0:15",
        "UNITS FREE 2 of 4 UNITS BUSY 1 1 out of service Free: E2, E10",
        "MEDIUM 1 0:35 Wires down 12 Oak St",
        "! High call with no unit call 3 +0:15",
        "E1 dispatched call 4",
        "Last entry 14:20",
    ):
        assert expected in words


def test_casualties_and_hospital_loads_show_until_the_last_patient_has_arrived(lone, run, desk):
    load_region(desk)
    assert "Casualties" not in reads(lone)
    run("mci 32 bus crash @ 41.0, -91.0", "count 5 9 16", "beds 1 5 10 @ Northgate", "hospital diversion Stonecrop")
    run("transport 2 immediate @ Northgate ; Medic 4", "standdown")
    words = reads(lone)
    assert "Immediate 3 2 0 5" in words and "2 not yet triaged" in words
    assert "Northgate Medical Center 2 OVER" in words and "0 DIVERSION" in words
    run("arrived Medic 4")
    assert "Immediate 3 0 2 5" in reads(lone), "those still at the scene stay on the wall after a stand-down"
    run("count 2 0 0")
    assert "Casualties" not in reads(lone)


def test_an_incident_heads_the_wall_and_its_hospitals_take_the_room_that_no_call_needs(lone, run, desk):
    load_region(desk)
    run("mci 42 bus crash @ Highway 9 & Quarry Rd", *(f"beds 1 1 1 @ DH{n:02}" for n in range(1, 11)))
    words = reads(lone)
    assert "MULTIPLE VICTIMS MCI 1: Vehicle accident · Highway 9 & Quarry Rd · 42 victims" in words
    assert "Normal operations" not in words and "not shown" not in words and "Riverbend Children's" in words
    run("storm on", "spoc Chief 1", "mci 9 fire at the Smiths @ 61 Oak St")
    assert "42 victims and 1 more SPOC Chief 1" in reads(lone)
    run("mci1 standdown")
    assert "· Oak St · 9 victims" in reads(lone) and "Smith" not in reads(lone) and "61" not in reads(lone)


def test_nothing_private_reaches_the_wall(lone, run, desk, clock):
    load_region(desk)
    run(
        "call chest pain Mrs Secret @ 61 Secret Way ; secret note",
        "correct 1 caller Secret",
        "correct 1 phone 555-0199",
    )
    run("call wires down @ 61 Secret Way", "call tree down @ 12 Oak St, ask for Mr Secret 555-0199", "hold 3 secret")
    run("call zzqx secret @ 5 Secret Rd", "call tree down @ 7 Secret Ct", "note 5 man injured", "storm on")
    run("spoc Chief 1 312-555-0199", "mci 9 secret crash @ 41.0, -91.0", "patient red SECRET1", "send SECRET1")
    run("mayday Secret is trapped")
    clock.advance(hours=3)
    lone.wall.resize(1280, 2000)
    words = reads(lone)
    assert "secret" not in words.casefold() and "555" not in words
    assert "12 Oak St" in words and "MAYDAY" in words and "Waiting 5 TO RANK" in words
    assert {c.id for c in desk.op.calls.values() if may_have_a_patient(c, desk.board)} == with_patients(desk.board) - {
        ""
    }


@pytest.mark.parametrize("size", [(1280, 720), (1920, 1080), (1024, 768)])
def test_a_full_wall_has_nothing_off_the_screen_or_on_top_of_anything_else(size, lone, run, desk):
    load_region(desk)
    run("storm on", f"spoc {'W' * 90}", f"agency {'W' * 90}", "fallback 1", "mayday", "mci 40 crash @ 41.0, -91.0")
    run("count 5 9 16 2 1", *(f"call wires down @ {n} Long Meadow Farm Rd" for n in range(1, 31)))
    lone.wall.resize(*size)
    words = reads(lone)
    rects = [lone.wall._rect(each).adjusted(0, 3, 0, -3) for each in lone.wall.pieces if each.text.words]
    assert all(lone.wall.rect().toRectF().contains(each) for each in rects)
    assert not any(one.intersects(other) for place, one in enumerate(rects) for other in rects[:place])
    assert f"Waiting 30 · {30 - words.count('Wires down')} not shown" in words and "2 deceased" in words


def test_a_quiet_second_repaints_only_the_clock(lone, run, clock, monkeypatch):
    run("storm on", "call wires down @ 12 Oak St")
    reads(lone)
    QApplication.processEvents()
    painted = []
    monkeypatch.setattr(wall_window, "_paint", lambda painter, piece, *_: painted.append(piece.text.words))
    clock.advance(seconds=1)
    reads(lone)
    QApplication.processEvents()
    assert painted == ["14:00:01"]


def test_the_lone_wall_leaves_the_file_as_it_was_and_cannot_write(open_wall, desk, run):
    run("storm on", "call wires down @ 12 Oak St")
    before, lone = desk.path.read_bytes(), open_wall(desk.path)
    QTest.keyClick(lone.wall, Qt.Key.Key_F12)
    with pytest.raises(StorageFailure, match="read-only"):
        lone.session.desk.do("log mine")
    assert "12 Oak St" in reads(lone) and desk.path.read_bytes() == before


@pytest.mark.skipif(sys.platform == "win32", reason="an open file cannot be moved there")
def test_a_file_that_goes_is_announced_and_a_newer_copy_is_taken_up(open_wall, desk, run, open_desk, tmp_path):
    shutil.copy(desk.path, copy := tmp_path / "copy.stormdesk")
    lone = open_wall(copy)
    copy.rename(tmp_path / "old")
    assert "MAY BE OUT OF DATE: the file has been moved" in reads(lone)
    shutil.copy(open_desk("another").path, copy)
    assert "another operation's" in reads(lone)
    run("call wires down @ 12 Oak St")
    shutil.copy(desk.path, copy)
    assert "12 Oak St" in reads(lone) and "OUT OF DATE" not in reads(lone)


def test_the_lone_wall_follows_a_hub_as_a_viewer_and_says_when_it_is_lost(
    open_wall, desk, run, hub, stormdesk, clock, qtbot, tmp_path, monkeypatch
):
    sync(desk.path, hub)
    monkeypatch.setattr("sys.stdin", io.StringIO("Tr0ub4dor\n"))
    assert stormdesk("hub", "add-viewer", "eoc_wall", "--hub", hub)[0] == 0
    monkeypatch.setenv("PGPASSWORD", "Tr0ub4dor")
    path = tmp_path / "wall.stormdesk"
    assert stormdesk("hub", "join", "storm", path, "--hub", hub.replace("chief", "eoc_wall"))[0] == 0
    lone = open_wall(path)
    qtbot.waitUntil(lambda: lone.following.worker.status.viewer, timeout=60_000)
    monkeypatch.delenv("PGPASSWORD")
    run("call wires down @ 12 Oak St")
    sync(desk.path, hub)
    qtbot.waitUntil(lambda: "12 Oak St" in reads(lone), timeout=60_000)
    assert "hub heard 0 s ago" in reads(lone) and rows_of(path) == rows_at(hub) == rows_of(desk.path)
    lone.following.worker.stop()
    lone.following.worker.thread.join()
    clock.advance(minutes=2)
    assert "MAY BE OUT OF DATE: no hub since 14:00" in reads(lone)
    with Desk(path) as own:
        own.do("close 1")
    assert "no station has them" in reads(lone)


def test_a_wall_of_a_missing_file_is_refused(tmp_path):
    done = subprocess.run([sys.executable, "-m", "stormdesk", "wall", tmp_path / "x"], capture_output=True, text=True)
    assert done.returncode == 1 and "does not exist" in done.stderr and not (tmp_path / "x").exists()


def test_the_view_menus_wall_shows_a_mayday_at_once_and_does_nothing_once_closed(user, window, monkeypatch):
    user.menu("View", "Wall display")
    wall = window.services.help_menu.wall
    window.declare_mayday()
    assert wall.isVisible() and "MAYDAY · 0 min 00 s" in wall.accessibleDescription()
    wall.close()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    monkeypatch.setattr(wall_window, "WallSummary", None)
    window.session.do("mayday over")
    window.session.tick()
    assert window.services.help_menu.wall is None and not [
        each for each in QApplication.topLevelWidgets() if each is wall
    ]


def test_closing_the_desk_closes_its_wall(user, window):
    user.menu("View", "Wall display")
    window.close()
    assert window.services.help_menu.wall is None


TWO_MONITORS = """
import sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
from stormdesk.ui.shell.app import Shell
from stormdesk.ui.widgets.theme import apply_theme

app = QApplication([])
apply_theme("night", 15)
(shell := Shell()).open(Path(sys.argv[1]))
shell.window.startup.finish()
shell.window.services.help_menu.show_wall()
app.processEvents()
wall = shell.window.services.help_menu.wall
print(shell.window.screen().name(), wall.screen().name(), wall.isFullScreen(), wall.width())
app.screenRemoved.emit(wall.screen())
print(shell.window.services.help_menu.wall)
shell.window.close()
"""


def test_the_wall_fills_the_other_monitor_and_closes_if_that_is_unplugged(desk, tmp_path):
    screens = [
        {"name": "laptop", "x": 0, "y": 0, "width": 1366, "height": 768},
        {"name": "room", "x": 1366, "y": 0, "width": 1920, "height": 1080},
    ]
    (tmp_path / "screens.json").write_text(json.dumps({"screens": screens}))
    env = os.environ | {"QT_QPA_PLATFORM": "offscreen:configfile=screens.json", "PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-c", TWO_MONITORS, desk.path]
    done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["laptop", "room", "True", "1920", "None"]
