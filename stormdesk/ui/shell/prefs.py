"""What the window remembers on this computer: its look and layout, recent operations, and text not yet entered."""

from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import TypeVar

import msgspec
from msgspec import Struct, field

from stormdesk.model.ids import derived_id
from stormdesk.system import machine
from stormdesk.system.permissions import make_folder
from stormdesk.ui.widgets.theme import USUAL_SIZE

T = TypeVar("T", bound=Struct)
_MOST_RECENT = 8


class Prefs(Struct):
    """This computer's settings. The field names are those of settings.json."""

    theme: str = "night"
    text_size: int = USUAL_SIZE
    recent: list[str] = []  # newest first. Never a drill, which must not be what opens on the real night.
    operator: str = ""  # who is at this desk, when that is not the login name
    folder: str = ""  # where a file was last picked
    home: str = ""  # where these settings were when they were saved, so that paths can follow a stick


class WindowLayout(Struct):
    """The window's place and panes. It has its own file, so that a fault in it cannot cost the other settings."""

    place: tuple[int, int, int, int] | None = None  # left, top, width and height when not maximized
    maximized: bool = field(default=False, name="maximised")
    shares: dict[str, int] = {}  # the percentage of each splitter that its first pane has


class FormDraft(Struct):
    """A form that is filled in, wholly or partly, and not yet entered."""

    command: str
    values: dict[str, str]
    when: str = ""


class MaydayDraft(Struct):
    """A Mayday that was declared while nothing could be saved."""

    declaration: FormDraft
    declared: datetime
    details: dict[str, str]


class Drafts(Struct):
    """All that has been typed for one operation and not yet entered."""

    line: str = ""
    forms: list[FormDraft] = []
    mayday: MaydayDraft | None = None


def load_prefs() -> Prefs:
    prefs = _load(machine.home() / "settings.json", Prefs)
    prefs.recent = [machine.moved_path(path, prefs.home) for path in prefs.recent]
    prefs.folder = machine.moved_path(prefs.folder, prefs.home) or str(machine.portable_home() or "")
    prefs.home = str(machine.home().resolve())
    return prefs


def change_prefs(**changes: object) -> None:
    _save(machine.home() / "settings.json", msgspec.structs.replace(load_prefs(), **changes))


def remember(path: Path) -> None:
    """Put an operation first among the recent ones."""
    recent = dict.fromkeys([str(path.resolve()), *load_prefs().recent])
    change_prefs(recent=list(recent)[:_MOST_RECENT])


def load_layout() -> WindowLayout:
    return _load(machine.home() / "layout.json", WindowLayout)


def save_layout(layout: WindowLayout) -> None:
    _save(machine.home() / "layout.json", layout)


def load_drafts(operation: str) -> Drafts:
    return _load(_drafts_file(operation), Drafts)


def has_drafts(operation: str) -> bool:
    return load_drafts(operation) != Drafts()


def save_drafts(operation: str, drafts: Drafts) -> None:
    if drafts == Drafts():
        with suppress(OSError):
            _drafts_file(operation).unlink()
    else:
        _save(_drafts_file(operation), drafts)


def _drafts_file(operation: str) -> Path:
    return machine.home() / "drafts" / f"{derived_id(operation)}.json"


def _load(path: Path, kind: type[T]) -> T:
    try:
        return msgspec.json.decode(path.read_bytes(), type=kind)
    except (OSError, UnicodeError, msgspec.DecodeError):
        return kind()


def _save(path: Path, value: Struct) -> None:
    """None of this is the record, so a failure to keep it must not get in the way of the work."""
    with suppress(OSError, UnicodeError):
        make_folder(path.parent)
        partial = path.with_suffix(".partial")
        partial.write_bytes(msgspec.json.encode(value))
        partial.replace(path)
