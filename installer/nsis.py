"""The Windows installer."""

import os
import shutil
import subprocess
import sys
from pathlib import Path, PureWindowsPath

from installer import signing
from installer.layout import CONSOLE, HERE, VERSION, WINDOWED


def makensis() -> str | None:
    """The path of NSIS's compiler, if it is installed."""
    return shutil.which("makensis") or shutil.which("makensis", path=rf"{os.environ.get('PROGRAMFILES(X86)')}\NSIS")


def pack(frozen: Path, icon: Path, stage: Path, out: Path, *more: str) -> Path:
    """Make the installer. `more` are further options for NSIS."""
    compiler = makensis()
    if not compiler:
        sys.exit("The installer needs NSIS 3. Install it, and run this again.")
    stage.mkdir(parents=True)
    (stage / "remove.nsh").write_text(removal(frozen), encoding="utf-8-sig")
    values = {
        "VERSION": VERSION,
        "FILES": frozen / "*",
        "KILOBYTES": sum(path.stat().st_size for path in frozen.rglob("*")) // 1024,
        "REMOVAL": stage / "remove.nsh",
        "ICON": icon,
        "OUT": out,
        "CONSOLE": f"{CONSOLE}.exe",
        "WINDOWED": f"{WINDOWED}.exe",
    }
    if signing.command():
        values["SIGN"] = f'"{sys.executable}" "{signing.__file__}"'
    defines = [f"-D{name}={value}" for name, value in values.items()]
    subprocess.run([compiler, "-V2", "-WX", *defines, *more, str(HERE / "windows" / "stormdesk.nsi")], check=True)
    signing.sign([out])
    return out


def removal(frozen: Path) -> str:
    """The script that removes files by name and folders only if empty, so that nothing of the user's can go."""
    lines = []
    for path in sorted(frozen.rglob("*"), reverse=True):
        name = str(PureWindowsPath(path.relative_to(frozen))).replace("$", "$$")
        instruction = "RMDir" if path.is_dir() else "Delete"
        lines.append(f'{instruction} "$INSTDIR\\{name}"\n')
    return "".join(lines)
