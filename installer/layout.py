"""The names that the spec, the packages and the smoke test share."""

import sys
import tomllib
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
VERSION: str = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
PINS = (ROOT / "constraints.txt", HERE / "constraints.txt")

EXE = ".exe" if sys.platform == "win32" else ""
# The two programs share a folder, so their names must differ by more than case.
CONSOLE = "stormdesk"
WINDOWED = "stormdesk-window"
PORTABLE_WINDOWED = "Start StormDesk"
PORTABLE_DATA = "StormDesk data"  # as machine.PORTABLE_DATA, which cannot be imported before the build's environment
CONTENTS = "program"
NOTICES = "THIRD-PARTY-NOTICES.txt"


def scripts(environment: Path) -> Path:
    """The folder of a virtual environment's programs."""
    return environment / ("Scripts" if sys.platform == "win32" else "bin")
