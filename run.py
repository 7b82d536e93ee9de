"""Set StormDesk up in a private environment, then run it.

python run.py          open the demo
python run.py test     run every test, on every core (pytest's own arguments may follow; -n0 uses one process)
python run.py ARGS     run `stormdesk ARGS`
"""

import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("StormDesk needs Python 3.11 or later; this is " + sys.version.split()[0] + ".")

import hashlib
import os
import shutil
import subprocess
from pathlib import Path

from stormdesk.cli import display

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "installed-for.txt"
# Not "auto", which counts physical cores, and a two-core virtual machine often has one.
IN_PARALLEL = ("--numprocesses=logical", "--dist=worksteal")


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def succeeds(*command: object, **environment: str) -> bool:
    """Set-up output goes to standard error, and takes none of the input meant for `stormdesk`."""
    words = [str(word) for word in command]
    return subprocess.call(words, stdin=subprocess.DEVNULL, stdout=sys.stderr, env=os.environ | environment) == 0


def test_extras() -> str:
    from tests.storage.hub import installed

    return "dev" if installed.postgresql() else "dev,pgserver"


def set_up(for_tests: bool) -> None:
    """Does nothing, and needs no network, once it has been done for this folder, Python and set of versions."""
    recipe = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    base = hashlib.sha256(os.fsencode(ROOT) + recipe).hexdigest()
    done = STAMP.read_text().split() if STAMP.exists() and PYTHON.exists() else []
    if base in done and ("tests" in done or not for_tests):
        return
    say("Setting up StormDesk's private environment. This needs the internet once, and takes a minute or two.")
    if base not in done and not succeeds(sys.executable, "-m", "venv", "--clear", VENV):
        sys.exit("Python could not make the environment. On Debian or Ubuntu: sudo apt-get install -y python3-venv")
    wanted = f"{ROOT}[{test_extras()}]" if for_tests else ROOT
    pip = (PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check")
    if not succeeds(*pip, "--constraint", ROOT / "constraints.txt", "--editable", wanted):
        sys.exit("The packages could not be installed; the cause is above. Check the connection and run this again.")
    STAMP.write_text(f"{base} tests" if for_tests else base)


def provide_qt_libraries(on_screen: bool) -> None:
    """Install what is missing if this user may, or else stop with the one line that does."""
    command = display.install_command(on_screen)
    if command and shutil.which(command[0]) and getattr(os, "geteuid", lambda: 1)() == 0:
        say(f"Installing what the window needs: {' '.join(command)}")
        if command[0] == "apt-get":
            succeeds("apt-get", "update", "-qq")
        if succeeds(*command, DEBIAN_FRONTEND="noninteractive"):
            return
    if command:
        sys.exit(display.advice(command))


def opens_a_window(arguments: list[str]) -> bool:
    first = arguments[0]
    return arguments == ["demo"] or first.endswith(".stormdesk") or first == "open"


def run_tests(arguments: list[str]) -> int:
    """The user's arguments come last, so that their own -n wins. With --pdb, pytest itself keeps to one process."""
    provide_qt_libraries(on_screen=False)
    # Without cached bytecode, each process that a test starts would compile the whole program again.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    return subprocess.call([PYTHON, "-m", "pytest", *IN_PARALLEL, *arguments], cwd=ROOT, env=environment)


def main(arguments: list[str]) -> int:
    arguments = arguments or ["demo"]
    testing = arguments[0] == "test"
    set_up(for_tests=testing)
    if testing:
        return run_tests(arguments[1:])
    if opens_a_window(arguments) and display.has_display():
        provide_qt_libraries(on_screen=True)
    command = [str(PYTHON), "-m", "stormdesk", *arguments]
    if os.name == "posix":
        os.execv(PYTHON, command)  # so that signals reach StormDesk itself
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
