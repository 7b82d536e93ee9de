"""Work done in a process of its own, which gives its memory back when it ends, as a thread does not."""

import multiprocessing
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

T = TypeVar("T")


def apart(work: Callable[..., T], *arguments: object) -> T:
    """`work` must change nothing: if the other process fails for any cause, it is done here, and raises here."""
    with suppress(OSError, EOFError):
        return in_another_process(work, *arguments)
    return work(*arguments)


def in_another_process(work: Callable[..., T], *arguments: object) -> T:
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe(duplex=False)
    with ours:
        with theirs:
            process = context.Process(target=_answer, args=(theirs, work, arguments), daemon=True)
            process.start()
        try:
            result: T = ours.recv()
        finally:
            process.join()
    return result


def _answer(pipe: Any, work: Callable[..., object], arguments: tuple[object, ...]) -> None:
    with suppress(Exception, KeyboardInterrupt):
        pipe.send(work(*arguments))
