"""Try a build as a user would, outside the checkout and with no Python on the path.

python -m installer.smoke folder DIR       the programs in a frozen or installed folder
python -m installer.smoke portable FILE    the archive for a stick, unpacked and then moved
python -m installer.smoke pip WHAT         a wheel or a git URL, installed in a new environment
python -m installer.smoke setup FILE       Windows only: installs it for this user, twice, and removes it
"""

import argparse
import json
import os
import shutil
import socket
import socketserver
import subprocess
import sys
import tempfile
import threading
import time
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from installer import layout
from installer.layout import CONSOLE, EXE, ROOT, VERSION, WINDOWED

_REPORTS = (
    "worksheet",
    "handover",
    "transport",
    "notifications",
    "sitrep",
    "ics214",
    "ics309",
    "ics213rr",
    "costs",
    "aar",
)
_PATIENCE = 300  # seconds; a virus scanner reads every file on the first start
_NOT_PASSED_ON = ("PYTHON", "STORMDESK_", "VIRTUAL_ENV", "PG")


def check(holds: object, promise: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {promise}")
    print(f"ok: {promise}", flush=True)


class Trial:
    """A build's two programs, run in a scratch folder with an environment of their own."""

    def __init__(self, folder: Path, scratch: Path, portable: bool = False) -> None:
        self.scratch = scratch
        self.console = folder / f"{CONSOLE}{EXE}"
        self._environment = {name: value for name, value in os.environ.items() if not name.startswith(_NOT_PASSED_ON)}
        if sys.platform == "win32":
            self._environment["PATH"] = str(Path(os.environ["SYSTEMROOT"], "System32"))
        else:
            self._environment["PATH"] = str(scratch)
        self._environment |= {"STORMDESK_ENCODING": "utf-8", "WAKEPY_FAKE_SUCCESS": "1"}
        if portable:
            self.windowed = folder / f"{layout.PORTABLE_WINDOWED}{EXE}"
            self.home = folder / layout.PORTABLE_DATA
        else:
            self.windowed = folder / f"{WINDOWED}{EXE}"
            self.home = scratch / "home"
            self._environment["STORMDESK_HOME"] = str(self.home)
        if sys.platform == "linux" and not os.environ.get("DISPLAY"):
            print("There is no display, so the window is drawn off the screen.")
            self._environment["QT_QPA_PLATFORM"] = "offscreen"

    def run(self, *words: str | Path, typed: str = "", code: int = 0) -> str:
        """Run the command line, insist on this exit code, and give all that it printed."""
        done = subprocess.run(
            [self.console, *words],
            input=typed.encode(),
            capture_output=True,
            cwd=self.scratch,
            env=self._environment,
            timeout=_PATIENCE,
            check=False,
        )
        output = (done.stdout + done.stderr).decode(errors="replace")
        if done.returncode != code or "Traceback" in output:
            sys.exit(f"FAILED: stormdesk {' '.join(map(str, words))} exited {done.returncode}:\n{output}")
        return output

    def opens(self, operation: Path, *words: Path) -> bool:
        """Whether the window comes up on that operation, and stays up. It lists it as recent once it is built."""
        settings = self.home / "settings.json"
        with subprocess.Popen([self.windowed, *words], cwd=self.scratch, env=self._environment) as window:
            try:
                for _ in range(_PATIENCE * 5):
                    if window.poll() is not None or _last_open(settings) == operation:
                        break
                    time.sleep(0.2)
                time.sleep(3)
                alive = window.poll() is None
            finally:
                _stop(window)
        faults = self.home / "faults.log"
        if faults.exists():
            sys.exit(f"FAILED: the window hit a fault:\n{faults.read_text(encoding='utf-8')}")
        return alive and _last_open(settings) == operation


def _stop(process: "subprocess.Popen[bytes]") -> None:
    if sys.platform == "win32":  # pip's launcher runs Python as its child
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True, check=False)
    process.kill()


def _last_open(settings: Path) -> Path | None:
    try:
        return Path(json.loads(settings.read_bytes())["recent"][0])
    except (OSError, LookupError):
        return None


def _try_reports(trial: Trial) -> None:
    out = trial.scratch / "demo"
    trial.run("demo", "--out", out)
    check(all((out / f"{kind}.pdf").read_bytes().startswith(b"%PDF") for kind in _REPORTS), "the demo writes every PDF")
    for word, kind, name, part in (
        ("report", "aar", "aar.docx", "word/media/"),
        ("export", "all", "all.xlsx", "xl/worksheets/"),
    ):
        trial.run(word, kind, out / "demo.stormdesk", "-o", out / name)
        with zipfile.ZipFile(out / name) as written:
            check(any(member.startswith(part) for member in written.namelist()), f"{name} is written, with its {part}")
    check("is whole" in trial.run("verify", out / "demo.stormdesk"), "the demo's journal is whole")


def _try_imports(trial: Trial, file: Path) -> None:
    trial.run("export", "calls", "demo/demo.stormdesk", "-o", "calls.xlsx")
    for kind, source in (
        ("calls", trial.scratch / "calls.xlsx"),
        ("roads", ROOT / "resources" / "demo-roads.osm"),
        ("roads", layout.HERE / "demo-roads.osm.pbf"),
    ):
        output = trial.run("import", kind, file, source, "--json")
        check(json.JSONDecoder().raw_decode(output)[0]["rows"], f"{source.name} is imported")
    (trial.scratch / "feet.csv").write_text("address,x,y\n5 Cañada Rd,2747000,897000\n", encoding="utf-8")
    converted = trial.run("import", "addresses", file, "feet.csv", "--crs", "2264")
    check("North Carolina" in converted, "State Plane coordinates are converted")
    trial.run("do", file, typed="call wires down @ 5 Cañada Rd\n")
    check("5 Cañada Rd" in trial.run("show", "calls", file), "a typed call is kept, accents and all")
    page = "<table><tr><th>Received<th>Call Type<th>Address<tr><td>2026-06-01 14:05<td>火灾<td>人民路12号</table>"
    (trial.scratch / "page.html").write_bytes(page.encode("gbk"))
    check("gb18030" in trial.run("import", "calls", file, "page.html", "--json"), "a web page's table is imported")


def _try_hub_driver(trial: Trial) -> None:
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # held, and never listening
        url = f"postgresql://chief@127.0.0.1:{ours.getsockname()[1]}/hub?connect_timeout=3"
        check("Cannot reach the hub" in trial.run("hub", "list", "--hub", url, code=1), "the hub's driver loads")


class _Feed(socketserver.BaseRequestHandler):
    """A web server that answers anything with one call."""

    def handle(self) -> None:
        self.request.recv(2**16)
        self.request.sendall(b"HTTP/1.0 200 OK\r\n\r\nincident,call_type,address\n26-000001,TREE DOWN,7 Feed Rd\n")


def _try_channels(trial: Trial, file: Path) -> None:
    with socketserver.TCPServer(("127.0.0.1", 0), _Feed) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        here = f"127.0.0.1:{server.server_address[1]}"
        trial.run("watch", file, f"http://{here}/calls.csv", "--once")
        check("7 Feed Rd" in trial.run("show", "calls", file), "a call is taken from a web address")
        # To find that the server has no TLS, it must load the client and the system's certificates.
        for name, url in (("web", f"https://{here}/"), ("mail", f"imaps://pages:unused@{here}")):
            refusal = trial.run("watch", file, url, "--once", code=1)
            check("does not offer an encrypted" in refusal, f"the {name} client loads, and asks for encryption")
        server.shutdown()


def _try_everything(trial: Trial, file: Path, frozen: bool = True) -> None:
    check(VERSION in trial.run("--version"), f"{trial.console} is version {VERSION}")
    if frozen:
        loaded = trial.run("--self-check").splitlines()
        wanted = {"stormdesk.ui.shell.app", "keyring Windows", "wakepy"}
        check(wanted <= set(loaded), "every module and keyring backend loads")
    _try_reports(trial)
    trial.run("new", file)
    _try_imports(trial, file)
    _try_hub_driver(trial)
    _try_channels(trial, file)
    check(trial.opens(file, file), "the window opens an operation")


@contextmanager
def _scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="Storm Desk é ", ignore_cleanup_errors=True) as folder:
        yield Path(folder).resolve()


def try_folder(folder: Path) -> None:
    with _scratch() as scratch:
        _try_everything(Trial(folder.resolve(), scratch), scratch / "tonight.stormdesk")


def try_portable(archive: Path) -> None:
    with _scratch() as scratch:
        shutil.unpack_archive(archive, scratch / "E")
        trial = Trial(scratch / "E" / "StormDesk", scratch, portable=True)
        check((trial.console.parent / layout.NOTICES).is_file(), "the license notices are there")
        _try_everything(trial, trial.home / "tonight.stormdesk")
        (scratch / "E").rename(scratch / "F")
        moved = Trial(scratch / "F" / "StormDesk", scratch, portable=True)
        check(moved.opens(moved.home / "tonight.stormdesk"), "on another drive, it reopens the same operation")


def try_pip(what: str) -> None:
    with _scratch() as scratch:
        subprocess.run([sys.executable, "-m", "venv", scratch / "venv"], check=True)
        programs = layout.scripts(scratch / "venv")
        pip = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check", f"-c{ROOT / 'constraints.txt'}")
        subprocess.run([programs / "python", *pip, what], env=os.environ | {"PYTHONPATH": ""}, check=True)
        _try_everything(Trial(programs, scratch), scratch / "tonight.stormdesk", frozen=False)


def try_setup(setup: Path) -> None:
    if sys.platform != "win32":
        sys.exit("The installer can be tried only on Windows.")
    folder = Path(os.environ["LOCALAPPDATA"], "Programs", "StormDesk")
    check(not folder.exists(), "StormDesk is not yet installed here")
    subprocess.run([setup, "/S"], check=True)
    check(_opens_operations() == f'"{folder / WINDOWED}.exe" "%1"', "a .stormdesk file opens in the window")
    try_folder(folder)
    operation = folder / layout.CONTENTS / "kept in the worst place.stormdesk"
    subprocess.run([folder / f"{CONSOLE}.exe", "new", operation], check=True)
    subprocess.run([setup, "/S"], check=True)
    subprocess.run([folder / f"{CONSOLE}.exe", "verify", operation], check=True)
    # With _?= it does not hand over to a copy of itself, so it can be waited for. That path must not be quoted.
    subprocess.run(f'"{folder / "Uninstall.exe"}" /S _?={folder}', check=True)
    (folder / "Uninstall.exe").unlink(missing_ok=True)
    left = [path for path in folder.rglob("*") if path.is_file()]
    check(left == [operation] and not _opens_operations(), "upgrading and then removing it leaves only the operation")
    shutil.rmtree(folder)


def _opens_operations() -> str:
    """The command that Windows opens a .stormdesk file with. Empty if there is none."""
    if sys.platform == "win32":
        import winreg

        with suppress(FileNotFoundError):
            kind = winreg.QueryValue(winreg.HKEY_CURRENT_USER, r"Software\Classes\.stormdesk")
            return winreg.QueryValue(winreg.HKEY_CURRENT_USER, rf"Software\Classes\{kind}\shell\open\command")
    return ""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("kind", choices=("folder", "portable", "pip", "setup"))
    parser.add_argument("what")
    args = parser.parse_args()
    if args.kind == "pip":
        try_pip(args.what)
    elif args.kind == "folder":
        try_folder(Path(args.what).resolve())
    elif args.kind == "portable":
        try_portable(Path(args.what).resolve())
    else:
        try_setup(Path(args.what).resolve())


if __name__ == "__main__":
    main()
