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
from typing import Any

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from installer.layout import CONTENTS, HERE, VERSION

_LICENSE_FILE = re.compile(r"\.dist-info/licenses/|(^|/)(licen[cs]e|copying|notice)[^/]*$", re.IGNORECASE)
_CODE = (".py", ".pyc", ".pyi")
_TEXTS = HERE / "third-party"
_QT = ("pyside6-essentials", "shiboken6")  # their wheels carry no license text
_RULE = "=" * 78
_LONGEST_LICENSE_NAME = 60  # some packages put the whole text in that field


def write(out: Path, binaries: Iterable[str] = ()) -> None:
    """Write the notices. `binaries` are the build's compiled files, for the sake of those that came from the system."""
    packages = dependencies("stormdesk")
    contents = "\n".join(f"  {package.name} {package.version}: {_license_name(package)}" for package in packages)
    text = _read(_TEXTS / "opening.txt").format(
        version=VERSION, qt=metadata.version("PySide6-Essentials"), folder=CONTENTS, packages=contents
    )

    sections = [(name, _read(_TEXTS / f"{name}.txt")) for name in ("LGPL-3.0", "GPL-3.0")]
    sections.append((f"Python {platform.python_version()}", _python_license()))
    launcher = metadata.distributions(name="pyinstaller")
    for package in (*packages, *launcher):
        sections.append((f"{package.name} {package.version}", _notice(package)))
    sections += _system_notices(binaries)
    for title, notice in sections:
        text += f"\n\n{_RULE}\n{title}\n{_RULE}\n\n{notice}"
    out.write_text(text, "utf-8")


def dependencies(name: str) -> list[metadata.Distribution]:
    """Everything that the package needs on this system, at any remove."""
    seen: set[tuple[str, str]] = set()  # each is a package and one of its extras
    waiting = [(name, "")]
    while waiting:
        package, extra = waiting.pop()
        for need in map(Requirement, metadata.requires(package) or ()):
            if need.marker is None or need.marker.evaluate({"extra": extra}):
                new = {(str(canonicalize_name(need.name)), its_extra) for its_extra in ("", *need.extras)} - seen
                seen |= new
                waiting += new
    names = {package for package, _ in seen}
    return [metadata.distribution(package) for package in sorted(names)]


def _license_name(package: metadata.Distribution) -> str:
    def field(name: str) -> list[str]:
        return package.metadata.get_all(name) or []

    short = [text for text in field("License") if len(text) < _LONGEST_LICENSE_NAME]
    classified = [text.rpartition(" :: ")[2] for text in field("Classifier") if text.startswith("License ::")]
    names = field("License-Expression") + short + classified
    return names[0] if names else "see its text below"


def _notice(package: metadata.Distribution) -> str:
    if canonicalize_name(package.name) in _QT:
        return "Used under the LGPL-3.0, which is given above.\n"
    texts = []
    for file in package.files or ():
        if _LICENSE_FILE.search(file.as_posix()) and file.suffix not in _CODE:
            texts.append(f"--- {file.name}\n\n{_read(Path(file.locate()))}")
    if not texts:
        sys.exit(f"{package.name} has no license text to ship. Give it one in installer/notices.py.")
    built_in = "".join(f"  {line}\n" for line in _built_in(package))
    if built_in:
        texts.append(f"--- Built into it, by its own bill of materials\n\n{built_in}")
    return "\n".join(texts)


def _built_in(package: metadata.Distribution) -> list[str]:
    """A line for each component in the package's bills of materials."""
    lines: set[str] = set()
    for file in package.files or ():
        if file.parent.name == "sboms" and file.suffix == ".json":
            components = json.loads(file.read_text()).get("components", ())
            lines.update(map(_component_line, components))
    return sorted(lines)


def _component_line(component: dict[str, Any]) -> str:
    licenses = []
    for entry in component.get("licenses", ()):
        name = entry.get("expression") or entry.get("license", {}).get("id")
        if name:
            licenses.append(name)
    return f"{component['name']} {component.get('version', '')}: {', '.join(licenses)}".rstrip(": ")


def _python_license() -> str:
    places = [Path(folder, "LICENSE.txt") for folder in (sysconfig.get_path("stdlib"), sys.base_prefix)]
    places.append(Path(sys.base_prefix, "LICENSE_PYTHON.txt"))
    return _read(next(filter(Path.is_file, places), places[0]))


def _system_notices(binaries: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Debian's copyright file for each library taken from it."""
    paths = [Path(binary).resolve() for binary in binaries]
    patterns = [f"*{path.as_posix().removeprefix('/usr')}" for path in paths if path.is_relative_to("/usr/lib")]
    if patterns and shutil.which("dpkg-query"):
        owners = subprocess.run(["dpkg-query", "--search", *patterns], capture_output=True, text=True, check=True)
        for name in sorted({line.partition(":")[0] for line in owners.stdout.splitlines()}):
            yield name, _read(Path("/usr/share/doc", name, "copyright"))


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")
