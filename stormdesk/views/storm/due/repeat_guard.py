"""The guard that keeps a key, pressed again and again, with one kind of duty."""

from collections.abc import Iterable
from datetime import datetime, timedelta

# How long the key must rest before it takes up another kind of duty.
_SHORT_PAUSE = timedelta(seconds=3)  # for a duty that the last press raised, or the next of several scripts
_LONG_PAUSE = timedelta(seconds=30)  # for any other


class RepeatGuard:
    """A run of key presses. Each press prolongs the run, so hammering the key never reaches another kind of duty."""

    def __init__(self) -> None:
        self._last_pressed: datetime | None = None
        # As things were when the key was last obeyed:
        self._kind = ""
        self._was_script = False
        self._listed: set[str] = set()

    def allows(self, kind: str, line: str, listed: Iterable[str], now: datetime, script: bool) -> bool:
        """Note a press for this kind of duty, on this line of those `listed`, and say whether to obey it."""
        last_pressed = self._last_pressed
        self._last_pressed = now
        follows_on = line not in self._listed or (script and self._was_script)
        pause = _SHORT_PAUSE if follows_on else _LONG_PAUSE
        if last_pressed and kind != self._kind and abs(now - last_pressed) < pause:
            return False
        self._kind = kind
        self._was_script = script
        self._listed = set(listed)
        return True

    def prolong(self, now: datetime) -> None:
        """Count something else as part of the run, such as the Enter that sends a duty's form."""
        if self._last_pressed:
            self._last_pressed = now

    def end(self) -> None:
        """End the run: the person has done something else, or has chosen a line."""
        self._last_pressed = None
