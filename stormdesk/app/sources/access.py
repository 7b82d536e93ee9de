"""What this computer, and not the operation, knows of a source: its secrets, and whether its user wants it read.

A file can come from anywhere, so naming a host in it must never be enough to have that host contacted.
"""

from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from threading import Thread

import msgspec

from stormdesk.app.sources.addresses import HIDDEN, is_url
from stormdesk.app.sources.reader import Access
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import derived_id
from stormdesk.model.sources.facts import SourceSettings
from stormdesk.system import machine, secrets
from stormdesk.system.permissions import make_folder

_SERVICE = "StormDesk source"
# An operation that is opened again to write its report must not fill up with the calls of the days since.
_LAPSES_AFTER = timedelta(hours=24)

_given_this_run: dict[Path, datetime] = {}  # for a home folder that cannot be written


def keep_access(settings: SourceSettings, access: Access) -> bool:
    """False when a secret will be forgotten at exit."""
    if access == Access(settings.address):
        return True
    return secrets.keep(_SERVICE, _account(settings), msgspec.json.encode(access).decode())


def find_access(settings: SourceSettings) -> Access:
    """Secrets are kept under the whole address, so none is ever sent to an address that has been changed."""
    if not may_have_secrets(settings):
        return Access(settings.address)
    with suppress(msgspec.DecodeError):
        return msgspec.json.decode(secrets.find(_SERVICE, _account(settings)), type=Access)
    if HIDDEN in settings.address:
        raise Refusal("This computer does not have the secret part of its address. Enter the whole address again.")
    return Access(settings.address)


def may_have_secrets(settings: SourceSettings) -> bool:
    return is_url(settings.address) and ("@" in settings.address or HIDDEN in settings.address)


def holds_password(settings: SourceSettings) -> bool:
    """It may wait for the keyring."""
    with suppress(Refusal):
        return bool(find_access(settings).password)
    return False


def forget_access(settings: SourceSettings) -> None:
    """It does not wait for the keyring."""
    if may_have_secrets(settings):
        Thread(target=secrets.forget, args=(_SERVICE, _account(settings)), daemon=True).start()


def _account(settings: SourceSettings) -> str:
    return f"{settings.address} ({settings.id})"


def allow(settings: SourceSettings, operation: str, now: datetime) -> None:
    """Records that this computer's user wants the source read into this operation."""
    path = _folder(settings) / derived_id(operation)
    _given_this_run[path] = now
    with suppress(OSError):
        make_folder(path.parent)
        path.write_text(now.isoformat(), encoding="utf-8")


def is_allowed(settings: SourceSettings, operation: str, now: datetime) -> bool:
    given = _given(settings, operation)
    return given is not None and now - given < _LAPSES_AFTER


def was_allowed(settings: SourceSettings, operation: str) -> bool:
    """Whether this computer has read it into the operation, however long ago."""
    return _given(settings, operation) is not None


def allow_familiar(sources: Iterable[SourceSettings], operation: str, now: datetime) -> None:
    """An operation has taken on these sources from another. This computer reads those that it has read before."""
    for settings in sources:
        with suppress(OSError):
            if _folder(settings).is_dir():
                allow(settings, operation, now)


def _given(settings: SourceSettings, operation: str) -> datetime | None:
    path = _folder(settings) / derived_id(operation)
    with suppress(OSError, ValueError):
        return _given_this_run.get(path) or datetime.fromisoformat(path.read_text(encoding="utf-8"))
    return None


def _folder(settings: SourceSettings) -> Path:
    return machine.home() / "sources" / derived_id(settings.kind, settings.address)
