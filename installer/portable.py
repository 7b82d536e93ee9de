"""The folder for a USB drive, as an archive."""

import shutil
import sys
import tarfile
from pathlib import Path

from installer.layout import EXE, PORTABLE_DATA, PORTABLE_WINDOWED, WINDOWED

_ABOUT = f"""StormDesk keeps its settings, operations and backups in this folder, because it lies beside the program.

To upgrade, unpack the new release somewhere else and move this whole folder into it, in place of its empty
"{PORTABLE_DATA}". Quit StormDesk before you unplug the drive.
"""


def pack(frozen: Path, stage: Path, stem: Path) -> Path:
    folder = shutil.copytree(frozen, stage / "StormDesk")
    (folder / f"{WINDOWED}{EXE}").rename(folder / f"{PORTABLE_WINDOWED}{EXE}")
    (folder / PORTABLE_DATA).mkdir()
    # This note also keeps the folder from being empty, which some unpackers would drop.
    (folder / PORTABLE_DATA / "About this folder.txt").write_text(_ABOUT, encoding="utf-8")
    if sys.platform == "win32":
        return Path(shutil.make_archive(str(stem), "zip", stage, folder.name))
    out = Path(f"{stem}.tar.gz")
    with tarfile.open(out, "w:gz", compresslevel=6) as archive:
        archive.add(folder, folder.name)
    return out
