"""Real signatures, from a certificate made for the test. osslsigncode stands in for Windows' signtool."""

import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pip
import pytest
from PIL import Image

from installer import nsis, signing
from stormdesk.system.bundled import bundled

LAUNCHERS = Path(pip.__file__).parent / "_vendor" / "distlib"  # real Windows programs, which are not signed
SIGNER = """
import os, subprocess, sys
folder = os.path.dirname(__file__)
for name in sys.argv[1:]:
    keys = ["-certs", f"{folder}/cert.pem", "-key", f"{folder}/key.pem"]
    subprocess.run(["osslsigncode", "sign", *keys, "-in", name, "-out", f"{name}.signed"], check=True)
    os.replace(f"{name}.signed", name)
    print(os.path.basename(name), file=open(f"{folder}/signed.txt", "a"))
"""


@pytest.fixture
def built(tmp_path):
    (folder := tmp_path / "built" / "program").mkdir(parents=True)
    shutil.copy(LAUNCHERS / "t64.exe", folder.parent / "stormdesk.exe")
    shutil.copy(LAUNCHERS / "t32.exe", folder / "library.DLL")
    shutil.copy(LAUNCHERS / "w64.exe", folder / "module.pyd")
    (folder / "notes.txt").write_text("not code")
    return folder.parent


@pytest.fixture
def signed(tmp_path, monkeypatch):
    """Gives the names of the files that have been signed."""
    if not (shutil.which("osslsigncode") and shutil.which("openssl")):
        pytest.skip("osslsigncode and openssl are not both installed")
    (folder := tmp_path / "the signer").mkdir()
    request = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=Test -keyout key.pem -out cert.pem"
    subprocess.run(request.split(), cwd=folder, check=True, capture_output=True)
    (folder / "sign.py").write_text(SIGNER)
    monkeypatch.setenv("STORMDESK_SIGN", shlex.join([sys.executable, str(folder / "sign.py")]))
    return lambda: (folder / "signed.txt").read_text().split()


def test_with_no_command_nothing_is_signed(built, monkeypatch):
    monkeypatch.delenv("STORMDESK_SIGN", raising=False)
    signing.sign_folder(built)
    assert (built / "stormdesk.exe").read_bytes() == (LAUNCHERS / "t64.exe").read_bytes()


def test_every_program_and_library_is_signed_and_none_a_second_time(built, signed):
    signing.sign([built / "program" / "module.pyd"])
    signing.sign_folder(built)
    assert sorted(signed()) == ["library.DLL", "module.pyd", "stormdesk.exe"]


@pytest.mark.parametrize(("code", "cause"), [("exit(1)", "failed"), ("pass", "unsigned")])
def test_a_command_that_does_not_sign_stops_the_build(built, monkeypatch, code, cause):
    monkeypatch.setenv("STORMDESK_SIGN", shlex.join([sys.executable, "-c", code]))
    with pytest.raises(SystemExit, match=cause):
        signing.sign_folder(built)


@pytest.mark.skipif(not nsis.makensis(), reason="NSIS is not installed")
def test_the_installer_and_the_uninstaller_inside_it_are_signed(built, signed, tmp_path):
    with Image.open(bundled("resources", "icon.png")) as icon:
        icon.save(tmp_path / "icon.ico")
    setup = nsis.pack(built, tmp_path / "icon.ico", tmp_path / "stage", tmp_path / "a-setup.exe")
    assert signing.is_signed(setup) and len(signed()) == 2
