from importlib import metadata

import pytest
from PIL import Image

from installer import layout, notices, nsis
from stormdesk.system.bundled import bundled


@pytest.fixture
def built(tmp_path):
    """A stand-in for the frozen folder."""
    (tmp_path / "built" / "program").mkdir(parents=True)
    for name in ("stormdesk.exe", "program/a $1.dll"):
        (tmp_path / "built" / name).write_bytes(b"x")
    return tmp_path / "built"


def test_the_two_programs_can_share_a_folder_on_windows():
    names = (layout.CONSOLE, layout.WINDOWED, layout.PORTABLE_WINDOWED, layout.CONTENTS, layout.PORTABLE_DATA)
    assert len({name.casefold() for name in names}) == len(names)


def test_the_uninstaller_removes_only_what_was_installed_and_each_folder_after_its_files(built):
    assert nsis.removal(built).splitlines() == [
        r'Delete "$INSTDIR\stormdesk.exe"',
        r'Delete "$INSTDIR\program\a $$1.dll"',
        r'RMDir "$INSTDIR\program"',
    ]
    assert "rmdir /r" not in (layout.HERE / "windows" / "stormdesk.nsi").read_text(encoding="utf-8").casefold()


@pytest.mark.skipif(not nsis.makensis(), reason="NSIS is not installed")
def test_the_windows_installer_compiles_without_a_warning_and_asks_for_no_administrator(built, tmp_path):
    with Image.open(bundled("resources", "icon.png")) as icon:
        icon.save(tmp_path / "icon.ico")
    setup = nsis.pack(built, tmp_path / "icon.ico", tmp_path / "stage", tmp_path / "a-setup.exe").read_bytes()
    assert setup.startswith(b"MZ") and b'level="asInvoker"' in setup


def test_the_notices_cover_every_dependency_at_any_remove_and_no_development_tool(tmp_path):
    try:
        metadata.distribution("stormdesk")
    except metadata.PackageNotFoundError:
        pytest.skip("StormDesk is not installed, so its dependencies are unknown")
    notices.write(tmp_path / "notices.txt")
    text = (tmp_path / "notices.txt").read_text(encoding="utf-8")
    for name in ("shiboken6", "psycopg-binary", "lxml", "font-source-sans-pro", "wakepy"):
        assert f"\n{name} {metadata.version(name)}\n===" in text
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in text and "SIL OPEN FONT LICENSE" in text
    assert "\npytest " not in text
