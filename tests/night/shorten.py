"""A failure's script, cut down to the lines that matter."""

import re

from tests.night.night import replay


def shorten(shelf, failure, replays):
    """Drop runs of lines, halving their length, for as long as the same promise breaks for the same cause."""
    left = replays

    def keep_if_it_fails(script):
        nonlocal left
        if left <= 0:
            return False
        left -= 1
        for broken in replay(shelf, script):
            if (broken.promise, broken.cause) == (failure.broken.promise, failure.broken.cause):
                failure.broken, failure.script = broken, script[: broken.line]
                return True
        return False

    keep_if_it_fails([line for line in failure.script if not re.fullmatch(r"wait \d{1,2}|wait 1\d\d", line)])
    size = max(1, len(failure.script) // 4)
    while left > 0:
        length = end = len(failure.script)
        while end > 1:
            start = max(1, end - size)
            keep_if_it_fails(failure.script[:start] + failure.script[end:])
            end = min(start, len(failure.script))
        if size == 1 and len(failure.script) == length:
            break
        size = max(1, size // 2)
    return failure


def told(failure):
    broken = failure.broken
    script = "\n".join(f"    {line}" for line in failure.script)
    count = f"on {failure.nights} of the nights, first on night {failure.first_night}"
    return f"{broken.promise}: {broken.cause} ({count})\n{script}\n  {broken.detail}\n"
