"""Work done in a process of its own, which gives its memory back when it ends, as a thread does not."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

T = TypeVar("T")
Progress = Callable[[float], None]
_STEP = 0.002  # of progress, that is worth sending


def apart(work: Callable[[Progress], T], progress: Progress) -> T:
    """`work` must be safe to repeat: if the other process fails for any cause, it is done here, and raises here."""
    with suppress(OSError, EOFError):
        return in_another_process(work, progress)
    return work(progress)


def in_another_process(work: Callable[[Progress], T], progress: Progress = lambda _: None) -> T:
    """If `progress` raises, the work stops when it next reports."""
    import multiprocessing  # seldom wanted

    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe(duplex=False)
    with theirs:
        (process := context.Process(target=_answer, args=(theirs, work), daemon=True)).start()
    try:
        with ours:
            while isinstance(message := ours.recv(), float):
                progress(message)
    finally:
        process.join()
    result: T = message[0]
    return result


def _answer(pipe: Any, work: Callable[[Progress], object]) -> None:
    sent = -1.0

    def progress(fraction: float) -> None:
        nonlocal sent
        if abs(fraction - sent) >= _STEP:
            pipe.send(sent := float(fraction))

    with suppress(Exception, KeyboardInterrupt):
        pipe.send([work(progress)])
