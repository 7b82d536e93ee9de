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
    """Download them and all that they need there, and give their names."""
    markers = _SYSTEMS[system] | {"python_version": python, "python_full_version": f"{python}.0"}
    target = (f"--platform={system}", f"--python-version={python}", "--only-binary=:all:", "--no-deps")
    pip = (sys.executable, "-m", "pip", "download", "--quiet", "--disable-pip-version-check", f"--dest={folder}")
    seen: set[Requirement] = set()
    while new := set(wanted) - seen:
        seen |= new
        names = [f"{each.name}{each.specifier}" for each in new]
        if subprocess.call([*pip, *target, *(f"--constraint={each}" for each in PINS), *names]):
            sys.exit(f"The pins do not resolve for {system} with Python {python}.")
        wanted = [
            need
            for each in new
            for need in _needs(each.name, folder)
            if not need.marker or any(need.marker.evaluate(markers | {"extra": x}) for x in ("", *each.extras))
        ]
    return {canonicalize_name(each.name) for each in seen}


def _needs(name: str, folder: Path) -> list[Requirement]:
    [wheel] = [
        each for each in folder.iterdir() if canonicalize_name(each.name.split("-")[0]) == canonicalize_name(name)
    ]
    with zipfile.ZipFile(wheel) as archive:
        [about] = [each for each in zipfile.Path(archive).iterdir() if each.name.endswith(".dist-info")]
        return list(map(Requirement, metadata.PathDistribution(about).requires or ()))


def main() -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = [*project["dependencies"], *project["optional-dependencies"]["dev"], "pyinstaller", "hatchling"]
    lines = [line for each in PINS for line in each.read_text(encoding="utf-8").splitlines()]
    pinned = {canonicalize_name(line.partition("==")[0]) for line in lines}
    for system, python in ((system, python) for system in _SYSTEMS for python in _PYTHONS):
        with tempfile.TemporaryDirectory() as folder:
            names = resolve(map(Requirement, wanted), system, python, Path(folder))
        if loose := names - pinned - {"setuptools"}:  # which comes with the environment
            sys.exit(f"Needed on {system}, and not pinned: {', '.join(sorted(loose))}")
        print(f"ok: {system}, Python {python}: {len(names)} packages", flush=True)


if __name__ == "__main__":
    main()
