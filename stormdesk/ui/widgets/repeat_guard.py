"""A key that is pressed again and again stays with one kind of duty."""

from collections.abc import Iterable
from datetime import datetime, timedelta

_TO_READ = timedelta(seconds=3)  # before the key takes up a duty that the last one raised, or the next script
_TO_FORGET = timedelta(seconds=30)  # before it takes up any other


class RepeatGuard:
    """A run of presses. Each press prolongs it, so no number of them ever gets past its end."""

    def __init__(self) -> None:
        self._kind, self._script = "", False
        self._listed: set[str] = set()  # the lines that there were when it was last obeyed
        self._pressed: datetime | None = None

    def allows(self, kind: str, line: str, listed: Iterable[str], now: datetime, script: bool) -> bool:
        """Note a press for this kind of duty, on this line, and say whether to obey it."""
        pressed, self._pressed = self._pressed, now
        follows_on = line not in self._listed or (script and self._script)
        pause = _TO_READ if follows_on else _TO_FORGET
        if pressed and kind != self._kind and abs(now - pressed) < pause:
            return False
        self._kind, self._script, self._listed = kind, script, set(listed)
        return True

    def prolong(self, now: datetime) -> None:
        """The Enter that sends a duty's form is part of the run."""
        if self._pressed:
            self._pressed = now

    def end(self) -> None:
        """The person has done something else, or has chosen a line."""
        self._pressed = None
