"""Putting a report on the disk, whole or not at all."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from stormdesk.model.errors import Refusal


def check_destination(out: Path, operation: Path | None) -> None:
    """Refuse what is sure to fail before any time goes into the report."""
    with _explained(out):
        if out.is_dir():
            raise Refusal(f"{out} is a folder. Give a file name, such as {out / 'report.pdf'}.")
        if not out.parent.is_dir():
            raise Refusal(f"Cannot write {out}: there is no folder {out.parent}.")
        if out.exists() and operation and operation.exists() and out.samefile(operation):
            raise Refusal(f"{out} is the operation file itself. Choose another name for the report.")
        # `save` renames a new file over the old one, which would replace even a read-only file.
        if out.exists() and not os.access(out, os.W_OK):
            raise Refusal(f"Cannot write {out}: it is read-only. Choose another name.")


def save(data: bytes, out: Path) -> None:
    """Write the data beside `out`, and rename it into place once it is whole."""
    partial = out.with_name(f".{secrets.token_hex(6)}.partial")
    try:
        with _explained(out), partial.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with _explained(out, denied="it is locked. Close it in the program that has it open, or choose another name"):
            partial.replace(out)
    finally:
        with suppress(OSError):
            partial.unlink()


@contextmanager
def _explained(out: Path, denied: str = "you may not write in that folder") -> Iterator[None]:
    """Turn the system's error into a refusal. `denied` is the cause to give for a `PermissionError`."""
    try:
        yield
    except OSError as error:
        cause = error.strerror or error
        if isinstance(error, PermissionError):
            cause = denied
        raise Refusal(f"Cannot write {out}: {cause}.") from None
