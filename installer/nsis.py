"""The Windows installer."""

import os
import shutil
import subprocess
import sys
from pathlib import Path, PureWindowsPath

from installer import signing
from installer.layout import CONSOLE, HERE, VERSION, WINDOWED


def makensis() -> str | None:
    return shutil.which("makensis") or shutil.which("makensis", path=rf"{os.environ.get('PROGRAMFILES(X86)')}\NSIS")


def pack(frozen: Path, icon: Path, stage: Path, out: Path, *more: str) -> Path:
    if not (compiler := makensis()):
        sys.exit("The installer needs NSIS 3. Install it, and run this again.")
    stage.mkdir(parents=True)
    (stage / "remove.nsh").write_text(removal(frozen), encoding="utf-8-sig")
    values = {
        "VERSION": VERSION,
        "FILES": frozen / "*",
        "KILOBYTES": sum(each.stat().st_size for each in frozen.rglob("*")) // 1024,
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
    """Each installed file by name, and each folder only if that empties it, so that nothing of the user's can go."""
    lines = []
    for path in sorted(frozen.rglob("*"), reverse=True):
        name = str(PureWindowsPath(path.relative_to(frozen))).replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"\n')
    return "".join(lines)
