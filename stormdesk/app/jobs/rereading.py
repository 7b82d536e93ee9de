"""Jobs that read the whole operation again. Qt is not imported here, since a large one's run in another process."""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import TypeVar

from stormdesk.app.jobs.process import Progress, in_a_process
from stormdesk.desk import Desk
from stormdesk.model.entry import Author

T = TypeVar("T")
LARGE = 15_000  # entries; past this, a second copy of the operation costs more than starting a process


def aside(desk: Desk, work: Callable[[Progress], T]) -> Callable[[Progress], T]:
    """`work` must be picklable, and safe to repeat."""
    return partial(in_a_process, work) if len(desk.op.ledger.entries) > LARGE else work


def without_progress(work: Callable[[], T], _: Progress) -> T:
    return work()


def writing(desk: Desk, write: Callable[..., T]) -> Callable[[Path, Progress], T]:
    """What calls `write(desk, out, progress=...)` with a desk of its own, as of now.

    It is told of the damage that this desk has met, since some, such as lost entries, shows only to one who was there.
    """
    own = partial(_with_own_desk, write, desk.path, desk.clock(), desk.author, tuple(desk.journal.faults))
    return lambda out, progress: aside(desk, partial(own, out))(progress)


def _with_own_desk(
    write: Callable[..., T],
    path: Path,
    now: datetime,
    author: Author,
    faults: tuple[str, ...],
    out: Path,
    progress: Progress,
) -> T:
    with Desk(path, lambda: now, author) as own:
        own.journal.faults += faults
        return write(own, out, progress=progress)
