"""Work done in a process of its own, which gives its memory back when it ends, as a thread does not."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

T = TypeVar("T")
Progress = Callable[[float], None]
_STEP = 0.002  # of progress, that is worth sending


def in_a_process(work: Callable[[Progress], T], progress: Progress) -> T:
    """`work` must be safe to repeat: if the other process fails for any cause, it is done here, and raises here."""
    with suppress(OSError, EOFError):
        return in_another_process(work, progress)
    return work(progress)


def in_another_process(
    work: Callable[[Progress], T], progress: Progress = lambda _: None, grace: float | None = None
) -> T:
    """If `progress` raises, the work stops when it next reports.

    Work that may hang is given a `grace`. It can be stopped while it is silent, and is ended that many seconds later.
    """
    import multiprocessing  # seldom wanted

    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe(duplex=False)
    with theirs:
        (process := context.Process(target=_answer, args=(theirs, work), daemon=True)).start()
    try:
        with ours:
            result: T = _hear_out(ours, progress, may_hang=grace is not None)
    finally:
        process.join(grace)
        if process.is_alive():
            process.kill()
            process.join()
    return result


def _hear_out(pipe: Any, progress: Progress, may_hang: bool) -> Any:
    fraction = 0.0
    while True:
        while may_hang and not pipe.poll(0.1):
            progress(fraction)
        message = pipe.recv()
        if not isinstance(message, float):
            return message[0]
        fraction = message
        progress(fraction)


def _answer(pipe: Any, work: Callable[[Progress], object]) -> None:
    sent = -1.0

    def progress(fraction: float) -> None:
        nonlocal sent
        if abs(fraction - sent) >= _STEP:
            pipe.send(sent := float(fraction))

    with suppress(Exception, KeyboardInterrupt):
        pipe.send([work(progress)])
