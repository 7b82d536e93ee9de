import sys

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication

from stormdesk.cli import windowed
from stormdesk.system import machine


@pytest.fixture
def started(qapp, monkeypatch):
    """Runs it with no streams, as Windows does, and gives its exit code and the words of each message box."""

    def start(*arguments):
        boxes = []

        def dismiss():
            if box := QApplication.activeModalWidget():
                boxes.append((box.text(), box.textFormat()))
                box.accept()

        timer = QTimer(interval=10)
        timer.timeout.connect(dismiss)
        timer.start()
        with monkeypatch.context() as patch:
            for stream in ("stdin", "stdout", "stderr"):
                patch.setattr(sys, stream, None)
            code = windowed.main(list(map(str, arguments)))
        timer.stop()
        assert all(form == Qt.TextFormat.PlainText for _, form in boxes)
        return code, [words for words, _ in boxes]

    return start


def test_with_no_streams_it_works_and_shows_no_box(started, desk):
    assert started("verify", desk.path) == (0, [])


def test_a_refusal_is_shown_in_a_box(started, tmp_path):
    (path := tmp_path / "letter.stormdesk").write_bytes(b"Dear Chief," * 100)
    assert started("verify", path) == (1, [f"{path} is not a StormDesk operation file."])


def test_wrong_usage_is_shown_in_a_box(started):
    code, [words] = started("--loud")
    assert code == 2 and "--loud" in words


def test_a_fault_at_the_start_is_shown_and_logged(started, monkeypatch):
    monkeypatch.setitem(sys.modules, "stormdesk.cli.window", None)
    code, [words] = started()
    assert code == 1 and "could not start" in words and "faults.log" in words
    assert "ModuleNotFoundError" in (machine.home() / "faults.log").read_text(encoding="utf-8")
