"""Work done in a process of its own, which gives its memory back when it ends, as a thread does not."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

T = TypeVar("T")
Progress = Callable[[float], None]  # told the fraction done; it may raise to stop the work
_STEP = 0.002  # the least change in progress that is worth sending


def in_a_process(work: Callable[[Progress], T], progress: Progress) -> T:
    """Do work in another process, or else here.

    `work` must be safe to repeat: if the other process fails for any cause, it is done here, and raises here.
    """
    with suppress(OSError, EOFError):
        return in_another_process(work, progress)
    return work(progress)


def in_another_process(
    work: Callable[[Progress], T], progress: Progress = lambda _: None, grace: float | None = None
) -> T:
    """Do work in another process. If `progress` raises, the work stops when it next reports.

    Work that may hang is given a `grace`. It can be stopped while it is silent, and is ended that many seconds later.
    """
    import multiprocessing  # seldom wanted, and slow to import

    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe(duplex=False)
    with theirs:
        process = context.Process(target=_work_and_send, args=(theirs, work), daemon=True)
        process.start()
    try:
        with ours:
            result: T = _receive_result(ours, progress, may_hang=grace is not None)
    finally:
        process.join(grace)
        if process.is_alive():
            process.kill()
            process.join()
    return result


def _receive_result(pipe: Any, progress: Progress, may_hang: bool) -> Any:
    """Each message is a fraction done, until the last, which is a list that holds the result."""
    fraction = 0.0
    while True:
        while may_hang and not pipe.poll(0.1):
            progress(fraction)
        message = pipe.recv()
        if not isinstance(message, float):
            return message[0]
        fraction = message
        progress(fraction)


def _work_and_send(pipe: Any, work: Callable[[Progress], object]) -> None:
    """Runs in the other process. After a failure it sends nothing, and the closed pipe tells the first."""
    sent = -1.0

    def progress(fraction: float) -> None:
        nonlocal sent
        if abs(fraction - sent) >= _STEP:
            sent = float(fraction)
            pipe.send(sent)

    with suppress(Exception, KeyboardInterrupt):
        pipe.send([work(progress)])
