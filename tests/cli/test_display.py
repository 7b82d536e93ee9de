import sys

import pytest

import run
from stormdesk.cli import display

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack Qt's libraries")


@pytest.fixture
def new_debian(monkeypatch):
    monkeypatch.setattr(display, "_loads", lambda name: name not in ("libxcb-icccm.so.4", "libxcb-keysyms.so.1"))
    monkeypatch.setattr("shutil.which", lambda name: name == "apt-get")


def test_a_user_who_cannot_install_is_given_the_one_line_that_does(new_debian, monkeypatch):
    monkeypatch.setattr("os.geteuid", lambda: 1000)
    with pytest.raises(SystemExit, match="sudo apt-get install -y libxcb-icccm4 libxcb-keysyms1\n"):
        run.provide_qt_libraries(on_screen=True)


def test_the_tests_do_not_need_the_screens_libraries(new_debian):
    assert display.install_command(on_screen=False) == []
