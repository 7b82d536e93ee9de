"""Build what this system can, into dist/, and try it: python -m installer.build

It needs only Python: the tools go into an environment of its own, under build/.
"""

import argparse
import os
import platform
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from installer import debian, nsis, portable, signing, smoke
from installer.layout import HERE, NOTICES, PINS, ROOT, VERSION, scripts


def run(*command: object, folder: Path) -> None:
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    if subprocess.call([str(word) for word in command], cwd=folder, env=environment):
        sys.exit(f"This failed; the cause is above: {' '.join(map(str, command))}")


def make_wheel(work: Path, out: Path) -> Path:
    """Build the wheel and install it, so that what is frozen is exactly what the wheel holds."""
    python = scripts(work / "venv") / "python"
    wheel = out / f"stormdesk-{VERSION}-py3-none-any.whl"
    run(sys.executable, "-m", "venv", work / "venv", folder=work)
    pip = (python, "-m", "pip", "--quiet", "--disable-pip-version-check")
    install = (*pip, "install", *(f"--constraint={pins}" for pins in PINS))
    run(*install, "pyinstaller", "hatchling", folder=work)
    run(*pip, "wheel", "--no-deps", "--no-build-isolation", "--wheel-dir", out, ROOT, folder=work)
    run(*install, "--force-reinstall", "--no-deps", wheel, folder=work)
    run(*install, wheel, folder=work)
    return wheel


def freeze(work: Path) -> Path:
    places = ("--workpath", work / "pyinstaller", "--distpath", work / "frozen")
    options = ("--noconfirm", "--clean", "--log-level=WARN")
    run(scripts(work / "venv") / "python", "-m", "PyInstaller", *options, *places, HERE / "stormdesk.spec", folder=work)
    frozen = work / "frozen" / "StormDesk"
    shutil.copy(work / "pyinstaller" / "stormdesk" / NOTICES, frozen)
    if sys.platform == "linux":
        # Only Python's own libraries are stripped: strip damages those that a wheel's maker has patched.
        libraries = [*frozen.glob("*/libpython3*"), *frozen.glob("*/*/lib-dynload/*.so")]
        if libraries:
            run("strip", "--strip-debug", *libraries, folder=work)
    if sys.platform == "win32":
        signing.sign_folder(frozen)
    return frozen


def packages(frozen: Path, work: Path, out: Path) -> Iterator[Path]:
    """Make each archive and installer that this system has, and give its path."""
    system = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
    name = f"StormDesk-{VERSION}-{system}-{platform.machine().lower()}"
    if sys.platform == "darwin":
        yield _mac_archive(frozen, work / "mac", out / f"{name}.zip")
        return
    yield portable.pack(frozen, work / "portable", out / f"{name}-portable")
    if sys.platform == "win32":
        icon = work / "pyinstaller" / "stormdesk" / "stormdesk.ico"
        yield nsis.pack(frozen, icon, work / "nsis", out / f"{name}-setup.exe")
    elif shutil.which("dpkg-deb"):
        yield debian.pack(frozen, work / "deb", out)


def _mac_archive(frozen: Path, stage: Path, out: Path) -> Path:
    """Zip the application with ditto, which keeps the links and signatures inside it."""
    stage.mkdir()
    run("ditto", frozen.with_suffix(".app"), stage / "StormDesk.app", folder=stage)
    shutil.copy(frozen / NOTICES, stage)
    run("ditto", "-c", "-k", stage, out, folder=stage)
    return out


def _megabytes(path: Path) -> str:
    files = [file for file in (path, *path.rglob("*")) if file.is_file()]
    size = sum(file.lstat().st_size for file in files)
    return f"{size / 1e6:6.1f} MB  {path}"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m installer.build", description=__doc__)
    parser.add_argument("--work", type=Path, default=ROOT / "build", metavar="DIR", help="by default, build/")
    parser.add_argument("--out", type=Path, default=ROOT / "dist", metavar="DIR", help="by default, dist/")
    args = parser.parse_args()
    work = args.work.resolve() / "installer"
    out = args.out.resolve()
    for stage in ("frozen", "portable", "nsis", "deb", "mac"):
        shutil.rmtree(work / stage, ignore_errors=True)
    for folder in (work, out):
        folder.mkdir(parents=True, exist_ok=True)
    wheel = make_wheel(work, out)
    frozen = freeze(work)
    if sys.platform == "darwin":
        smoke.try_folder(frozen.with_suffix(".app") / "Contents" / "MacOS")
    else:
        smoke.try_folder(frozen)
    for built in (frozen, wheel, *packages(frozen, work, out)):
        print(_megabytes(built))


if __name__ == "__main__":
    main()
