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
        # A rename would replace it regardless.
        if out.exists() and not os.access(out, os.W_OK):
            raise Refusal(f"Cannot write {out}: it is read-only. Choose another name.")


def save(data: bytes, out: Path) -> None:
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
    try:
        yield
    except OSError as error:
        cause = denied if isinstance(error, PermissionError) else error.strerror or error
        raise Refusal(f"Cannot write {out}: {cause}.") from None
