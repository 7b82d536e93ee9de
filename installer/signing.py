"""Signing a Windows build, when STORMDESK_SIGN gives a command that signs the files named after it.

NSIS runs this file to sign the uninstaller, so it uses only the standard library.
"""

import os
import shlex
import struct
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

_CODE = (".exe", ".dll", ".pyd")
_AT_ONCE = 40  # files, which keeps a command line within Windows' limit
_PE32_PLUS = 0x20B


def command() -> list[str]:
    """The signing command; empty when nothing is to be signed. The setting is quoted as for a POSIX shell."""
    return shlex.split(os.environ.get("STORMDESK_SIGN", ""))


def sign_folder(folder: Path) -> None:
    """Sign every program and library that its maker has not: Smart App Control judges each as it is loaded."""
    if command():
        sign([path for path in sorted(folder.rglob("*")) if path.suffix.lower() in _CODE and not is_signed(path)])


def sign(files: Sequence[Path]) -> None:
    if not command():
        return
    for start in range(0, len(files), _AT_ONCE):
        if subprocess.call([*command(), *files[start : start + _AT_ONCE]]):
            sys.exit("The command in STORMDESK_SIGN failed; the cause is above.")
    for path in files:
        if not is_signed(path):
            sys.exit(f"The command in STORMDESK_SIGN left {path} unsigned.")


def is_signed(path: Path) -> bool:
    """Whether it has a certificate table, the fifth of a PE file's data directories. Its trust is Windows' to judge."""
    data = path.read_bytes()
    optional_header = struct.unpack_from("<I", data, 0x3C)[0] + 24
    (kind,) = struct.unpack_from("<H", data, optional_header)
    directories = optional_header + (112 if kind == _PE32_PLUS else 96)
    _, size = struct.unpack_from("<II", data, directories + 4 * 8)
    return bool(size)


if __name__ == "__main__":
    sign([Path(name) for name in sys.argv[1:]])
