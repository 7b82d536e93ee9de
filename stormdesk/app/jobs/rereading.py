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


def in_a_process_if_large(desk: Desk, work: Callable[[Progress], T]) -> Callable[[Progress], T]:
    """The work, sent to another process if the operation is large. It must be picklable, and safe to repeat."""
    if len(desk.op.ledger.entries) > LARGE:
        return partial(in_a_process, work)
    return work


def without_progress(work: Callable[[], T], _: Progress) -> T:
    """Do work that reports no progress. Unlike a lambda, a partial of this can be pickled."""
    return work()


def writing(desk: Desk, write: Callable[..., T]) -> Callable[[Path, Progress], T]:
    """A job that calls `write(desk, out, progress=...)` with a desk of its own, as of now.

    The job's desk is told of the damage that this one has met. Some, such as lost entries, cannot be seen afresh.
    """
    write_to = partial(_with_own_desk, write, desk.path, desk.clock(), desk.author, tuple(desk.journal.faults))

    def job(out: Path, progress: Progress) -> T:
        work = in_a_process_if_large(desk, partial(write_to, out))
        return work(progress)

    return job


def _with_own_desk(
    write: Callable[..., T],
    path: Path,
    now: datetime,
    author: Author,
    faults: tuple[str, ...],
    out: Path,
    progress: Progress,
) -> T:
    with Desk(path, lambda: now, author) as desk:
        desk.journal.faults += faults
        return write(desk, out, progress=progress)
