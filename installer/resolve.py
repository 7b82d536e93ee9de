"""Check that every pinned package has a wheel for Windows and for macOS: python -m installer.resolve

`pip download --platform` alone judges markers by the system it runs on, so they are judged here instead.
"""

import subprocess
import sys
import tempfile
import tomllib
import zipfile
from collections.abc import Iterable
from importlib import metadata
from itertools import product
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from installer.layout import PINS, ROOT

_WINDOWS = {"sys_platform": "win32", "platform_system": "Windows", "os_name": "nt"}
_MAC = {"sys_platform": "darwin", "platform_system": "Darwin", "os_name": "posix"}
_SYSTEMS = {
    "win_amd64": _WINDOWS | {"platform_machine": "AMD64"},
    "macosx_14_0_arm64": _MAC | {"platform_machine": "arm64"},
    "macosx_14_0_x86_64": _MAC | {"platform_machine": "x86_64"},
}
_PYTHONS = ("3.11", "3.14")


def resolve(wanted: Iterable[Requirement], system: str, python: str, folder: Path) -> set[str]:
    """Download the packages and all that they need on that system, and give their names."""
    markers = _SYSTEMS[system] | {"python_version": python, "python_full_version": f"{python}.0"}
    target = (f"--platform={system}", f"--python-version={python}", "--only-binary=:all:", "--no-deps")
    pip = (sys.executable, "-m", "pip", "download", "--quiet", "--disable-pip-version-check", f"--dest={folder}")
    constraints = [f"--constraint={pins}" for pins in PINS]
    seen: set[Requirement] = set()
    while new := set(wanted) - seen:
        seen |= new
        names = [f"{package.name}{package.specifier}" for package in new]
        if subprocess.call([*pip, *target, *constraints, *names]):
            sys.exit(f"The pins do not resolve for {system} with Python {python}.")
        wanted = []
        for package in new:
            wanted += [need for need in _needs(package.name, folder) if _applies(need, markers, package.extras)]
    return {canonicalize_name(package.name) for package in seen}


def _applies(need: Requirement, markers: dict[str, str], extras: Iterable[str]) -> bool:
    if not need.marker:
        return True
    return any(need.marker.evaluate(markers | {"extra": extra}) for extra in ("", *extras))


def _needs(name: str, folder: Path) -> list[Requirement]:
    """The requirements that a downloaded wheel declares."""
    [wheel] = [path for path in folder.iterdir() if _package_of(path) == canonicalize_name(name)]
    with zipfile.ZipFile(wheel) as archive:
        [about] = [path for path in zipfile.Path(archive).iterdir() if path.name.endswith(".dist-info")]
        return list(map(Requirement, metadata.PathDistribution(about).requires or ()))


def _package_of(wheel: Path) -> str:
    return canonicalize_name(wheel.name.split("-")[0])


def main() -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = [*project["dependencies"], *project["optional-dependencies"]["dev"], "pyinstaller", "hatchling"]
    lines = [line for pins in PINS for line in pins.read_text(encoding="utf-8").splitlines()]
    pinned = {canonicalize_name(line.partition("==")[0]) for line in lines}
    for system, python in product(_SYSTEMS, _PYTHONS):
        with tempfile.TemporaryDirectory() as folder:
            names = resolve(map(Requirement, wanted), system, python, Path(folder))
        unpinned = names - pinned - {"setuptools"}  # setuptools comes with the environment
        if unpinned:
            sys.exit(f"Needed on {system}, and not pinned: {', '.join(sorted(unpinned))}")
        print(f"ok: {system}, Python {python}: {len(names)} packages", flush=True)


if __name__ == "__main__":
    main()
