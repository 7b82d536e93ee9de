"""The package for Debian and Ubuntu."""

import shutil
import stat
import subprocess
import sys
from pathlib import Path

from installer.layout import CONSOLE, HERE, NOTICES, ROOT, VERSION, WINDOWED

_DESKTOP_FILES = {
    "applications/stormdesk.desktop": HERE / "linux" / "stormdesk.desktop",
    "mime/packages/stormdesk.xml": HERE / "linux" / "stormdesk.xml",
    "icons/hicolor/256x256/apps/stormdesk.png": ROOT / "resources" / "icon.png",
}


def pack(frozen: Path, stage: Path, out: Path) -> Path:
    """Make the .deb. It has no scripts: dpkg's triggers refresh the menus, and removing it touches no one's files."""
    if not shutil.which("dpkg-shlibdeps"):
        sys.exit("The .deb needs dpkg-shlibdeps: sudo apt-get install -y dpkg-dev")
    tree = stage / "debian" / "stormdesk"  # where dpkg-shlibdeps expects it
    _lay_out(frozen, tree)
    architecture = _output("dpkg", "--print-architecture")
    control = (HERE / "linux" / "control").read_text(encoding="utf-8")
    kilobytes = sum(path.lstat().st_size // 1024 + 1 for path in tree.rglob("*"))
    (tree / "DEBIAN").mkdir()
    fields = {"version": VERSION, "architecture": architecture, "size": kilobytes, "depends": _depends(stage, tree)}
    (tree / "DEBIAN" / "control").write_text(control.format(**fields), encoding="utf-8")
    _set_permissions(tree)
    package = out / f"stormdesk_{VERSION}_{architecture}.deb"
    _output("dpkg-deb", "--root-owner-group", "-Zxz", "-z2", "--build", tree, package)
    return package


def _lay_out(frozen: Path, tree: Path) -> None:
    shutil.copytree(frozen, tree / "opt" / "stormdesk")
    (tree / "usr" / "bin").mkdir(parents=True)
    for name in (CONSOLE, WINDOWED):
        (tree / "usr" / "bin" / name).symlink_to(f"/opt/stormdesk/{name}")
    shared_files = _DESKTOP_FILES | {"doc/stormdesk/copyright": frozen / NOTICES}
    for place, source in shared_files.items():
        path = tree / "usr" / "share" / place
        path.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, path)


def _set_permissions(tree: Path) -> None:
    """Make everything readable by all, whatever the builder's umask."""
    for path in (tree, *tree.rglob("*")):
        if not path.is_symlink():
            executable = path.is_dir() or path.stat().st_mode & stat.S_IXUSR
            path.chmod(0o755 if executable else 0o644)


def _depends(stage: Path, tree: Path) -> str:
    """The packages, and their least versions, for what the build links to and does not carry."""
    (stage / "debian" / "control").write_text("Source: stormdesk\n\nPackage: stormdesk\nArchitecture: any\n")
    compiled = [path for path in (tree / "opt").rglob("*") if path.is_file() and _is_elf(path)]
    folders = [f"-l{folder}" for folder in sorted({path.parent for path in compiled})]
    found = _output("dpkg-shlibdeps", "-O", "--ignore-missing-info", "--warnings=0", *folders, *compiled, folder=stage)
    return found.removeprefix("shlibs:Depends=")


def _is_elf(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) == b"\x7fELF"


def _output(*command: str | Path, folder: Path | None = None) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{command[0]} failed:\n{done.stderr}")
    return done.stdout.strip()
