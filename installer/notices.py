"""The license notices of everything that a build carries, from the packages as they are installed."""

import json
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from installer.layout import CONTENTS, HERE, VERSION

_LICENSE_FILE = re.compile(r"\.dist-info/licenses/|(^|/)(licen[cs]e|copying|notice)[^/]*$", re.IGNORECASE)
_CODE = (".py", ".pyc", ".pyi")
_TEXTS = HERE / "third-party"
_QT = ("pyside6-essentials", "shiboken6")  # their wheels carry no license text


def write(out: Path, binaries: Iterable[str] = ()) -> None:
    """`binaries` are the build's compiled files, for the sake of those that came from the system."""
    packages = [*dependencies("stormdesk")]
    contents = "\n".join(f"  {each.name} {each.version}: {_license_name(each)}" for each in packages)
    opening = _read(_TEXTS / "opening.txt").format(
        version=VERSION, qt=metadata.version("PySide6-Essentials"), folder=CONTENTS, packages=contents
    )
    sections = [
        *((name, _read(_TEXTS / f"{name}.txt")) for name in ("LGPL-3.0", "GPL-3.0")),
        (f"Python {platform.python_version()}", _python_license()),
        *((f"{each.name} {each.version}", _notice(each)) for each in (*packages, *_launcher())),
        *_system_notices(binaries),
    ]
    rule = "=" * 78
    out.write_text(opening + "".join(f"\n\n{rule}\n{name}\n{rule}\n\n{text}" for name, text in sections), "utf-8")


def dependencies(name: str) -> list[metadata.Distribution]:
    """Everything that the package needs on this system, at any remove."""
    seen, waiting = set[tuple[str, str]](), [(name, "")]
    while waiting:
        package, extra = waiting.pop()
        for need in map(Requirement, metadata.requires(package) or ()):
            if need.marker is None or need.marker.evaluate({"extra": extra}):
                new = {(str(canonicalize_name(need.name)), each) for each in ("", *need.extras)} - seen
                seen |= new
                waiting += new
    return [metadata.distribution(each) for each in sorted({package for package, _ in seen})]


def _launcher() -> Iterator[metadata.Distribution]:
    return iter(metadata.distributions(name="pyinstaller"))


def _license_name(package: metadata.Distribution) -> str:
    def field(name: str) -> list[str]:
        return package.metadata.get_all(name) or []

    classified = [each.rpartition(" :: ")[2] for each in field("Classifier") if each.startswith("License ::")]
    short = [each for each in field("License") if len(each) < 60]
    return next(iter([*field("License-Expression"), *short, *classified]), "see its text below")


def _notice(package: metadata.Distribution) -> str:
    files = [each for each in package.files or () if _LICENSE_FILE.search(each.as_posix()) and each.suffix not in _CODE]
    texts = [f"--- {each.name}\n\n{_read(Path(each.locate()))}" for each in files]
    if canonicalize_name(package.name) in _QT:
        return "Used under the LGPL-3.0, which is given above.\n"
    if not texts:
        sys.exit(f"{package.name} has no licence text to ship. Give it one in installer/notices.py.")
    built_in = "".join(f"  {each}\n" for each in _built_in(package))
    return "\n".join([*texts, *([f"--- Built into it, by its own bill of materials\n\n{built_in}"] * bool(built_in))])


def _built_in(package: metadata.Distribution) -> list[str]:
    bills = [each for each in package.files or () if each.parent.name == "sboms" and each.suffix == ".json"]
    lines = set()
    for part in (part for bill in bills for part in json.loads(bill.read_text()).get("components", ())):
        names = (each.get("expression") or each.get("license", {}).get("id") for each in part.get("licenses", ()))
        lines.add(f"{part['name']} {part.get('version', '')}: {', '.join(filter(None, names))}".rstrip(": "))
    return sorted(lines)


def _python_license() -> str:
    places = [Path(folder, "LICENSE.txt") for folder in (sysconfig.get_path("stdlib"), sys.base_prefix)]
    places.append(Path(sys.base_prefix, "LICENSE_PYTHON.txt"))
    return _read(next(filter(Path.is_file, places), places[0]))


def _system_notices(binaries: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Debian's copyright file for each library taken from it."""
    paths = [Path(each).resolve() for each in binaries]
    patterns = [f"*{path.as_posix().removeprefix('/usr')}" for path in paths if path.is_relative_to("/usr/lib")]
    if patterns and shutil.which("dpkg-query"):
        owners = subprocess.run(["dpkg-query", "--search", *patterns], capture_output=True, text=True, check=True)
        for name in sorted({line.partition(":")[0] for line in owners.stdout.splitlines()}):
            yield name, _read(Path("/usr/share/doc", name, "copyright"))


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")
